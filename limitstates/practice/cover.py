"""Uplift and heave of the cover, as the outer head difference (m) at which each occurs.

Both are the usual limit states times a positive factor, so they fail at the same point, but they
stay finite without a cover and share their unit with piping.
"""

from ..arrays import Value
from ..constants import WATER_UNIT_WEIGHT


def uplift_head(
    *,
    cover_thickness: Value,
    cover_unit_weight: Value,
    response_factor: Value,
    water_unit_weight: Value = WATER_UNIT_WEIGHT,
) -> Value:
    return cover_thickness * (cover_unit_weight / water_unit_weight - 1) / response_factor


def heave_head(
    *, cover_thickness: Value, critical_heave_gradient: Value, response_factor: Value
) -> Value:
    return cover_thickness * critical_heave_gradient / response_factor


def uncovered_head(*, response_factor: Value) -> Value:
    """Without a blanket there is no excess head, but nothing holds the sand down either."""
    return 0.0 * response_factor
