"""Pavlovsky's method of fragments for confined flow under a floor with sheet piles."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ellipk, ellipkm1

from ..arrays import Value, formula, require


@formula(zero=("floor_length",))
def pile_factor(
    *, cutoff_depth: Value, aquifer_thickness: Value, floor_length: Value = 0.0
) -> Value:
    """Form factor of the soil on one side of a pile: type II, or type III with a floor there.

    Args:
        cutoff_depth: The depth of the sheet pile or toe wall, in m.
        aquifer_thickness: The thickness D of the sand, in m.
        floor_length: The length of the floor on that side, in m.

    Returns:
        The form factor: the head lost there is this times the discharge over k.

    Examples:
        >>> from limitstates.seepage import pile_factor
        >>> found = pile_factor(cutoff_depth=5, aquifer_thickness=10)
        >>> print(f"{found:.3g}")
        1
    """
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

    Args:
        floor_length: The length of the floor along the flow, in m.
        cutoff_depth: The depth of the sheet pile or toe wall, in m.
        aquifer_thickness: The thickness D of the sand, in m.

    Returns:
        The form factor: the head lost there is this times the discharge over k.

    Examples:
        >>> from limitstates.seepage import floor_factor
        >>> found = floor_factor(floor_length=20, cutoff_depth=5, aquifer_thickness=15)
        >>> print(f"{found:.3g}")
        1.48
    """
    require(~(cutoff_depth >= aquifer_thickness), "a pile must end above the base of the aquifer")
    felt = np.minimum(cutoff_depth, floor_length / 2)
    ends = 2 * np.log1p(felt / (aquifer_thickness - cutoff_depth))
    return ends + (floor_length - 2 * felt) / aquifer_thickness


@dataclass(frozen=True)
class FragmentFlow:
    """What `solve_fragments` returns. Heads are above the tailwater.

    Attributes:
        form_factors: Those of the entry, the middle and the exit.
        discharge: For each metre of structure, in m²/s.
        exit_gradient: The upward gradient behind the downstream pile.
        upstream_uplift: The head under the floor's upstream end, in m.
        downstream_uplift: That under its downstream end.

    Examples:
        >>> from limitstates.seepage import solve_fragments
        >>> flow = solve_fragments(
        ...     head=3, conductivity=1e-4, floor_length=20, cutoff_depth=5, aquifer_thickness=15
        ... )
        >>> print(f"{flow.upstream_uplift:.2f} {flow.downstream_uplift:.2f}")
        1.99 1.01
    """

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
    """The flow under a floor with an equal pile at each end, by the method of fragments.

    Args:
        head: The head difference, in m.
        conductivity: The hydraulic conductivity k, in m/s.
        floor_length: The length of the floor along the flow, in m.
        cutoff_depth: The depth of the piles below the bed, in m.
        aquifer_thickness: The depth of the sand below the bed, in m.
        embedment: The depth of the floor's underside below the bed, in m.

    Returns:
        The discharge, the exit gradient and the uplift at both ends.

    Examples:
        >>> from limitstates.seepage import solve_fragments
        >>> flow = solve_fragments(
        ...     head=3, conductivity=1e-4, floor_length=20, cutoff_depth=5, aquifer_thickness=15
        ... )
        >>> print(f"{flow.exit_gradient:.2f}")
        0.10
    """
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
