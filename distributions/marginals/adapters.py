"""Distributions of scipy and chaospy as distributions of this package.

Where the other library runs out of digits the adapter gives NaN, which every engine reports. A
clipped value would give a wrong probability that looks right.
"""

from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from ..base import Distribution, may_be_infinite, standard_from_logs
from ..parameters import Array, Value, require
from .constant import Constant


class _Adapter(Distribution):
    def __init__(self, source: Any) -> None:
        self.source = source

    def _select(self, shape: tuple[int, ...], index: Array) -> Self:
        return self


class _Scipy(_Adapter):
    def _call(self, frozen_name: str, new_name: str, *args: Any) -> Value:
        """scipy has two interfaces, with other names for the same methods."""
        name = frozen_name if hasattr(self.source, frozen_name) else new_name
        return getattr(self.source, name)(*args)

    @may_be_infinite
    def from_standard(self, u: ArrayLike) -> Value:
        u = np.asarray(u, dtype=float)
        tail = ndtr(-np.abs(u))
        x = np.where(u < 0, self._call("ppf", "icdf", tail), self._call("isf", "iccdf", tail))
        return np.where(np.isfinite(x) | np.isinf(u), x, np.nan)[()]

    def to_standard(self, x: ArrayLike) -> Value:
        with np.errstate(all="ignore"):
            return standard_from_logs(self.source.logcdf(x), self._call("logsf", "logccdf", x))

    def _moments(self) -> tuple[Value, Value]:
        return float(self.source.mean()), float(self._call("std", "standard_deviation"))

    def __repr__(self) -> str:
        return f"from_scipy({getattr(getattr(self.source, 'dist', None), 'name', self.source)})"


class _Chaospy(_Adapter):
    # chaospy works with cumulative probabilities, which near 1 have few digits left by here.
    _DEEPEST = 7.0

    def from_standard(self, u: ArrayLike) -> Value:
        u = np.asarray(u, dtype=float)
        inside = np.clip(u, -self._DEEPEST, self._DEEPEST)
        x = np.reshape(self.source.inv(ndtr(inside).ravel()), u.shape)
        low, high = self.source.lower[0], self.source.upper[0]
        return np.where((inside == u) & (low < x) & (x < high), x, np.nan)[()]

    @may_be_infinite
    def to_standard(self, x: ArrayLike) -> Value:
        return ndtri(np.reshape(self.source.fwd(np.ravel(x)), np.shape(x)))

    def _moments(self) -> tuple[Value, Value]:
        mean = float(self.source.mom(1))
        return mean, float(np.sqrt(self.source.mom(2) - mean**2))

    def __repr__(self) -> str:
        return f"from_chaospy({self.source!r})"


def from_scipy(distribution: Any) -> Distribution:
    """Wrap a distribution of scipy.

    Args:
        distribution: A continuous one, with its parameters set.

    Returns:
        The same as a `Distribution`.

    Examples:
        >>> from scipy import stats
        >>> from distributions import from_scipy
        >>> print(f"{from_scipy(stats.gamma(2)).mean:.1f}")
        2.0
    """
    continuous = hasattr(distribution, "pdf") and not callable(distribution)
    require(continuous, "give a continuous scipy distribution with its parameters, as stats.norm()")
    median = distribution.median()
    require(np.ndim(median) == 0, "a scipy distribution must have single numbers as parameters")
    require(np.isfinite(median), "the scipy distribution has invalid parameters")
    return _Scipy(distribution)


def from_chaospy(distribution: Any) -> Distribution:
    """Wrap a distribution of chaospy.

    Args:
        distribution: One of a single variable.

    Returns:
        The same as a `Distribution`. It is NaN beyond 7 sigma or chaospy's own bounds.

    Examples:
        >>> import chaospy
        >>> from distributions import from_chaospy
        >>> print(f"{from_chaospy(chaospy.Uniform(2, 4)).median:.1f}")
        3.0
    """
    require(len(distribution) == 1, "give a chaospy distribution of one variable")
    return _Chaospy(distribution)


def as_distribution(value: Any) -> Distribution:
    if isinstance(value, Distribution):
        return value
    if hasattr(value, "fwd"):
        return from_chaospy(value)
    if hasattr(value, "cdf"):
        return from_scipy(value)
    return Constant(value=value)
