"""Step 7: what is valid, but may not be what was meant."""

from collections.abc import Iterator, Sequence

from limitstates.catalogue import MODELS

from ..files.plausible_levels import doubts
from ..findings import Finding, finding
from .keys import SEMI_PROBABILISTIC, StudyKeys
from .priors import CALIBRATED, MODEL_ERRORS
from .study import Scenario, Section, every_scenario
from .works import is_perfect

_HIGHEST_LOAD, _DEEPEST_LULL = 25.0, 3.0  # m of the water above and below the exit
_CONSTANTS = [name for name in CALIBRATED if name != "model_factor"]


def _levels_apart(keys: StudyKeys, sections: Sequence[Section]) -> Iterator[Finding]:
    gaps: list[Finding] = []
    odd: list[str] = []
    table = keys.tables.water_levels
    seen = set()
    for scenario in every_scenario(sections):
        water = scenario.input("water_level")
        ground = scenario.input("exit_level") or scenario.input("ground_level")
        if water is None or ground is None:
            continue
        usual, rare = water.distribution.from_standard([1.2816, 3.719]) - ground.distribution.median
        if usual > _HIGHEST_LOAD:
            gaps.append(finding("far-from-exit", "above", years=10, gap=usual))
        elif rare < -_DEEPEST_LULL:
            gaps.append(finding("far-from-exit", "below", years=10_000, gap=-rare))
        # A file of its own is queried by its reader.
        from_file = bool(water.basis) and not (table and water.basis.startswith(table.file))
        if not (from_file or water.distribution.is_constant or water.distribution in seen):
            seen.add(water.distribution)
            odd = odd or doubts(water.distribution)
    yield from (finding("input", text) for text in odd)
    if gaps:
        yield max(gaps, key=lambda each: each.badness)


def _priors(keys: StudyKeys, scenarios: list[Scenario]) -> Iterator[Finding]:
    """Whether the constants and the model factor belong together, and agree with tests."""
    if keys.method == SEMI_PROBABILISTIC and keys.priors == "measured":
        yield finding("ignored", 'priors = "measured"', detail="this check has its own calibration")
    measured = keys.priors == "measured" and keys.method != SEMI_PROBABILISTIC
    for model in dict.fromkeys(s.model for each in scenarios for s in each.physics.states.values()):
        if bias := MODELS[model].unsafe_bias:
            fitted = measured and model == keys.model and model in MODEL_ERRORS
            if not fitted:
                yield finding("model-bias", model, detail=bias, variables=["model_factor"])
    if not measured or "piping" not in keys.mechanisms:
        return
    if keys.model not in MODEL_ERRORS:
        yield finding("ignored", 'priors = "measured"', detail=f"none were fitted for {keys.model}")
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
    scenarios = list(every_scenario(sections))
    given = {each.name for s in scenarios for each in s.inputs}
    if unused := given.difference(*(each.used for each in scenarios)):
        yield finding("unused", variables=sorted(unused))
    checked = any(MODELS[s.model].thesis_constants for s in scenarios[0].physics.states.values())
    typed = keys.exit_type or any(each.physics.exit_type != "unknown" for each in scenarios)
    if typed and keys.priors != "measured" and not checked:
        yield finding("ignored", "exit_type", detail='it needs priors = "measured"')
    if keys.plan is None and any(each.costs for each in sections):
        yield finding("ignored", "A section's cost", detail="the study has no [plan]")
    if keys.plan and keys.plan.damage is None:
        for key in sorted(keys.plan.model_fields_set & {"discount_rate", "horizon"}):
            yield finding("ignored", f"plan.{key}", detail="it needs plan.damage")
    trends = any({"water_level_rise", "subsidence"} & each.used for each in scenarios)
    lines = any(each.yearly for scenario in scenarios for each in scenario.inputs)
    if keys.years and not (trends or lines):
        yield finding(
            "input", "Nothing changes with the years: give water_level_rise or subsidence."
        )


def doubts_about(keys: StudyKeys, sections: Sequence[Section]) -> Iterator[Finding]:
    scenarios = list(every_scenario(sections))
    yield from _levels_apart(keys, sections)
    if assumed := {each.name for s in scenarios for each in s.inputs if each.origin == "assumed"}:
        yield finding("assumed", variables=sorted(assumed))
    yield from _priors(keys, scenarios)
    yield from _idle(keys, sections)
    if keys.flood:
        yield finding("flood")
        if keys.flood.base_level is None:
            yield finding("flood-base")
        if any(section.has_record for section in sections):
            yield finding("flood-survived")
    if any(each.sheet_pile and is_perfect(each.sheet_pile) for each in keys.works):
        yield finding("perfect-pile")
