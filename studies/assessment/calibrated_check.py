"""The calibrated check: the same study by the model and priors that agree with the tests."""

from collections.abc import Iterator
from concurrent.futures import Executor
from dataclasses import replace

from ..findings import Finding, finding
from ..results.schema import Calibrated
from ..study.keys import SEMI_PROBABILISTIC, Solver
from ..study.model import Scenario, Study, every_scenario
from ..study.priors import BEST_ESTIMATE, CALIBRATED
from ..study.variables.input import Input
from .assess_section import Depth
from .scenario.chance import verdict_on
from .section.requirement import limits_of
from .stretch.assemble import Stretch, assess_stretch
from .stretch.to_result import UNLIKELY_RECORD

_DEEP = 10  # times the seepage length; a deeper aquifer changes the head no further


def _thesis_mechanisms(scenario: Scenario) -> list[str]:
    states = scenario.physics.states
    return [name for name, state in states.items() if state.definition.thesis_constants]


def _needs_check(scenario: Scenario) -> bool:
    own = scenario.physics.priors != "measured" or any(map(scenario.gives, CALIBRATED))
    return own and bool(_thesis_mechanisms(scenario))


def _calibrated(scenario: Scenario) -> Scenario:
    physics, replaced = scenario.physics, _thesis_mechanisms(scenario)
    if not replaced:
        return scenario.changed(has_years=False)
    added, length = [], scenario.input("seepage_length")
    if not scenario.gives("aquifer_thickness") and length is not None:
        added.append(Input.of("aquifer_thickness", {"value": _DEEP * length.position}, "given"))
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


def _doubts(stretch: Stretch) -> Iterator[Finding]:
    for each in (each for each in stretch.outcomes if each.error):
        yield finding("check-failed", detail=f"at section {each.name}, {each.error}.")
        return
    if stretch.river is not None and stretch.river.survival_probability < UNLIKELY_RECORD:
        what = "By the calibrated model, that the whole stretch survived"
        yield finding("contradiction", what, chance=stretch.river.survival_probability)


def calibrated_check(
    study: Study, executor: Executor | None
) -> tuple[Calibrated | None, list[Finding]]:
    """None where the study has no constants that the tests contradict."""
    settings = study.settings
    if settings.method == SEMI_PROBABILISTIC or not any(
        map(_needs_check, every_scenario(study.sections))
    ):
        return None, []
    sections = tuple(
        replace(
            section,
            cross_sections=tuple(
                replace(point, scenarios=tuple(map(_calibrated, point.scenarios)))
                for point in section.cross_sections
            ),
        )
        for section in study.sections
    )
    sampling = settings.sampling.model_copy(update={"max_evaluations": None})
    settings = settings.model_copy(update={"method": "auto", "years": None, "sampling": sampling})
    # Only the river's tables tell how likely the whole stretch was to survive.
    depth: Depth = "recorded" if any(each.has_record for each in sections) else "bare"
    stretch = assess_stretch(replace(study, sections=sections, settings=settings), depth, executor)
    chance = stretch.chosen()
    record = Calibrated(
        model=BEST_ESTIMATE,
        pf=chance.pf if chance else None,
        beta=chance.beta if chance else None,
        verdict=verdict_on(chance, limits_of(study).stretch),
    )
    return record, list(_doubts(stretch))
