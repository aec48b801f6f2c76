"""Variables as engineers say them: in words, and in the units that they use."""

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


def in_words(variable: str) -> str:
    return _WORDS.get(variable, variable.replace("_", " "))


def shown_unit(variable: str) -> tuple[str, float]:
    """The unit to show, and the factor that turns a stored number into it."""
    unit = VARIABLES[variable].unit if variable in VARIABLES else ""
    return _SHOWN_UNITS.get(variable) or _SHOWN_UNITS.get(unit, (unit, 1.0))


def with_unit(variable: str, value: float) -> str:
    unit, factor = shown_unit(variable)
    return f"{float(f'{value * factor:.3g}'):g} {unit}".strip()
