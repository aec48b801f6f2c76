"""The search for the stretch's plan: estimates propose choices, and full assessments judge them."""

import math
from collections.abc import Collection, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from limitstates.arrays import Array
from reliability.levels.estimates import T95

from ..assessment.scenario.chance import Chance, verdict_on
from ..assessment.section.requirement import limits_of
from ..assessment.stretch.assemble import assess_stretch
from ..assessment.stretch.stretch import INDEPENDENT, Stretch
from ..assessment.tables.grid import Grid
from ..errors import CalculationError
from ..results.schema import Verdict
from ..study.model import Study
from ..study.works import built
from .optimum import Choices, Optimum, cheapest, total
from .options import Option
from .river.bounds import cheapest_along_river
from .river.descent import good_choice
from .river.model import RiverModel

# In covs: the pf of two seeds differs by √2 of them, and this is three times that.
_SEED_SHIFT = 4.3
_WIDER_INTERVAL = 1.5  # another seed's interval may be so much wider, as it rests on eight nets
_LEAST_MARGIN, _LARGEST_MARGIN = 0.01, 0.5  # of the allowed pf
_ESTIMATE_ERROR = 0.01  # of pf, from interpolating and merging cells; sampling comes on top
_TELLING_USAGE = 0.5  # a check that takes less of the limit says little of the estimates near it
# The share of the loss that a choice must save to be worth a check: if it should fit, or only may.
_LIKELY_SAVING, _UNLIKELY_SAVING = 0.005, 0.015
_MOST_CHECKS, _MOST_DISMISSED = 10, 40  # after which the gap is reported as it stands
_SAFER = 0.995  # at first and after each failed check, so that a choice does not just miss
_ROUNDING = 1e-6  # of the loss; a smaller gap is the solver's own


@dataclass(frozen=True)
class Estimates:
    """The loss and the stretch's pf for any choice of options, without assessing it.

    Each section has `losses` (option) and `hazards` (option, year). The hazards simply add unless
    there is a `river`.
    """

    losses: Sequence[Array]
    hazards: Sequence[Array]
    river: RiverModel | None

    @cached_property
    def alone(self) -> Sequence[Array]:
        """The hazard of each option of each section by itself, in its worst year."""
        return self.river.alone if self.river else [each.max(1) for each in self.hazards]

    @property
    def safest(self) -> Choices:
        return tuple(int(each.argmin()) for each in self.alone)

    @property
    def unlimited(self) -> Choices:
        """The choice of least loss if there were no requirement."""
        return tuple(int(each.argmin()) for each in self.losses)

    def pf(self, choices: Choices) -> float:
        """The stretch's pf in its worst year."""
        if self.river:
            return self.river.pf(choices)
        chosen = [own[choice] for own, choice in zip(self.hazards, choices, strict=True)]
        return float(-np.expm1(-np.sum(chosen, axis=0).max()))

    def difference(self, one: Choices, other: Choices) -> float:
        """The share of their sections' hazards that two choices do not have in common."""
        rows = zip(self.alone, one, other, strict=True)
        hazards = np.array([own[[first, second]] for own, first, second in rows])
        return float(np.ptp(hazards, axis=1).sum() / (hazards.max(1).sum() or 1))

    def good(self, limit: float, known: Collection[Choices]) -> Choices | None:
        """A cheap choice with a pf within the limit. The `known` ones may lead to it."""
        if self.river:
            return good_choice(
                self.river, self.losses, limit, {self.safest, self.unlimited, *known}
            )
        return self.best(limit, math.inf, ()).choices

    def best(self, limit: float, ceiling: float, excluded: Collection[Choices]) -> Optimum:
        """The best choice with a pf within the limit and a loss below the ceiling."""
        if self.river:
            return cheapest_along_river(
                self.river, self.losses, limit, ceiling=ceiling, excluded=excluded
            )
        hazard = Chance.of(limit).hazard
        return cheapest(self.losses, self.hazards, hazard, ceiling=ceiling, excluded=excluded)


