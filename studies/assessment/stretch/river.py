"""The stretch under one flood and one pair of model factors, from the tables of its sections.

The tables are coarser than each section's own pf. So they give only the ratio of that pf to the
one with independent pieces, in which most of their error cancels. The rest is in the interval.
"""

import math
from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.special import log_ndtr, ndtr

from distributions import Distribution
from limitstates.arrays import Array

from ...results.schema import StretchFragilityPoint
from ..scenario.case import PRESENT, Question
from ..scenario.chance import Chance
from ..tables.errors import TableError, factor_error, jackknife_cov, load_error
from ..tables.grid import Grid
from ..tables.terms import Terms

_FRAGILITY_LOADS = np.arange(-1, 7.01, 0.25)
_SMALLEST_PF = 1e-15  # below this the grid ends, and the independent pf stands as a bound
_DIGITS = 8  # of a ratio. Beyond these, the order in which sections were added would show
_CANCELLING = 0.1  # the distance of a ratio from 1 within which errors begin to cancel
_LEAST_LEFT = 0.1  # as a ratio can also be near 1 by chance
_CHANCE_MISS = 4  # standard errors by which the tables may miss the independent pf by chance


def _rounded(value: float) -> float:
    return float(f"{value:.{_DIGITS}g}")


def _uncancelled(ratio: float) -> float:
    """The share of the grid's error that is left in this ratio.

    Near 1, one piece holds nearly all of pf, and both sides of the ratio are then the same sum.
    """
    return float(np.clip(abs(ratio - 1) / _CANCELLING, _LEAST_LEFT, 1))


class _Own(NamedTuple):
    """A section's pf as (replicate, piping, uplift), and its hazard with independent pieces."""

    failing: Array
    hazard: Array


class River:
    """The sum of the sections' terms for each question. They are added one by one, and not kept."""

    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self.sums: dict[Question, Terms] = {}
        self._own: dict[str, _Own] = {}

    def add(self, terms: Mapping[Question, Terms]) -> None:
        """Add these terms to the stretch's."""
        for question, each in terms.items():
            before = self.sums.get(question)
            self.sums[question] = each if before is None else before.joined(each)

    def note_section(self, name: str, terms: Terms) -> None:
        """Keep what it takes to give this section's own pf, from its present terms."""
        self._own[name] = _Own(self._failing(terms), terms.hazard)

    def _failing(self, terms: Terms) -> Array:
        return -np.expm1(terms.log_hold) @ self.grid.load_mass

    def posterior(self, question: Question = PRESENT) -> Array:
        """The weights of the model factors given the history, as (replicate, piping, uplift)."""
        log_history = self.sums[question].log_history
        weights = self.grid.weights * np.exp(log_history - log_history.max((1, 2), keepdims=True))
        return weights / weights.sum((1, 2), keepdims=True)

    @staticmethod
    def _ratios(posterior: Array, own: _Own) -> Array:
        """pf over that with independent pieces, for each replicate; 1 where no sample fails."""
        together, apart = (posterior * own.failing).sum((1, 2)), -np.expm1(-own.hazard)
        return np.where(apart > 0, together / np.where(apart > 0, apart, 1), 1.0)

    def _of_the_stretch(self, question: Question) -> _Own:
        return _Own(self._failing(self.sums[question]), self.sums[question].hazard)

    def _axis_errors(self, question: Question) -> tuple[float, float, float]:
        posterior, failing = self.posterior(question)[0], -np.expm1(self.sums[question].log_hold[0])
        integrand = posterior * (failing @ self.grid.load_mass)
        piping, uplift = (
            factor_error(integrand.sum(other)) + factor_error(posterior.sum(other))
            for other in (1, 0)
        )
        return piping, uplift, load_error(failing, posterior, self.grid.load_mass)

    def error(self, independent: Chance | None = None) -> TableError:
        """The largest error of the stretch's pf over all questions.

        With the sampled `independent` pf, the tables are also held against that.
        """
        posterior, own = self.posterior(), self._of_the_stretch(PRESENT)
        ratios, apart = self._ratios(posterior, own), -np.expm1(-own.hazard)
        if _rounded(ratios[0]) == 1 or apart[0] < _SMALLEST_PF:  # all of the error cancels
            return TableError()
        axes = np.max([self._axis_errors(question) for question in self.sums], axis=0)
        miss = 0.0
        if independent is not None and independent.pf:
            by_chance = _CHANCE_MISS * self.cov_apart + independent.reach + axes.sum()
            miss = max(abs(math.log(apart[0] / independent.pf)) - by_chance, 0.0)
        left = _uncancelled(ratios[0])
        cov = _rounded(jackknife_cov(ratios))
        return TableError(tuple(map(_rounded, left * axes)), cov, _rounded(left * miss))

    @property
    def cov_apart(self) -> float:
        """The cov of what the tables give with independent pieces."""
        return _rounded(jackknife_cov(-np.expm1(-self.sums[PRESENT].hazard)))

    @staticmethod
    def _scaled(independent: Chance, ratio: float, error: TableError) -> Chance:
        if independent.pf < _SMALLEST_PF:
            return independent
        return independent.scaled(_rounded(ratio)).widened(error.reach)

    def stretch(self, independent: Chance, error: TableError, question: Question) -> Chance:
        """The stretch's pf, from that with independent pieces."""
        ratios = self._ratios(self.posterior(question), self._of_the_stretch(question))
        return self._scaled(independent, ratios[0], error)

    def sections(self, independent: Mapping[str, Chance], error: TableError) -> dict[str, Chance]:
        """Each section's pf given the stretch's history, from that with independent pieces."""
        found, posterior = {}, self.posterior()
        for name, own in self._own.items():
            ratios = self._ratios(posterior, own)
            cov = _rounded(jackknife_cov(ratios)) if len(ratios) > 1 else error.cov
            is_exact = _rounded(ratios[0]) == 1
            own_error = TableError() if is_exact else error._replace(cov=cov)
            found[name] = self._scaled(independent[name], ratios[0], own_error)
        return found

    @property
    def survival_probability(self) -> float:
        """The chance, beforehand, of the history that holds for the whole length."""
        likelihood = np.exp(self.sums[PRESENT].log_survival[0])
        return min(_rounded((self.grid.weights * likelihood).sum()), 1.0)

    @cached_property
    def _curve(self) -> Array:
        """The chance that the stretch fails, in each cell of the load."""
        failing = -np.expm1(self.sums[PRESENT].log_hold[0])
        return (self.posterior()[0][..., None] * failing).sum((0, 1)).clip(0, 1)

    def survival_through(self, years: int) -> float:
        """The chance that the stretch bears the highest flood of so many years."""
        highest_below = np.exp(years * log_ndtr(self.grid.load_edges))
        return min(_rounded((1 - self._curve) @ np.diff(highest_below)), 1.0)

    def fragility(self, load: Distribution) -> tuple[StretchFragilityPoint, ...]:
        """The stretch's fragility curve, with its levels under this load."""
        columns = (
            _FRAGILITY_LOADS,
            1 / ndtr(-_FRAGILITY_LOADS),
            load.from_standard(_FRAGILITY_LOADS),
            np.interp(_FRAGILITY_LOADS, self.grid.loads, self._curve),
        )
        return tuple(
            StretchFragilityPoint(
                load_beta=u, return_period=period, water_level=level, pf=_rounded(pf)
            )
            for u, period, level, pf in np.transpose(columns).tolist()
        )
