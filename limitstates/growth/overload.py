"""F, the overload that just breaches, for flat arrays of cases. Levels are as in `law`.

The pipe is followed forward from the flood's start to its peak, and backward from a breach at the
flood's end. The dike fails if the peak lasts long enough to join the two. Both directions climb
towards the peak, where errors die out, and they share each array operation.
"""

from collections.abc import Callable, Iterable
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from ..arrays import Array, Value
from . import law
from .flood import Flood, outline, river_limb
from .hydrograph import Steps, ever_finer_steps
from .law import END_LEVEL, Path, Tip
from .roots import find_zeros

LARGEST_OVERLOAD = 1e6
_BATCH = 2048  # cases whose steps fit in the processor's cache
_AGREEMENT = 2e-3  # in F, between a hydrograph's steps and twice as many
_LATCH = 1e4  # uplift opens the gate fully once it is passed by 1e-4 of the flood's height
# The edges of a river's steps, from the pipe's own level to the barrier and on to the peak.
_BELOW = 1 - np.linspace(1, 0, 5)[:, None, None] ** 1.5
_ABOVE = np.linspace(0, 1, 5)[:, None, None]


class Cases(NamedTuple):
    start: Array  # e of the initial pipe
    barrier: Array  # the highest e that lies ahead of it
    before: Array
    after: Array
    base: Array
    heave: Array
    uplift: Array
    top: Array  # s


Limbs = Callable[[Cases, Tip, Path, Array], Tip]


def _no_limbs(cases: Cases, tip: Tip, path: Path, peak: Array) -> Tip:
    return tip


def _river_limbs(cases: Cases, tip: Tip, path: Path, peak: Array) -> Tip:
    """Steps end at the barrier's level and at the gate's, so that F has no jumps."""
    falling = np.maximum(cases.base, cases.heave)
    gate = np.minimum(np.array([np.maximum(falling, cases.uplift), falling]), peak)
    pace = river_limb(cases.top) / np.maximum(peak - cases.base, 1e-12)

    def steps(low: Array, high: Array, grid: Array) -> Iterable[tuple[Array, Array]]:
        edges = np.maximum(low + (high - low) * grid, gate)
        return zip((edges[1:] + edges[:-1]) / 2, (edges[1:] - edges[:-1]) * pace, strict=True)

    reached = tip.level
    for level, duration in steps(tip.level, cases.barrier, _BELOW):
        reached = law.approach(reached, path, level, duration)
    tip = Tip(reached, tip.past)
    for level, duration in steps(cases.barrier, peak, _ABOVE):
        tip = law.advance(tip, path, level, duration)
    return tip


def _hydrograph_limbs(steps: Steps, cases: Cases, tip: Tip, path: Path, peak: Array) -> Tip:
    """Each step counts for the share of its time that the water is above the gate and the pipe."""
    height = np.maximum(peak - cases.base, 1e-9)
    gate = np.array([cases.heave, cases.heave])
    for duration, crest, trough, record in zip(*steps[:4], strict=True):
        passed = np.maximum(peak - record[0] * height - cases.uplift, 0)
        gate[0] = np.maximum(cases.heave, cases.uplift - _LATCH * passed)
        high, span = peak - crest * height, (trough - crest) * height
        active = np.minimum(np.maximum(high - np.maximum(gate, tip.level), 0), span)
        if active.any():
            tip = law.advance(tip, path, high - active / 2, duration * active / span)
    return tip


def _surplus(limbs: Limbs, cases: Cases, at_barrier: Array) -> Array:
    """About the log of the flood's worth in time at its peak, over the time that a breach takes."""
    peak = cases.barrier + law.unroot(at_barrier)
    rates = np.array([cases.before, cases.after])
    path = Path(cases.barrier, rates, rates[::-1])
    ends = Tip(np.array([cases.start, np.full_like(peak, END_LEVEL)]), np.False_)
    whole = law.time_to_barrier(ends, path, peak, at_barrier).sum(0)
    left = law.time_to_barrier(limbs(cases, ends, path, peak), path, peak, at_barrier).sum(0)
    # Short of 1, so that a flood that does nothing still has a logarithm.
    return np.log1p(0.97 * np.maximum((cases.top - left) / np.maximum(whole, 1e-30), -1))


