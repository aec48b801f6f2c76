"""What a verdict rests on, in short sentences: the assumptions, and the trust in the model."""

from collections.abc import Iterator

from limitstates.catalogue import MODELS

from ...display import in_words
from ...results.schema import StoredResult
from ...results.text.advice import built_in_words
from ...results.text.assemblies import ASSEMBLIES
from ...results.text.numbers import in_prose, odds
from ...results.text.qualifications import own_model_sentence
from ...results.text.verdict import part_of_trajectory
from ...results.views import by_weight, importance_of
from .inputs import is_constant, used_inputs

_SEMI_PROBABILISTIC = "semi-probabilistic"
_SOLVER = "full-solver-finite"
_MECHANISMS = {
    "uplift": "water pressure lifts the cover (uplift)",
    "heave": "the flow carries sand up through it (heave)",
    "piping": "a pipe reaches the river (piping)",
}
_NOTABLE = 0.1  # the α² from which an uncertainty is named
_LIMITS = (
    "The calibration rests on 32 tests in six series, all known at second hand and none longer "
    "than 15 m. Only two series had an open exit, and the spreads are rounded by judgement. Real "
    "sand is often less clean and less uniform than theirs. At full scale too, an exit through a "
    "hole may weaken a dike."
)
_LIMITS_OF_THE_SOLVER = (
    "The form of the calibrated solver's law was chosen after seeing the data. Its lead over the "
    "Dutch rule of 2011 is not significant. Of 11 failures in the field, the solver misses one."
)


def has_measured_priors(result: StoredResult) -> bool:
    """Whether the measured priors are asked for, and by the study's findings also in use."""
    asked = result.provenance.settings.get("priors") == "measured"
    return asked and any(each.kind == "calibration" for each in result.findings)


def datum_sentence(result: StoredResult) -> str:
    if datum := result.datum:
        return f"Levels are in metres above {datum}."
    return "The study names no datum; its levels are taken to share one."


def why(result: StoredResult) -> str:
    """The likeliest way in which the section with the largest pf fails, and what decides that."""
    section = by_weight(result)[0]
    point = section.governing.geometry | section.governing.design_point
    water, ground = point.get("water_level"), point.get("exit_level")
    if result.method == _SEMI_PROBABILISTIC or not section.pf or water is None or ground is None:
        return ""
    if (section.governing.pf or 0) > 0.5:  # its design point is then the likeliest way to hold
        return f"Section {section.name} can fail in an ordinary year, with ordinary soil."
    side = "above" if water >= ground else "below"
    said = [
        f"If section {section.name} fails, it is most likely with the water near {water:.1f} m.",
        f"That is {abs(water - ground):.1f} m {side} the exit.",
    ]
    if length := section.governing.geometry.get("seepage_length"):  # which counts a foreland
        said.append(f"The seepage length there is about {length:.0f} m.")
    shares = sorted(importance_of(section).items(), key=lambda pair: -pair[1])
    if drivers := [f"the {in_words(name)}" for name, share in shares[:2] if share >= _NOTABLE]:
        said.append(f"The uncertainty that matters most is in {in_prose(drivers)}.")
    return " ".join(said)


def _failure(result: StoredResult) -> Iterator[str]:
    mechanisms = result.provenance.settings.get("mechanisms", ["piping"])
    order = [name for name in _MECHANISMS if name in mechanisms]
    order += [name for name in mechanisms if name not in _MECHANISMS]
    steps = [_MECHANISMS.get(name, f"the check {name} fails") for name in order]
    yield f"The dike fails when {in_prose(steps)}."
    yield "Other ways to fail are not assessed."
    if not result.provenance.settings.get("flood"):
        yield "High water is taken to last as long as a pipe needs to grow."
    if result.stretch.prior_pf is None and all(s.survived_level is None for s in result.sections):
        yield "No credit is taken for floods that the dike has survived."
    if works := [f"{s.name} ({built_in_words(s)})" for s in result.sections if s.works]:
        yield f"Works are taken as built at {in_prose(works)}."


