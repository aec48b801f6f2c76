"""The fields of a study's variables along the chainage, given its measurements."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from numpy.typing import ArrayLike

from distributions.fields.kernel import Kernel
from distributions.fields.kriging import Kriging
from limitstates.arrays import Array

from ..results.schema import BandResult, ReadingResult
from .kernels import groups_of, kernel_of
from .keys import Settings

SCENARIO = "scenario"


class Measured(NamedTuple):
    """A measured variable. The last four fields come from leaving each reading out in turn."""

    variable: str
    readings: tuple[ReadingResult, ...]
    band: tuple[BandResult, ...]
    with_neighbour: int  # readings that have another within the correlation length
    scatter: float  # over that which was predicted
    error: float  # root mean square, in the variable's unit
    error_without_neighbours: float


@dataclass(frozen=True, eq=False)
class Field:
    """Each variable's standard normal field, and that of the name "scenario".

    The field of `model_factor` is that of a sheet pile's own factor.
    """

    krigings: Mapping[str, tuple[Kriging, int]]  # each with its index among correlated variables
    measured: tuple[Measured, ...] = ()

    @classmethod
    def prior(cls, settings: Settings, random: Collection[str]) -> "Field":
        """Without measurements. `random` are the variables that are not constant everywhere."""
        krigings = {SCENARIO: (Kriging(Kernel(settings.length_effect.independent_length)), 0)}
        by_kernel: dict[Kernel, Kriging] = {}
        for group in groups_of(settings, random):
            if (kernel := kernel_of(settings, group)) not in by_kernel:
                by_kernel[kernel] = Kriging(kernel)
            krigings |= dict.fromkeys(group, (by_kernel[kernel], 0))
        return cls(krigings)

    def given(self, group: Iterable[str], kriging: Kriging) -> "Field":
        """With this kriging for a group of correlated variables, in their order in it."""
        own = {name: (kriging, index) for index, name in enumerate(group)}
        return replace(self, krigings={**self.krigings, **own})

    def kernel(self, variable: str) -> Kernel:
        """Its `length`, `regional_share` and `local_share`, as they are used."""
        return self.krigings[variable][0].kernel

    def correlation(self, variable: str, first: ArrayLike, second: ArrayLike) -> Array:
        """C/(σσ′) between chainages, element by element."""
        kriging, index = self.krigings[variable]
        return kriging.correlation_between(first, second, index)

    def variance(self, variable: str, chainages: ArrayLike) -> Array:
        """σ² at each chainage. That of a new reading there is σ² + τ²."""
        kriging, index = self.krigings[variable]
        return kriging.moments(chainages)[1][:, index, index]

    def covariance(self, variable: str, first: ArrayLike, second: ArrayLike) -> Array:
        """The matrix C(first, second)."""
        kriging, index = self.krigings[variable]
        return kriging.covariance(first, second, index)

    def reading_covariance(self, variable: str, readings: ArrayLike, others: ArrayLike) -> Array:
        """The matrix of new `readings` with the field, or with other readings, at `others`.

        Two readings at one chainage are still two: a reading's own variance is `variance` + τ².
        """
        kriging, index = self.krigings[variable]
        return kriging.covariance(readings, others, index, read=True)
