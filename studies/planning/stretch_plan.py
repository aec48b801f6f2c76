"""The cheapest works for the whole stretch, checked by assessing the stretch that they make."""

import math
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from reliability.levels.estimates import T95

from ..assessment.scenario.chance import Chance, verdict_on
from ..assessment.section.requirement import limits_of
from ..assessment.stretch.assemble import assess_stretch
from ..assessment.variants.calibrated_check import calibrated_check
from ..errors import CalculationError
from ..findings import Finding, finding
from ..results.schema import BuildStep, PlannedMeasure, StretchPlan
from ..results.text.numbers import in_prose
from ..study.model import Study
from ..study.works import built, is_perfect
from .optimum import cheapest
from .options import Option, discount_factors
from .reinforced_study import reinforced_files
from .section_plan import Planned
from .widening import beta_of

# Another seed moves pf, and its verdict takes the top of an interval that is itself uncertain.
_SEED_MARGIN, _LEAST_MARGIN = 8, 0.01
_MOST_ROUNDS = 6
_WORTH_ANOTHER_ROUND = 0.03  # of the allowed pf, left unused along a shared river


class _Checked(NamedTuple):
    """A choice of options, and what the stretch with them turned out to have."""

    options: list[Option]
    loss: float
    gap: float
    study: Study
    chance: Chance
    margin: float
    usage: float  # of the allowed pf, in the worst year and with the margin


def _checked(
    study: Study, options: list[Option], loss: float, gap: float, executor: Executor | None
) -> _Checked:
    pairs = zip(study.sections, options, strict=True)
    sections = tuple(
        built(section, each.works) if each.works else section for section, each in pairs
    )
    reinforced = replace(study, sections=sections)
    stretch = assess_stretch(reinforced, "bare", executor)
    if (chance := stretch.chosen()) is None:
        raise CalculationError("a calculation of the reinforced stretch failed")
    cov = (chance.interval[1] / chance.pf - 1) / T95 if chance.interval and chance.pf else 0.0
    margin = min(max(_SEED_MARGIN * cov, _LEAST_MARGIN), 0.5)
    worst = chance.bound if stretch.annual is None else max(stretch.annual.max(), chance.bound)
    usage = worst / (1 - margin) / (limits_of(study).stretch or 1)
    return _Checked(options, loss, gap, reinforced, chance, margin, usage)


def _best_plan(
    study: Study, offered: Sequence[list[Option]], executor: Executor | None
) -> _Checked:
    """The program sums hazards as if sections were independent, and reads them off curves.

    So its limit is set right by what each plan turns out to give, until one passes with its margin.
    """
    assert study.settings.plan is not None
    hazards = [np.array([each.hazard for each in options]) for options in offered]
    factors = discount_factors(study.settings.plan, hazards[0].shape[1])
    losses = [
        np.array([o.cost for o in own]) + h @ factors
        for own, h in zip(offered, hazards, strict=True)
    ]
    tried: dict[tuple[int, ...], _Checked] = {}

    def checked(choices: Sequence[int], gap: float = 0.0) -> _Checked:
        if tuple(choices) not in tried:
            options = [own[index] for own, index in zip(offered, choices, strict=True)]
            loss = math.fsum(own[index] for own, index in zip(losses, choices, strict=True))
            tried[tuple(choices)] = _checked(study, options, loss, gap, executor)
        return tried[tuple(choices)]

    shared = study.settings.assembly == "shared"
    if shared and (free := checked([int(each.argmin()) for each in losses])).usage <= 1:
        return free
    limit = -math.log1p(-(limits_of(study).stretch or 0)) * (1 - 2 * _LEAST_MARGIN)
    for _ in range(_MOST_ROUNDS):
        if (optimum := cheapest(losses, hazards, limit)) is None:
            break
        is_new, found = tuple(optimum.choices) not in tried, checked(optimum.choices, optimum.gap)
        if found.usage <= 1 and not (
            shared and is_new and 0 < found.usage < 1 - _WORTH_ANOTHER_ROUND
        ):
            break
        limit = np.sum([each.hazard for each in found.options], axis=0).max() / found.usage * 0.995
    if passing := [each for each in tried.values() if each.usage <= 1]:
        return min(passing, key=lambda each: each.loss)
    return checked([int(each.max(1).argmin()) for each in hazards])


