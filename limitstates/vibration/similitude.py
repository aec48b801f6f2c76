"""Scaling a model test of a vibrating weir."""

from ..arrays import Value, formula


@formula()
def dimensionless_groups(
    *,
    cutoff_depth: Value,
    floor_length: Value,
    head: Value,
    amplitude: Value,
    frequency: Value,
    time: Value,
    aquifer_thickness: Value,
    active_depth: Value,
    conductivity: Value,
) -> dict[str, Value]:
    """The groups that a model test of a vibrating weir must keep: Bažant's (4) to (10).

    Args:
        cutoff_depth: The depth of the sheet pile or toe wall, in m.
        floor_length: The length 2b of the floor, in m.
        head: The head difference, in m.
        amplitude: That of the vibration, in m.
        frequency: That of the vibration, in 1/s.
        time: How long it lasts, in s.
        aquifer_thickness: The thickness D of the sand, in m.
        active_depth: The depth that the vibration reaches, in m.
        conductivity: The hydraulic conductivity k, in m/s.

    Returns:
        π₁ to π₇, by their formulas.

    Examples:
        >>> from limitstates.vibration import dimensionless_groups
        >>> groups = dimensionless_groups(
        ...     cutoff_depth=5,
        ...     floor_length=20,
        ...     head=3,
        ...     amplitude=1e-4,
        ...     frequency=25,
        ...     time=3600,
        ...     aquifer_thickness=15,
        ...     active_depth=10,
        ...     conductivity=2e-4,
        ... )
        >>> print(groups["h/d"])
        0.6
    """
    return {
        "d/2b": cutoff_depth / floor_length,
        "h/d": head / cutoff_depth,
        "kt/2b": conductivity * time / floor_length,
        "An/k": amplitude * frequency / conductivity,
        "A/d": amplitude / cutoff_depth,
        "A/ds": amplitude / aquifer_thickness,
        "ds/da": aquifer_thickness / active_depth,
    }


@formula()
def model_scales(*, length_scale: Value, time_scale: Value) -> dict[str, Value]:
    """How to scale a model test of a vibrating weir, by Bažant's (12) to (18).

    The same sand in both needs λ = τ, and even then its active depth does not scale.

    Args:
        length_scale: λ, a length of the prototype over that of the model.
        time_scale: τ, likewise for time.

    Returns:
        Model over prototype, for each argument of `dimensionless_groups`.

    Examples:
        >>> from limitstates.vibration import model_scales
        >>> print(model_scales(length_scale=20, time_scale=20)["head"])
        0.05
    """
    lengths = "cutoff_depth floor_length head amplitude aquifer_thickness active_depth"
    return dict.fromkeys(lengths.split(), 1 / length_scale) | {
        "time": 1 / time_scale,
        "frequency": 1 * time_scale,
        "conductivity": time_scale / length_scale,
    }
