"""Where the law of pipe growth, or the way that it is solved, cannot be trusted."""

import numpy as np

from ..arrays import Value
from .flood import Flood, base_of
from .overload import simplified
from .peak import SMALLEST_HEAD, credit_for_time

_LARGEST_OVERLOAD = 1.4
_TOLERANCE = 5e-3

# The limits of growth, by the keys that results store.
LIMITS = {
    "growth-overload": (
        "the head is above 1.4 times the critical head, beyond the tests of pipe growth"
    ),
    "growth-depth": ("D/L is outside 1/9 to 1, far from the 1/3 that pipe growth was fitted for"),
    "growth-d50": ("d50 is outside 0.2 to 0.4 mm, the range that pipe growth was fitted for"),
    "growth-base-level": (
        "the base level nearly keeps a pipe growing, so the flood's end earns less credit"
    ),
    "growth-initial-pipe": (
        "the initial pipe is as long as the seepage length, so any head is a breach"
    ),
    "growth-hydrograph": (
        "the hydrograph is too irregular to give the critical head within 0.5%; shorten it"
    ),
}


def out_of_range(
    flood: Flood,
    /,
    *,
    critical_peak: Value,
    threshold: Value,
    critical_head: Value,
    seepage_length: Value,
    aquifer_thickness: Value,
    median_grain_size: Value = None,
    initial_pipe_length: Value = 0.0,
    heave_level: Value = -np.inf,
    base_level: Value = None,
) -> dict[str, Value]:
    """For each key of `LIMITS` that some value passes, a mask of those values.

    The arguments are those of `critical_peak`. The law was fitted at one D/L, so a factor 3 either
    way is this package's own choice.
    """
    depth = np.divide(aquifer_thickness, seepage_length)
    grain = np.nan if median_grain_size is None else np.asarray(median_grain_size)
    sustaining = np.maximum(np.maximum(critical_head, SMALLEST_HEAD), heave_level - threshold)
    masks = {
        "growth-overload": (critical_peak - threshold > _LARGEST_OVERLOAD * critical_head),
        "growth-depth": ((depth < 1 / 9) | (depth > 1)),
        "growth-d50": ((grain < 2e-4) | (grain > 4e-4)),
        "growth-base-level": (
            credit_for_time(base_of(flood, base_level) - threshold, sustaining) < 1
        ),
        "growth-initial-pipe": (initial_pipe_length >= seepage_length),
        "growth-hydrograph": (flood.shape is None and simplified(flood)[1] > _TOLERANCE),
    }
    shape = np.broadcast_shapes(*map(np.shape, masks.values()))
    return {key: np.broadcast_to(mask, shape) for key, mask in masks.items() if np.any(mask)}
