"""The dynamic pressure head and the depth of foundation that withstands it, (20) to (23).

The constant 1.11 holds for loose sand, γt/γw = 1.8, with a friction angle above 15°.
"""

import numpy as np

from ..arrays import Value, formula, require
from ..seepage.exit_checks import toe_head_ratio

_STATIC_LIMIT = 1.11


@formula(zero=("depth", "compaction_rate"))
def dynamic_head(
    *,
    depth: Value,
    compaction_rate: Value,
    conductivity: Value,
    aquifer_thickness: Value,
    active_depth: Value = None,
) -> Value:
    """The excess head h_d from sand that compacts under vibration, by Bažant.

    It is (22) for constant vibration, and (23) where that dies out at `active_depth`. Below the
    sand or the active depth it keeps the value that it has there.

    Args:
        depth: Below the bed, in m.
        compaction_rate: The rate v₀ of compaction under vibration, in 1/s.
        conductivity: The hydraulic conductivity k, in m/s.
        aquifer_thickness: The thickness D of the sand, in m.
        active_depth: The depth that the vibration reaches, in m.

    Returns:
        h_d, in m.

    Examples:
        >>> from limitstates.vibration import dynamic_head
        >>> found = dynamic_head(
        ...     depth=5, compaction_rate=2e-6, conductivity=2e-4, aquifer_thickness=10
        ... )
        >>> print(f"{found:.3g}")
        0.375
    """
    active = np.inf if active_depth is None else active_depth
    z = np.minimum(depth, np.minimum(aquifer_thickness, active))
    decay = (z**3 / 3 - aquifer_thickness * z**2 / 2) / active
    return compaction_rate / conductivity * (aquifer_thickness * z - z**2 / 2 + decay)


@formula(zero=("toe_head", "dynamic_head"))
def stability_ratio(
    *, cutoff_depth: Value, toe_head: Value, dynamic_head: Value, loading_coefficient: Value
) -> Value:
    """The stability of the sand behind a toe wall: Bažant's (20), as 1.11 d/(K₁ (h_r + h_d)).

    Args:
        cutoff_depth: The depth of the sheet pile or toe wall, in m.
        toe_head: The head left at the tip of the wall, K₆ h, in m.
        dynamic_head: h_d at the tip of the wall, in m.
        loading_coefficient: K₁: 1.7 for concrete, 2 for sheet piles.

    Returns:
        The ratio. The sand is stable from 1.

    Examples:
        >>> from limitstates.vibration import stability_ratio
        >>> found = stability_ratio(
        ...     cutoff_depth=5, toe_head=1, dynamic_head=0.5, loading_coefficient=2
        ... )
        >>> print(f"{found:.3g}")
        1.85
    """
    return _STATIC_LIMIT * cutoff_depth / (loading_coefficient * (toe_head + dynamic_head))


@formula(zero=("compaction_rate",))
def required_depth(
    *,
    toe_head: Value,
    loading_coefficient: Value,
    compaction_rate: Value,
    conductivity: Value,
    aquifer_thickness: Value,
    active_depth: Value = None,
) -> Value:
    """The depth that a toe wall needs under vibration: Bažant's (21), with h_d taken at its tip.

    Args:
        toe_head: The head left at the tip of the wall, K₆ h, in m.
        loading_coefficient: K₁: 1.7 for concrete, 2 for sheet piles.
        compaction_rate: The rate v₀ of compaction under vibration, in 1/s.
        conductivity: The hydraulic conductivity k, in m/s.
        aquifer_thickness: The thickness D of the sand, in m.
        active_depth: The depth that the vibration reaches, in m.

    Returns:
        The depth, in m.

    Examples:
        >>> from limitstates.vibration import required_depth
        >>> found = required_depth(
        ...     toe_head=1,
        ...     loading_coefficient=2,
        ...     compaction_rate=2e-6,
        ...     conductivity=2e-4,
        ...     aquifer_thickness=10,
        ... )
        >>> print(f"{found:.3g}")
        2.15
    """
    from scipy.optimize.elementwise import find_root

    def shortfall(
        depth: Value, toe: Value, k1: Value, rate: Value, k: Value, sand: Value, active: Value
    ) -> Value:
        extra = dynamic_head(
            depth=depth,
            compaction_rate=rate,
            conductivity=k,
            aquifer_thickness=sand,
            active_depth=active,
        )
        return k1 / _STATIC_LIMIT * (toe + extra) - depth

    active = np.inf if active_depth is None else active_depth
    soil = (toe_head, loading_coefficient, compaction_rate, conductivity, aquifer_thickness, active)
    require(
        shortfall(aquifer_thickness, *soil) <= 0,
        "no depth within the sand is stable; the foundation must reach its base",
    )
    return find_root(shortfall, (0.0, aquifer_thickness), args=soil).x[()]


def vibration_head(
    *,
    seepage_length: Value,
    cutoff_depth: Value,
    compaction_rate: Value,
    conductivity: Value,
    aquifer_thickness: Value,
    loading_coefficient: Value,
    active_depth: Value = None,
) -> Value:
    """The head at which (20) is just met, for a weir as wide as the seepage length."""
    extra = dynamic_head(
        depth=cutoff_depth,
        compaction_rate=compaction_rate,
        conductivity=conductivity,
        aquifer_thickness=aquifer_thickness,
        active_depth=active_depth,
    )
    ratio = toe_head_ratio(floor_length=seepage_length, cutoff_depth=cutoff_depth)
    return (_STATIC_LIMIT * cutoff_depth / loading_coefficient - extra) / ratio
