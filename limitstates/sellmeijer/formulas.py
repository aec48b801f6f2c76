"""The thesis's two approximations of its own solver. Lengths in m, κ in m², angles in degrees."""

import numpy as np
from scipy.special import digamma

from ..arrays import Value
from ..model import Limit

_RADIANS = np.pi / 180
_PEAK = (0.65 * 1.42) ** (-1 / 0.42)
_LARGEST_C = 0.35  # β = 0.37 (1 + c) must stay below ½


def scale_factor(
    seepage_length: Value, grain_size: Value, intrinsic_permeability: Value, drag_factor: Value
) -> Value:
    """c̄ = (2d³/(κL))^(1/3)/Ĉ."""
    # Without AVX-512, exp and log together take half the time of cbrt or a power.
    root = np.exp(np.log(intrinsic_permeability * (seepage_length / 2)) * (1 / 3))
    return grain_size / (root * drag_factor)


def design_formula(
    *,
    seepage_length: Value,
    grain_size: Value,
    intrinsic_permeability: Value,
    bedding_angle: Value,
    drag_factor: Value,
    weight_ratio: Value,
) -> Value:
    """Equation (11.2), fitted for c̄ < 0.44.

    It is held at its peak, c̄ = 1.21: beyond that it falls and turns negative, which would count
    tight soil as failed.
    """
    c = scale_factor(seepage_length, grain_size, intrinsic_permeability, drag_factor)
    c = np.minimum(c, _PEAK)
    gradient = np.tan(bedding_angle * _RADIANS) * c * (1 - 0.65 * np.exp(0.42 * np.log(c)))
    return seepage_length * weight_ratio * gradient


def _discharge(c: Value) -> Value:
    """S, the discharge that the assumed shape of the gradient draws into the slit."""
    beta = 0.37 * (1 + c)
    angle = np.pi / (2 * beta)
    poles = (
        1 / (1 - 2 * beta) + c ** (1 / (2 * beta) - 1) * angle / np.sin(angle) + c / (4 * beta - 1)
    )
    first = (digamma(1.5 - beta) - digamma(0.5)) / (1 - beta)
    second = (digamma(1.5 - 2 * beta) - digamma(0.5)) / (1 - 2 * beta)
    return (4 * poles - first + c * second) / np.pi


def _shape_constant(c_bar: Value) -> Value:
    """c, by fixed-point iteration. Each step gains about a digit, so 14 reach rounding error."""
    c = np.minimum(c_bar / 3, _LARGEST_C)
    for _ in range(14):
        c = np.minimum(4 / 3 * c_bar / np.cbrt(12 * _discharge(c)), _LARGEST_C)
    return c


def closed_form(
    *,
    seepage_length: Value,
    grain_size: Value,
    intrinsic_permeability: Value,
    bedding_angle: Value,
    drag_factor: Value,
    surface_factor: Value,
    weight_ratio: Value,
    fully_eroded: bool = False,
) -> Value:
    """Equations (10.12) to (10.17): the head at ℓ = L/2, or at ℓ = L if `fully_eroded`.

    They need β < ½, so c is held at 0.35, which errs on the safe side.
    """
    twice_eroded = 2 * seepage_length if fully_eroded else seepage_length
    c = _shape_constant(scale_factor(twice_eroded, grain_size, intrinsic_permeability, drag_factor))
    beta, discharge = 0.37 * (1 + c), _discharge(c)
    if fully_eroded:
        pole = c ** (1 / beta - 1) * (np.pi / beta) / np.sin(np.pi / beta)
        head = 1 / (1 - beta) - c / (1 - 2 * beta) - c**2 / (3 * beta - 1) + pole
    else:
        first = (digamma(0.75 - beta / 2) - digamma(0.25)) / (1 - beta)
        second = (digamma(0.75 - beta) - digamma(0.25)) / (1 - 2 * beta)
        head = discharge / 2 + (first - c * second) / (2 * np.pi)
    slope = c * np.tan(bedding_angle * _RADIANS)
    return seepage_length * head * weight_ratio * slope / (1 + surface_factor * discharge * slope)


def _scale_limit(key: str, largest: float, reason: str) -> Limit:
    def outside(
        seepage_length: Value, grain_size: Value, intrinsic_permeability: Value, drag_factor: Value
    ) -> Value:
        c = scale_factor(seepage_length, grain_size, intrinsic_permeability, drag_factor)
        return c > largest

    return Limit(f"c̄ is above {largest:.2f} (tight soil or a short path), {reason}", outside, key)


DESIGN_LIMIT = _scale_limit("design-formula-scale", 0.44, "where the design formula was not fitted")
CLOSED_FORM_LIMIT = _scale_limit(
    "closed-form-scale",
    0.75 * _LARGEST_C * np.cbrt(12 * _discharge(_LARGEST_C)),
    "where the closed form does not hold",
)
