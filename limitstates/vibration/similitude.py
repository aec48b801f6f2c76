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
    """π₁ to π₇ of (4) to (10), by their formulas. `floor_length` is 2b."""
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
    """Model over prototype, by (12) to (18), for each argument of `dimensionless_groups`.

    The same sand in both needs λ = τ, and even then its active depth does not scale.
    """
    lengths = "cutoff_depth floor_length head amplitude aquifer_thickness active_depth"
    return dict.fromkeys(lengths.split(), 1 / length_scale) | {
        "time": 1 / time_scale,
        "frequency": 1 * time_scale,
        "conductivity": time_scale / length_scale,
    }
