"""A section under study for improvement, what each measure does for it, and at what cost."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from limitstates.arrays import Array
from reliability.levels.estimates import T95

from ..assessment.scenario.store import SampleStore
from ..assessment.section.compute import courses_of, pieces_of, roughly
from ..assessment.section.pieces import Piece, Pieces, worst
from ..assessment.section.requirement import length_factor
from ..errors import CalculationError
from ..findings import Finding
from ..study.keys import Pile, Plan, Settings, Works
from ..study.model import Section, every_scenario
from ..study.works import built, name_of

LARGEST_HAZARD = 700.0  # stands in for certain failure


class Design(NamedTuple):
    """A section with some works, computed. The arrays have an entry for each year."""

    points: Sequence[Piece]  # the cross-section at each exit point
    annual: Array  # the cross-section's pf
    hazard: Array  # the section's, with independent pieces
    cov: float  # of the cross-section's pf in the first year
    findings: tuple[Finding, ...]
    pieces: Pieces

    @property
    def piece(self) -> Piece:
        """The cross-section at the worst exit point."""
        return worst(self.points)


class Option(NamedTuple):
    """What the plan can choose for a section. Without `works` it does nothing.

    `annual` and `hazard` are as those of a `Design`.
    """

    works: Works | None
    cost: float
    annual: Array
    hazard: Array

    @property
    def measure(self) -> str:
        return name_of(self.works).measure if self.works else "none"

    @property
    def size(self) -> float | None:
        return name_of(self.works).size if self.works else None


@dataclass(frozen=True)
class Site:
    """A section to plan for: its measures, their prices, and the designs that they make."""

    settings: Settings
    section: Section
    limit: float  # of the cross-section's pf
    negligible: float  # a hazard below which no plan would improve the section further

    @property
    def plan(self) -> Plan:
        assert self.settings.plan is not None
        return self.settings.plan

    @property
    def target_beta(self) -> float:
        return float(-ndtri(self.limit))

    @property
    def length_factor(self) -> float:
        return length_factor(self.settings, self.section)

    @cached_property
    def shortest_length(self) -> float | None:
        """The shortest seepage length of its scenarios, if it can be widened.

        It cannot where a model has no seepage length, or where the section has works already.
        """
        lengths = []
        for scenario in every_scenario([self.section]):
            length = scenario.input("seepage_length")
            if length is None or length.name not in scenario.used or self.section.works:
                return None
            lengths.append(length.position)
        return min(lengths)

    @cached_property
    def store(self) -> SampleStore:
        """The one store for the samples of all its designs."""
        return SampleStore()

    def widening(self, distance: float) -> Works:
        """These works, unchecked, as the search also tries a shorter length."""
        return Works.model_construct(section=self.section.name, widening=float(distance))

    def fixed_measures(self) -> list[Works]:
        """The measures of one size that the plan offers it."""
        plan, name, found = self.plan, self.section.name, []
        if self.section.works is not None:
            return []
        if plan.seepage_dam:
            found.append(Works(section=name, seepage_dam=plan.seepage_dam.height))
        if plan.sheet_pile:
            pile = Pile(**plan.sheet_pile.model_dump(exclude={"cost"}))
            found.append(Works(section=name, sheet_pile=pile))
        if plan.filter:
            found.append(Works(section=name, filter=plan.filter.failure_probability))
        return found

    @property
    def may_widen(self) -> bool:
        return self.plan.widening_cost is not None or "widening_cost" in self.section.costs

    def widening_cost(self, distance: Array | float) -> Array:
        """The cost of widening the whole section by each distance."""
        own = self.section.costs
        price = own.get("widening_cost", self.plan.widening_cost or 0.0)
        fixed = own.get("widening_fixed_cost", self.plan.widening_fixed_cost)
        return self.section.length * (price * np.asarray(distance) + fixed)

    def cost_of(self, works: Works) -> float:
        """The cost of these works along the whole section."""
        if works.widening is not None:
            return float(self.widening_cost(works.widening))
        key = name_of(works).measure.replace(" ", "_")
        price = self.section.costs.get(f"{key}_cost", getattr(self.plan, key).cost)
        return self.section.length * price

    def design(self, works: Works | None, *, rough: bool = False) -> Design:
        """The section with these works; without any, just as the assessment computes it.

        A `rough` one is less accurate where that saves time.
        """
        section = self.section if works is None else built(self.section, works)
        pieces = pieces_of(
            roughly(self.settings) if rough else self.settings,
            section,
            detail=works is None,
            store=self.store,
            verdict_only=works is not None and not rough,
        )
        if pieces.error:
            raise CalculationError(pieces.error)
        analyses = (each for piece in pieces.kinds[0] for each in piece.analyses if works)
        doubts = (doubt for each in analyses if not each.converged for doubt in each.findings)
        return self._design_of(pieces, tuple(doubts))

    def filtered(self, present: Design, filter_failure: float) -> Design:
        """The present dike with a filter that fails with this chance, independently of all else."""
        kinds = tuple(
            tuple(replace(piece, filter_failure=filter_failure) for piece in kind)
            for kind in present.pieces.kinds
        )
        return self._design_of(replace(present.pieces, kinds=kinds), ())

    def _design_of(self, pieces: Pieces, findings: tuple[Finding, ...]) -> Design:
        points = pieces.by_point()
        chance = worst(points).chance()
        if self.settings.years is not None:
            courses, hazard = courses_of(pieces)
            annual = np.max([each.annual for each in courses], axis=0)
        elif chance.pf:
            annual, hazard = np.array([chance.pf]), np.array([pieces.chance().hazard])
        else:  # no failure was found, so its upper bound stands in
            annual = np.array([chance.bound])
            hazard = self.length_factor * annual
        hazard = np.minimum(hazard, LARGEST_HAZARD)
        return Design(points, annual, hazard, chance.reach / T95, findings, pieces)


def discount_factors(plan: Plan, years: int) -> Array:
    """What a hazard of 1 in each year costs now. Past the last year, that year's hazard holds."""
    ahead = np.arange(plan.horizon)
    factors = (plan.damage or 0.0) * (1 + plan.discount_rate) ** -ahead.astype(float)
    return np.bincount(np.minimum(ahead, years - 1), factors, years)
