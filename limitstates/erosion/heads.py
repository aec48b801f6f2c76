"""Critical heads (m) from a critical shear stress τc = c·d50. SI units; c is in N/m³."""

import numpy as np

from ..arrays import Value, formula
from ..constants import GRAVITY, KINEMATIC_VISCOSITY, WATER_DENSITY

LANE_SHEAR_COEFFICIENT = 98.1
_WATER_WEIGHT = WATER_DENSITY * GRAVITY


def _resistance(grain_size: Value, porosity: Value) -> Value:
    """a₁ of (28): Carman and Kozeny's head loss for unit length and velocity."""
    return 150 * KINEMATIC_VISCOSITY * (1 - porosity) ** 2 / (GRAVITY * grain_size**2 * porosity**3)


def tractive_stress_head(
    *,
    seepage_length: Value,
    median_grain_size: Value,
    porosity: Value,
    shear_coefficient: Value = LANE_SHEAR_COEFFICIENT,
) -> Value:
    """Equation (31), for laminar flow. L/Hc tends to 25 for fine grains."""
    gradient = 4 * shear_coefficient / _WATER_WEIGHT
    velocity = gradient / _resistance(median_grain_size, porosity)
    return velocity**2 / (2 * GRAVITY) + gradient * seepage_length


def critical_velocity_head(
    *,
    seepage_length: Value,
    median_grain_size: Value,
    porosity: Value,
    shear_coefficient: Value = LANE_SHEAR_COEFFICIENT,
) -> Value:
    """Equation (36): the head at which the flow reaches √(τc/ρ)."""
    velocity = np.sqrt(shear_coefficient * median_grain_size / WATER_DENSITY)
    loss = _resistance(median_grain_size, porosity) * seepage_length * velocity
    return velocity**2 / (2 * GRAVITY) + loss


def capillary_head(
    *,
    seepage_length: Value,
    median_grain_size: Value,
    shear_coefficient: Value = LANE_SHEAR_COEFFICIENT,
) -> Value:
    """Equation (46), as printed."""
    viscosity = KINEMATIC_VISCOSITY * WATER_DENSITY
    kinetic = (shear_coefficient * median_grain_size**2 / viscosity) ** 2 / (128 * GRAVITY)
    return kinetic + 4 * shear_coefficient * seepage_length / _WATER_WEIGHT


@formula()
def terzaghi_gradient(*, porosity: Value, weight_ratio: Value) -> Value:
    """The upward gradient that lifts a bed of grains, (1 − n)(γs − γw)/γw: (3) of Ojha et al.

    Args:
        porosity: The volume of the pores, as a fraction.
        weight_ratio: The submerged weight of the grains over that of water; 1.65 for quartz.

    Returns:
        The gradient, without unit.

    Examples:
        >>> from limitstates.erosion import terzaghi_gradient
        >>> found = terzaghi_gradient(porosity=0.4, weight_ratio=1.65)
        >>> print(f"{found:.3g}")
        0.99
    """
    return (1 - porosity) * weight_ratio


@formula()
def khilar_gradient(
    *, shear_stress: Value, porosity: Value, intrinsic_permeability: Value
) -> Value:
    """Khilar's critical gradient for clay, τc √(n/κ)/(2.828 γw): (4) of Ojha et al.

    Args:
        shear_stress: The critical shear stress τc, in Pa.
        porosity: The volume of the pores, as a fraction.
        intrinsic_permeability: κ, in m².

    Returns:
        The gradient, without unit.

    Examples:
        >>> from limitstates.erosion import khilar_gradient
        >>> found = khilar_gradient(shear_stress=0.02, porosity=0.4, intrinsic_permeability=2e-11)
        >>> print(f"{found:.3g}")
        0.102
    """
    return shear_stress / (2.828 * _WATER_WEIGHT) * np.sqrt(porosity / intrinsic_permeability)


def terzaghi_head(*, seepage_length: Value, porosity: Value, weight_ratio: Value) -> Value:
    return seepage_length * terzaghi_gradient(porosity=porosity, weight_ratio=weight_ratio)


def khilar_head(
    *,
    seepage_length: Value,
    median_grain_size: Value,
    porosity: Value,
    intrinsic_permeability: Value,
    shear_coefficient: Value = LANE_SHEAR_COEFFICIENT,
) -> Value:
    return seepage_length * khilar_gradient(
        shear_stress=shear_coefficient * median_grain_size,
        porosity=porosity,
        intrinsic_permeability=intrinsic_permeability,
    )
