"""Seepage force and grain velocity. Velocities are phase averages, positive along the flow."""

import numpy as np

from ..arrays import Value, formula, require
from ..constants import GRAVITY, WATER_DENSITY

_WATER_WEIGHT = WATER_DENSITY * GRAVITY


@formula(signed=("gradient", "water_velocity", "grain_velocity"))
def seepage_force(
    direction: str,
    *,
    gradient: Value,
    water_velocity: Value,
    porosity: Value,
    conductivity: Value,
    grain_velocity: Value = 0.0,
) -> Value:
    """The force of seeping water on the grains, by (25) and (28) of Fujisawa et al.

    Args:
        direction: "upward", which includes buoyancy, or "horizontal".
        gradient: The hydraulic gradient: the fall of head for each metre along the flow.
        water_velocity: The speed of the water in the pores, in m/s.
        porosity: The volume of the pores, as a fraction.
        conductivity: The hydraulic conductivity k, in m/s.
        grain_velocity: The speed of the grains, in m/s.

    Returns:
        The force in N for each m³ of soil.

    Examples:
        >>> from limitstates.boiling import seepage_force
        >>> found = seepage_force(
        ...     "horizontal", gradient=0.1, water_velocity=5e-5, porosity=0.4, conductivity=2e-4
        ... )
        >>> print(f"{found:.3g}")
        981
    """
    require(direction in ("upward", "horizontal"), "direction must be 'upward' or 'horizontal'")
    pressure = (1 - porosity) * (gradient + (direction == "upward"))
    drag = porosity**2 / conductivity * (water_velocity - grain_velocity)
    return _WATER_WEIGHT * (pressure + drag)


@formula(signed=("gradient", "water_velocity"))
def grain_velocity(
    *,
    gradient: Value,
    porosity: Value,
    conductivity: Value,
    weight_ratio: Value,
    water_velocity: Value = None,
) -> Value:
    """The speed at which upward seepage carries sand, by (27) of Fujisawa et al.

    It was measured up to about 0.015 m/s, in sands of 0.2 to 0.8 mm.

    Args:
        gradient: The hydraulic gradient: the fall of head for each metre along the flow.
        porosity: The volume of the pores, as a fraction.
        conductivity: The hydraulic conductivity k, in m/s.
        weight_ratio: The submerged weight of the grains over that of water; 1.65 for quartz.
        water_velocity: The speed of the water in the pores, in m/s. Without it, Darcy's law holds.

    Returns:
        The speed of the grains in m/s; 0 while the bed rests.

    Examples:
        >>> from limitstates.boiling import grain_velocity
        >>> found = grain_velocity(
        ...     gradient=1.5, porosity=0.4, conductivity=2e-4, weight_ratio=1.65
        ... )
        >>> print(f"{found:.3g}")
        0.000638
    """
    water = conductivity * gradient / porosity if water_velocity is None else water_velocity
    slip = conductivity * (1 - porosity) / porosity**2 * (weight_ratio - gradient)
    return np.maximum(water - slip, 0)


@formula(zero=("first_gain", "second_gain"))
def vessel_velocities(
    *,
    first_gain: Value,
    second_gain: Value,
    duration: Value,
    area: Value,
    porosity: Value,
    weight_ratio: Value,
) -> tuple[Value, Value]:
    """The speeds in a boiling test with two vessels, by (23) and (24) of Fujisawa et al.

    Args:
        first_gain: The weight that the first vessel, which catches the sand, gains, in N.
        second_gain: The weight that the second, which catches its overflow, gains, in N.
        duration: The time that it took, in s.
        area: The area across the flow, in m².
        porosity: The volume of the pores, as a fraction.
        weight_ratio: The submerged weight of the grains over that of water; 1.65 for quartz.

    Returns:
        The speed of the water and that of the grains, in m/s.

    Examples:
        >>> from limitstates.boiling import vessel_velocities
        >>> water, grains = vessel_velocities(
        ...     first_gain=1,
        ...     second_gain=5,
        ...     duration=60,
        ...     area=0.002,
        ...     porosity=0.4,
        ...     weight_ratio=1.65,
        ... )
        >>> print(f"{water:.2g} {grains:.2g}")
        0.0093 0.00086
    """
    grains = first_gain / (weight_ratio * _WATER_WEIGHT)
    water = second_gain / _WATER_WEIGHT - grains
    require(~(water < 0), "the second vessel gained less than the sand displaced from the first")
    return water / (porosity * area * duration), grains / ((1 - porosity) * area * duration)


@formula(signed=("gradient", "time"))
def sand_loss(
    *,
    time: Value,
    gradient: Value,
    area: Value,
    porosity: Value,
    conductivity: Value,
    weight_ratio: Value,
) -> Value:
    """The sand that a boil loses in a flood.

    Args:
        time: Ascending moments in s, along the last axis.
        gradient: The upward hydraulic gradient at each.
        area: That of the boil's channel, in m².
        porosity: The volume of the pores, as a fraction.
        conductivity: The hydraulic conductivity k, in m/s.
        weight_ratio: The submerged weight of the grains over that of water; 1.65 for quartz.

    Returns:
        The bulk volume, in m³.

    Examples:
        >>> from limitstates.boiling import sand_loss
        >>> found = sand_loss(
        ...     time=[0, 3600],
        ...     gradient=[1.5, 1.5],
        ...     area=0.01,
        ...     porosity=0.4,
        ...     conductivity=2e-4,
        ...     weight_ratio=1.65,
        ... )
        >>> print(f"{found:.3g}")
        0.023
    """
    require(np.diff(time) > 0, "time must increase")
    velocity = grain_velocity(
        gradient=gradient, porosity=porosity, conductivity=conductivity, weight_ratio=weight_ratio
    )
    return np.trapezoid(area * velocity, time, axis=-1)


def sand_loss_head(
    *,
    cover_thickness: Value,
    response_factor: Value,
    porosity: Value,
    conductivity: Value,
    weight_ratio: Value,
    boil_area: Value,
    flood_duration: Value,
    sand_loss_limit: Value,
) -> Value:
    """The outer head at which a channel through the cover loses just the tolerated volume."""
    excess = sand_loss_limit * porosity**2 / (conductivity * boil_area * flood_duration)
    return ((1 - porosity) * weight_ratio + excess) * cover_thickness / response_factor
