"""Variables as engineers say them: in words, and in the units that they use."""

import re
from collections.abc import Mapping

from limitstates.variables import VARIABLES

_DAY = 86_400.0
# For a unit, or for one variable: the unit to show, and how many of that make one of ours.
_SHOWN_UNITS = {
    "m/s": ("m/day", _DAY),
    "m²/s": ("m²/day", _DAY),
    "s": ("days", 1 / _DAY),
    "m/year": ("mm/year", 1000.0),
    "grain_size": ("mm", 1000.0),
    "median_grain_size": ("mm", 1000.0),
    "reference_grain_size": ("mm", 1000.0),
    "d10": ("mm", 1000.0),
    "peak_duration": ("hours", 1 / 3600),
    "kinematic_viscosity": ("m²/s", 1.0),
}
_WORDS = {
    "grain_size": "grain size d70",
    "median_grain_size": "grain size d50",
    "d10": "grain size d10",
    "permeability_ratio": "permeability for the grain size",
    "conductivity": "hydraulic conductivity",
    "aquifer_thickness": "thickness of the sand layer",
    "sand_top_level": "top of the sand",
    "bligh_ratio": "Bligh's creep ratio",
    "lane_ratio": "Lane's creep ratio",
    "white_coefficient": "White's constant",
}
# The parameters of a distribution that are in the unit of its variable.
_DIMENSIONED = {"mean", "median", "sd", "location", "scale", "shift", "lower", "upper", "mode"}
_DIMENSIONED |= {"value", "from", "to", "characteristic", "low", "high"}
_NAME_IN_CODE = re.compile(r"\b[a-z]+(?:_[a-z]+)+\b")


def in_words(variable: str) -> str:
    """Correlated variables, which results join by "+", are named together."""
    return " and ".join(_WORDS.get(name, name.replace("_", " ")) for name in variable.split("+"))


def names_in_words(sentence: str) -> str:
    """For our own sentences that name variables as a study file does."""
    sentence = sentence.replace("survived_level", "the section's survived level")
    return _NAME_IN_CODE.sub(lambda m: in_words(m[0]) if m[0] in VARIABLES else m[0], sentence)


def shown_unit(variable: str) -> tuple[str, float]:
    """The unit to show, and the factor that turns a stored number into it."""
    unit = VARIABLES[variable].unit if variable in VARIABLES else ""
    return _SHOWN_UNITS.get(variable) or _SHOWN_UNITS.get(unit, (unit, 1.0))


def in_shown_unit(variable: str, value: float, digits: int = 3) -> str:
    """A level keeps its centimetres, however far it lies from the datum."""
    unit, factor = shown_unit(variable)
    if unit == "m" and variable.endswith(("_level", "_head")):
        return f"{round(value, 2) + 0:.2f}"
    return f"{float(f'{value * factor:.{digits}g}'):g}"


def with_unit(variable: str, value: float, digits: int = 3) -> str:
    return f"{in_shown_unit(variable, value, digits)} {shown_unit(variable)[0]}".strip()


def labels_of(parameters: Mapping[str, float]) -> dict[str, str]:
    """The label of each parameter of a distribution. A `quantile` is part of another's label."""
    quantile = f"{100 * parameters.get('quantile', 0):g}% value"
    labels = {"characteristic": quantile, "low": "5% value", "high": "95% value"}
    return {key: labels.get(key, key) for key in parameters if key != "quantile"}


def _parameter(variable: str, key: str, label: str, value: float) -> str:
    unit, factor = shown_unit(variable)
    if key == "cov":
        return f"cov {100 * value:.3g}%"
    if key == "rate" and unit:
        return f"rate {value / factor:.4g} per ({unit})"
    if key == "rows":
        return f"{value:g} rows"
    if key in ("sd", "scale"):  # a spread has no datum, and may be below a centimetre
        return f"{key} {value * factor:.4g} {unit}".strip()
    if key in _DIMENSIONED:
        return f"{label} {with_unit(variable, value, 4)}"
    return f"{key.replace('_', ' ')} {value:.4g}"


def distribution_in_words(variable: str, family: str, parameters: Mapping[str, float]) -> str:
    """A distribution in engineers' units, as in "lognormal: mean 0.25 mm, cov 15%"."""
    if family == "constant":
        return with_unit(variable, parameters["value"], 4)
    text = ""
    for key, label in labels_of(parameters).items():
        separator = ": " if not text else " " if key == "to" else ", "
        text += separator + _parameter(variable, key, label, parameters[key])
    return family + text
