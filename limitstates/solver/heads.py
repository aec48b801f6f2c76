"""The solver as a model: critical heads for arrays, by the fast path or directly."""

import warnings
from collections.abc import Mapping

import numpy as np

from ..arrays import Array, Value
from ..model import ModelRangeWarning
from .critical import refined_heads
from .fast_path import approximate
from .groups import DEFAULT_PANELS, Groups, Scheme, describe
from .limits import DOUBTS
from .limits import LIMITS as LIMITS

NO_BOIL = DOUBTS["no-boil"]


def _direct(groups: Groups, scheme: Scheme) -> Array:
    head = refined_heads(groups, scheme)
    failed = np.flatnonzero(np.isnan(head))
    if scheme.boil and failed.size:
        head[failed] = refined_heads(groups.take(failed), scheme._replace(boil=False))
        if np.isfinite(head[failed]).any():
            warnings.warn(f"for some values {NO_BOIL}", ModelRangeWarning, stacklevel=2)
    return head


def _heads(values: Mapping[str, Value], boil: bool | None, panels: int, fast_path: bool) -> Value:
    groups, scheme, unit = describe(values, boil, panels)
    if fast_path and panels == DEFAULT_PANELS:
        head = approximate(groups, scheme)
    else:
        head, possible = np.full(unit.size, np.nan), np.isfinite(groups).all(0)
        head[possible] = _direct(groups.take(possible), scheme)
    return unit * head.reshape(unit.shape)


def deep_aquifer_head(
    *,
    seepage_length: Value,
    grain_size: Value,
    intrinsic_permeability: Value,
    bedding_angle: Value,
    drag_factor: Value,
    surface_factor: Value,
    weight_ratio: Value,
    friction_angle: Value = None,
    void_ratio: Value = None,
    boil: bool | None = None,
    panels: int = DEFAULT_PANELS,
    fast_path: bool = True,
) -> Value:
    """The thesis's own model. Another number of panels switches the fast path off."""
    return _heads(locals(), boil, panels, fast_path)


def finite_aquifer_head(
    *,
    seepage_length: Value,
    aquifer_thickness: Value,
    grain_size: Value,
    intrinsic_permeability: Value,
    bedding_angle: Value,
    drag_factor: Value,
    surface_factor: Value,
    weight_ratio: Value,
    friction_angle: Value = None,
    void_ratio: Value = None,
    boil: bool | None = None,
    panels: int = DEFAULT_PANELS,
    fast_path: bool = True,
) -> Value:
    """The same above an impervious base, with open water beyond the seepage length."""
    return _heads(locals(), boil, panels, fast_path)
