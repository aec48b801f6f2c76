"""What a verdict rests on, in plain sentences: the assumptions, and the trust in the model."""

from collections.abc import Iterator

from limitstates.catalogue import MODELS

from ...display import in_words, with_unit
from ...results.schema import StoredResult
from ...results.text.numbers import listed, odds
from ...results.text.qualifications import calibrated_sentence
from ...results.views import by_weight

_SEMI_PROBABILISTIC = "semi-probabilistic"
_MECHANISMS = {
    "uplift": "the water pressure lifts the cover behind the dike (uplift)",
    "heave": "the flow carries sand up through it (heave)",
    "piping": "a channel erodes backward under the dike until it reaches the river (piping)",
}
_LIMITS = (
    "That calibration has limits. It rests on 32 tests in six series, all known at second hand and "
    "none longer than 15 m. Only two series had an open exit, and the spreads are rounded by "
    "judgement. No test shows that an exit through a hole does no harm at full scale."
)
_LIMITS_OF_THE_SOLVER = (
    "The form of the calibrated solver's law was chosen after seeing the data, and its lead over "
    "the Dutch rule of 2011 is not significant."
)


def has_measured_priors(result: StoredResult) -> bool:
    """Whether they are asked for, and also in use: the study's findings tell."""
    asked = result.provenance.settings.get("priors") == "measured"
    return asked and any(each.kind == "calibration" for each in result.findings)


def why(result: StoredResult) -> str:
    """The likeliest way in which the weakest section fails, which is its design point."""
    section = by_weight(result)[0]
    point = section.governing.geometry | section.governing.design_point
    water, ground = point.get("water_level"), point.get("exit_level")
    if result.method == _SEMI_PROBABILISTIC or not section.pf or water is None or ground is None:
        return ""
    length = section.governing.geometry.get("seepage_length")  # which counts a foreland
    path = f", over a seepage path of about {with_unit('seepage_length', length)}" if length else ""
    return (
        f"If section {section.name} fails, it is most likely with the water near {water:.1f} m, "
        f"which is {abs(water - ground):.1f} m {'above' if water >= ground else 'below'} the exit "
        f"behind the dike{path}."
    )


def _requirement(result: StoredResult) -> Iterator[str]:
    given, allowed = result.provenance.settings.get("requirement"), result.stretch.required_pf
    if not given or allowed is None:
        return
    norm, share = given.get("annual_probability"), given.get("piping_share", 1)
    part = ", and this stretch its part of that by length" if given.get("trajectory_length") else ""
    yield (
        f"The standard allows a flood {odds(norm)} a year. Piping may take {share:.0%} of that"
        f"{part}, which leaves {odds(allowed)}. A long dike has more places to fail, so a single "
        f"cross-section is allowed only about {odds(result.sections[0].required_cross_section_pf)}."
    )


def assumptions(result: StoredResult) -> Iterator[str]:
    settings = result.provenance.settings
    chosen = sorted(settings.get("mechanisms", ["piping"]), key=lambda name: name != "uplift")
    steps = [_MECHANISMS.get(name, f"the check {name} fails") for name in chosen]
    yield f"The dike counts as failed when {listed(steps)}. Other ways to fail are not assessed."
    yield from _requirement(result)
    if result.method == _SEMI_PROBABILISTIC:
        yield "Cautious fixed values stand in for the uncertain ones (a semi-probabilistic check)."
    else:
        yield "The soil and the year's highest water are uncertain; every combination is weighed."
    if not settings.get("flood"):
        yield "High water is taken to last as long as a pipe needs to grow, which is the safe side."
    if result.stretch.prior_pf is None and all(s.survived_level is None for s in result.sections):
        yield "No credit is taken for floods that the dike has survived."
    if works := [f"{each.name} ({each.works})" for each in result.sections if each.works]:
        yield f"Works are taken as built at {listed(works)}."


def _measured_trust(result: StoredResult) -> Iterator[str]:
    if result.model == "full-solver-finite":
        yield (
            "This study uses the best estimate: a flow solver (full-solver-finite) with constants "
            "fitted to laboratory and field tests. It is within 3% of the mean measured head in "
            "three series from 0.19 to 15 m long. At small holes through a cover it is about 1.5 "
            "times too high, which the model factor allows for."
        )
    else:
        yield (
            f"This study uses {result.model} with the measured priors: its model factor is set by "
            "laboratory and field tests, and allows for their scatter."
        )
    kinds = ("own-constants", "own-model-factor")
    if own := [
        in_words(v) for each in result.findings if each.kind in kinds for v in each.variables
    ]:
        yield f"The study gives its own {listed(own)}, so that agreement may not hold here."


def _other_trust(result: StoredResult) -> Iterator[str]:
    model = MODELS.get(result.model)
    if result.method == _SEMI_PROBABILISTIC:
        yield (
            "This check turns factors of safety into chances by the Dutch calibration. They are "
            "indications; a probabilistic run gives better ones."
        )
    if model is not None and model.unsafe_bias:
        yield (
            f"This study uses {result.model}, without the measured priors. In laboratory and "
            f"field tests it gives {model.unsafe_bias}. So unless the inputs allow for that, the "
            "dike is less safe than these figures say."
        )
    else:
        yield (
            f"This study uses {result.model}. Its model factor is the study's own or a customary "
            "one, and was not fitted to tests."
        )


def trust(result: StoredResult) -> Iterator[str]:
    measured = has_measured_priors(result)
    yield from _measured_trust(result) if measured else _other_trust(result)
    if check := calibrated_sentence(result):
        yield check
    if measured or result.stretch.calibrated:
        uses_solver = result.stretch.calibrated or result.model == "full-solver-finite"
        yield f"{_LIMITS} {_LIMITS_OF_THE_SOLVER}" if uses_solver else _LIMITS
    if result.method != _SEMI_PROBABILISTIC:
        yield "An error in the inputs or the model can be far larger than that of the calculation."
