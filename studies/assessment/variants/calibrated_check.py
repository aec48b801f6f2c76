"""The calibrated check: the same study by the model and priors that agree with the tests."""

from collections.abc import Iterator
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial

from ...findings import Finding, finding
from ...problems import BAD_INPUT
from ...results.schema import Calibrated
from ...study.keys import SEMI_PROBABILISTIC, Solver
from ...study.model import Scenario, Section, Study, every_scenario
from ...study.priors import BEST_ESTIMATE, CALIBRATED
from ...study.variables.input import Input
from ...study.works import with_scenarios
from ..scenario.chance import verdict_on
from ..section.requirement import limits_of
from ..stretch.assemble import assess_stretch
from ..stretch.doubts import UNLIKELY_SURVIVAL
from ..stretch.stretch import SHARED, Stretch

_DEEP = 10  # times the seepage length; a deeper aquifer changes the head no further


def _thesis_mechanisms(scenario: Scenario) -> list[str]:
    """Its mechanisms whose model takes the thesis's constants."""
    states = scenario.physics.states
    return [name for name, state in states.items() if state.definition.thesis_constants]


def _needs_check(scenario: Scenario) -> bool:
    own = scenario.physics.priors != "measured" or any(map(scenario.gives, CALIBRATED))
    return own and bool(_thesis_mechanisms(scenario))


def _calibrated(scenario: Scenario, widening: float) -> Scenario:
    """The scenario with the best estimate in the place of the thesis's models."""
    physics, replaced = scenario.physics, _thesis_mechanisms(scenario)
    if not replaced:
        return scenario.changed(has_years=False)
    added, length = [], scenario.input("seepage_length")
    if not scenario.gives("aquifer_thickness") and length is not None:
        depth = _DEEP * (length.position + widening)
        added.append(Input.of("aquifer_thickness", {"value": depth}, "given"))
    others = [
        physics.model if name == "piping" else name
        for name in physics.states
        if name not in replaced
    ]
    return scenario.changed(
        *added,
        without=CALIBRATED,
        model=BEST_ESTIMATE,
        mechanisms=("piping", *others),
        priors="measured",
        solver=Solver(),
        has_years=False,
    )


def _calibrated_section(section: Section) -> Section:
    widening = (section.works.widening if section.works else None) or 0.0
    return with_scenarios(section, partial(_calibrated, widening=widening))


def _doubts(stretch: Stretch) -> Iterator[Finding]:
    if failed := next((each for each in stretch.outcomes if each.error), None):
        yield finding("check-failed", detail=f"at section {failed.name}, {failed.error}.")
    elif (river := stretch.rivers.get(SHARED)) and river.survival_probability < UNLIKELY_SURVIVAL:
        yield finding("contradiction", case="calibrated", chance=river.survival_probability)


def calibrated_check(
    study: Study, executor: Executor | None
) -> tuple[Calibrated | None, list[Finding]]:
    """The check's result and its doubts; no result if the study has no constants to correct."""
    settings = study.settings
    scenarios = every_scenario(study.sections)
    needed = any(_needs_check(s) or (s.before and _needs_check(s.before)) for s in scenarios)
    if settings.method == SEMI_PROBABILISTIC or not needed:
        return None, []
    try:
        sections = tuple(map(_calibrated_section, study.sections))
    except BAD_INPUT as error:  # a user's model may take less than the best estimate does
        unknown = Calibrated(model=BEST_ESTIMATE, pf=None, beta=None, verdict="incomplete")
        return unknown, [finding("check-failed", detail=f"{error}.")]
    sampling = settings.sampling.model_copy(update={"max_evaluations": None})
    settings = settings.model_copy(update={"method": "auto", "years": None, "sampling": sampling})
    # Only the tables tell how likely the whole stretch was to survive.
    has_history = any(each.has_history for each in sections)
    calibrated = replace(study, sections=sections, settings=settings)
    stretch = assess_stretch(calibrated, "bare", executor, every_assembly=has_history)
    chance = stretch.chosen()
    result = Calibrated(
        model=BEST_ESTIMATE,
        pf=chance.pf if chance else None,
        beta=chance.beta if chance else None,
        verdict=verdict_on(chance, limits_of(study).stretch),
    )
    return result, list(_doubts(stretch))
