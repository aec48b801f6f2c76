"""Values that a study would refuse, found while their place in the project is still known."""

from dataclasses import replace
from functools import lru_cache

from limitstates.variables import VARIABLES

from ...errors import InputError
from ...files.quantities import unit_factor
from ...problems import BAD_INPUT
from ...study.variables.build import check_plausible
from .notes import Notes
from .quantiles import REACH, Quantiles, not_below
from .values import Value

_NEARLY_ZERO = 1e-4  # of the sd


@lru_cache(maxsize=4096)
def _quantiles(name: str, value: Value, unit: str) -> Quantiles:
    """The quantiles that keep a value above 0, if it needs any. An implausible one is refused."""
    variable = VARIABLES[name]
    factor = unit_factor(unit, variable.unit)
    check_plausible(name, Value(value.mean * factor).distribution(), value.mean * factor)
    # A study would count every such value as failure, whatever the load.
    if variable.lower == 0 and value.is_negative_at(-REACH):
        value = replace(value, quantiles=not_below(value.distribution(), _NEARLY_ZERO * value.sd))
    check_plausible(name, value.times(factor).distribution(), value.mean * factor)
    return value.quantiles


def checked(name: str, value: Value, unit: str, place: str, notes: Notes) -> Value:
    """The value as a study takes it. Raises InputError where no such value is on the safe side."""
    if value.line is not None:
        return value
    if name == "response_factor" and value.mean < 0:
        notes.warn(
            f"TO SETTLE: the project's r_exit of {value.mean:g} is impossible, and would rule out "
            "uplift and heave. The study has a response_factor of 1 in its place, the least safe "
            "value. Replace that by the value that was meant.",
            place,
        )
        return Value(1.0)
    least = VARIABLES[name].usual[0]
    if name == "response_factor" and not value.sd and 0 <= value.mean < least:
        notes.add(f"A response_factor of 0 is taken as {least:g}, the safe side.", place)
        return Value(least)
    try:
        quantiles = _quantiles(name, value, unit)
    except BAD_INPUT as error:  # its advice is about the text of a study
        raise InputError(f"{str(error).partition(';')[0]}; check it and its unit") from None
    if quantiles != value.quantiles:
        notes.add(f"Where {name} would be negative, it is taken as nearly 0.", place)
    return replace(value, quantiles=quantiles)
