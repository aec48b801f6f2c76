"""Student's t and its lognormal counterpart: what a small sample says about a quantity."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betainccinv, ndtr, ndtri, stdtr

from ..base import Distribution, may_be_infinite, standardise
from ..parameters import Value, finite, positive
from .bounded import beta_quantile


class StudentT(Distribution):
    """Student's distribution: location + scale × t.

    Args:
        location: The median, in the variable's unit.
        scale: Its width, in the variable's unit.
        dof: The degrees of freedom, above 0.

    Examples:
        >>> from distributions import StudentT
        >>> print(f"{StudentT(location=0, scale=1, dof=4).ppf(0.975):.3f}")
        2.776
    """

    _parameters = ("location", "scale", "dof")

    def __init__(self, *, location: ArrayLike, scale: ArrayLike, dof: ArrayLike) -> None:
        self.location, self.scale = finite("location", location), positive("scale", scale)
        self.dof = positive("dof", dof)

    @may_be_infinite
    def from_standard(self, u: ArrayLike) -> Value:
        # Both beta quantiles are taken directly: one minus the other would lose a tail.
        both_tails, half = 2 * ndtr(-np.abs(u)), self.dof / 2
        ratio = betainccinv(0.5, half, both_tails) / beta_quantile(half, 0.5, both_tails)
        return self.location + self.scale * np.sign(u) * np.sqrt(self.dof * ratio)

    def to_standard(self, x: ArrayLike) -> Value:
        t = standardise(x, self.location, self.scale)
        return -np.sign(t) * ndtri(stdtr(self.dof, -np.abs(t)))

    def _moments(self) -> tuple[Value, Value]:
        with np.errstate(divide="ignore"):
            sd = self.scale * np.sqrt(self.dof / np.maximum(self.dof - 2, 0))
        return np.where(self.dof > 1, self.location, np.nan)[()], sd


class LogStudentT(Distribution):
    """A quantity whose logarithm is Student's t. It has no finite mean or sd.

    Args:
        median: Above 0, in the variable's unit.
        log_scale: The scale of ln x, without unit.
        dof: The degrees of freedom, above 0.

    Examples:
        >>> from distributions import LogStudentT
        >>> print(f"{LogStudentT(median=10, log_scale=0.2, dof=4).ppf(0.05):.2f}")
        6.53
    """

    _parameters = ("_median", "log_scale", "dof")

    def __init__(self, *, median: ArrayLike, log_scale: ArrayLike, dof: ArrayLike) -> None:
        self._median = positive("median", median)
        self.log_scale, self.dof = positive("log_scale", log_scale), positive("dof", dof)
        self._logarithm = StudentT(location=0.0, scale=log_scale, dof=dof)

    def from_standard(self, u: ArrayLike) -> Value:
        # The clip keeps the far tails positive and finite in the formulas that use them.
        return self._median * np.exp(np.clip(self._logarithm.from_standard(u), -150, 150))

    @may_be_infinite
    def to_standard(self, x: ArrayLike) -> Value:
        return self._logarithm.to_standard(np.log(np.maximum(x, 0) / self._median))

    def _moments(self) -> tuple[Value, Value]:
        return np.inf * self._median, np.inf * self._median
