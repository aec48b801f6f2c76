"""Hydraulic conductivity from laboratory tests, field tests and grain size."""

import numpy as np

from ..arrays import Value, formula, require
from ..constants import GRAVITY, KINEMATIC_VISCOSITY


@formula()
def constant_head_conductivity(
    *, volume: Value, length: Value, area: Value, duration: Value, head: Value
) -> Value:
    """k = V L/(A t h), equation (8)."""
    return volume * length / (area * duration * head)


@formula()
def falling_head_conductivity(
    *,
    tube_radius: Value,
    sample_radius: Value,
    length: Value,
    duration: Value,
    start_head: Value,
    end_head: Value,
) -> Value:
    """k = r_t² L ln(h₁/h₂)/(r_c² t), equation (11)."""
    require(start_head > end_head, "the head must fall during the test")
    return (tube_radius / sample_radius) ** 2 * length / duration * np.log(start_head / end_head)


@formula()
def tracer_conductivity(*, porosity: Value, distance: Value, head: Value, duration: Value) -> Value:
    """k = n L²/(h t), from the travel time between two wells."""
    return porosity * distance**2 / (head * duration)


@formula()
def auger_hole_conductivity(*, shape_factor: Value, rise_rate: Value) -> Value:
    """k = C (dy/dt)/864, in the unit of the rate. C is Boast and Kirkham's tabulated factor.

    Their C gives k in m/day when it multiplies a rate in cm/s, and 1 cm/s is 864 m/day.
    """
    return shape_factor * rise_rate / 864


@formula()
def pumping_test_conductivity(
    *,
    discharge: Value,
    near_radius: Value,
    far_radius: Value,
    near_head: Value,
    far_head: Value,
    aquifer_thickness: Value = None,
) -> Value:
    """Steady flow to a well, with heads above the base. Confined if the thickness is given."""
    rising = (far_radius > near_radius) & (far_head > near_head)
    require(rising, "the far well must be further away and have the higher head")
    thickness = (near_head + far_head) / 2 if aquifer_thickness is None else aquifer_thickness
    slope = (far_head - near_head) / np.log(far_radius / near_radius)
    return discharge / (2 * np.pi * thickness * slope)


@formula()
def grain_size_conductivity(
    *, d10: Value, coefficient: Value = 4.6e-4, viscosity: Value = KINEMATIC_VISCOSITY
) -> Value:
    """k = (κ/d10²) d10² g/ν in SI units, equation (6).

    The default κ/d10² is the median of 2,371 clean Dutch sands (TNO TopIntegraal), whose
    logarithm has an sd of 0.67: one estimate is easily a factor 2 off.
    """
    return coefficient * d10**2 * GRAVITY / viscosity
