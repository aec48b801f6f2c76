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
    """H/(π s): the exit gradient behind a single sheet pile in a deep layer."""
    return head / (np.pi * cutoff_depth)


@formula()
def prism_safety(*, cutoff_depth: Value, mean_head: Value, submerged_unit_weight: Value) -> Value:
    """Terzaghi's factor γ′ s/(γw h_a), with γ′ in kN/m³; he asks for about 4.

    h_a is the mean head under a prism that is as deep as the pile and half as wide.
    """
    return submerged_unit_weight * cutoff_depth / (WATER_UNIT_WEIGHT * mean_head)


@formula(zero=("floor_length",))
def toe_head_ratio(*, floor_length: Value, cutoff_depth: Value) -> Value:
    """Khosla's K₆: the share of the head left at the tip of a toe wall, in a deep layer."""
    spread = (1 + np.hypot(1, floor_length / cutoff_depth)) / 2
    return np.arccos(1 - 1 / spread) / np.pi


@formula()
def filter_ratio(*, filter_d15: Value, soil_d15: Value) -> Value:
    """D15 of the filter over 5 times the soil's: from 1 on, it is 25 times as permeable.

    This says that the filter drains, not that it retains the soil.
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
