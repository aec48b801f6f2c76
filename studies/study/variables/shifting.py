"""A distribution's parameters after its variable is shifted or scaled."""

from collections.abc import Mapping
from typing import Any

from .families import DIMENSIONED, LOCATORS

# The parameter at which a family starts. It is 0 unless it is given.
_STARTS = {"lognormal": "shift", "weibull": "location", "scipy": "location", "exponential": "lower"}


def stretched(parameters: Mapping[str, Any], offset: float, factor: float) -> dict[str, Any]:
    """The parameters of offset + factor × the variable, for a factor above 0. A cov is kept."""
    family, changed = parameters.get("distribution", "constant"), dict(parameters)
    if family == "beta":
        changed = {"lower": 0.0, "upper": 1.0} | changed
    if offset and family in _STARTS:
        changed.setdefault(_STARTS[family], 0.0)
    for key, value in changed.items():
        if key in ("sd", "scale"):
            changed[key] = value * factor
        elif key in DIMENSIONED:
            changed[key] = offset + value * factor
        elif key == "values":
            changed[key] = tuple(float(offset + each * factor) for each in value)
        elif key == "rate":
            changed[key] = value / factor
    return changed


def moved(parameters: Mapping[str, Any], distance: float) -> dict[str, Any]:
    """The parameters that the study would give if the variable were `distance` larger.

    One that is located by its mean or a quantile still starts where it did, so that a lognormal
    length stays one. Bounds that the study gives move along.
    """
    changed = stretched(parameters, distance, 1.0)
    start = _STARTS.get(parameters.get("distribution", "constant"))
    if start is not None and any(key in parameters for key in LOCATORS):
        if start not in parameters:
            changed.pop(start, None)
        elif start != "lower":
            changed[start] = parameters[start]
    return changed
