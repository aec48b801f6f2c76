"""Conversion between units.

The commonest are in a table written by hand, since pint is slow to start.
"""

import math
import re
from functools import cache, lru_cache
from typing import Any, NamedTuple

from ..errors import InputError
from .datums import without_datum


class _Size(NamedTuple):
    si: float
    powers: tuple[int, ...]  # of length, time and force


_DAY, _FOOT, _POUND = 86400.0, 0.3048, 4.4482216152605
_YEAR = 365.25 * _DAY
_LENGTHS = {
    "m meter meters metre metres": 1.0,
    "km": 1e3,
    "dm": 0.1,
    "cm centimeter centimeters centimetre centimetres": 0.01,
    "mm millimeter millimeters millimetre millimetres": 1e-3,
    "um μm micron microns": 1e-6,
    "ft foot feet": _FOOT,
    "in inch inches": 0.0254,
}
_TIMES = {
    "s sec second seconds": 1.0,
    "min minute minutes": 60.0,
    "h hr hrs hour hours uur": 3600.0,
    "d day days dag dagen etmaal": _DAY,
    "week weeks": 7 * _DAY,
    "a y yr yrs year years jaar jr": _YEAR,
    "decade": 10 * _YEAR,
    "century eeuw": 100 * _YEAR,
}
# No input is a mass, so a pound is always a weight.
_FORCES = {"n": 1.0, "kn": 1e3, "lb lbs lbf": _POUND}
COMMON = {
    name: _Size(si, powers)
    for sizes, powers in ((_LENGTHS, (1, 0, 0)), (_TIMES, (0, 1, 0)), (_FORCES, (0, 0, 1)))
    for names, si in sizes.items()
    for name in names.split()
} | {"pcf": _Size(_POUND / _FOOT**3, (-3, 0, 1))}

_UNIT = re.compile(r"(1/)?[^\W\d_]+(\^-?\d)?([ */][^\W\d_]+(\^-?\d)?){0,4}")
_TERM = re.compile(r"([ */]?)([^\W\d_]+)(?:\^(-?\d))?")
_ANGLES = {"°": 1, "deg": 1, "degree": 1, "degrees": 1}
_ANGLES_IN_RADIANS = ("rad", "radian", "radians")


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def _tidy(unit: str) -> str:
    unit = unit.strip().removesuffix(".").replace("**", "^").replace(" per ", "/")
    unit = unit.translate(str.maketrans("²³⁻¹·", "23-1*"))
    return re.sub(r"(?<=[^\W\d])(-?\d)", r"^\1", re.sub(r"\s*([/*])\s*", r"\1", unit))


def _common_size(unit: str) -> _Size | None:
    if not _UNIT.fullmatch(unit):
        return None
    si, powers = 1.0, [0, 0, 0]
    for operator, name, exponent in _TERM.findall(unit.casefold()):
        if name not in COMMON:
            return None
        power = int(exponent or 1) * (-1 if operator == "/" else 1)
        si *= COMMON[name].si ** power
        powers = [sum_ + power * own for sum_, own in zip(powers, COMMON[name].powers, strict=True)]
    return _Size(si, tuple(powers))


def is_common_unit(text: str) -> bool:
    return _common_size(_tidy(without_datum(text))) is not None


@lru_cache(maxsize=1024)
def is_length(text: str) -> bool:
    size = _common_size(_tidy(without_datum(text)))
    return size is not None and size.powers == (1, 0, 0)


def is_same_unit(one: str, other: str) -> bool:
    sizes = [_common_size(_tidy(without_datum(unit))) for unit in (one, other)]
    return one.casefold() == other.casefold() or (sizes[0] is not None and sizes[0] == sizes[1])


@cache
def unit_factor(given: str, wanted: str) -> float:
    """What turns a number in the given unit into one in the wanted unit ("" for a ratio)."""
    unit, target = _tidy(without_datum(given.strip()) if wanted == "m" else given), _tidy(wanted)
    if not unit or unit == target or (not wanted and unit in ("-", "1")):
        return 1.0
    mismatch = InputError(
        f"the unit {given!r} has the wrong dimension or is unknown; "
        + (f"use one like {wanted}" if wanted else "this number has no unit")
    )
    if wanted == "degrees" and unit.lower() in (*_ANGLES, *_ANGLES_IN_RADIANS):
        return _ANGLES.get(unit.lower(), 180 / math.pi)
    if not wanted and unit.lower() in ("%", "percent", "per cent"):
        return 0.01
    # pint counts angles as plain numbers, and would evaluate any expression that it is given.
    if wanted in ("", "degrees") or not _UNIT.fullmatch(unit):
        raise mismatch
    if (size := _common_size(unit)) and (target_size := _common_size(target)):
        if size.powers != target_size.powers:
            raise mismatch
        return size.si / target_size.si
    registry = _registry()
    for spelling in (unit.lower(), unit):  # Mm is a capitalised mm, never megametres
        try:
            return float(registry.Quantity(1.0, spelling).to(target).magnitude)
        except MemoryError:
            raise
        except Exception:  # only pint runs here, and its parser's errors have no common base class
            continue
    raise mismatch
