"""Pavlovsky's method of fragments for confined flow under a floor with sheet piles."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ellipk, ellipkm1

from ..arrays import Value, formula, require


@formula(zero=("floor_length",))
def pile_factor(
    *, cutoff_depth: Value, aquifer_thickness: Value, floor_length: Value = 0.0
) -> Value:
    """Form factor of the soil on one side of a pile: type II, or type III with a floor there."""
    require(~(cutoff_depth >= aquifer_thickness), "a pile must end above the base of the aquifer")
    angle = np.pi / 2 * cutoff_depth / aquifer_thickness
    decay = np.exp(-np.pi / 2 * floor_length / aquifer_thickness)
    rest = (np.cos(angle) * 2 * decay / (1 + decay**2)) ** 2  # 1 − m², without cancellation
    # Under a very long floor that underflows, and K(m) has reached ln(4/√rest).
    far = np.log(2 / np.cos(angle)) + np.pi / 2 * floor_length / aquifer_thickness
    return np.where(rest < 1e-16, far, ellipkm1(rest)) / ellipk(rest)


@formula(zero=("cutoff_depth",))
def floor_factor(*, floor_length: Value, cutoff_depth: Value, aquifer_thickness: Value) -> Value:
    """Form factor between two equal piles (type V); type I where their depth is 0.

    Depth and thickness are measured from the underside of the floor.
    """
    require(~(cutoff_depth >= aquifer_thickness), "a pile must end above the base of the aquifer")
    felt = np.minimum(cutoff_depth, floor_length / 2)
    ends = 2 * np.log1p(felt / (aquifer_thickness - cutoff_depth))
    return ends + (floor_length - 2 * felt) / aquifer_thickness


@dataclass(frozen=True)
class FragmentFlow:
    """Flow under a floor with a pile at each end. Heads are above the tailwater."""

    form_factors: tuple[Value, Value, Value]
    discharge: Value
    exit_gradient: Value
    upstream_uplift: Value  # pressure head under the floor; it is linear between the two ends
    downstream_uplift: Value


@formula(zero=("embedment",))
def solve_fragments(
    *,
    head: Value,
    conductivity: Value,
    floor_length: Value,
    cutoff_depth: Value,
    aquifer_thickness: Value,
    embedment: Value = 0.0,
) -> FragmentFlow:
    """Depths are from the bed; the floor's underside lies `embedment` below it."""
    pile = cutoff_depth - embedment
    require(~(pile < 0), "the piles must reach at least the underside of the floor")
    outer = pile_factor(cutoff_depth=cutoff_depth, aquifer_thickness=aquifer_thickness)
    inner = floor_factor(
        floor_length=floor_length,
        cutoff_depth=pile,
        aquifer_thickness=aquifer_thickness - embedment,
    )
    unit = head / (2 * outer + inner)
    modulus = np.sin(np.pi / 2 * cutoff_depth / aquifer_thickness)
    along_pile = unit * inner * pile / (floor_length + 2 * pile)
    return FragmentFlow(
        form_factors=(outer, inner, outer),
        discharge=conductivity * unit,
        exit_gradient=unit * outer * np.pi / (2 * ellipk(modulus**2) * aquifer_thickness * modulus),
        upstream_uplift=head - unit * outer - along_pile + embedment,
        downstream_uplift=unit * outer + along_pile + embedment,
    )
