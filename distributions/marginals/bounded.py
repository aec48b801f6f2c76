"""Distributions between two bounds. Each tail is measured from its own bound, to keep digits."""

from abc import abstractmethod

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betainc, betaincinv, betaln, ndtr, ndtri

from ..base import Distribution, may_be_infinite
from ..parameters import Array, Value, bounds, finite, positive, require


@may_be_infinite
def beta_quantile(a: Value, b: Value, tail: Value) -> Value:
    """Very near 0, where scipy gives NaN or stalls, two terms of the series give every digit."""
    tail = np.where(tail < np.finfo(float).tiny, 0, tail)
    leading = np.exp(np.minimum(np.log(tail) + np.log(a) + betaln(a, b), 0) / a)
    series = leading * (1 + leading * (b - 1) / (a + 1))
    return np.where(leading * (1 + b) < 1e-8, series, betaincinv(a, b, tail))


class _Bounded(Distribution):
    lower: Value
    upper: Value

    @abstractmethod
    def _fraction(self, tail: Value, from_top: Value) -> Value:
        """The part of the range, from one end, that holds this probability."""

    @abstractmethod
    def _tail(self, fraction: Value, from_top: bool) -> Value:
        """The inverse of `_fraction`."""

    def from_standard(self, u: ArrayLike) -> Value:
        from_top = np.asarray(u) > 0
        reach = (self.upper - self.lower) * self._fraction(ndtr(-np.abs(u)), from_top)
        return np.where(from_top, self.upper - reach, self.lower + reach)[()]

    def to_standard(self, x: ArrayLike) -> Value:
        x, width = np.clip(np.asarray(x), self.lower, self.upper), self.upper - self.lower
        below = self._tail((x - self.lower) / width, False)
        above = self._tail((self.upper - x) / width, True)
        return np.where(below < above, ndtri(below), -ndtri(above))[()]


class Uniform(_Bounded):
    """The distribution in which every value between two bounds is as likely.

    Args:
        lower: The lower bound, in the variable's unit.
        upper: The upper bound, in the same unit.

    Examples:
        >>> from distributions import Uniform
        >>> print(f"{Uniform(lower=0.35, upper=0.5).mean:.3f}")
        0.425
    """

    _parameters = ("lower", "upper")

    def __init__(self, *, lower: ArrayLike, upper: ArrayLike) -> None:
        self.lower, self.upper = bounds(lower, upper)

    def _fraction(self, tail: Value, from_top: Value) -> Value:
        return tail

    def _tail(self, fraction: Value, from_top: bool) -> Value:
        return fraction

    def _draw(self, rng: np.random.Generator, shape: tuple[int, ...]) -> Array:
        return self.lower + (self.upper - self.lower) * rng.random(shape)

    def _moments(self) -> tuple[Value, Value]:
        return (self.lower + self.upper) / 2, (self.upper - self.lower) / np.sqrt(12)


class Triangular(_Bounded):
    """A density that rises straight from one bound to its mode, and falls straight to the other.

    Args:
        lower: The lower bound, in the variable's unit.
        mode: The most likely value, in the same unit.
        upper: The upper bound, in the same unit.

    Examples:
        >>> from distributions import Triangular
        >>> print(f"{Triangular(lower=10, mode=12, upper=20).mean:.1f}")
        14.0
    """

    _parameters = ("lower", "mode", "upper")

    def __init__(self, *, lower: ArrayLike, mode: ArrayLike, upper: ArrayLike) -> None:
        self.lower, self.upper = bounds(lower, upper)
        self.mode = finite("mode", mode)
        inside = (self.lower <= self.mode) & (self.mode <= self.upper)
        require(inside, "mode must lie between lower and upper")

    def _peak(self, from_top: Value) -> Value:
        distance = np.where(from_top, self.upper - self.mode, self.mode - self.lower)
        return distance / (self.upper - self.lower)

    def _fraction(self, tail: Value, from_top: Value) -> Value:
        peak = self._peak(from_top)
        past_peak = (peak + tail - peak * tail) / (1 + np.sqrt((1 - peak) * (1 - tail)))
        return np.where(tail < peak, np.sqrt(tail * peak), past_peak)

    def _tail(self, fraction: Value, from_top: bool) -> Value:
        peak = self._peak(from_top)
        with np.errstate(divide="ignore", invalid="ignore"):
            past_peak = np.where(fraction == 1, 1, (fraction * (2 - fraction) - peak) / (1 - peak))
            return np.where(fraction < peak, fraction**2 / peak, past_peak)

    def _moments(self) -> tuple[Value, Value]:
        width, rise = self.upper - self.lower, self.mode - self.lower
        return self.lower + (width + rise) / 3, np.sqrt((width**2 + rise**2 - width * rise) / 18)


class Beta(_Bounded):
    """The beta distribution, stretched to lie between two bounds.

    Args:
        a: The first shape parameter, above 0. A larger one moves the mass up.
        b: The second shape parameter, above 0.
        lower: The lower bound, in the variable's unit.
        upper: The upper bound, in the same unit.

    Examples:
        >>> from distributions import Beta
        >>> print(f"{Beta(a=2, b=3, lower=10, upper=20).mean:.1f}")
        14.0
    """

    _parameters = ("a", "b", "lower", "upper")

    def __init__(
        self, *, a: ArrayLike, b: ArrayLike, lower: ArrayLike = 0.0, upper: ArrayLike = 1.0
    ) -> None:
        self.a, self.b = positive("a", a), positive("b", b)
        self.lower, self.upper = bounds(lower, upper)

    def _shapes(self, from_top: Value) -> tuple[Value, Value]:
        return np.where(from_top, self.b, self.a), np.where(from_top, self.a, self.b)

    def _fraction(self, tail: Value, from_top: Value) -> Value:
        return beta_quantile(*self._shapes(from_top), tail)

    def _tail(self, fraction: Value, from_top: bool) -> Value:
        return betainc(*self._shapes(from_top), fraction)

    def _moments(self) -> tuple[Value, Value]:
        total, width = self.a + self.b, self.upper - self.lower
        sd = width * np.sqrt(self.a * self.b / (total + 1)) / total
        return self.lower + width * self.a / total, sd
