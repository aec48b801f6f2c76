"""A quantity without uncertainty."""

import numpy as np
from numpy.typing import ArrayLike

from ..base import Distribution, standardise
from ..parameters import Value, finite


class Constant(Distribution):
    """A quantity without uncertainty. In a `Joint`, a plain number does the same.

    Args:
        value: Its value, in the variable's unit.

    Examples:
        >>> from distributions import Constant
        >>> print(Constant(value=1.65).mean)
        1.65
    """

    _parameters = ("value",)

    def __init__(self, *, value: ArrayLike) -> None:
        self.value = finite("value", value)

    def from_standard(self, u: ArrayLike) -> Value:
        return self.value + np.zeros(np.shape(u))

    def to_standard(self, x: ArrayLike) -> Value:
        return standardise(x, self.value, 0.0)

    @property
    def is_constant(self) -> bool:
        return True

    def _moments(self) -> tuple[Value, Value]:
        return self.value, 0 * abs(self.value)
