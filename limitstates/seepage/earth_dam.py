"""Seepage through a homogeneous dam on an impervious base, for a unit length of dam.

Slopes are horizontal over vertical. `distance` runs from the downstream toe to where the free
surface starts; Casagrande puts that 0.3 of the wetted upstream slope's width out into the water.
"""

import numpy as np

from ..arrays import Value, formula, require


@formula(zero=("tailwater",))
def dupuit_discharge(
    *, conductivity: Value, head: Value, distance: Value, tailwater: Value = 0.0
) -> Value:
    """k (h₁² − h₂²)/(2L). It ignores the slopes and the seepage face."""
    return conductivity * (head**2 - tailwater**2) / (2 * distance)


def _clearance(head: Value, distance: Value, slope: Value) -> Value:
    require(~(distance < head * slope), "the water reaches beyond the downstream slope")
    return np.sqrt(distance**2 - (head * slope) ** 2)


@formula()
def schaffernak_discharge(
    *, conductivity: Value, head: Value, distance: Value, downstream_slope: Value
) -> Value:
    """k a sin α tan α, with a the seepage face. For slopes flatter than 30°."""
    reach = distance - _clearance(head, distance, downstream_slope)
    return conductivity * reach / downstream_slope**2


@formula()
def casagrande_discharge(
    *, conductivity: Value, head: Value, distance: Value, downstream_slope: Value
) -> Value:
    """L. Casagrande's k ℓ sin²β, with the free surface taken as straight (4 to 5% error)."""
    face = np.hypot(distance, head) - _clearance(head, distance, downstream_slope)
    return conductivity * face / (1 + downstream_slope**2)


@formula(zero=("crest_width",))
def pavlovsky_discharge(
    *,
    conductivity: Value,
    head: Value,
    dam_height: Value,
    crest_width: Value,
    upstream_slope: Value,
    downstream_slope: Value,
) -> Value:
    """Three zones with equal discharge, without tailwater."""
    from scipy.optimize.elementwise import find_root

    require(head < dam_height, "the water must stay below the crest")
    apex = crest_width / downstream_slope + dam_height

    def outflow(level: Value, apex: Value, slope: Value) -> Value:
        return level**2 / (apex + np.sqrt(apex**2 - level**2)) / slope

    def excess(level: Value, h: Value, top: Value, apex: Value, up: Value, down: Value) -> Value:
        return -(h - level) / up * np.log1p(-level / top) - outflow(level, apex, down)

    dam = (head, dam_height, apex, upstream_slope, downstream_slope)
    level = find_root(excess, (1e-9 * head, head), args=dam).x  # 0 is a trivial root
    return conductivity * outflow(level, apex, downstream_slope)


@formula(signed=("x",))
def phreatic_line(*, x: Value, head: Value, distance: Value) -> Value:
    """Height of the basic parabola at x upstream of its focus, the toe or the start of a drain.

    The true line leaves it close to the two slopes. NaN past the parabola's vertex.
    """
    focal = np.hypot(distance, head) - distance
    with np.errstate(invalid="ignore"):
        return np.sqrt(focal * (focal + 2 * x))
