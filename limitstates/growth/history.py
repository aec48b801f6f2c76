"""The length of one pipe through one flood."""

from typing import NamedTuple

import numpy as np

from ..arrays import Array, formula, require
from . import law
from .flood import Flood, base_of, duration_of_top, outline
from .peak import LEVELS, SMALLEST_HEAD

_STEPS = 600
_TOUCH = 1e-9  # m; a peak that is exactly at a gate's level opens it


class PipeGrowth(NamedTuple):
    time: Array  # s
    water_level: Array  # m
    pipe_length: Array  # m


def _moments(times: Array, levels: Array, gates: tuple[float, ...]) -> Array:
    """The flood's corners, even steps between them, and each time that it passes a gate."""
    rows = np.arange(times.size)
    parts = max(1, _STEPS // (times.size - 1))
    found = [np.arange(rows[-1] * parts + 1) / parts]
    for gate in gates:
        passes = np.flatnonzero((levels[:-1] < gate) != (levels[1:] < gate))
        found.append(passes + (gate - levels[passes]) / np.diff(levels)[passes])
    return np.unique(np.interp(np.concatenate(found), rows, times))


@formula(zero=("critical_head", "peak_duration", "initial_pipe_length"), signed=LEVELS)
def pipe_growth(
    flood: Flood,
    /,
    *,
    peak_level: float,
    threshold: float,
    critical_head: float,
    seepage_length: float,
    aquifer_thickness: float,
    conductivity: float,
    erosion_coefficient: float,
    peak_duration: float | None = None,
    initial_pipe_length: float = 0.0,
    uplift_level: float = -np.inf,
    heave_level: float = -np.inf,
    base_level: float | None = None,
) -> PipeGrowth:
    """Follow a pipe through one flood.

    The law and its range are those of `critical_peak`, for single numbers. The pipe stops at the
    seepage length, which is a breach.

    Args:
        flood: The course of the water level.
        peak_level: The highest water level, in m.
        threshold: The level without a net load, h_exit + 0.3 d_cover, in m.
        critical_head: Hc in m, with the model factor.
        seepage_length: The seepage length L, in m.
        aquifer_thickness: The thickness D of the sand, in m.
        conductivity: The hydraulic conductivity k, in m/s.
        erosion_coefficient: Ce, without unit.
        peak_duration: How long the top of a flood with a shape lasts, in s.
        initial_pipe_length: The pipe that earlier floods left, in m.
        uplift_level: The water level that lifts the cover, in m.
        heave_level: The water level above which the sand heaves, in m.
        base_level: The level before and after the flood in m, in the place of the flood's own.

    Returns:
        A named tuple of arrays: `time` in s, and `water_level` and `pipe_length` in m.

    Examples:
        >>> from limitstates.growth import Flood, pipe_growth
        >>> dike = dict(threshold=0, critical_head=3, seepage_length=50, aquifer_thickness=17)
        >>> dike.update(conductivity=2e-4, erosion_coefficient=0.055, peak_duration=10 * 86400)
        >>> course = pipe_growth(Flood("block"), peak_level=3, **dike)
        >>> print(f"{course.pipe_length[-1]:.1f}")
        14.8
    """
    numbers = [each for each in locals().values() if each is not None and each is not flood]
    require(not any(map(np.ndim, numbers)), "pipe_growth takes single numbers")
    require(~np.isnan(numbers) & np.isfinite(peak_level), "pipe_growth takes finite numbers")
    times, depth = outline(flood, float(duration_of_top(flood, peak_duration)))
    height = 0 if flood.shape == "block" else max(peak_level - base_of(flood, base_level), 0)
    levels = peak_level - height * depth
    time = _moments(times, levels, (uplift_level, heave_level))
    water = np.interp(time, times, levels)
    held = (water[1:] + water[:-1]) / 2
    lifted = np.maximum.accumulate(water[:-1]) >= uplift_level - _TOUCH
    is_open = (lifted | (initial_pipe_length > 0)) & (held >= heave_level - _TOUCH)

    head = max(critical_head, SMALLEST_HEAD)
    barrier = law.barrier_fraction(seepage_length, aquifer_thickness)
    scale = law.time_scale(head, seepage_length, conductivity, erosion_coefficient)
    path = law.Path(1.0, *law.rates(barrier, scale))
    fraction = min(initial_pipe_length / seepage_length, 1)
    tips = [law.Tip(law.equilibrium(fraction, barrier), np.greater(fraction, barrier))]
    for level, duration in zip((held - threshold) / head, np.diff(time) * is_open, strict=True):
        tips.append(law.advance(tips[-1], path, level, duration) if duration else tips[-1])
    level, past = np.array(tips, dtype=float).T
    beyond = np.interp(level, [law.END_LEVEL, 1], [1, barrier])
    return PipeGrowth(time, water, seepage_length * np.where(past, beyond, level * barrier))
