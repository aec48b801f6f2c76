"""Findings about a study that is valid, but may not be what was meant."""

from collections.abc import Iterator, Sequence

from limitstates.catalogue import MODELS
from limitstates.variables import PERMEABILITIES

from ...findings import Finding, finding
from ..keys import SEMI_PROBABILISTIC, StudyKeys
from ..model import Scenario, Section, every_scenario
from ..own.checks import doubts_of_own_model
from ..priors import CALIBRATED, MODEL_ERRORS
from ..variables.build import MOST_UNIFORMITY
from ..works import is_perfect
from .history import doubts_of_history
from .level_gaps import levels_apart
from .places import at_sections
from .spreads import missing_spreads
from .trends import doubts_of_trends

_CUT_SHORT = 0.75  # of its height: a hydrograph that begins or ends above this lacks a limb
_PERCENTAGE = 2.0  # as a cov, this fits only what spans orders of magnitude
_WIDE = {*PERMEABILITIES, "foreland_resistance", "hinterland_resistance", "erosion_coefficient"}
_OF_THE_CHECK = {"aquifer_thickness", "anisotropy"}
_CONSTANTS = [name for name in CALIBRATED if name != "model_factor"]


def _priors(keys: StudyKeys, scenarios: list[Scenario]) -> Iterator[Finding]:
    """Whether the constants and the model factor belong together, and agree with tests."""
    if keys.method == SEMI_PROBABILISTIC and keys.priors == "measured":
        yield finding("ignored", case="priors-beside-check")
    measured = keys.priors == "measured" and keys.method != SEMI_PROBABILISTIC
    models = {s.model: s.definition for each in scenarios for s in each.physics.states.values()}
    for model, definition in models.items():
        if definition.unsafe_bias and model in MODELS:
            fitted = measured and model == keys.model and model in MODEL_ERRORS
            if not fitted:
                yield finding("model-bias", model, case=model, variables=["model_factor"])
    if not measured or "piping" not in keys.mechanisms or keys.model not in MODELS:
        return
    if keys.model not in MODEL_ERRORS:
        yield finding("ignored", keys.model, case="priors-not-fitted")
        return
    yield finding("calibration")
    own = set()
    for each in (each for each in scenarios if each.physics.model == keys.model):
        if each.gives("model_factor"):
            own.add("model_factor")
        else:
            own.update(name for name in _CONSTANTS if name in each.used and each.gives(name))
    if "model_factor" in own:
        yield finding("own-model-factor", keys.model, variables=["model_factor"])
    if constants := sorted(own - {"model_factor"}):
        yield finding("own-constants", variables=constants)


def _idle(keys: StudyKeys, sections: Sequence[Section]) -> Iterator[Finding]:
    """Variables and keys that are given, and that nothing uses."""
    scenarios = list(every_scenario(sections))
    given = {each.name for s in scenarios for each in s.inputs}
    if unused := given.difference(*(each.used for each in scenarios)):
        yield finding("unused", variables=sorted(unused))
    checked = any(s.definition.thesis_constants for s in scenarios[0].physics.states.values())
    if checked and keys.priors != "measured" and (depth := unused & _OF_THE_CHECK):
        yield finding("for-the-check", variables=sorted(depth))
    typed = keys.exit_type or any(each.physics.exit_type != "unknown" for each in scenarios)
    if typed and keys.priors != "measured" and not checked:
        yield finding("ignored", case="exit-type")
    if keys.plan is None and any(each.costs for each in sections):
        yield finding("ignored", case="costs")
    if keys.plan and keys.plan.damage is None:
        for key in sorted(keys.plan.model_fields_set & {"discount_rate", "horizon"}):
            yield finding("ignored", f"plan.{key}", case="needs-key", detail="plan.damage")
    prices = (each.costs.get("widening_cost") for each in sections)
    if keys.plan and keys.plan.widening_cost is None and all(each is None for each in prices):
        for key in sorted(key for key in keys.plan.model_fields_set if key.startswith("widening")):
            yield finding("ignored", f"plan.{key}", case="needs-key", detail="plan.widening_cost")


