"""Any distribution, cut off at one or two bounds."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_ndtr

from ..base import Distribution, standard_from_logs
from ..parameters import Value, finite, require
from .adapters import as_distribution


def _log_between(low: Value, high: Value) -> Value:
    """ln(Φ(high) − Φ(low)), mirrored so that neither probability is close to 1."""
    mirror = low > 0
    far, near = log_ndtr(np.where(mirror, -high, low)), log_ndtr(np.where(mirror, -low, high))
    with np.errstate(divide="ignore", invalid="ignore"):
        # Beyond 10¹⁵⁴ even the logarithms are −∞, and their difference is NaN.
        is_empty = (low == high) | (near == -np.inf)
        return np.where(is_empty, -np.inf, near + np.log(-np.expm1(np.minimum(far - near, 0))))


class Truncated(Distribution):
    """A distribution given that it lies between two bounds, however unlikely that is.

    Args:
        base: The distribution without the bounds.
        lower: The lower bound, in the variable's unit, or None.
        upper: The upper bound, or None.

    Examples:
        >>> from distributions import Normal, Truncated
        >>> print(f"{Truncated(Normal(mean=0, sd=1), lower=0).mean:.3f}")
        0.798
    """

    _parameters = ("base", "lower", "upper")

    def __init__(
        self, base: Distribution, *, lower: ArrayLike | None = None, upper: ArrayLike | None = None
    ) -> None:
        self.base = as_distribution(base)
        self.lower = -np.inf if lower is None else finite("lower", lower)
        self.upper = np.inf if upper is None else finite("upper", upper)
        require(self.lower < self.upper, f"lower ({lower!s}) must be below upper ({upper!s})")
        self._low = -np.inf if lower is None else self.base.to_standard(self.lower)
        self._high = np.inf if upper is None else self.base.to_standard(self.upper)
        if self.base.is_constant:
            self._low = np.where(self.base.median >= self.lower, -np.inf, np.inf)[()]
        require(self._low < self._high, f"{base!r} has no probability between the bounds")

    def from_standard(self, u: ArrayLike) -> Value:
        # The base's cdf is the mix Φ(low) Φ(−u) + Φ(high) Φ(u), which has no subtraction.
        below, above = log_ndtr(u), log_ndtr(np.negative(u))
        log_cdf = np.logaddexp(log_ndtr(self._low) + above, log_ndtr(self._high) + below)
        log_sf = np.logaddexp(log_ndtr(-self._low) + above, log_ndtr(-self._high) + below)
        x = self.base.from_standard(standard_from_logs(log_cdf, log_sf))
        return np.clip(x, self.lower, self.upper)

    def to_standard(self, x: ArrayLike) -> Value:
        z = np.clip(self.base.to_standard(x), self._low, self._high)
        mass = _log_between(self._low, self._high)
        return standard_from_logs(
            _log_between(self._low, z) - mass, _log_between(z, self._high) - mass
        )

    @property
    def is_constant(self) -> bool:
        return self.base.is_constant
