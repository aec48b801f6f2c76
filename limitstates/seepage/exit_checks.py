"""Heave behind a sheet pile, and the filter that may cover it."""

import numpy as np

from ..arrays import Value, formula
from ..constants import WATER_UNIT_WEIGHT
from ..erosion.heads import terzaghi_gradient
from .fragments import pile_factor

# The exact mean head under Terzaghi's prism, over the head across one pile in a deep layer.
_PRISM_HEAD_RATIO = 0.354


@formula(zero=("head",))
def harza_gradient(*, head: Value, cutoff_depth: Value) -> Value:
    """The exit gradient behind a single sheet pile in a deep layer, H/(π s).

    Args:
        head: The head difference, in m.
        cutoff_depth: The depth of the sheet pile or toe wall, in m.

    Returns:
        The gradient, without unit.

    Examples:
        >>> from limitstates.seepage import harza_gradient
        >>> found = harza_gradient(head=3, cutoff_depth=5)
        >>> print(f"{found:.3g}")
        0.191
    """
    return head / (np.pi * cutoff_depth)


@formula()
def prism_safety(*, cutoff_depth: Value, mean_head: Value, submerged_unit_weight: Value) -> Value:
    """Terzaghi's factor of safety against heave behind a sheet pile, γ′ s/(γw h_a).

    Args:
        cutoff_depth: The depth of the sheet pile or toe wall, in m.
        mean_head: h_a in m, under a prism that is as deep as the pile and half as wide.
        submerged_unit_weight: γ′ of the soil, in kN/m³.

    Returns:
        The factor. Terzaghi asks for about 4.

    Examples:
        >>> from limitstates.seepage import prism_safety
        >>> found = prism_safety(cutoff_depth=5, mean_head=1.2, submerged_unit_weight=9.81)
        >>> print(f"{found:.3g}")
        4.17
    """
    return submerged_unit_weight * cutoff_depth / (WATER_UNIT_WEIGHT * mean_head)


@formula(zero=("floor_length",))
def toe_head_ratio(*, floor_length: Value, cutoff_depth: Value) -> Value:
    """Khosla's K₆: the share of the head left at the tip of a toe wall, in a deep layer.

    Args:
        floor_length: The length of the floor along the flow, in m.
        cutoff_depth: The depth of the sheet pile or toe wall, in m.

    Returns:
        K₆, from 0 to 1.

    Examples:
        >>> from limitstates.seepage import toe_head_ratio
        >>> found = toe_head_ratio(floor_length=20, cutoff_depth=5)
        >>> print(f"{found:.3g}")
        0.291
    """
    spread = (1 + np.hypot(1, floor_length / cutoff_depth)) / 2
    return np.arccos(1 - 1 / spread) / np.pi


@formula()
def filter_ratio(*, filter_d15: Value, soil_d15: Value) -> Value:
    """Whether a filter drains a soil: its D15 over 5 times the soil's.

    This does not say that it retains the soil.

    Args:
        filter_d15: The grain size that 15% of the filter passes, in m.
        soil_d15: That of the soil, in m.

    Returns:
        The ratio. From 1 on, the filter is 25 times as permeable.

    Examples:
        >>> from limitstates.seepage import filter_ratio
        >>> found = filter_ratio(filter_d15=1e-3, soil_d15=1e-4)
        >>> print(f"{found:.3g}")
        2
    """
    return filter_d15 / (5 * soil_d15)


def harza_head(*, cutoff_depth: Value, porosity: Value, weight_ratio: Value) -> Value:
    critical = terzaghi_gradient(porosity=porosity, weight_ratio=weight_ratio)
    return critical / harza_gradient(head=1.0, cutoff_depth=cutoff_depth)


def prism_head(*, cutoff_depth: Value, porosity: Value, weight_ratio: Value) -> Value:
    critical = terzaghi_gradient(porosity=porosity, weight_ratio=weight_ratio)
    return critical * cutoff_depth / _PRISM_HEAD_RATIO


def toe_pile_head(
    *,
    seepage_length: Value,
    cutoff_depth: Value,
    critical_heave_gradient: Value,
    aquifer_thickness: Value = None,
    anisotropy: Value = 1.0,
) -> Value:
    """The head at which the mean gradient along a pile at the inner toe reaches the critical one.

    Khosla's solution overstates the head at the tip in a thin aquifer and the fragments do so in a
    deep one, so the smaller of the two is taken.
    """
    floor = seepage_length / np.sqrt(anisotropy)  # of the isotropic section with the same heads
    ratio = toe_head_ratio(floor_length=floor, cutoff_depth=cutoff_depth)
    if aquifer_thickness is not None:
        depth = np.minimum(cutoff_depth, 0.99 * aquifer_thickness)
        outlet = pile_factor(cutoff_depth=depth, aquifer_thickness=aquifer_thickness)
        inlet = pile_factor(
            cutoff_depth=depth, aquifer_thickness=aquifer_thickness, floor_length=floor
        )
        ratio = np.minimum(ratio, outlet / (inlet + outlet))
    return critical_heave_gradient * cutoff_depth / ratio
