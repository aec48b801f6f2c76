"""A quantity that has one of several distributions, and what news of its normal score makes of it.

The score s of a value is that of the whole mixture. News that s is normal with mean μ and sd σ
re-weights each value by Λ = φ((s − μ)/σ)/(σ φ(s)), which changes each part and the parts' weights.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_ndtr, ndtri_exp

from ..base import Distribution, standard_from_logs
from ..parameters import Array, Value
from .warped import KNOTS, Warp

MOST_SCORE = 12.0  # news of a score up to this fits well inside the cells
_EDGES = np.linspace(-20, 20, 2001)  # of the cells, in a part's own standard value
_FAR = 37.0  # the score of the smallest probability that a float holds
_NARROWEST = 1e-6  # an interval of scores that is narrower is widened, to keep its digits
_TABLE = np.linspace(-9, 9, 181)


def _log_between(low: Array, high: Array) -> Array:
    """ln(Φ(high) − Φ(low)), from whichever tail is nearer."""
    flip = low + high > 0
    inner, outer = log_ndtr(np.where(flip, -low, high)), log_ndtr(np.where(flip, -high, low))
    return inner + np.log(-np.expm1(outer - inner))


def _just_below(values: Array) -> Array:
    return np.nextafter(values, -np.inf)


class _Cells(NamedTuple):
    """A part in cells: their `edges` in its own standard value, and each one's range of scores."""

    edges: Array
    low: Array
    high: Array
    log_shares: Array  # the part's own probability in a cell, over that of the mixture


def _tabulated(edges: Array, log_masses: Array) -> Warp:
    """The warp that gives the cells these masses, which sum to 1."""
    if len(log_masses) == 1:
        return Warp.normal(0, 1)
    below = np.logaddexp.accumulate(log_masses)[:-1]
    above = np.logaddexp.accumulate(log_masses[::-1])[-2::-1]
    depth = ndtri_exp(np.minimum(below, above))
    standard = np.maximum.accumulate(np.where(below < above, depth, -depth))
    return Warp(np.interp(KNOTS, standard, edges[1:-1]))


class Mixture:
    """One of these `parts`, by their `weights`. Parts that are alike should be the same object."""

    def __init__(self, parts: Sequence[Distribution], weights: ArrayLike) -> None:
        self.parts, given = tuple(parts), np.asarray(weights, dtype=float)
        self.weights = given / given.sum()
        self.is_single = all(each is self.parts[0] for each in self.parts)

    def score(self, values: ArrayLike) -> Value:
        """Φ⁻¹(F(value)), which is infinite beyond all parts. A constant's is mid-way its step."""
        if self.is_single:
            return self.parts[0].to_standard(values)
        at = np.asarray(values, dtype=float)
        return self._score([at, _just_below(at)])

    def _score(self, sides: Sequence[Array]) -> Value:
        """That of the mean of F over these values."""
        with np.errstate(all="ignore"):
            own = np.array([each.to_standard(at) for at in sides for each in self.parts])
            log_weights = np.log(np.tile(self.weights, len(sides)) / len(sides))
            log_weights = log_weights.reshape((-1,) + (1,) * (own.ndim - 1))
            tails = (np.logaddexp.reduce(log_weights + log_ndtr(each)) for each in (own, -own))
            return standard_from_logs(*tails)

    def value(self, scores: ArrayLike) -> Value:
        """The inverse of `score`. Of several parts it is interpolated, and good for display."""
        if self.is_single:
            return self.parts[0].from_standard(scores)
        return np.interp(np.asarray(scores, dtype=float), *self._table)

    @cached_property
    def _landmarks(self) -> Array:
        """Values that follow every part, however narrow."""
        with np.errstate(all="ignore"):
            values = np.concatenate([each.from_standard(_TABLE) for each in self.parts])
        return np.unique(values[np.isfinite(values)])

    @cached_property
    def _table(self) -> tuple[Array, Array]:
        values = np.unique([self._landmarks, _just_below(self._landmarks)])
        return np.clip(self._score([values]), -_FAR, _FAR), values

    def _cells_of(self, part: Distribution) -> _Cells:
        """Other parts' landmarks are edges too, so that no cell holds a jump in the score."""
        if part.is_constant:
            value, edges = np.array([part.median]), _EDGES[[0, -1]]
            starts, ends = _just_below(value), value
        else:
            with np.errstate(all="ignore"):
                values = np.concatenate([part.from_standard(_EDGES), self._landmarks])
                values = np.unique(values[np.isfinite(values)])
                edges = np.clip(part.to_standard(values), _EDGES[0], _EDGES[-1])
            edges = np.fmax.accumulate(edges)
            wide = np.flatnonzero(np.diff(edges) > _NARROWEST**2)
            starts, ends = values[wide], _just_below(values[wide + 1])
            edges = np.append(edges[wide], edges[wide[-1] + 1])
        low, high = (np.clip(self._score([each]), -_FAR, _FAR) for each in (starts, ends))
        high = np.maximum(high, low + _NARROWEST)
        return _Cells(
            edges, low, high, _log_between(edges[:-1], edges[1:]) - _log_between(low, high)
        )

    @cached_property
    def _cells(self) -> list[_Cells]:
        return [self._cells_of(part) for part in self.parts]

    def given(self, mean: float, sd: float) -> tuple[list[Warp], Array]:
        """For each part, when the score is normal with this mean and sd: its warp, and ln E[Λ]."""
        if self.is_single:
            return [Warp.normal(mean, sd)] * len(self.parts), np.zeros(len(self.parts))
        warps, log_factors = [], []
        for edges, low, high, log_shares in self._cells:
            # The mean of Λ over a cell, rather than its value in the middle, suits any narrow news.
            log_masses = log_shares + _log_between((low - mean) / sd, (high - mean) / sd)
            log_factors.append(total := np.logaddexp.reduce(log_masses))
            warps.append(_tabulated(edges, log_masses - total))
        return warps, np.array(log_factors)