def worst_pf(stretch: Stretch) -> float:
    """The pf of a complete stretch in its worst year; its upper bound where nothing failed."""
    bound = stretch.chance(stretch.assembly).bound
    return bound if stretch.annual is None else max(float(stretch.annual.max()), bound)


def seed_margin(stretch: Stretch) -> float:
    """The share of the allowed pf to leave unused, so that the verdict is a pass with any seed.

    Another seed moves pf, and the verdict takes the top of its interval. Only the part of that
    interval that comes from sampling moves with the seed. The rest counts once.
    """
    reach, sampling = stretch.chance(stretch.assembly).reach, stretch.chance(INDEPENDENT).reach
    if stretch.assembly != INDEPENDENT:
        sampling = math.hypot(sampling, T95 * stretch.errors[stretch.assembly].cov)
    other = math.sqrt(max(reach**2 - sampling**2, 0))
    above = _SEED_SHIFT * sampling / T95 + math.hypot(_WIDER_INTERVAL * sampling, other)
    return min(max(above / (1 + above), _LEAST_MARGIN), _LARGEST_MARGIN)


class Checked(NamedTuple):
    """A choice of options, and what the assessment of the stretch with those works found."""

    choices: Choices
    loss: float
    study: Study
    chance: Chance  # in the first year
    worst_pf: float
    verdict: Verdict | None  # for all years
    seed_margin: float
    cross_section_pf: Sequence[float]


class BestPlan(NamedTuple):
    """The plan, the `margin` that it keeps, and the share of its loss that another might save.

    Where no plan passes it is the safest, and has no `gap`.
    """

    checked: Checked
    margin: float
    gap: float | None
    for_any_seed: bool = False


