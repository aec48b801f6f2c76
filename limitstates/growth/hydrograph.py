"""A long table of levels as a few steps, which are shortest where the level is near its peak."""

from collections.abc import Iterator
from heapq import heappop, heappush
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from .flood import Flood, outline

_STEP_COUNTS = (8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512)
_NEAR_PEAK = 0.1  # of the flood's height; closer than this, steps are not graded further
_SMALLEST_SPREAD = 2e-4  # so that a gate closes on a plateau gradually


class Steps(NamedTuple):
    """Axis 0 runs towards the peak, and axis 1 is the time before and the time after it.

    Depths are below the peak, in units of the flood's height. Within a step the level is spread
    evenly from `crest` to `trough`.
    """

    duration: Array
    crest: Array
    trough: Array
    record: Array  # the highest water before most of the step
    top: float  # s at the peak itself


class _Side:
    """One side of the peak, cut into short straight pieces that run towards it."""

    def __init__(self, distance: Array, depth: Array) -> None:
        """`distance` is the time from the peak, and starts at 0."""
        # Rows may be far apart, so each stretch between two is cut up, most finely at its ends.
        cuts = np.linspace(0, np.pi, max(2, 4096 // distance.size), endpoint=False)
        rows = np.arange(distance.size)
        at = np.append(rows[:-1, None] + (1 - np.cos(cuts)) / 2, rows[-1])[::-1]
        self.duration = -np.diff(np.interp(at, rows, distance))
        self.depth = np.interp(at, rows, depth)
        self.record = np.minimum.accumulate(self.depth)
        self._queue: list[tuple[float, int, int, tuple[float, ...]]] = []
        if self.duration.size:
            self._add(0, self.duration.size)

    def _add(self, first: int, end: int) -> None:
        duration, depth = self.duration[first:end], self.depth[first : end + 1]
        total, middle = duration.sum(), (depth[1:] + depth[:-1]) / 2
        mean = duration @ middle / total
        variance = duration @ ((middle - mean) ** 2 + np.diff(depth) ** 2 / 12) / total
        spread = max(min(np.sqrt(3 * variance), mean - depth.min()), _SMALLEST_SPREAD)
        need = np.ptp(depth) * total**0.12 / (depth.min() + _NEAR_PEAK) ** 1.5
        crest = max(mean - spread, 0)
        crests_early = duration[: np.argmin(depth)].sum() < total / 2
        step = total, crest, crest + 2 * spread, self.record[end if crests_early else first]
        heappush(self._queue, (-need if end - first > 1 else 0, first, end, step))

    def steps(self, count: int) -> Array:
        """Splits the roughest step until there are `count`, or pads with steps of no duration."""
        while 0 < len(self._queue) < count and self._queue[0][0] < 0:
            _, first, end, _ = heappop(self._queue)
            middle = self._best_cut(first, end)
            self._add(first, middle)
            self._add(middle, end)
        found = [entry[3] for entry in sorted(self._queue, key=lambda entry: entry[1])]
        return np.array([(0.0, 1.0, 2.0, 1.0)] * (count - len(found)) + found)

    def _best_cut(self, first: int, end: int) -> int:
        """Where the two parts differ most in their mean level."""
        time = np.cumsum(self.duration[first:end])
        area = np.cumsum(self.duration[first:end] * self.depth[first:end])
        contrast = (area - area[-1] * time / time[-1])[:-1]
        return first + 1 + int(np.argmax(np.abs(contrast)))


def ever_finer_steps(flood: Flood) -> Iterator[Steps]:
    times, depth = outline(flood)
    first = last = int(np.argmin(depth))
    while last + 1 < depth.size and depth[last + 1] == 0:
        last += 1
    rise = _Side(times[first] - times[first::-1], depth[first::-1])
    fall = _Side(times[last:] - times[last], depth[last:])
    for count in _STEP_COUNTS:
        both = np.stack([rise.steps(count), fall.steps(count)], axis=1)
        duration, crest, trough, record = np.moveaxis(both, 2, 0)[..., None]
        yield Steps(duration, crest, trough, record, times[last] - times[first])
