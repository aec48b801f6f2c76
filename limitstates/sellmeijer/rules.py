"""The 1993 and 2011 rules for an aquifer of finite depth. Lengths in m, κ in m²."""

import numpy as np

from ..arrays import Value
from ..constants import WATER_UNIT_WEIGHT
from ..model import Limit
from .bedding import REFERENCE_GRAIN_SIZE

_MEAN_DENSITY, _MEAN_UNIFORMITY = 0.725, 1.81  # of the sands in the 2011 rule's tests


def _depth_exponent(log_depth: Value) -> Value:
    """n ln x, with n = 0.28/(x^2.8 − 1) and x = D/L. At D = L it is 0/0, with limit 0.1."""
    power = 2.8 * np.where(log_depth == 0, 1e-30, log_depth)
    return 0.1 * power / np.expm1(power)


def _scale_1993(
    seepage_length: Value, grain_size: Value, intrinsic_permeability: Value, drag_factor: Value
) -> Value:
    return 4 / (np.pi * drag_factor) * grain_size / np.cbrt(intrinsic_permeability * seepage_length)


def rule_1993(
    *,
    seepage_length: Value,
    aquifer_thickness: Value,
    grain_size: Value,
    intrinsic_permeability: Value,
    bedding_angle: Value,
    drag_factor: Value,
    weight_ratio: Value,
) -> Value:
    """The rule of Weijers and Sellmeijer, held at its peak (ln c = 5.8) like the design formula."""
    c = _scale_1993(seepage_length, grain_size, intrinsic_permeability, drag_factor)
    c = np.minimum(c, np.exp(5.8))
    geometry = np.exp(_depth_exponent(np.log(aquifer_thickness / seepage_length)))
    resistance = weight_ratio * np.tan(np.radians(bedding_angle))
    return seepage_length * geometry * resistance * c * (0.68 - 0.10 * np.log(c))


def rule_2011(
    *,
    seepage_length: Value,
    aquifer_thickness: Value,
    grain_size: Value,
    intrinsic_permeability: Value,
    white_coefficient: Value = 0.25,
    rolling_angle: Value = 37.0,
    submerged_grain_weight: Value = 16.19,
    water_unit_weight: Value = WATER_UNIT_WEIGHT,
    reference_grain_size: Value = REFERENCE_GRAIN_SIZE,
    relative_density: Value = _MEAN_DENSITY,
    uniformity: Value = _MEAN_UNIFORMITY,
) -> Value:
    """The recalibrated rule, tested for d70 of 0.15 to 0.43 mm. Its defaults are calibrated."""
    log_depth = np.log(aquifer_thickness / seepage_length)
    geometry = _depth_exponent(log_depth) + 0.04 * log_depth
    scale = (
        0.4 * np.log(grain_size / reference_grain_size)
        - np.log(intrinsic_permeability * seepage_length) / 3
    )
    weight_ratio = submerged_grain_weight / water_unit_weight
    resistance = white_coefficient * weight_ratio * np.tan(np.radians(rolling_angle))
    sand = (relative_density / _MEAN_DENSITY) ** 0.35 * (uniformity / _MEAN_UNIFORMITY) ** 0.13
    resistance = resistance * sand
    return 0.91 * resistance * reference_grain_size * seepage_length * np.exp(geometry + scale)


def _beyond_1993(
    seepage_length: Value, grain_size: Value, intrinsic_permeability: Value, drag_factor: Value
) -> Value:
    return _scale_1993(seepage_length, grain_size, intrinsic_permeability, drag_factor) > 1


LIMIT_1993 = Limit(
    "c is above 1, beyond the range tabulated for the 1993 rule", _beyond_1993, key="1993-scale"
)
LIMIT_2011 = Limit(
    "d70 is outside 0.15 to 0.43 mm, the range that the 2011 rule was tested for",
    lambda grain_size: (grain_size < 1.5e-4) | (grain_size > 4.3e-4),
    key="2011-d70",
)
SAND_LIMITS_2011 = (
    Limit(
        "the relative density is outside 0.5 to 1, the range that the 2011 rule was tested for",
        lambda relative_density: (relative_density < 0.5) | (relative_density > 1),
        key="2011-density",
    ),
    Limit(
        "Cu is outside 1.3 to 2.6, the range that the 2011 rule was tested for",
        lambda uniformity: (uniformity < 1.3) | (uniformity > 2.6),
        key="2011-uniformity",
    ),
)