@dataclass
class _Search:
    """The choices that were checked so far. Unless `for_any_seed`, passing with one is enough.

    `grid` and `first_margin` are those of the stretch as it is, from which the checks start.
    """

    study: Study
    offered: Sequence[Sequence[Option]]
    estimates: Estimates
    grid: Grid | None
    first_margin: float
    executor: Executor | None
    for_any_seed: bool = True
    checks: dict[Choices, Checked] = field(default_factory=dict)

    @property
    def limit(self) -> float:
        return limits_of(self.study).stretch or 0.0

    def check(self, choices: Choices) -> Checked:
        """Assess the stretch with these options, unless that was done."""
        if choices in self.checks:
            return self.checks[choices]
        works = (own[choice].works for own, choice in zip(self.offered, choices, strict=True))
        pairs = zip(self.study.sections, works, strict=True)
        study = replace(self.study, sections=tuple(built(s, w) if w else s for s, w in pairs))
        stretch = assess_stretch(study, "bare", self.executor, grid=self.grid, verdict_only=True)
        if (chance := stretch.chosen()) is None:
            raise CalculationError("a calculation of the reinforced stretch failed")
        self.grid, worst = stretch.grid, worst_pf(stretch)
        fails_later = stretch.annual is not None and stretch.annual[1:].max(initial=0) > self.limit
        self.checks[choices] = Checked(
            choices,
            total(self.estimates.losses, choices),
            study,
            chance,
            worst,
            "fail" if fails_later else verdict_on(chance, self.limit),
            seed_margin(stretch),
            [each.cross_section_pf for each in stretch.outcomes],
        )
        return self.checks[choices]

    def margin(self, checked: Checked) -> float:
        reach = checked.chance.reach
        return checked.seed_margin if self.for_any_seed else reach / (1 + reach)

    def usage(self, checked: Checked) -> float:
        """The share of the allowed pf that it takes, with its margin."""
        return checked.worst_pf / (1 - self.margin(checked)) / self.limit

    def fits(self, checked: Checked) -> bool:
        return checked.verdict == "pass" and (self.usage(checked) <= 1 or not self.for_any_seed)

    @property
    def best(self) -> Checked | None:
        return min(filter(self.fits, self.checks.values()), key=lambda c: c.loss, default=None)

    @property
    def ceiling(self) -> float:
        return self.best.loss if self.best else math.inf

    def _estimated_limits(self) -> list[float]:
        """The estimate at which a choice would just fit: if it is right, then by each check."""
        usages = {choices: self.usage(each) for choices, each in self.checks.items()}
        by_checks = (self.estimates.pf(c) / u for c, u in usages.items() if u > _TELLING_USAGE)
        margin = self.margin(self.best) if self.best else self.first_margin
        return [self.limit * (1 - margin), *by_checks]

    def _is_worth_a_check(self, choices: Choices | None, least_saving: float) -> bool:
        if choices is None or choices in self.checks or len(self.checks) >= _MOST_CHECKS:
            return False
        return total(self.estimates.losses, choices) < self.ceiling * (1 - least_saving)

    def check_likely_choices(self) -> None:
        """Check the choices that should fit, until no cheaper one is left."""
        while True:
            failures = sum(not self.fits(each) for each in self.checks.values())
            limit = self._estimated_limits()[-1] * _SAFER ** (0 if self.best else 1 + failures**2)
            choices = self.estimates.good(limit, list(self.checks)[-1:])
            if choices is None or not self._is_worth_a_check(choices, _LIKELY_SAVING):
                return
            self.check(choices)

    def _doubt(self) -> float:
        """How far an estimate may be off, relatively, once the checks have set it right.

        For sampling that is the margin, which is eight covs where a rough design has up to three.
        """
        return _ESTIMATE_ERROR + (self.best.seed_margin if self.best else self.first_margin)

    def _is_like_a_failure(self, choices: Choices) -> bool:
        """Whether it differs too little from a choice that failed its check to make up for that."""
        limits = self._estimated_limits()
        doubt = max(limits) / min(limits) - 1 + self._doubt()
        for other, checked in self.checks.items():
            usage = self.usage(checked) * self.estimates.pf(choices)
            error = _ESTIMATE_ERROR + doubt * self.estimates.difference(choices, other)
            if not self.fits(checked) and usage > (1 + error) * self.estimates.pf(other):
                return True
        return False

    def least_loss(self) -> float:
        """Search on, and return a loss that no choice that fits is below.

        Every choice that was not checked gets the benefit of the doubt about its estimate.
        """
        dismissed: list[Choices] = []
        self.check_likely_choices()
        while True:
            limit = max(self._estimated_limits()) * (1 + self._doubt())
            choices, bound = self.estimates.best(limit, self.ceiling, {*self.checks, *dismissed})
            if choices is None or not self._is_worth_a_check(choices, _UNLIKELY_SAVING):
                return bound
            # A search that was cut short is too slow to repeat for a guess, and proves nothing.
            is_solved = bound >= total(self.estimates.losses, choices) * (1 - _ROUNDING)
            if not self._is_like_a_failure(choices):
                self.check(choices)
                self.check_likely_choices()
            elif is_solved and len(dismissed) < _MOST_DISMISSED:
                dismissed.append(choices)
            else:
                return bound


def best_plan(
    study: Study,
    offered: Sequence[Sequence[Option]],
    estimates: Estimates,
    present: Stretch,
    executor: Executor | None,
) -> BestPlan:
    """The plan of least loss that passes with any seed; failing that, with the study's own."""
    search = _Search(study, offered, estimates, present.grid, seed_margin(present), executor)
    bound = search.least_loss()
    if search.best is None:
        safest = search.check(estimates.safest)
        if all(each.verdict != "pass" for each in search.checks.values()):
            return BestPlan(safest, safest.seed_margin, None)
        search.for_any_seed = search.fits(safest)
        bound = search.least_loss()
    best = search.best
    assert best is not None
    gap = 1 - max(bound, 0) / best.loss if best.loss else 0.0
    return BestPlan(best, search.margin(best), gap if gap > _ROUNDING else 0.0, search.for_any_seed)
