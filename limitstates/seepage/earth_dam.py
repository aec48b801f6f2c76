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
    """Seepage through an earth dam, by Dupuit's k (h₁² − h₂²)/(2L).

    It ignores the slopes and the seepage face.

    Args:
        conductivity: The hydraulic conductivity k, in m/s.
        head: The depth of the water upstream, in m.
        distance: From the downstream toe to where the free surface starts, in m.
        tailwater: The depth of the water downstream, in m.

    Returns:
        The discharge for each metre of dam, in m²/s.

    Examples:
        >>> from limitstates.seepage import dupuit_discharge
        >>> found = dupuit_discharge(conductivity=1e-5, head=10, distance=50)
        >>> print(f"{found:.3g}")
        1e-05
    """
    return conductivity * (head**2 - tailwater**2) / (2 * distance)


def _clearance(head: Value, distance: Value, slope: Value) -> Value:
    require(~(distance < head * slope), "the water reaches beyond the downstream slope")
    return np.sqrt(distance**2 - (head * slope) ** 2)


@formula()
def schaffernak_discharge(
    *, conductivity: Value, head: Value, distance: Value, downstream_slope: Value
) -> Value:
    """Seepage through an earth dam, by Schaffernak's k a sin α tan α, with a the seepage face.

    It is for slopes flatter than 30°.

    Args:
        conductivity: The hydraulic conductivity k, in m/s.
        head: The depth of the water upstream, in m.
        distance: From the downstream toe to where the free surface starts, in m.
        downstream_slope: The downstream slope, horizontal over vertical.

    Returns:
        The discharge for each metre of dam, in m²/s.

    Examples:
        >>> from limitstates.seepage import schaffernak_discharge
        >>> found = schaffernak_discharge(
        ...     conductivity=1e-5, head=10, distance=50, downstream_slope=2
        ... )
        >>> print(f"{found:.3g}")
        1.04e-05
    """
    reach = distance - _clearance(head, distance, downstream_slope)
    return conductivity * reach / downstream_slope**2


@formula()
def casagrande_discharge(
    *, conductivity: Value, head: Value, distance: Value, downstream_slope: Value
) -> Value:
    """Seepage through an earth dam, by L. Casagrande's k ℓ sin²β.

    The free surface is taken as straight, which gives an error of 4 to 5%.

    Args:
        conductivity: The hydraulic conductivity k, in m/s.
        head: The depth of the water upstream, in m.
        distance: From the downstream toe to where the free surface starts, in m.
        downstream_slope: The downstream slope, horizontal over vertical.

    Returns:
        The discharge for each metre of dam, in m²/s.

    Examples:
        >>> from limitstates.seepage import casagrande_discharge
        >>> found = casagrande_discharge(
        ...     conductivity=1e-5, head=10, distance=50, downstream_slope=2
        ... )
        >>> print(f"{found:.3g}")
        1.03e-05
    """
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
    """Seepage through an earth dam without tailwater, by Pavlovsky's three zones.

    Args:
        conductivity: The hydraulic conductivity k, in m/s.
        head: The depth of the water upstream, in m.
        dam_height: In m.
        crest_width: In m.
        upstream_slope: The upstream slope, horizontal over vertical.
        downstream_slope: The downstream slope, horizontal over vertical.

    Returns:
        The discharge for each metre of dam, in m²/s.

    Examples:
        >>> from limitstates.seepage import pavlovsky_discharge
        >>> found = pavlovsky_discharge(
        ...     conductivity=1e-5,
        ...     head=10,
        ...     dam_height=12,
        ...     crest_width=5,
        ...     upstream_slope=3,
        ...     downstream_slope=2,
        ... )
        >>> print(f"{found:.3g}")
        8.82e-06
    """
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
    """The free surface in an earth dam, as the basic parabola.

    The true line leaves it close to the two slopes.

    Args:
        x: The distance upstream of its focus, the toe or the start of a drain, in m.
        head: The depth of the water upstream, in m.
        distance: From the focus to where the free surface starts, in m.

    Returns:
        Its height above the base, in m. NaN past the parabola's vertex.

    Examples:
        >>> from limitstates.seepage import phreatic_line
        >>> found = phreatic_line(x=25, head=10, distance=50)
        >>> print(f"{found:.3g}")
        7.11
    """
    focal = np.hypot(distance, head) - distance
    with np.errstate(invalid="ignore"):
        return np.sqrt(focal * (focal + 2 * x))
