"""Step 7: what is valid, but may not be what was meant."""

from collections.abc import Iterator, Sequence

from limitstates.catalogue import MODELS

from ...findings import Finding, finding
from ..keys import SEMI_PROBABILISTIC, StudyKeys
from ..model import Scenario, Section, every_scenario
from ..priors import CALIBRATED, MODEL_ERRORS
from ..works import is_perfect
from .level_gaps import levels_apart

_CUT_SHORT = 0.75  # of its height: a hydrograph that begins or ends above this lacks a limb
_OF_THE_CHECK = {"aquifer_thickness", "anisotropy"}
_TRENDS = {"water_level_rise", "subsidence", "polder_level_fall"}
_CONSTANTS = [name for name in CALIBRATED if name != "model_factor"]


def _priors(keys: StudyKeys, scenarios: list[Scenario]) -> Iterator[Finding]:
    """Whether the constants and the model factor belong together, and agree with tests."""
    if keys.method == SEMI_PROBABILISTIC and keys.priors == "measured":
        yield finding("ignored", 'priors = "measured"', detail="this check has its own calibration")
    measured = keys.priors == "measured" and keys.method != SEMI_PROBABILISTIC
    for model in dict.fromkeys(s.model for each in scenarios for s in each.physics.states.values()):
        if MODELS[model].unsafe_bias:
            fitted = measured and model == keys.model and model in MODEL_ERRORS
            if not fitted:
                yield finding("model-bias", model, case=model, variables=["model_factor"])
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
    if checked and keys.priors != "measured" and (depth := unused & _OF_THE_CHECK):
        yield finding("for-the-check", variables=sorted(depth))
    typed = keys.exit_type or any(each.physics.exit_type != "unknown" for each in scenarios)
    if typed and keys.priors != "measured" and not checked:
        yield finding("ignored", "exit_type", detail='it needs priors = "measured"')
    if keys.plan is None and any(each.costs for each in sections):
        yield finding("ignored", "A section's cost", detail="the study has no [plan]")
    if keys.plan and keys.plan.damage is None:
        for key in sorted(keys.plan.model_fields_set & {"discount_rate", "horizon"}):
            yield finding("ignored", f"plan.{key}", detail="it needs plan.damage")
    prices = (each.costs.get("widening_cost") for each in sections)
    if keys.plan and keys.plan.widening_cost is None and all(each is None for each in prices):
        for key in sorted(key for key in keys.plan.model_fields_set if key.startswith("widening")):
            yield finding("ignored", f"plan.{key}", detail="it needs plan.widening_cost")
    trends = any(_TRENDS & each.used for each in scenarios)
    lines = any(each.yearly for scenario in scenarios for each in scenario.inputs)
    if keys.years and not (trends or lines):
        yield finding(
            "input", "Nothing changes with the years: give water_level_rise or subsidence."
        )


def _exits_beyond(sections: Sequence[Section]) -> Iterator[Finding]:
    """Only queried, so that the other sections of such a study can still be computed."""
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
                    "input",
                    f"In section {section.name}, exit_distance ({distance.position:g} m) lies "
                    f"beyond hinterland_length ({length.position:g} m), where the head is unknown. "
                    "Both count from the inner toe; correct one of them.",
                )
                break


def _flood(keys: StudyKeys, sections: Sequence[Section]) -> Iterator[Finding]:
    scenarios = list(every_scenario(sections))
    if keys.flood is None or (flood := scenarios[0].physics.flood) is None:
        return
    yield finding("flood")
    if keys.flood.base_level is None:
        yield finding("flood-base")
    if any(section.has_record for section in sections):
        yield finding("flood-survived")
    if flood.levels and flood.base_level is not None:
        height = max(flood.levels) - flood.base_level
        for end, level in (("begins", flood.levels[0]), ("ends", flood.levels[-1])):
            if (share := (level - flood.base_level) / height) > _CUT_SHORT:
                yield finding("flood-cut", end, share=share)
    pipes = filter(None, (each.input("initial_pipe_length") for each in scenarios))
    if "uplift" in keys.mechanisms and any(each.position > 0 for each in pipes):
        yield finding("flood-pipe", variables=["initial_pipe_length"])


def doubts_about(keys: StudyKeys, sections: Sequence[Section]) -> Iterator[Finding]:
    scenarios = list(every_scenario(sections))
    yield from levels_apart(keys, sections)
    yield from _exits_beyond(sections)
    # What a reader doubts concerns the whole study, though each scenario repeats it.
    read = dict.fromkeys((i.name, text) for s in scenarios for i in s.inputs for text in i.warnings)
    yield from (finding("variable", text, variables=[name]) for name, text in read)
    if assumed := {each.name for s in scenarios for each in s.inputs if each.origin == "assumed"}:
        yield finding("assumed", variables=sorted(assumed))
    yield from _priors(keys, scenarios)
    yield from _idle(keys, sections)
    yield from _flood(keys, sections)
    if any(each.sheet_pile and is_perfect(each.sheet_pile) for each in keys.works):
        yield finding("perfect-pile")
