"""The bedding angle, from the geometry of a top grain or from measured heads."""

import numpy as np

from ..arrays import Value, formula, require
from ..model import Limit

REFERENCE_GRAIN_SIZE = 2.08e-4
GRAIN_SIZE_EXPONENT = 0.4


def scaled_bedding_angle(*, reference_bedding_angle: Value, grain_size: Value) -> Value:
    """tan θ̂ = tan θ̂_ref (0.208 mm/d70)^0.4, in degrees. Fitted for d70 of 0.15 to 0.6 mm."""
    scale = np.exp(GRAIN_SIZE_EXPONENT * np.log(REFERENCE_GRAIN_SIZE / grain_size))
    return np.degrees(np.arctan(np.tan(np.radians(reference_bedding_angle)) * scale))


# Naming the reference angle keeps this limit from a study that gives the angle itself.
SCALED_ANGLE_LIMIT = Limit(
    "d70 is outside 0.15 to 0.6 mm, the range that the bedding angle was fitted for",
    lambda reference_bedding_angle, grain_size: (grain_size < 1.5e-4) | (grain_size > 6e-4),
    key="bedding-angle-d70",
)


@formula()
def bedding_angle(*, branch_angle: Value, lateral_branch_angle: Value) -> Value:
    """The bedding angle θ̂ from the way that grains rest, by (8.14) and (8.15) of Sellmeijer 1988.

    Args:
        branch_angle: α in degrees; 45° to 75° for grains that resist the flow.
        lateral_branch_angle: ᾱ in degrees; 30° to 60° for those grains.

    Returns:
        θ̂ in degrees.

    Examples:
        >>> from limitstates import bedding_angle
        >>> found = bedding_angle(branch_angle=60, lateral_branch_angle=45)
        >>> print(f"{found:.3g}")
        55.9
    """
    require((branch_angle <= 90) & (lateral_branch_angle < 90), "branch angles must be below 90°")
    alpha, lateral = np.radians(branch_angle), np.radians(lateral_branch_angle)
    sine, tangent = np.sin(alpha), np.tan(lateral)
    shift = np.maximum(0.5 - np.cos(alpha) * np.cos(lateral), 0)
    arm = sine * np.arcsinh(tangent / sine) + tangent * np.arcsinh(sine / tangent)
    return np.degrees(np.arctan2(arm, np.pi / 2 * (np.cos(alpha) + shift / np.cos(lateral))))
