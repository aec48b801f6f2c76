"""The normal and lognormal distributions."""

from __future__ import annotations

from abc import abstractmethod

import numpy as np
from numpy.typing import ArrayLike

from ..base import Distribution, may_be_infinite, standardise, unless_constant
from ..parameters import Array, Value, finite, require, spread


class _ByMoments(Distribution):
    _mean: Value
    _sd: Value

    @abstractmethod
    def _value_at(self, u: Array) -> Value: ...

    @may_be_infinite
    def from_standard(self, u: ArrayLike) -> Value:
        return self._value_at(unless_constant(self._sd, u))

    @property
    def is_constant(self) -> bool:
        return not np.any(self._sd)

    def _moments(self) -> tuple[Value, Value]:
        return self._mean, self._sd


class Normal(_ByMoments):
    """The normal distribution, by its mean and one of `sd` and `cov`.

    Args:
        mean: The mean, in the variable's unit.
        sd: The standard deviation, in the same unit.
        cov: The coefficient of variation, sd/mean.

    Examples:
        >>> from distributions import Normal
        >>> print(f"{Normal(mean=50, cov=0.1).ppf(0.05):.1f}")
        41.8
    """

    _parameters = ("_mean", "_sd")

    def __init__(
        self, *, mean: ArrayLike, sd: ArrayLike | None = None, cov: ArrayLike | None = None
    ) -> None:
        self._mean = finite("mean", mean)
        self._sd = spread(self._mean, sd, cov)
        # numpy starts sooner on an array without axes than on a float.
        self._location, self._scale = np.asarray(self._mean), np.asarray(self._sd)

    def _value_at(self, u: Array) -> Value:
        return self._location + self._scale * u

    def to_standard(self, x: ArrayLike) -> Value:
        return standardise(x, self._mean, self._sd)


class LogNormal(_ByMoments):
    """The lognormal distribution: ln(x − shift) is normal.

    The mean, and one of `sd` and `cov`, describe x itself, shift included.

    Args:
        mean: The mean, in the variable's unit.
        sd: The standard deviation, in the same unit.
        cov: The coefficient of variation, sd/mean.
        shift: The lower bound, in the variable's unit.

    Examples:
        >>> from distributions import LogNormal
        >>> print(f"{LogNormal(mean=2e-4, cov=0.5).median:.3g}")
        0.000179
    """

    _parameters = ("_mean", "_sd", "shift")

    def __init__(
        self,
        *,
        mean: ArrayLike,
        sd: ArrayLike | None = None,
        cov: ArrayLike | None = None,
        shift: ArrayLike = 0.0,
    ) -> None:
        self._mean, self.shift = finite("mean", mean), finite("shift", shift)
        self._sd = spread(self._mean, sd, cov)
        height = self._mean - self.shift
        require(height > 0, f"the mean of a lognormal must be above {self.shift}, not {self._mean}")
        self._log_sd = np.asarray(np.sqrt(np.log1p(np.square(self._sd / height))))
        self._scale = np.asarray(height * np.exp(-0.5 * self._log_sd**2))
        self._shifted = bool(np.count_nonzero(self.shift))

    def _value_at(self, u: Array) -> Value:
        x = self._scale * np.exp(self._log_sd * u)
        return x + self.shift if self._shifted else x

    @may_be_infinite
    def to_standard(self, x: ArrayLike) -> Value:
        logarithm = np.log(np.maximum(np.asarray(x) - self.shift, 0) / self._scale)
        return standardise(logarithm, 0.0, self._log_sd)

    def with_moments(self, *, mean: ArrayLike, sd: ArrayLike) -> LogNormal:
        """Returns the lognormal with this mean and sd and the same shift."""
        return LogNormal(mean=mean, sd=sd, shift=self.shift)
