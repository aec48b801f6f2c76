"""A tabulated line of levels and how often they are exceeded."""

from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri, ndtri_exp

from ..base import Distribution, may_be_infinite
from ..errors import ParameterError
from ..parameters import Array, Value, finite, positive, require


def beta_of_exceedance(measure: str, values: ArrayLike) -> Array:
    """The reliability index of annual exceedance. A return period is one over a frequency."""
    if measure == "beta":
        return finite(measure, values)
    checked = positive(measure, values)
    if measure == "probability":
        require(checked < 1, "a probability must be below 1; give larger values as a frequency")
        return -ndtri(checked)
    return ndtri_exp(-(checked if measure == "frequency" else 1 / checked))


class _Polyline:
    """Linear interpolation that extends both end segments."""

    def __init__(self, x: Array, y: Array) -> None:
        self._x, self._y, self._slopes = x, y, np.diff(y) / np.diff(x)

    @may_be_infinite
    def __call__(self, x: ArrayLike) -> Value:
        segment = self._x[1:-1].searchsorted(x)
        return self._y.take(segment) + self._slopes.take(segment) * (x - self._x.take(segment))


class ExceedanceLine(Distribution):
    """An annual maximum from a table: β is linear in the level between rows and past the ends.

    Give `levels` and exactly one of the other four, with a value for each level.

    Args:
        levels: The levels of the table, in the variable's unit: m for a water level.
        probability: The annual probability of exceeding each.
        frequency: Exceedances a year, f. The probability is 1 − exp(−f).
        return_period: In years, 1/f.
        beta: The reliability index of that probability.

    Examples:
        >>> from distributions import ExceedanceLine
        >>> line = ExceedanceLine(levels=[3, 4, 5], probability=[1e-1, 1e-2, 1e-4])
        >>> print(f"{line.isf(1e-3):.2f}")
        4.55
    """

    def __init__(
        self,
        *,
        levels: ArrayLike,
        probability: ArrayLike | None = None,
        frequency: ArrayLike | None = None,
        return_period: ArrayLike | None = None,
        beta: ArrayLike | None = None,
    ) -> None:
        measures = {
            "probability": probability,
            "frequency": frequency,
            "return_period": return_period,
            "beta": beta,
        }
        given = [beta_of_exceedance(name, v) for name, v in measures.items() if v is not None]
        require(len(given) == 1, f"give exactly one of {', '.join(measures)}")
        heights, betas = finite("levels", levels), given[0]
        paired = np.ndim(heights) == 1 and np.shape(heights) == np.shape(betas)
        require(paired and len(heights) > 1, "give two or more levels, and one value for each")
        order = np.argsort(heights)
        self.levels, self.betas = heights[order], betas[order]
        wrong = (np.diff(self.levels) <= 0) | (np.diff(self.betas) <= 0)
        if wrong.any():
            low, high = self.levels[wrong.argmax() :][:2]
            raise ParameterError(f"level {high:g} must be higher and rarer than level {low:g}")
        self._level_at = _Polyline(self.betas, self.levels)
        self._beta_at = _Polyline(self.levels, self.betas)

    def from_standard(self, u: ArrayLike) -> Value:
        return self._level_at(u)

    def to_standard(self, x: ArrayLike) -> Value:
        return self._beta_at(x)

    def _select(self, shape: tuple[int, ...], index: Array) -> Self:
        return self

    def __repr__(self) -> str:
        low, high = self.levels[[0, -1]]
        return f"ExceedanceLine({len(self.levels)} levels from {low:g} to {high:g})"