def _requirement(result: StoredResult) -> Iterator[str]:
    given, allowed = result.provenance.settings.get("requirement"), result.stretch.required_pf
    if not given or allowed is None:
        return
    standard, share = given.get("annual_probability"), given.get("piping_share", 1)
    yield f"The standard allows a chance of flooding of {odds(standard)} a year."
    if part_of_trajectory(result):
        yield f"Piping may take {share:.0%} of that, and this stretch its part by length."
        yield f"That leaves {odds(allowed)}."
    else:
        yield f"Piping may take {share:.0%} of that, which leaves {odds(allowed)}."
    yield (
        "A long dike has many places to fail, so one cross-section is allowed only "
        f"{odds(result.sections[0].required_cross_section_pf)}."
    )


def _uncertainty(result: StoredResult) -> Iterator[str]:
    inputs = used_inputs(result)
    if result.method == _SEMI_PROBABILISTIC:
        yield "Cautious fixed values stand in for the uncertain ones (a semi-probabilistic check)."
    else:
        fixed = [name for name, each in inputs.items() if all(map(is_constant, each))]
        partly = [n for n, each in inputs.items() if n not in fixed and any(map(is_constant, each))]
        count = len(inputs) - len(fixed) if fixed else "all"
        yield f"The calculation takes {count} of its {len(inputs)} inputs as uncertain."
        if fixed:
            yield f"It takes as known exactly: {in_prose([in_words(name) for name in fixed])}."
        if partly:
            yield f"Known exactly in places: {in_prose([in_words(name) for name in partly])}."
    yield f"The stretch is added up with {ASSEMBLIES[result.stretch.assembly].words}."
    yield datum_sentence(result)


def assumptions(result: StoredResult) -> list[str]:
    """The paragraphs on what counts as failure, on the requirement, and on what is uncertain."""
    paragraphs = (" ".join(part(result)) for part in (_failure, _requirement, _uncertainty))
    return [each for each in paragraphs if each]


def _measured_trust(result: StoredResult) -> Iterator[str]:
    if result.model == _SOLVER:
        yield f"This study uses a flow solver ({_SOLVER})."
        yield "It is calibrated in the laboratory on clean, uniform sand."
        yield "It is within 3% of the mean measured head in three of the six series of tests."
        yield "In the others, with small holes through a cover, it is about 1.5 times too high."
        yield "The model factor, which stands for the model's error, allows for that."
    else:
        yield f"This study uses {result.model} with the measured priors."
        yield "Its model factor is calibrated in the laboratory on clean, uniform sand."
    kinds = ("own-constants", "own-model-factor")
    own = [in_words(v) for each in result.findings if each.kind in kinds for v in each.variables]
    if own:
        yield f"The study gives its own {in_prose(own)}, so that calibration may not hold here."


def _other_trust(result: StoredResult) -> Iterator[str]:
    model = MODELS.get(result.model)
    if result.method == _SEMI_PROBABILISTIC:
        yield "This check turns factors of safety into chances by the Dutch calibration."
        yield "They are indications; a probabilistic run gives better ones."
    yield own_model_sentence(result) or f"This study uses {result.model}."
    if factors := used_inputs(result).get("model_factor"):
        is_assumed = all(each.origin == "assumed" for each in factors)
        whose = "a usual one, and not fitted to tests" if is_assumed else "given by the study"
        yield f"Its model factor, which stands for the model's error, is {whose}."
    if model is not None and model.unsafe_bias:
        yield f"In laboratory tests on clean, uniform sand the model gives {model.unsafe_bias}."
        yield "Unless the inputs allow for that, it makes the dike look safer than it is."


def trust(result: StoredResult) -> Iterator[str]:
    """The paragraphs on how the model compares with tests, and on the limits of those."""
    measured = has_measured_priors(result)
    yield " ".join(_measured_trust(result) if measured else _other_trust(result))
    if not measured and result.stretch.calibrated:
        yield "The check uses a model calibrated in the laboratory on clean, uniform sand."
    if measured or result.stretch.calibrated:
        uses_solver = result.stretch.calibrated or result.model == _SOLVER
        yield f"{_LIMITS} {_LIMITS_OF_THE_SOLVER}" if uses_solver else _LIMITS
    if result.method != _SEMI_PROBABILISTIC:
        yield "An error in the inputs or the model can be far larger than that of the calculation."
