"""How alike a standard normal field is at two positions, and how alike a reading of it."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..parameters import Array, require

_REACH = 6.1  # lengths; beyond this the decay is below the rounding error of 1


@dataclass(frozen=True)
class Kernel:
    """ρ(Δ) = r + (1 − r) exp(−(Δ/δ)²), with δ the `length` and r the `regional_share`.

    A reading is a point sample, and its `local_share` n is what neither the field nor another
    reading shares. Its covariance with either is r + (1 − r)(1 − n) exp(−(Δ/δ)²).
    """

    length: float
    regional_share: float = 0.0
    local_share: float = 0.0

    def __post_init__(self) -> None:
        require(self.length > 0, f"a correlation length must be above 0, not {self.length}")
        for share in (self.regional_share, self.local_share):
            require(0 <= share <= 1, f"a share must be from 0 to 1, not {share}")

    @property
    def constant_share(self) -> float:
        """The part of the variance that is the same everywhere: all, if the length is endless."""
        return 1.0 if math.isinf(self.length) else self.regional_share

    @property
    def reach(self) -> float:
        """The distance beyond which only the constant share is left."""
        return 0.0 if self.constant_share == 1 else _REACH * self.length

    def varying(self, first: ArrayLike, second: ArrayLike) -> Array:
        """The correlation without its constant share, element by element."""
        gaps = np.subtract(first, second) / self.length
        return (1 - self.constant_share) * np.exp(-np.square(gaps))

    def varying_of_reading(self, first: ArrayLike, second: ArrayLike) -> Array:
        """The same where either position, or both, is that of a reading."""
        return (1 - self.local_share) * self.varying(first, second)
