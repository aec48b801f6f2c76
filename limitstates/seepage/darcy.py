"""Darcy's law and where it holds."""

import numpy as np

from ..arrays import Value, formula
from ..constants import KINEMATIC_VISCOSITY


@formula(signed=("gradient",))
def darcy_velocity(*, conductivity: Value, gradient: Value, porosity: Value = None) -> Value:
    """The speed of seepage by Darcy's law, k·i.

    Args:
        conductivity: The hydraulic conductivity k, in m/s.
        gradient: The hydraulic gradient: the fall of head for each metre along the flow.
        porosity: The volume of the pores, as a fraction.

    Returns:
        The discharge for each m² of soil in m/s or, with `porosity`, the speed in the pores.

    Examples:
        >>> from limitstates.seepage import darcy_velocity
        >>> found = darcy_velocity(conductivity=2e-4, gradient=0.1, porosity=0.4)
        >>> print(f"{found:.3g}")
        5e-05
    """
    return conductivity * gradient / (1 if porosity is None else porosity)


@formula(signed=("velocity",))
def reynolds_number(
    *, velocity: Value, median_grain_size: Value, viscosity: Value = KINEMATIC_VISCOSITY
) -> Value:
    """Reynolds's number of seepage, V·d/ν.

    Args:
        velocity: Darcy's velocity, in m/s.
        median_grain_size: d50, in m.
        viscosity: The kinematic viscosity ν of the water, in m²/s.

    Returns:
        The number. Darcy's law holds below 1.

    Examples:
        >>> from limitstates.seepage import reynolds_number
        >>> found = reynolds_number(velocity=1e-4, median_grain_size=2e-4)
        >>> print(f"{found:.3g}")
        0.015
    """
    return np.abs(velocity) * median_grain_size / viscosity
