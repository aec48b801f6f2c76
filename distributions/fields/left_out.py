"""Whether readings agree with their kernel, by leaving each out in turn."""

from dataclasses import dataclass, replace

import numpy as np

from ..parameters import Array
from .kriging import Kriging

FEWEST = 8  # readings, for their scatter to mean anything
_AS_PREDICTED = 1.1
_STEP, _MOST_LOCAL = 0.1, 0.8


@dataclass(frozen=True)
class LeftOut:
    """By reading: the score that the others predict, and its miss in predicted sd."""

    predicted: Array
    misses: Array
    has_neighbour: Array  # within the correlation length

    @classmethod
    def of(cls, kriging: Kriging) -> "LeftOut":
        readings, (predicted, sd) = kriging.readings, kriging.left_out()
        at, length = readings.positions, kriging.kernel.length
        ordered = np.sort(at)
        near = np.searchsorted(ordered, at + length, "right") - np.searchsorted(
            ordered, at - length
        )
        return cls(predicted, (readings.scores - predicted) / sd, near > 1)

    def only(self, chosen: Array) -> "LeftOut":
        """The readings that this mask or these indices choose."""
        return LeftOut(self.predicted[chosen], self.misses[chosen], self.has_neighbour[chosen])

    @property
    def tests_the_kernel(self) -> bool:
        return int(self.has_neighbour.sum()) >= FEWEST

    @property
    def scatter(self) -> float:
        """The root mean square miss: of the readings with a neighbour, if those are enough."""
        misses = self.misses[self.has_neighbour] if self.tests_the_kernel else self.misses
        return float(np.sqrt(np.mean(misses**2)))


def roughened(kriging: Kriging) -> Kriging:
    """With the local share raised until the readings scatter about as predicted, or to 0.8."""
    while kriging.kernel.constant_share < 1 and kriging.kernel.local_share < _MOST_LOCAL:
        check = LeftOut.of(kriging)
        if not check.tests_the_kernel or check.scatter <= _AS_PREDICTED:
            break
        share = min(round(kriging.kernel.local_share + _STEP, 9), _MOST_LOCAL)
        kernel = replace(kriging.kernel, local_share=share)
        kriging = Kriging(kernel, kriging.readings, kriging.correlation)
    return kriging
