"""Whether a distribution of annual maximum levels could belong to any river or sea."""

import numpy as np

from distributions import Distribution, Gumbel

from ....findings import Finding, finding

# The rise that makes a level ten times rarer: some 0.1 m on a lake, 0.5 m on the North Sea and
# 2 to 3 m on a hurricane coast or a confined river.
_LEAST_RISE, _MOST_RISE = 0.01, 5.0
_MOST_IN_FEET, _MOST_IN_CENTIMETRES = 15.0, 150.0  # the rises that those slips of unit explain
_LOWEST, _HIGHEST = -450.0, 5000.0  # the Dead Sea, and the highest inhabited valleys
_MOST_RANGE = 50.0  # from the median to the level of once in 10,000 years


def doubts_of_levels(distribution: Distribution) -> list[Finding]:
    """A finding with the likely cause, or none for a plausible distribution."""
    median, rare, very_rare = np.ravel(distribution.isf(np.array([0.5, 1e-2, 1e-4])))
    rise = (rare - median) / np.log10(50)
    if rise > _MOST_RISE:
        unit = "ft" if rise < _MOST_IN_FEET else "cm" if rise < _MOST_IN_CENTIMETRES else "mm"
        return [finding("levels-too-steep", detail=unit, rise=rise, level=rare)]
    if not _LOWEST < median < _HIGHEST:
        return [finding("levels-impossible", level=median)]
    if 0 < rise < _LEAST_RISE:
        return [finding("levels-too-flat", rise=rise)]
    if very_rare - median > _MOST_RANGE:
        return [finding("levels-heavy-tail", level=very_rare, median=median)]
    return []


def doubts_of_sample(maxima: np.ndarray) -> list[Finding]:
    """The doubts about annual maxima, through the Gumbel distribution with their moments."""
    if len(maxima) < 2 or np.ptp(maxima) == 0:
        return []
    scale = maxima.std() * np.sqrt(6) / np.pi
    return doubts_of_levels(Gumbel(location=maxima.mean() - np.euler_gamma * scale, scale=scale))