def _first_guess(cases: Cases, time_at_peak: Value) -> Array:
    """A rough fit to the solution for a block. It only saves iterations."""
    rise, fall = cases.barrier - cases.start, cases.barrier - END_LEVEL
    at_unit_speed = 0.19 * (rise / cases.before + fall / cases.after)
    at_no_overload = law.root(rise) / cases.before + law.root(fall) / cases.after
    time = np.maximum(time_at_peak, 1e-4 * at_unit_speed)
    guess = (at_unit_speed / time) ** 0.235 * np.maximum(1 - 0.8 * time / at_no_overload, 0.3)
    # A flood without a top does nothing until it passes the heave level.
    past_heave = law.root(np.minimum(cases.heave - cases.barrier + 0.02, LARGEST_OVERLOAD))
    return np.where(cases.top > 0, guess, np.maximum(guess, past_heave))


def _solve(limbs: Limbs, cases: Cases, time_at_peak: Value) -> Array:
    """The unknown is (F − barrier)^0.19, in which the time to a breach is smooth."""
    table = np.array(cases)

    def surplus(at_barrier: Array, index: Array) -> Array:
        return _surplus(limbs, Cases(*table[:, index]), at_barrier)

    start = _first_guess(cases, time_at_peak)
    slope = np.minimum(1 + 8 * start, 5 / np.maximum(start, 1))
    return cases.barrier + law.unroot(find_zeros(surplus, start, slope, law.root(LARGEST_OVERLOAD)))


def _hydrograph_overload(steps: Steps, cases: Cases) -> Array:
    near_peak = steps.top + np.sum(steps.duration * np.maximum(1 - steps.trough, 0) ** 4)
    cases = cases._replace(top=np.full_like(cases.top, steps.top))
    return _solve(partial(_hydrograph_limbs, steps), cases, near_peak)


def _trial_cases(flood: Flood) -> Cases:
    """From pipes that are much faster than the flood to much slower, behind several gates."""
    times, depth = outline(flood)
    width = np.trapezoid(np.maximum(1 - depth, 0) ** 4, times)
    gates = [(-np.inf, -np.inf), (0.6, 0.95), (1.05, 0.8), (0.5, 1.2)]
    scale, base, gate = np.meshgrid(width * np.geomspace(3e-3, 3, 10), [-1, 0, 0.6], range(4))
    heave, uplift = np.array(gates)[gate.ravel()].T
    zero = np.zeros(scale.size)
    return Cases(zero, zero + 1, *law.rates(0.3, scale.ravel()), base.ravel(), heave, uplift, zero)


@lru_cache(maxsize=16)
def simplified(flood: Flood) -> tuple[Steps, float]:
    """The fewest steps that give the F of twice as many, and the largest relative difference."""
    trials = _trial_cases(flood)
    tried: list[tuple[Steps, Array]] = []
    for steps in ever_finer_steps(flood):
        tried.append((steps, _hydrograph_overload(steps, trials)))
        if len(tried) > 2:
            coarse, overload = tried[-3]
            difference = float(np.max(np.abs(overload / tried[-1][1] - 1)))
            if difference < _AGREEMENT:
                return coarse, difference
    return steps, difference


def _batch_overload(flood: Flood, cases: Cases) -> Array:
    if flood.shape == "block":
        return _solve(_no_limbs, cases, cases.top)
    if flood.shape == "river":
        return _solve(_river_limbs, cases, cases.top + 0.25 * river_limb(cases.top))
    return _hydrograph_overload(simplified(flood)[0], cases)


def breaching_overload(flood: Flood, cases: Cases) -> Array:
    overload = np.empty(cases.start.size)
    for first in range(0, overload.size, _BATCH):
        batch = slice(first, first + _BATCH)
        overload[batch] = _batch_overload(flood, Cases(*(each[batch] for each in cases)))
    return overload
