"""The peak level of a flood that just breaches the dike."""

import numpy as np

from ..arrays import Value, formula
from . import law
from .flood import Flood, base_of, duration_of_top
from .overload import Cases, breaching_overload

LEVELS = ("threshold", "peak_level", "uplift_level", "heave_level", "base_level")
SMALLEST_HEAD = 1e-9  # m


def credit_for_time(base: Value, sustaining: Value) -> Value:
    """1 while the base level is below 90% of the level that keeps a pipe growing, 0 from there.

    The base level outlasts the flood, so it would finish what the flood began.
    """
    return np.clip((1 - base / sustaining) / (1 - law.END_LEVEL), 0, 1)


@formula(zero=("critical_head", "peak_duration", "initial_pipe_length"), signed=LEVELS)
def critical_peak(
    flood: Flood,
    /,
    *,
    threshold: Value,
    critical_head: Value,
    seepage_length: Value,
    aquifer_thickness: Value,
    conductivity: Value,
    erosion_coefficient: Value,
    peak_duration: Value = None,
    initial_pipe_length: Value = 0.0,
    uplift_level: Value = -np.inf,
    heave_level: Value = -np.inf,
    base_level: Value = None,
) -> Value:
    """threshold + F·Hc, the peak level (m) at which a pipe just reaches l = L during the flood.

    By Pol et al. 2024: dl/dt = 89 Ce (k (H − Heq(l))/L)^0.81 in m and s, with H the level above
    `threshold` (h_exit + 0.3 d_cover). Heq runs straight through (0, 0), (L tanh(2D/L)/2, Hc) and
    (L, 0.9 Hc). `critical_head` includes the model factor. The law was fitted for hole exits,
    D/L = ⅓, d50 of 0.2 to 0.4 mm and F up to 1.4, with a scatter of up to a factor 3.

    The pipe grows while the water is above `heave_level`, once it has reached `uplift_level` or if
    there is an initial pipe. Both are clipped to the peak, so the caller must still hold the result
    against those that apply. `base_level` moves the flood's own; a hydrograph keeps its form.

    F lies between 1 and about 1e6. For an initial pipe past the barrier it may fall to that pipe's
    Heq/Hc, and from l = L it is 0. A base level that keeps a pipe growing by itself takes away the
    credit for time. Arrays broadcast, and NaN gives NaN.

    Args:
        flood: The course of the water level.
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
        The peak level, in m above the datum of `threshold`.

    Examples:
        >>> from limitstates.growth import Flood, critical_peak
        >>> dike = dict(threshold=0, critical_head=3, seepage_length=50, aquifer_thickness=17)
        >>> dike.update(conductivity=2e-4, erosion_coefficient=0.055, peak_duration=10 * 86400)
        >>> found = critical_peak(Flood("block"), **dike)
        >>> print(f"{found:.3g}")
        3.05
    """
    head = np.maximum(critical_head, SMALLEST_HEAD)
    fraction = initial_pipe_length / seepage_length
    barrier = law.barrier_fraction(seepage_length, aquifer_thickness)
    before, after = law.rates(
        barrier, law.time_scale(head, seepage_length, conductivity, erosion_coefficient)
    )
    start = law.equilibrium(np.minimum(fraction, 1), barrier)
    uplift = (uplift_level - threshold) / head
    columns = np.broadcast_arrays(
        start,
        np.where(fraction > barrier, start, 1.0),
        before,
        after,
        (base_of(flood, base_level) - threshold) / head,
        (heave_level - threshold) / head,
        np.where((fraction > 0) & ~np.isnan(uplift), -np.inf, uplift),
        duration_of_top(flood, peak_duration),
    )
    shape, table = columns[0].shape, np.array(columns).reshape(len(columns), -1)
    # A gate that never opens, or always does, is as good as one that is very far away.
    table = np.clip(table, -1e100, 1e100)
    cases = Cases(*table)
    known = ~np.isnan(table).any(0)
    credit = credit_for_time(cases.base, np.maximum(cases.barrier, cases.heave))
    timed = known & (credit > 0) & (cases.barrier > law.END_LEVEL + 1e-12)
    overload = cases.barrier.copy()
    found = breaching_overload(flood, Cases(*table[:, timed]))
    overload[timed] += credit[timed] * (found - overload[timed])
    overload = np.where(fraction >= 1, 0, overload.reshape(shape))
    return np.where(known.reshape(shape), threshold + overload * head, np.nan)[()]
