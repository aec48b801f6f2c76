"""Whether a distribution of annual maximum levels could belong to any river or sea."""

import numpy as np

from distributions import Distribution, Gumbel

# The rise that makes a level ten times rarer: some 0.1 m on a lake, 0.5 m on the North Sea and
# 2 to 3 m on a hurricane coast or a confined river.
_LEAST_RISE, _MOST_RISE = 0.01, 5.0
_LOWEST, _HIGHEST = -450.0, 5000.0  # the Dead Sea, and the highest inhabited valleys
_MOST_RANGE = 50.0  # from the median to the level of once in 10,000 years


def doubts(distribution: Distribution) -> list[str]:
    """Sentences for a warning, with the likely cause; none for a plausible distribution."""
    median, rare, very_rare = np.ravel(distribution.isf(np.array([0.5, 1e-2, 1e-4])))
    rise = (rare - median) / np.log10(50)
    if rise > _MOST_RISE:
        units = "feet or centimetres" if rise < 15 else "centimetres"
        return [
            f"No river or sea has such levels: they rise {rise:.3g} m for each tenfold return "
            f"period, to {rare:.4g} m once in 100 years. Are they in "
            f"{units if rise < 150 else 'millimetres or centimetres'}, or discharges? "
            "State their unit."
        ]
    if not _LOWEST < median < _HIGHEST:
        return [f"No river or sea stands at {median:.4g} m. Check the unit and the datum."]
    if 0 < rise < _LEAST_RISE:
        return [
            f"The levels hardly vary: they rise {rise:.2g} m for each tenfold return period. "
            "Check that they are water levels, and that their unit is right."
        ]
    if very_rare - median > _MOST_RANGE:
        return [
            f"No river or sea has such a tail: {very_rare:.4g} m once in 10,000 years, against "
            f"{median:.4g} m in a usual year. Check the highest levels, or use a lighter tail."
        ]
    return []


def doubts_of_sample(maxima: np.ndarray) -> list[str]:
    """The same for annual maxima, through the Gumbel distribution with their moments."""
    if len(maxima) < 2 or np.ptp(maxima) == 0:
        return []
    scale = maxima.std() * np.sqrt(6) / np.pi
    return doubts(Gumbel(location=maxima.mean() - np.euler_gamma * scale, scale=scale))
