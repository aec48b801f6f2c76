"""The course of the water level through one flood."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, Value, require
from ..errors import VariableError
from ..variables import unknown_name

SHAPES = ("block", "river")
_SHORTEST_LIMB = 120 * 3600.0  # s


def river_limb(peak_duration: Value) -> Value:
    """The time of the rise, and of the fall, under a base of 240 h + 3 times the top."""
    return _SHORTEST_LIMB + peak_duration


@dataclass(frozen=True)
class Flood:
    """The course of the water level through one flood: a shape, or a hydrograph.

    A hydrograph keeps its times, and its levels are scaled about the base level to reach the peak.

    Args:
        shape: A "block" stays at its peak for the peak duration. A "river" is a trapezoid with that
            top and a base of 240 h + 3 times the top.
        times: The moments of a hydrograph, in s.
        levels: Its levels in m, joined by straight lines.
        base_level: The level before and after the flood, in m. Only a block can do without.

    Examples:
        >>> from limitstates.growth import Flood
        >>> Flood(times=[0, 3600, 7200], levels=[1, 4, 1], base_level=1).levels
        (1.0, 4.0, 1.0)
    """

    shape: str | None = None
    times: tuple[float, ...] = ()
    levels: tuple[float, ...] = ()
    base_level: float | None = None

    def __post_init__(self) -> None:
        for name in ("times", "levels"):  # as tuples, so that a flood can be hashed
            object.__setattr__(self, name, tuple(map(float, getattr(self, name))))
        has_table = bool(self.times or self.levels)
        require(has_table == (self.shape is None), "give either a shape, or times and levels")
        if not has_table and self.shape not in SHAPES:
            raise VariableError(unknown_name("shape", str(self.shape), list(SHAPES)))
        if self.base_level is None:
            require(self.shape == "block", "give base_level, from which the flood rises")
            return
        require(np.isfinite(self.base_level), "base_level must be a finite number")
        if has_table:
            require(len(self.times) == len(self.levels), "give as many times as levels")
            require(len(self.times) > 1, "a hydrograph needs at least two times")
            require(np.isfinite(self.times + self.levels), "times and levels must be finite")
            require(np.diff(self.times) > 0, "each time must be later than the one before")
            require(
                max(self.levels) > self.base_level,
                f"the hydrograph must rise above base_level, {self.base_level:g} m",
            )


def duration_of_top(flood: Flood, peak_duration: Value) -> Value:
    """The checked `peak_duration`, which is 0 for a hydrograph."""
    if flood.shape is None:
        require(peak_duration is None, "a hydrograph has its own times; leave peak_duration out")
        return 0.0
    require(peak_duration is not None, f"a {flood.shape} flood needs peak_duration")
    return peak_duration


def base_of(flood: Flood, base_level: Value) -> Value:
    if base_level is not None:
        return base_level
    return -np.inf if flood.base_level is None else flood.base_level


def outline(flood: Flood, peak_duration: float = 0.0) -> tuple[Array, Array]:
    """The times of the corners, and how far each lies below the peak: 0 there and 1 at the base."""
    if flood.shape == "block":
        return np.array([0, peak_duration]), np.zeros(2)
    if flood.shape == "river":
        limb = river_limb(peak_duration)
        return np.cumsum([0, limb, peak_duration, limb]), np.array([1.0, 0, 0, 1])
    peak = max(flood.levels)
    return np.array(flood.times), (peak - np.array(flood.levels)) / (peak - base_of(flood, None))
