"""Darcy's law and where it holds."""

import numpy as np

from ..arrays import Value, formula
from ..constants import KINEMATIC_VISCOSITY


@formula(signed=("gradient",))
def darcy_velocity(*, conductivity: Value, gradient: Value, porosity: Value = None) -> Value:
    """k·i, with i the fall of head along the flow. With `porosity`, the speed in the pores."""
    return conductivity * gradient / (1 if porosity is None else porosity)


@formula(signed=("velocity",))
def reynolds_number(
    *, velocity: Value, median_grain_size: Value, viscosity: Value = KINEMATIC_VISCOSITY
) -> Value:
    """V·d/ν in SI units. Darcy's law holds below 1."""
    return np.abs(velocity) * median_grain_size / viscosity
