"""The works for the whole stretch as a stored result: their cost, their order and their doubts."""

import math
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor

import numpy as np

from ..assessment.scenario.chance import beta_of
from ..assessment.section.requirement import limits_of
from ..assessment.stretch.stretch import Stretch
from ..assessment.variants.calibrated_check import calibrated_check
from ..findings import Finding, finding
from ..results.schema import BuildStep, PlannedMeasure, StretchPlan
from ..study.keys import Plan
from ..study.model import Study
from ..study.works import is_perfect
from .best_plan import BestPlan, Estimates, best_plan, worst_pf
from .options import Option, discount_factors
from .reinforced_study import files_with_works
from .river.model import river_model
from .river.tables import bases_of
from .section_plan import Planned

_GAP_WORTH_A_NOTE = 0.02  # of the loss; a smaller one is only stated with the cost
_LEAST_COST = 1e-9  # so that works that are free come first
_TINY = 1e-300  # stands in for a pf of 0 in a ratio


def _estimates(plan: Plan, present: Stretch, planned: Sequence[Planned]) -> Estimates:
    hazards = [np.array([option.hazard for option in each.options]) for each in planned]
    factors = discount_factors(plan, hazards[0].shape[1])
    losses = [
        np.array([option.cost for option in each.options]) + own @ factors
        for each, own in zip(planned, hazards, strict=True)
    ]
    tables = [each.tables for each in planned if each.tables]
    river = river_model(present.study, bases_of(present), tables) if tables else None
    return Estimates(losses, hazards, river)


def _pf_by_step(
    present: Stretch, estimates: Estimates, best: BestPlan, order: Sequence[int]
) -> list[float]:
    """The stretch's pf in its worst year: as it is, and after each of these sections is built.

    Both ends were assessed. The estimates between them are scaled to meet those.
    """
    choices = [0] * len(best.checked.choices)
    estimated = [estimates.pf(tuple(choices))]
    for section in order:
        choices[section] = best.checked.choices[section]
        estimated.append(estimates.pf(tuple(choices)))
    logs = np.log(np.maximum(estimated, _TINY))
    ends = np.log(np.maximum([worst_pf(present), best.checked.worst_pf], _TINY))
    # By how far pf has come, as a step that changes nothing must not move it.
    first, last = ends - logs[[0, -1]]
    shifts = np.interp(-logs, -logs[[0, -1]], [first, last]) if order else first
    return np.minimum(np.exp(logs + shifts), 1).tolist()


def _build_order(
    present: Stretch, estimates: Estimates, best: BestPlan, chosen: Sequence[Option]
) -> Iterator[BuildStep]:
    """The dike as it is, and then first the works that remove most hazard for their cost."""
    pairs = zip(estimates.alone, best.checked.choices, strict=True)
    removed = np.array([hazards[0] - hazards[choice] for hazards, choice in pairs])
    gains = removed / np.maximum([each.cost for each in chosen], _LEAST_COST)
    order = [int(each) for each in np.argsort(-gains, kind="stable") if chosen[each].works]
    now, *after = _pf_by_step(present, estimates, best, order)
    yield BuildStep(section=None, measure="none", size=None, cost=0, total_cost=0, pf=now)
    spent = 0.0
    for section, pf in zip(order, after, strict=True):
        option = chosen[section]
        spent += option.cost
        yield BuildStep(
            section=present.study.sections[section].name,
            measure=option.measure,
            size=option.size,
            cost=option.cost,
            total_cost=spent,
            pf=pf,
        )


def _cost_by_section_limits(offered: Sequence[list[Option]], limit: float) -> float | None:
    """The cost of bringing each cross-section to this limit; None if one cannot reach it."""
    costs = [min((o.cost for o in own if o.annual.max() <= limit), default=None) for own in offered]
    return None if None in costs else math.fsum(filter(None, costs))


def _findings(
    study: Study, best: BestPlan, chosen: Sequence[Option], executor: Executor | None
) -> Iterator[Finding]:
    if best.gap is None:
        built_on = [each.name for each in study.sections if each.works]
        yield finding("no-plan")
        yield from (finding("has-works", name) for name in built_on)
        return
    if not best.for_any_seed:
        yield finding("thin-margin")
    if best.gap > _GAP_WORTH_A_NOTE:
        yield finding("not-proven", gap=best.gap)
    piles = (each.works.sheet_pile for each in chosen if each.works)
    if any(pile is not None and is_perfect(pile) for pile in piles):
        yield finding("perfect-pile")
    calibrated, doubts = calibrated_check(best.checked.study, executor)
    yield from (each for each in doubts if each.kind == "check-failed")
    if calibrated is not None and calibrated.verdict != "pass" and calibrated.pf is not None:
        yield finding("plan-uncalibrated", pf=calibrated.pf)


def _measures(study: Study, best: BestPlan, chosen: Sequence[Option]) -> Iterator[PlannedMeasure]:
    rows = zip(study.sections, chosen, best.checked.cross_section_pf, strict=True)
    for section, option, assessed in rows:
        # Without works it is the assessment's own pf; where no sample fails, an upper bound.
        pf = assessed if option.works and assessed else option.annual[0]
        yield PlannedMeasure(
            section=section.name,
            measure=option.measure,
            size=option.size,
            cost=option.cost,
            pf=pf,
            beta=float(beta_of(np.array(pf))),
        )


def plan_stretch(
    study: Study, present: Stretch, planned: Sequence[Planned], executor: Executor | None
) -> StretchPlan:
    """The plan for this study, from its assessed stretch and the options of each section."""
    plan, years = study.settings.plan, study.settings.years
    assert plan is not None
    offered, estimates = [each.options for each in planned], _estimates(plan, present, planned)
    best = best_plan(study, offered, estimates, present, executor)
    checked, passes = best.checked, best.gap is not None
    chosen = [own[choice] for own, choice in zip(offered, checked.choices, strict=True)]
    cost = math.fsum(each.cost for each in chosen)
    by_limits = _cost_by_section_limits(offered, limits_of(study).cross_section or 0)
    return StretchPlan(
        cost=cost,
        pf=checked.chance.pf,
        beta=checked.chance.beta,
        verdict=checked.verdict,
        measures=tuple(_measures(study, best, chosen)),
        objective="cost and risk" if plan.damage else "cost",
        risk=checked.loss - cost if plan.damage else None,
        margin=best.margin,
        gap=best.gap,
        holds_through=years.end if years and passes else None,
        cost_by_section_limits=by_limits,
        saving=None if by_limits is None else by_limits - cost,
        build_order=tuple(_build_order(present, estimates, best, chosen)),
        build_order_assembly=present.assembly,
        reinforced_files=files_with_works(checked.study) if passes else {},
        findings=tuple(_findings(study, best, chosen, executor)),
    )
