"""Whether the verdict hangs on the model factor of a hole, which only small tests support."""

from concurrent.futures import Executor
from dataclasses import replace
from functools import partial

from ...results.schema import OtherExit, Verdict
from ...study.keys import SEMI_PROBABILISTIC
from ...study.model import Scenario, Study, every_scenario
from ...study.priors import MODEL_ERRORS
from ...study.works import with_scenarios
from ..scenario.chance import verdict_on
from ..section.requirement import limits_of
from ..stretch.assemble import assess_stretch


def _takes_a_holes_factor(scenario: Scenario) -> bool:
    """Whether its model factor is the measured one for a hole, or for an exit that may be one."""
    physics = scenario.physics
    is_measured = physics.priors == "measured" and physics.model in MODEL_ERRORS
    is_assumed = "model_factor" in scenario.used and not scenario.gives("model_factor")
    return is_measured and is_assumed and physics.exit_type != "open"


def _with_exit(scenario: Scenario, exit_type: str) -> Scenario:
    return scenario.changed(exit_type=exit_type) if _takes_a_holes_factor(scenario) else scenario


def other_exit(
    study: Study, verdict: Verdict | None, executor: Executor | None
) -> OtherExit | None:
    """The stretch with the kind of exit that could turn its verdict; None if none takes the factor.

    That is a hole where the stretch passes with an unknown exit, and otherwise an open exit.
    """
    scenarios = list(filter(_takes_a_holes_factor, every_scenario(study.sections)))
    if (
        not scenarios
        or verdict in (None, "incomplete")
        or study.settings.method == SEMI_PROBABILISTIC
    ):
        return None
    may_be_worse = verdict == "pass" and any(s.physics.exit_type == "unknown" for s in scenarios)
    exit_type = "hole" if may_be_worse else "open"
    change = partial(_with_exit, exit_type=exit_type)
    sections = tuple(with_scenarios(section, change) for section in study.sections)
    settings = study.settings.model_copy(update={"years": None})
    chance = assess_stretch(
        replace(study, sections=sections, settings=settings), "bare", executor
    ).chosen()
    return OtherExit(
        exit_type=exit_type,
        pf=chance.pf if chance else None,
        verdict=verdict_on(chance, limits_of(study).stretch),
    )
