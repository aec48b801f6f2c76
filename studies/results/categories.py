"""The Dutch categories of a section's pf."""

import math


def category_limits(signal: float, standard: float) -> dict[str, float]:
    """The largest pf of each category, from the safest, by the signal and annual probability."""
    return {
        "+III": signal / 1000,
        "+II": signal / 100,
        "+I": signal / 10,
        "0": signal,
        "-I": standard,
        "-II": 10 * standard,
        "-III": math.inf,
    }
