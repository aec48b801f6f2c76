"""A distribution after news of its standard normal value."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..base import Distribution
from ..parameters import Array, Value

_HALF_WIDTH = 8.0
KNOTS = np.linspace(-_HALF_WIDTH, _HALF_WIDTH, 161)
_LEAST_RISE = 1e-12  # keeps a warp invertible


@dataclass(frozen=True, eq=False)
class Warp:
    """A rising map from the standard value u after the news to the standard value z before it.

    It is straight between `heights` at even steps of u from −8 to 8, and runs on straight beyond.
    """

    heights: Array

    @classmethod
    def normal(cls, mean: float, sd: float) -> "Warp":
        """z = mean + sd · u."""
        return cls(mean + sd * np.array([-_HALF_WIDTH, _HALF_WIDTH]))

    @property
    def _step(self) -> float:
        return 2 * _HALF_WIDTH / (len(self.heights) - 1)

    def _rises(self) -> Array:
        return np.maximum(np.diff(self.heights), _LEAST_RISE)

    def __call__(self, u: ArrayLike) -> Value:
        steps, rises = (np.asarray(u, dtype=float) + _HALF_WIDTH) / self._step, self._rises()
        if len(rises) == 1:
            return self.heights[0] + rises[0] * steps
        knot = np.fmax(np.fmin(steps, len(rises) - 1), 0).astype(np.intp)
        return self.heights[knot] + rises[knot] * (steps - knot)

    def inverse(self, z: ArrayLike) -> Value:
        at = np.asarray(z, dtype=float)
        knot = np.searchsorted(self.heights[1:-1], at)
        return (knot + (at - self.heights[knot]) / self._rises()[knot]) * self._step - _HALF_WIDTH


class Warped(Distribution):
    """The value that `base` has at warp(u). Another base keeps each sample's quantile in it."""

    _parameters = ("base",)

    def __init__(self, base: Distribution, warp: Warp) -> None:
        self.base, self.warp = base, warp

    def from_standard(self, u: ArrayLike) -> Value:
        return self.base.from_standard(self.warp(u))

    def to_standard(self, x: ArrayLike) -> Value:
        return self.warp.inverse(self.base.to_standard(x))

    @property
    def is_constant(self) -> bool:
        return self.base.is_constant
