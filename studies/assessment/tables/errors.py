"""How wrong a pf from the tables may be, judged from the tables themselves. All are relative."""

import math
from typing import NamedTuple

import numpy as np

from limitstates.arrays import Array
from reliability.levels.estimates import T95

_STEP_ERROR = 0.5  # of a node's share: what a step right beside it can cost
_FLOOR = 1e-12  # of the largest share, below which a node counts as empty
_THIRD_DIFFERENCES = 5  # their root sum of squares at a step, over the half cell that it can cost


class TableError(NamedTuple):
    """The error along each axis of the grid, and the standard error of the sample.

    `miss` is how far the tables lie from the sampled pf of independent pieces, beyond both.
    """

    axes: tuple[float, ...] = (0.0, 0.0, 0.0)
    cov: float = 0.0
    miss: float = 0.0

    @property
    def reach(self) -> float:
        """Half the width of the 95% interval that they give together."""
        return math.hypot(T95 * self.cov, *self.axes, self.miss)

    def worst_with(self, other: "TableError") -> "TableError":
        """The larger of the two in each respect."""
        axes = tuple(map(max, self.axes, other.axes))
        return TableError(axes, max(self.cov, other.cov), max(self.miss, other.miss))


def jackknife_cov(replicates: Array) -> float:
    """The cov of the first of these values, from the others, which each left out one net."""
    whole, parts = replicates[0], replicates[1:]
    if not len(parts) or not whole > 0:
        return 0.0
    return float(np.sqrt(len(parts) - 1) * parts.std() / whole)


def factor_error(integrand: Array) -> float:
    """The error of summing this integrand over the evenly spaced nodes of a model factor.

    A sum is very exact for a bell that is wider than the step: its error is 2 exp(−2π²/c), with c
    the second difference of the logarithm. A kink shows in the fourth difference, and costs a 24th
    of that. What lies beyond the last nodes is taken to fall off as it does before them.
    """
    if not (total := integrand.sum()) > 0:
        return 0.0
    shares = integrand / total
    logs = np.log(np.maximum(shares, _FLOOR * shares.max()))
    curvature = np.maximum(abs(np.pad(np.diff(logs, 2), 1, mode="edge")), _FLOOR)
    kinks = abs(np.pad(np.diff(logs, 4), 2))
    local = np.minimum(2 * np.exp(-2 * np.pi**2 / curvature) + kinks / 24, _STEP_ERROR)
    beyond = shares[[0, -1]] * np.exp(np.minimum(logs[[0, -1]] - logs[[1, -2]], 0))
    return float(shares @ local + beyond.sum())


def load_error(failing: Array, weights: Array, load_mass: Array) -> float:
    """The error of summing `failing` (piping factor, uplift factor, load) over the load's cells.

    A step inside a cell costs up to half of that cell, and shows in the third differences. Steps
    at different factors lie anywhere in their cells, unless they are the same step.
    """
    if not (pf := (weights * (failing @ load_mass)).sum()) > 0:
        return 0.0
    steps = np.diff(failing, 3) * load_mass[2:-1] / _THIRD_DIFFERENCES
    by_factors = weights * np.sqrt((steps**2).sum(-1))
    return float(max(np.linalg.norm(by_factors.sum(axis)) for axis in (0, 1)) / pf)
