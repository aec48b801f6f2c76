"""The solver as a model: critical heads for arrays, by the fast path where that applies."""

import warnings
from collections.abc import Mapping

import numpy as np

from ..arrays import Array, Value
from ..model import Limit, ModelRangeWarning
from ..sellmeijer.formulas import scale_factor
from .critical import critical_heads
from .fast_path import approximate
from .groups import DEFAULT_PANELS, Groups, Scheme, describe

NO_BOIL = "no equilibrium with a sand boil exists, so the boil is left out (b = 0)"


def _direct(groups: Groups, scheme: Scheme) -> Array:
    head = critical_heads(groups, scheme).head
    failed = np.flatnonzero(np.isnan(head))
    if scheme.boil and failed.size:
        head[failed] = critical_heads(groups.take(failed), scheme._replace(boil=False)).head
        if np.isfinite(head[failed]).any():
            warnings.warn(f"for some values {NO_BOIL}", ModelRangeWarning, stacklevel=2)
    return head


def _heads(values: Mapping[str, Value], boil: bool | None, panels: int, fast_path: bool) -> Value:
    groups, scheme, unit = describe(values, boil, panels)
    if fast_path and panels == DEFAULT_PANELS and unit.size:
        log_head, left = approximate(groups, scheme)
    else:
        log_head, left = np.zeros(unit.size), np.ones(unit.size)
    rest = np.flatnonzero(left != 0)
    if rest.size:
        valid = np.isfinite(groups.take(rest)).all(0)
        log_head[rest[~valid]] = np.nan
        if (rest := rest[valid]).size:
            log_head[rest] += left[rest] * np.log(_direct(groups.take(rest), scheme))
    return unit * np.exp(log_head).reshape(unit.shape)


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


def _boil_is_fluidised(
    seepage_length: Value,
    grain_size: Value,
    intrinsic_permeability: Value,
    drag_factor: Value,
    bedding_angle: Value,
    void_ratio: Value,
) -> Value:
    scale = scale_factor(seepage_length, grain_size, intrinsic_permeability, drag_factor)
    return scale * (1 + void_ratio) * np.tan(np.radians(bedding_angle)) > 1.5


FLUIDISED = (
    "c̄ (1 + e) tan θ̂ is above 1.5 (tight soil or a short path): part of the boil is fluidised, "
    "which the model does not describe, and the boil lowers the head by about 10% or more"
)
LIMITS = (Limit(FLUIDISED, _boil_is_fluidised),)
