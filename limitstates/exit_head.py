"""The water at the exit, and the outer level from which a model's head difference counts."""

from collections.abc import Mapping

import numpy as np

from .arrays import Value
from .model import Model

_EVERYDAY = ("mean_exit_head", "mean_water_level")


def threshold_variables(model: Model) -> tuple[str, ...]:
    """What `threshold` uses if it is given, besides the exit level."""
    if model.under_cover:
        return ("polder_level", *_EVERYDAY)
    return ("polder_level", *(("cover_thickness", "cover_credit") if model.cover_credit else ()))


def exit_head(values: Mapping[str, Value]) -> Value:
    """An exit below the polder level is under water."""
    if "polder_level" in values:
        return np.maximum(values["exit_level"], values["polder_level"])
    return values["exit_level"]


def _everyday(values: Mapping[str, Value]) -> tuple[Value, Value]:
    """φ₀ and h₀: a head under the cover, and the outer level that goes with it."""
    if "mean_exit_head" in values:
        return values["mean_exit_head"], values["mean_water_level"]
    level = values.get("polder_level", values["exit_level"])
    return level, level


def head_under_cover(values: Mapping[str, Value], water_level: Value) -> Value:
    """φ = φ₀ + r (h − h₀), in metres above the datum."""
    head, level = _everyday(values)
    return head + values["response_factor"] * (water_level - level)


def threshold(model: Model, values: Mapping[str, Value]) -> Value:
    """The outer water level at which the model has no net load."""
    at_exit = exit_head(values)
    shifted = "polder_level" in values or "mean_exit_head" in values
    # Without a blanket the response factor is 0, and the sand lies open at the exit.
    if model.under_cover and shifted and np.any(values["response_factor"]):
        head, level = _everyday(values)
        return level + (at_exit - head) / values["response_factor"]
    if model.cover_credit and "cover_thickness" in values:
        return at_exit + values.get("cover_credit", model.cover_credit) * values["cover_thickness"]
    return at_exit
