"""Checks on the parameters of a distribution, which may be numbers or arrays."""

import math
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .errors import ParameterError

Array: TypeAlias = NDArray[Any]
Value: TypeAlias = Any  # a float, or an array with one entry for each problem of a batch


def require(condition: Value, message: str) -> None:
    if condition is not True and not np.all(condition):
        raise ParameterError(message)


def finite(name: str, value: ArrayLike | None) -> Value:
    """The value as a float or a private array of floats."""
    if isinstance(value, float) and math.isfinite(value):
        return float(value)
    if value is None:
        raise ParameterError(f"{name} is missing")
    try:
        array = np.array(value, dtype=float)
    except (TypeError, ValueError):
        raise ParameterError(f"{name} must be a number, not {value!r}") from None
    if array.size == 0 or not np.isfinite(array).all():
        raise ParameterError(f"{name} must be a finite number, not {value}")
    return array if array.ndim else float(array)


def positive(name: str, value: ArrayLike | None) -> Value:
    checked = finite(name, value)
    if not (checked > 0 if isinstance(checked, float) else np.all(checked > 0)):
        raise ParameterError(f"{name} must be above 0, not {np.min(checked):g}")
    return checked


def non_negative(name: str, value: ArrayLike | None) -> Value:
    checked = finite(name, value)
    if not (checked >= 0 if isinstance(checked, float) else np.all(checked >= 0)):
        raise ParameterError(f"{name} must be 0 or more, not {np.min(checked):g}")
    return checked


def spread(mean: Value, sd: ArrayLike | None, cov: ArrayLike | None) -> Value:
    """The standard deviation, from whichever of sd and cov was given."""
    require((sd is None) != (cov is None), "give exactly one of sd and cov")
    return non_negative("sd", sd) if cov is None else non_negative("cov", cov) * abs(mean)


def bounds(lower: ArrayLike, upper: ArrayLike) -> tuple[Value, Value]:
    low, high = finite("lower", lower), finite("upper", upper)
    require(low < high, f"lower ({low}) must be below upper ({high})")
    return low, high
