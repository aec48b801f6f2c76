"""Schmertmann's method, with the median line of Robbins and Sharp 2016. Lengths in m."""

import numpy as np

from ..arrays import Value
from ..model import Limit

# The laboratory test to which every factor refers.
_LENGTH, _D10, _ANISOTROPY, _RELATIVE_DENSITY = 1.524, 2e-4, 1.5, 0.6


def schmertmann_head(
    *,
    seepage_length: Value,
    aquifer_thickness: Value,
    d10: Value,
    uniformity: Value,
    relative_density: Value,
    anisotropy: Value,
) -> Value:
    """Hc = L (0.1358 Cu + 0.002) C_D C_L C_S C_K C_γ, for a level pipe and Cu of 1.1 to 4."""
    length = seepage_length / np.sqrt(anisotropy)
    # r^(0.2/(r² − 1)) is 0/0 in its exponent at r = 1, with the limit e^0.1.
    power = 2 * np.log(aquifer_thickness / length)
    power = np.where(power == 0, 1e-30, power)
    depth = np.exp(0.1 * power / np.expm1(power)) / 1.4
    scale = (_LENGTH / length * d10 / _D10) ** 0.2
    layering = np.sqrt(_ANISOTROPY / anisotropy)
    density = 1 + 0.4 * (relative_density - _RELATIVE_DENSITY)
    return seepage_length * (0.1358 * uniformity + 0.002) * depth * scale * layering * density


UNIFORMITY_LIMIT = Limit(
    "Cu is outside 1.1 to 4, the range of Schmertmann's line",
    lambda uniformity: (uniformity < 1.1) | (uniformity > 4),
    key="schmertmann-uniformity",
)
