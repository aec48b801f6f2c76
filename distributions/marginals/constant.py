"""A quantity without uncertainty."""

import numpy as np
from numpy.typing import ArrayLike

from ..base import Distribution, standardise
from ..parameters import Value, finite


class Constant(Distribution):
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
