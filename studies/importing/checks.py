"""Values that a study would refuse, found while their place in the project is still known."""

from dataclasses import replace
from functools import lru_cache

from limitstates.variables import VARIABLES

from ..files.quantities import unit_factor
from ..study.families import from_parameters
from ..study.step4_build_distributions import check_plausible
from .text import Notes
from .values import Value

_NEGLIGIBLE = 1e-6


@lru_cache(maxsize=4096)
def _needs_cutting(name: str, value: Value, unit: str) -> bool:
    """Raises ValueError for a value that no cut makes plausible."""
    variable = VARIABLES[name]
    ours = value.times(unit_factor(unit, variable.unit))
    check_plausible(name, from_parameters({"value": ours.mean}), ours.mean)
    distribution = from_parameters(ours.parameters())
    cut = bool(ours.sd and variable.lower == 0 and distribution.cdf(0.0) > _NEGLIGIBLE)
    if cut:
        distribution = from_parameters(replace(ours, lower=0.0).parameters())
    check_plausible(name, distribution, ours.mean)
    return cut


def checked(name: str, value: Value, unit: str, place: str, notes: Notes) -> Value:
    if value.line is not None:
        return value
    least = VARIABLES[name].usual[0]
    if name == "response_factor" and not value.sd and 0 <= value.mean < least:
        notes.add(f"A response_factor of 0 is taken as {least:g}, the safe side.", place)
        return Value(least)
    try:
        cut = _needs_cutting(name, value, unit)
    except ValueError as error:  # its advice is about the text of a study
        raise ValueError(f"{str(error).partition(';')[0]}; check it and its unit") from None
    if cut:
        notes.add(f"The distribution of {name} is cut off at 0, as it cannot be negative.", place)
        return replace(value, lower=0.0)
    return value