def _build_order(
    study: Study, offered: Sequence[list[Option]], chosen: list[Option]
) -> Iterator[BuildStep]:
    """What removes most hazard for its cost comes first. Sections count as independent here."""
    now = np.array([options[0].hazard for options in offered])
    after = np.array([each.hazard for each in chosen])
    gains = (now - after).max(1) / np.maximum([each.cost for each in chosen], 1e-9)
    order = [int(i) for i in np.argsort(-gains, kind="stable") if chosen[i].works]
    spent = 0.0
    yield BuildStep(
        section=None,
        measure="none",
        size=None,
        cost=0,
        total_cost=0,
        pf=-np.expm1(-now.sum(0).max()),
    )
    for index in order:
        option, now[index], spent = chosen[index], after[index], spent + chosen[index].cost
        yield BuildStep(
            section=study.sections[index].name,
            measure=option.measure,
            size=option.size,
            cost=option.cost,
            total_cost=spent,
            pf=-np.expm1(-now.sum(0).max()),
        )


def _cost_by_section_limits(offered: Sequence[list[Option]], limit: float) -> float | None:
    costs = [min((o.cost for o in own if o.annual.max() <= limit), default=None) for own in offered]
    return None if None in costs else math.fsum(filter(None, costs))


def _findings(study: Study, best: _Checked, executor: Executor | None) -> Iterator[Finding]:
    if best.usage > 1:
        names = [each.name for each in study.sections if each.works]
        built_on = f" Sections with works get no other measure: {in_prose(names)}." if names else ""
        yield finding("no-plan", detail=built_on)
        return
    if best.gap > 1e-4:
        yield finding("not-proven", gap=best.gap)
    piles = (each.works.sheet_pile for each in best.options if each.works)
    if any(pile is not None and is_perfect(pile) for pile in piles):
        yield finding("perfect-pile")
    calibrated, doubts = calibrated_check(best.study, executor)
    yield from (each for each in doubts if each.kind == "check-failed")
    if calibrated is not None and calibrated.verdict != "pass" and calibrated.pf is not None:
        yield finding("plan-uncalibrated", pf=calibrated.pf)


def plan_stretch(
    study: Study, planned: Sequence[Planned], executor: Executor | None
) -> StretchPlan:
    plan, limits, years = study.settings.plan, limits_of(study), study.settings.years
    assert plan is not None
    offered = [each.options for each in planned]
    best = _best_plan(study, offered, executor)
    cost, by_limits = (
        math.fsum(each.cost for each in best.options),
        _cost_by_section_limits(offered, limits.cross_section or 0),
    )
    fails_later = years is not None and best.usage * (1 - best.margin) > 1
    measures = (
        PlannedMeasure(
            section=section.name,
            measure=option.measure,
            size=option.size,
            cost=option.cost,
            pf=option.annual[0],
            beta=beta_of(option.annual)[0],
        )
        for section, option in zip(study.sections, best.options, strict=True)
    )
    return StretchPlan(
        cost=cost,
        pf=best.chance.pf,
        beta=best.chance.beta,
        verdict="fail" if fails_later else verdict_on(best.chance, limits.stretch),
        measures=tuple(measures),
        objective="cost and risk" if plan.damage else "cost",
        risk=best.loss - cost if plan.damage else None,
        margin=best.margin,
        holds_through=years.end if years and best.usage <= 1 else None,
        cost_by_section_limits=by_limits,
        saving=None if by_limits is None else by_limits - cost,
        build_order=tuple(_build_order(study, offered, best.options)),
        reinforced_files=reinforced_files(best.study) if best.usage <= 1 else {},
        findings=tuple(_findings(study, best, executor)),
    )
