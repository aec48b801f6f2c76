"""The bedding angle from the geometry of a top grain."""

import numpy as np

from ..arrays import Value, formula, require


@formula()
def bedding_angle(*, branch_angle: Value, lateral_branch_angle: Value) -> Value:
    """θ̂ from the branch angles α and ᾱ, by the thesis's (8.14) and (8.15). All in degrees.

    Grains that resist the flow have α of 45° to 75° and ᾱ of 30° to 60°.
    """
    require((branch_angle <= 90) & (lateral_branch_angle < 90), "branch angles must be below 90°")
    alpha, lateral = np.radians(branch_angle), np.radians(lateral_branch_angle)
    sine, tangent = np.sin(alpha), np.tan(lateral)
    shift = np.maximum(0.5 - np.cos(alpha) * np.cos(lateral), 0)
    arm = sine * np.arcsinh(tangent / sine) + tangent * np.arcsinh(sine / tangent)
    return np.degrees(np.arctan2(arm, np.pi / 2 * (np.cos(alpha) + shift / np.cos(lateral))))
