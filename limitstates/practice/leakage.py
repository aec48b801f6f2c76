"""The head under a leaky cover. Lengths in m, conductivity in m/s, resistances in s."""

import numpy as np

from ..arrays import Value, formula, require


@formula(zero=("foreland_length",))
def entry_length(
    *,
    conductivity: Value,
    aquifer_thickness: Value,
    foreland_length: Value,
    foreland_resistance: Value,
) -> Value:
    """W₁ = λ₁ tanh(L₁/λ₁), with λ₁ = √(kD c₁): what the foreland adds to the seepage length."""
    leakage = np.sqrt(conductivity * aquifer_thickness * foreland_resistance)
    return leakage * np.tanh(foreland_length / leakage)


@formula(zero=("foreland_length", "exit_distance"))
def response_factor(
    *,
    conductivity: Value,
    aquifer_thickness: Value,
    dike_base_length: Value,
    hinterland_length: Value,
    hinterland_resistance: Value,
    foreland_length: Value = None,
    foreland_resistance: Value = None,
    exit_distance: Value = 0.0,
) -> Value:
    """r = W₃/(W₁ + L₂ + W₃) · sinh((L₃ − x)/λ₃)/sinh(L₃/λ₃), with x from the inner toe.

    NaN where the exit lies beyond the hinterland.
    """
    paired = (foreland_length is None) == (foreland_resistance is None)
    require(paired, "give both foreland_length and foreland_resistance, or neither")
    entry = 0.0
    if foreland_length is not None:
        entry = entry_length(
            conductivity=conductivity,
            aquifer_thickness=aquifer_thickness,
            foreland_length=foreland_length,
            foreland_resistance=foreland_resistance,
        )
    leakage = np.sqrt(conductivity * aquifer_thickness * hinterland_resistance)
    outlet = leakage * np.tanh(hinterland_length / leakage)
    rest = np.where(exit_distance < hinterland_length, hinterland_length - exit_distance, np.nan)
    # The ratio of the two sinh, written so that a long hinterland cannot overflow.
    decay = (
        np.exp(-exit_distance / leakage)
        * np.expm1(-2 * rest / leakage)
        / np.expm1(-2 * hinterland_length / leakage)
    )
    return outlet / (entry + dike_base_length + outlet) * decay
