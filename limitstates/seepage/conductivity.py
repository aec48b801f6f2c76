"""Hydraulic conductivity from laboratory tests, field tests and grain size."""

import numpy as np

from ..arrays import Value, formula, require
from ..constants import GRAVITY, KINEMATIC_VISCOSITY


@formula()
def constant_head_conductivity(
    *, volume: Value, length: Value, area: Value, duration: Value, head: Value
) -> Value:
    """The conductivity from a test with a constant head: k = V L/(A t h).

    Args:
        volume: The water that passed, in m³.
        length: That of the sample, in m.
        area: The area across the flow, in m².
        duration: The time that it took, in s.
        head: The head difference, in m.

    Returns:
        The conductivity, in m/s.

    Examples:
        >>> from limitstates.seepage import constant_head_conductivity
        >>> found = constant_head_conductivity(
        ...     volume=1e-3, length=0.2, area=0.01, duration=100, head=0.5
        ... )
        >>> print(f"{found:.3g}")
        0.0004
    """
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
    """The conductivity from a test with a falling head: k = r_t² L ln(h₁/h₂)/(r_c² t).

    Args:
        tube_radius: That of the standpipe, in m.
        sample_radius: That of the sample, in m.
        length: That of the sample, in m.
        duration: The time that it took, in s.
        start_head: The head at the start, in m.
        end_head: The head at the end, in m.

    Returns:
        The conductivity, in m/s.

    Examples:
        >>> from limitstates.seepage import falling_head_conductivity
        >>> found = falling_head_conductivity(
        ...     tube_radius=0.005,
        ...     sample_radius=0.05,
        ...     length=0.2,
        ...     duration=600,
        ...     start_head=1,
        ...     end_head=0.5,
        ... )
        >>> print(f"{found:.3g}")
        2.31e-06
    """
    require(start_head > end_head, "the head must fall during the test")
    return (tube_radius / sample_radius) ** 2 * length / duration * np.log(start_head / end_head)


@formula()
def tracer_conductivity(*, porosity: Value, distance: Value, head: Value, duration: Value) -> Value:
    """The conductivity from a tracer's travel time between two wells: k = n L²/(h t).

    Args:
        porosity: The volume of the pores, as a fraction.
        distance: That between the wells, in m.
        head: The head difference, in m.
        duration: The time that it took, in s.

    Returns:
        The conductivity, in m/s.

    Examples:
        >>> from limitstates.seepage import tracer_conductivity
        >>> found = tracer_conductivity(porosity=0.35, distance=10, head=0.5, duration=2e5)
        >>> print(f"{found:.3g}")
        0.00035
    """
    return porosity * distance**2 / (head * duration)


@formula()
def auger_hole_conductivity(*, shape_factor: Value, rise_rate: Value) -> Value:
    """The conductivity from the rise of the water in an auger hole: k = C (dy/dt)/864.

    Args:
        shape_factor: Boast and Kirkham's tabulated C. It gives k in m/day when it multiplies a rate
            in cm/s, and 1 cm/s is 864 m/day.
        rise_rate: dy/dt, in m/s or any other unit.

    Returns:
        The conductivity, in the unit of the rate.

    Examples:
        >>> from limitstates.seepage import auger_hole_conductivity
        >>> found = auger_hole_conductivity(shape_factor=10, rise_rate=1e-3)
        >>> print(f"{found:.3g}")
        1.16e-05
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
    """The conductivity from steady flow to a well, seen in two other wells.

    Args:
        discharge: What is pumped, in m³/s.
        near_radius: The distance to the nearer well, in m.
        far_radius: That to the farther one.
        near_head: The head in the nearer well, in m above the base.
        far_head: That in the farther one.
        aquifer_thickness: The thickness in m, if the aquifer is confined.

    Returns:
        The conductivity, in m/s.

    Examples:
        >>> from limitstates.seepage import pumping_test_conductivity
        >>> found = pumping_test_conductivity(
        ...     discharge=0.01, near_radius=10, far_radius=50, near_head=18, far_head=19
        ... )
        >>> print(f"{found:.3g}")
        0.000138
    """
    rising = (far_radius > near_radius) & (far_head > near_head)
    require(rising, "the far well must be further away and have the higher head")
    thickness = (near_head + far_head) / 2 if aquifer_thickness is None else aquifer_thickness
    slope = (far_head - near_head) / np.log(far_radius / near_radius)
    return discharge / (2 * np.pi * thickness * slope)


@formula()
def grain_size_conductivity(
    *, d10: Value, coefficient: Value = 4.6e-4, viscosity: Value = KINEMATIC_VISCOSITY
) -> Value:
    """Estimate the conductivity from the grain size: k = (κ/d10²) d10² g/ν.

    Args:
        d10: The grain size that 10% passes, in m.
        coefficient: κ/d10². The default is the median of 2,371 clean Dutch sands (TNO
            TopIntegraal), whose logarithm has an sd of 0.67: one estimate is easily a factor 2 off.
        viscosity: The kinematic viscosity ν of the water, in m²/s.

    Returns:
        The conductivity, in m/s.

    Examples:
        >>> from limitstates.seepage import grain_size_conductivity
        >>> found = grain_size_conductivity(d10=1.5e-4)
        >>> print(f"{found:.3g}")
        7.63e-05
    """
    return coefficient * d10**2 * GRAVITY / viscosity
