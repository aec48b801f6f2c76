"""Tables of quantiles, for what no family of distributions describes."""

from collections.abc import Callable
from functools import cache

import numpy as np
from scipy.special import ndtr

from distributions import Distribution
from distributions.parameters import Array

Quantiles = tuple[tuple[float, float], ...]  # rows of u and the value at probability Φ(u)
Operation = Callable[[Array, Array], Array]

REACH = 8  # in u, to either side
_U = np.arange(-10 * REACH, 10 * REACH + 1) / 10
_POINTS, _STRIDE = 196_418, 121_393  # Fibonacci numbers, which spread a lattice most evenly


@cache
def _lattice() -> tuple[Array, Array, Array]:
    """Two independent standard normals and their weights. Its tails are as dense as its middle."""
    index, radius = np.arange(_POINTS), REACH + 1
    one, other = (
        radius * ((2 * each + 1) / _POINTS - 1) for each in (index, index * _STRIDE % _POINTS)
    )
    inside = np.hypot(one, other) < radius
    weights = np.exp(-(one[inside] ** 2 + other[inside] ** 2) / 2)
    return one[inside], other[inside], weights / weights.sum()


def _rows(u: Array, values: Array) -> Quantiles:
    """The rows of a table of quantiles. Of values that are written alike, the last is kept."""
    written = np.array([float(f"{each:.7g}") for each in values])
    rising = np.diff(written, append=np.inf) > 0
    return tuple(zip(u[rising].round(6).tolist(), written[rising].tolist(), strict=True))


def of_two(
    first: Distribution, second: Distribution, rho: float, operation: Operation
) -> Quantiles:
    """The quantiles of an operation on two variables, whose standard normals correlate by `rho`."""
    one, other, weights = _lattice()
    other = rho * one + np.sqrt(1 - rho**2) * other
    values = operation(first.from_standard(one), second.from_standard(other))
    order = np.argsort(values)
    values, weights = values[order], weights[order]
    # Each tail is summed from its own end, where it keeps its digits.
    low = np.interp(ndtr(_U), weights.cumsum() - weights / 2, values)
    high = np.interp(ndtr(-_U), weights[::-1].cumsum() - weights[::-1] / 2, values[::-1])
    return _rows(_U, np.where(_U < 0, low, high))


def not_below(distribution: Distribution, least: float) -> Quantiles:
    """The quantiles of a distribution whose values under `least` are moved up to just below it.

    Truncating would take that probability away, and a resistance below 0 is failure.
    """
    start = max(float(distribution.to_standard(least)), -REACH - 1)
    u = np.array([start, *_U[start + 1e-3 < _U]])
    values = distribution.from_standard(u)
    # A table must rise, and goes on as its first two rows do.
    return _rows(np.array([start - 1, *u]), np.array([0.99 * values[0], *values]))
