"""Distributions of maxima and minima. All are maps of a unit exponential variable."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gamma, log_ndtr, ndtri_exp

from ..base import Distribution, may_be_infinite, standardise, unless_constant
from ..parameters import Array, Value, finite, non_negative, positive, require, spread

_GUMBEL_SD = np.pi / np.sqrt(6)


def _log_exponential(u: ArrayLike) -> Value:
    """ln(−ln Φ(u)), which past u = 37 underflows unless it is taken as ln Φ(−u)."""
    u = np.asarray(u, dtype=float)
    if not u.size or u.item(u.argmax()) <= 30:
        return np.log(-log_ndtr(u))
    return np.where(u > 30, log_ndtr(-u), np.log(-log_ndtr(np.minimum(u, 30))))[()]


def _standard_from_log_exponential(log_e: Value) -> Value:
    with np.errstate(over="ignore"):
        far = -ndtri_exp(np.minimum(log_e, 0))
        return np.where(log_e < -40, far, ndtri_exp(-np.exp(log_e)))[()]


class Gumbel(Distribution):
    """Gumbel's distribution for maxima, such as the highest water level of a year.

    Give one of `location` and `mean`, and one of `scale`, `sd` and `cov`.

    Args:
        location: The mode, in the variable's unit.
        scale: Its width, in the variable's unit.
        mean: The mean, in the variable's unit.
        sd: The standard deviation, in the same unit.
        cov: The coefficient of variation, sd/mean.

    Examples:
        >>> from distributions import Gumbel
        >>> print(f"{Gumbel(location=2, scale=0.35).isf(0.001):.2f}")
        4.42
    """

    _parameters = ("location", "scale")

    def __init__(
        self,
        *,
        location: ArrayLike | None = None,
        scale: ArrayLike | None = None,
        mean: ArrayLike | None = None,
        sd: ArrayLike | None = None,
        cov: ArrayLike | None = None,
    ) -> None:
        require((location is None) != (mean is None), "give exactly one of location and mean")
        spreads = sum(part is not None for part in (scale, sd, cov))
        require(spreads == 1, "give exactly one of scale, sd and cov")
        require(cov is None or mean is not None, "cov needs the mean; or give scale or sd")
        centre = finite("location", location) if mean is None else finite("mean", mean)
        if scale is None:
            self.scale = spread(centre, sd, cov) / _GUMBEL_SD
        else:
            self.scale = non_negative("scale", scale)
        self.location = centre if mean is None else centre - np.euler_gamma * self.scale

    @may_be_infinite
    def from_standard(self, u: ArrayLike) -> Value:
        return self._value_at(unless_constant(self.scale, u))

    def _value_at(self, u: Array) -> Value:
        return self.location - self.scale * _log_exponential(u)

    def to_standard(self, x: ArrayLike) -> Value:
        return _standard_from_log_exponential(-standardise(x, self.location, self.scale))

    @property
    def is_constant(self) -> bool:
        return not np.any(self.scale)

    def _draw(self, rng: np.random.Generator, shape: tuple[int, ...]) -> Array:
        return self.location - self.scale * np.log(rng.standard_exponential(shape))

    def _moments(self) -> tuple[Value, Value]:
        return self.location + np.euler_gamma * self.scale, _GUMBEL_SD * self.scale


class GEV(Distribution):
    """The generalised extreme value distribution, for annual maxima.

    Args:
        location: Where it lies, in the variable's unit.
        scale: Its width, in the variable's unit.
        shape: ξ, without unit. Above 0 is a heavy tail, and 0 is Gumbel's. scipy's c is −ξ.

    Examples:
        >>> from distributions import GEV
        >>> print(f"{GEV(location=2, scale=0.3, shape=0.1).isf(0.01):.2f}")
        3.75
    """

    _parameters = ("location", "scale", "shape")

    def __init__(self, *, location: ArrayLike, scale: ArrayLike, shape: ArrayLike) -> None:
        self.location, self.scale = finite("location", location), positive("scale", scale)
        self.shape = finite("shape", shape)

    @may_be_infinite
    def from_standard(self, u: ArrayLike) -> Value:
        reduced = -_log_exponential(u)
        with np.errstate(invalid="ignore"):
            bent = np.where(self.shape == 0, reduced, np.expm1(self.shape * reduced) / self.shape)
        return self.location + self.scale * bent[()]

    @may_be_infinite
    def to_standard(self, x: ArrayLike) -> Value:
        bent = standardise(x, self.location, self.scale)
        with np.errstate(invalid="ignore"):
            reduced = np.log1p(np.maximum(self.shape * bent, -1)) / self.shape
        return _standard_from_log_exponential(-np.where(self.shape == 0, bent, reduced))

    def _moments(self) -> tuple[Value, Value]:
        # The gamma-function formulas cancel near ξ = 0, where quadrature is exact enough.
        near_mean, near_sd = super()._moments()
        xi = np.asarray(self.shape)
        with np.errstate(divide="ignore", invalid="ignore"):
            mean = self.location + self.scale * (gamma(1 - xi) - 1) / xi
            sd = self.scale * np.sqrt(gamma(1 - 2 * xi) - gamma(1 - xi) ** 2) / abs(xi)
        near = abs(xi) < 0.05
        return (
            np.where(xi >= 1, np.inf, np.where(near, near_mean, mean))[()],
            np.where(xi >= 0.5, np.inf, np.where(near, near_sd, sd))[()],
        )


class Weibull(Distribution):
    """Weibull's distribution: P(X > x) = exp(−((x − location)/scale)^shape).

    Args:
        scale: Its width, in the variable's unit.
        shape: Above 0, without unit. At 1 it is the exponential distribution.
        location: The lower bound, in the variable's unit.

    Examples:
        >>> from distributions import Weibull
        >>> print(f"{Weibull(scale=2, shape=1.5).sf(2):.3f}")
        0.368
    """

    _parameters = ("scale", "shape", "location")

    def __init__(self, *, scale: ArrayLike, shape: ArrayLike, location: ArrayLike = 0.0) -> None:
        self.scale, self.shape = positive("scale", scale), positive("shape", shape)
        self.location = finite("location", location)

    @may_be_infinite
    def from_standard(self, u: ArrayLike) -> Value:
        return self.location + self.scale * np.exp(_log_exponential(np.negative(u)) / self.shape)

    @may_be_infinite
    def to_standard(self, x: ArrayLike) -> Value:
        logarithm = np.log(np.maximum(standardise(x, self.location, self.scale), 0))
        return -_standard_from_log_exponential(self.shape * logarithm)

    def _moments(self) -> tuple[Value, Value]:
        first, second = gamma(1 + 1 / self.shape), gamma(1 + 2 / self.shape)
        return self.location + self.scale * first, self.scale * np.sqrt(second - first**2)


class Exponential(Distribution):
    """The exponential distribution: P(X > x) = exp(−rate (x − lower)).

    Args:
        rate: Above 0, in one over the variable's unit.
        lower: The lower bound, in the variable's unit.

    Examples:
        >>> from distributions import Exponential
        >>> print(f"{Exponential(rate=2, lower=1).mean:.1f}")
        1.5
    """

    _parameters = ("rate", "lower")

    def __init__(self, *, rate: ArrayLike, lower: ArrayLike = 0.0) -> None:
        self.rate, self.lower = positive("rate", rate), finite("lower", lower)

    @may_be_infinite
    def from_standard(self, u: ArrayLike) -> Value:
        return self.lower - log_ndtr(np.negative(u)) / self.rate

    @may_be_infinite
    def to_standard(self, x: ArrayLike) -> Value:
        return -ndtri_exp(-self.rate * np.maximum(np.asarray(x) - self.lower, 0))

    def _draw(self, rng: np.random.Generator, shape: tuple[int, ...]) -> Array:
        return self.lower + rng.standard_exponential(shape) / self.rate

    def _moments(self) -> tuple[Value, Value]:
        return self.lower + 1 / self.rate, 1 / self.rate
