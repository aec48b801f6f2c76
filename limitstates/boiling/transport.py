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
    """Force on the grains in N/m³ of soil: (25) for "upward" flow, (28) for "horizontal".

    `gradient` is the fall of head along the flow. The upward force includes buoyancy.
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
    """Equation (27), in m/s; 0 while the bed rests. Without `water_velocity`, Darcy's law holds.

    It was measured up to about 0.015 m/s, in sands of 0.2 to 0.8 mm.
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
    """(water, grain) velocity by (23) and (24), from the weight in N that each vessel gains."""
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
    """Bulk volume of sand (m³) that a boil loses in a flood. Time runs along the last axis."""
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
