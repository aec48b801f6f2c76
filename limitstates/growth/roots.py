"""The zeros of many rising functions at once, in few calls."""

from collections.abc import Callable

import numpy as np

from ..arrays import Array

_STEP = 2e-6  # a secant step this small leaves an error near 1e-10
_NEAR_ZERO, _NARROW = 2e-5, 1e-9
_MOST_CALLS = 200


def find_zeros(
    function: Callable[[Array, Array], Array], start: Array, slope: Array, largest: float
) -> Array:
    """Secant steps inside a bracket. A zero outside 0 to `largest` gives that end.

    `function(x, index)` is asked only for the cases that are not done. scipy's bracketing methods
    need about twice the calls, since they start from both ends. NaN where none is found.
    """
    found = np.full(start.size, np.nan)
    index = np.arange(start.size)
    # Just outside the range, so that an end is tried before it is taken for a side of the bracket.
    low, high = np.full(start.size, -_NARROW / 2), np.full(start.size, largest + _NARROW / 2)
    last_step = step_before = np.full(start.size, np.inf)
    x, value = start, function(start, index)
    for _ in range(_MOST_CALLS):
        low, high = np.where(value < 0, x, low), np.where(value < 0, high, x)
        ahead = np.minimum(np.maximum(x - value / slope, 0), np.minimum(2 * x + 0.3, largest))
        step = np.abs(ahead - x)
        close = (step < _STEP) & (np.abs(value) < _NEAR_ZERO)
        bracketed = (low >= 0) & (high <= largest)
        stalls = (ahead <= low) | (ahead >= high) | (bracketed & (step > step_before / 2))
        ahead = np.where(stalls & ~close, np.maximum(low + high, 0) / 2, ahead)
        done = close | (high - low < _NARROW) | np.isnan(value)
        if done.any():
            found[index[done]] = ahead[done]
            state = np.array([x, value, ahead, low, high, last_step])
            x, value, ahead, low, high, last_step = state[:, ~done]
            index = index[~done]
        if not index.size:
            break
        reached = function(ahead, index)
        slope = np.maximum((reached - value) / (ahead - x), 1e-12)
        step_before, last_step = last_step, np.abs(ahead - x)
        x, value = ahead, reached
    return found