def _percentages(scenarios: Sequence[Scenario]) -> Iterator[Finding]:
    """Each variable with a cov that is more likely a percentage."""
    inputs = dict.fromkeys(each for s in scenarios for each in s.inputs if each.name in s.used)
    covs = ((each.name, dict(each.parameters).get("cov", 0.0)) for each in inputs)
    for name, cov in dict(sorted(covs)).items():  # the highest of each
        if cov >= _PERCENTAGE and name not in _WIDE:
            yield finding("cov-percent", name, variables=[name], cov=cov, meant=cov / 100)


def _exits_beyond(sections: Sequence[Section]) -> Iterator[Finding]:
    """Exits beyond their hinterland. They are not refused, so that other sections still run."""
    for section in sections:
        for scenario in every_scenario([section]):
            distance, length = scenario.input("exit_distance"), scenario.input("hinterland_length")
            if (
                distance is None
                or length is None
                or not {distance.name, length.name} <= scenario.used
            ):
                continue
            if distance.position > length.position:
                yield finding(
                    "exit-beyond-hinterland",
                    section.name,
                    distance=distance.position,
                    length=length.position,
                )
                break


def _graded_sand(keys: StudyKeys, sections: Sequence[Section]) -> Iterator[Finding]:
    """Sand that is less uniform than in the tests. Schmertmann's rule has a range of its own."""
    models = [keys.model if each == "piping" else each for each in keys.mechanisms]
    tested = (MODELS[model] for model in models if model in MODELS and model != "schmertmann")
    if not any(model.erodes_backward for model in tested):
        return
    graded = [
        (section.name, given.position)
        for section in sections
        for scenario in every_scenario([section])
        if (given := scenario.input("uniformity")) and given.position > MOST_UNIFORMITY
    ]
    if graded:
        names, values = zip(*graded, strict=True)
        texts = at_sections(names)
        yield finding("graded-sand", texts=texts, uniformity=max(values), limit=MOST_UNIFORMITY)


def _flood(keys: StudyKeys, sections: Sequence[Section]) -> Iterator[Finding]:
    """What credit for the flood's duration rests on."""
    scenarios = list(every_scenario(sections))
    if keys.flood is None or (flood := scenarios[0].physics.flood) is None:
        return
    yield finding("flood")
    if keys.flood.base_level is None:
        yield finding("flood-base")
    survivors = [section for section in sections if section.has_history]
    if survivors and flood.shape is None:
        yield finding("flood-survived", case="same-shape")
    elif any(section.survived_duration is None for section in survivors):
        yield finding("flood-survived", case="own-duration")
    if flood.levels and flood.base_level is not None:
        height = max(flood.levels) - flood.base_level
        for end, level in (("begins", flood.levels[0]), ("ends", flood.levels[-1])):
            if (share := (level - flood.base_level) / height) > _CUT_SHORT:
                yield finding("flood-cut", end, share=share)
    pipes = filter(None, (each.input("initial_pipe_length") for each in scenarios))
    if "uplift" in keys.mechanisms and any(each.position > 0 for each in pipes):
        yield finding("flood-pipe", variables=["initial_pipe_length"])


def doubts_about(keys: StudyKeys, sections: Sequence[Section]) -> Iterator[Finding]:
    """Every finding about the inputs that needs no calculation. `sections` have their works."""
    scenarios = list(every_scenario(sections))
    yield from levels_apart(keys, sections)
    yield from _exits_beyond(sections)
    yield from _percentages(scenarios)
    # What a reader doubts concerns the whole study, though each scenario repeats it.
    for given in dict.fromkeys(each for scenario in scenarios for each in scenario.inputs):
        yield from given.findings
    if assumed := {each.name for s in scenarios for each in s.inputs if each.origin == "assumed"}:
        yield finding("assumed", variables=sorted(assumed))
    yield from doubts_of_own_model(sections)
    yield from _priors(keys, scenarios)
    yield from _idle(keys, sections)
    yield from missing_spreads(keys, sections)
    yield from doubts_of_trends(keys.years, sections)
    yield from doubts_of_history(keys, sections)
    yield from _graded_sand(keys, sections)
    yield from _flood(keys, sections)
    if any(each.sheet_pile and is_perfect(each.sheet_pile) for each in keys.works):
        yield finding("perfect-pile")
