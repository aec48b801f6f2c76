"""What every distribution can do, built on its two maps to and from standard normal space."""

from __future__ import annotations

import copy
from abc import ABC, abstractmethod
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri, ndtri_exp

from .parameters import Array, Value, finite, non_negative, require

_NODES = np.linspace(-12, 12, 4801)
_WEIGHTS = np.exp(-0.5 * _NODES**2) / np.exp(-0.5 * _NODES**2).sum()

# Far in a tail, infinity is the right answer and no cause for a warning.
may_be_infinite = np.errstate(over="ignore", divide="ignore")


def unless_constant(scale: Value, x: ArrayLike) -> Array:
    """x, but 0 where the scale is 0, since 0 × ∞ would be NaN."""
    if isinstance(scale, float) and scale:
        return np.asarray(x, dtype=float)
    return np.where(scale == 0, 0.0, np.asarray(x, dtype=float))


def standard_from_logs(log_cdf: Value, log_sf: Value) -> Value:
    """The standard normal value of a probability, taken from whichever tail is smaller."""
    depth = ndtri_exp(np.minimum(log_cdf, log_sf))
    return np.where(log_cdf < log_sf, depth, -depth)[()]


class Distribution(ABC):
    """One uncertain quantity: the base of every distribution.

    Values are in the unit of the variable. Array parameters broadcast to a batch, on the last axes.
    A subclass needs only `from_standard` and `to_standard`.

    Examples:
        >>> from distributions import Distribution, Normal
        >>> level = Normal(mean=3, sd=0.5)
        >>> isinstance(level, Distribution)
        True
        >>> print(f"{level.sf(4):.4f} {level.ppf(0.95):.2f}")
        0.0228 3.82
    """

    # The attributes that describe the distribution, in the order that repr shows them.
    _parameters: tuple[str, ...] = ()

    @abstractmethod
    def from_standard(self, u: ArrayLike) -> Value:
        """Returns the value with the same cumulative probability as the standard normal u."""

    @abstractmethod
    def to_standard(self, x: ArrayLike) -> Value:
        """Returns the inverse of `from_standard`, which is infinite outside the support."""

    def cdf(self, x: ArrayLike) -> Value:
        """Returns the probability of not exceeding x."""
        return ndtr(self.to_standard(x))

    def sf(self, x: ArrayLike) -> Value:
        """Returns the probability of exceeding x, accurate where it is tiny."""
        return ndtr(-self.to_standard(x))

    def ppf(self, probability: ArrayLike) -> Value:
        """Returns the value that is not exceeded with this probability."""
        return self.from_standard(ndtri(probability))

    def isf(self, probability: ArrayLike) -> Value:
        """Returns the value that is exceeded with this probability."""
        return self.from_standard(-ndtri(probability))

    def sample(self, size: int, *, seed: int | np.random.Generator | None = None) -> Array:
        """Returns random values, of shape (size, *batch_shape). A seed repeats them."""
        return self._draw(np.random.default_rng(seed), (size, *self.batch_shape))

    @property
    def mean(self) -> Value:
        """The expected value."""
        return self._moments()[0]

    @property
    def sd(self) -> Value:
        """The standard deviation."""
        return self._moments()[1]

    @property
    def median(self) -> Value:
        """The value that is exceeded half of the time."""
        return self.from_standard(0.0)

    @property
    def is_constant(self) -> bool:
        """Whether it has no spread."""
        return False

    @property
    def batch_shape(self) -> tuple[int, ...]:
        """The shape to which its parameters broadcast; () for single numbers."""
        parts = (getattr(self, name) for name in self._parameters)
        parts = (each for each in parts if not isinstance(each, float))
        shapes = [p.batch_shape if isinstance(p, Distribution) else np.shape(p) for p in parts]
        return np.broadcast_shapes(*shapes) if any(shapes) else ()

    def with_moments(self, *, mean: ArrayLike, sd: ArrayLike) -> Distribution:
        """Returns the same shape of distribution, moved and stretched to this mean and sd."""
        old_mean, old_sd = self._moments()
        require(np.isfinite(old_sd), f"{self!r} has no finite sd to change")
        stretch = non_negative("sd", sd) / np.where(old_sd > 0, old_sd, np.inf)[()]
        return _Stretched(self, finite("mean", mean) - stretch * old_mean, stretch)

    def _draw(self, rng: np.random.Generator, shape: tuple[int, ...]) -> Array:
        return self.from_standard(rng.standard_normal(shape))

    def _moments(self) -> tuple[Value, Value]:
        values = self.from_standard(_NODES.reshape((-1,) + (1,) * len(self.batch_shape)))
        mean = np.tensordot(_WEIGHTS, values, 1)[()]
        return mean, np.sqrt(np.tensordot(_WEIGHTS, (values - mean) ** 2, 1))

    def _select(self, shape: tuple[int, ...], index: Array) -> Self:
        """The problems at these flat positions of a batch of this shape."""
        chosen = copy.copy(self)
        for name, part in vars(self).items():
            if isinstance(part, Distribution):
                setattr(chosen, name, part._select(shape, index))
            elif isinstance(part, np.ndarray) and part.ndim:
                setattr(chosen, name, np.broadcast_to(part, shape).reshape(-1)[index])
        return chosen

    def __repr__(self) -> str:
        def show(part: Value) -> str:
            if isinstance(part, Distribution):
                return repr(part)
            return f"<array {part.shape}>" if np.ndim(part) else f"{part:.6g}"

        parts = (f"{name.lstrip('_')}={show(getattr(self, name))}" for name in self._parameters)
        return f"{type(self).__name__}({', '.join(parts)})"


class _Stretched(Distribution):
    _parameters = ("base", "offset", "stretch")

    def __init__(self, base: Distribution, offset: Value, stretch: Value) -> None:
        self.base, self.offset, self.stretch = base, offset, stretch

    @may_be_infinite
    def from_standard(self, u: ArrayLike) -> Value:
        return self.offset + self.stretch * unless_constant(
            self.stretch, self.base.from_standard(u)
        )

    def to_standard(self, x: ArrayLike) -> Value:
        return self.base.to_standard(standardise(x, self.offset, self.stretch))

    @property
    def is_constant(self) -> bool:
        return not np.any(self.stretch)


def standardise(x: ArrayLike, location: Value, scale: Value) -> Value:
    """(x − location)/scale, where a scale of 0 puts all probability at the location."""
    with np.errstate(all="ignore"):
        offset = np.asarray(x, dtype=float) - location
        return np.where((scale == 0) & (offset == 0), np.inf, offset / scale)[()]
