"""Where the solver, or its fast path, is in doubt. Each is cheap enough to ask of every sample."""

import numpy as np

from ..arrays import Value
from ..constants import GRAVITY, KINEMATIC_VISCOSITY
from ..model import Limit
from ..sellmeijer.formulas import scale_factor
from .coordinates import FLUIDISING_LOAD
from .fast_path import errs_low
from .groups import DEFAULT_PANELS, HALF_SHARE_DEPTH, describe

LAMINAR_LIMIT = 600


def _boil_is_fluidised(
    seepage_length: Value,
    grain_size: Value,
    intrinsic_permeability: Value,
    drag_factor: Value,
    bedding_angle: Value,
    void_ratio: Value,
) -> Value:
    scale = scale_factor(seepage_length, grain_size, intrinsic_permeability, drag_factor)
    return scale * (1 + void_ratio) * np.tan(np.radians(bedding_angle)) > FLUIDISING_LOAD


def reynolds_number(
    discharge: Value,
    intrinsic_permeability: Value,
    kinematic_viscosity: Value = KINEMATIC_VISCOSITY,
) -> Value:
    """kQ/ν, with Q in metres."""
    return discharge * intrinsic_permeability * (GRAVITY / kinematic_viscosity**2)


def _slit_is_turbulent(
    seepage_length: Value,
    grain_size: Value,
    intrinsic_permeability: Value,
    drag_factor: Value,
    bedding_angle: Value,
    weight_ratio: Value,
    aquifer_thickness: Value = None,
    kinematic_viscosity: Value = KINEMATIC_VISCOSITY,
) -> Value:
    """By a fit to the solver's discharge at the critical head, good to about 20%."""
    scale = scale_factor(seepage_length, grain_size, intrinsic_permeability, drag_factor)
    share, draw = 1.0, 0.49
    if aquifer_thickness is not None:
        share = aquifer_thickness / (aquifer_thickness + HALF_SHARE_DEPTH * seepage_length)
        scale, draw = scale / np.cbrt(share), (0.31 + 0.11 * share) * share
    unit = seepage_length * weight_ratio * np.tan(np.radians(bedding_angle))
    discharge = unit * draw * scale / (1 + (2.1 - 0.8 * share) * scale)
    return reynolds_number(discharge, intrinsic_permeability, kinematic_viscosity) > LAMINAR_LIMIT


def _fast_path_errs_low(
    seepage_length: Value,
    grain_size: Value,
    intrinsic_permeability: Value,
    drag_factor: Value,
    bedding_angle: Value,
    surface_factor: Value,
    weight_ratio: Value,
    aquifer_thickness: Value = None,
    friction_angle: Value = None,
    void_ratio: Value = None,
) -> Value:
    groups, scheme, unit = describe(locals(), None, DEFAULT_PANELS)
    return errs_low(groups, scheme).reshape(unit.shape)


FLUIDISED = Limit(
    f"c̄ (1 + e) tan θ̂ is above {FLUIDISING_LOAD} (tight soil or a short path): part of the boil "
    "is fluidised, which the model does not describe, and the boil lowers the head by about 10% "
    "or more",
    _boil_is_fluidised,
    key="fluidised-boil",
)
TURBULENT = Limit(
    f"the slit's Reynolds number is above {LAMINAR_LIMIT}, and the model assumes laminar flow",
    _slit_is_turbulent,
    key="turbulent-slit",
)
LOW_FAST_PATH = Limit(
    "the soil is so far from a usual sand that the fast path, unless it is switched off, may give "
    "a head well below the solver's (the safe side)",
    _fast_path_errs_low,
    key="low-fast-path",
)
LIMITS = (FLUIDISED, TURBULENT, LOW_FAST_PATH)

# What one direct solution can say of itself, by the keys that results store.
DOUBTS = {
    "no-boil": "no equilibrium with a sand boil exists, so the boil is left out (b = 0)",
    "coarse-grid": "the head changes by {grid_error:.0%} with the grid; use more panels",
    "no-equilibrium": "Newton's method found no equilibrium in the slit; more panels may help",
    FLUIDISED.key: FLUIDISED.message,
    TURBULENT.key: TURBULENT.message,
}
