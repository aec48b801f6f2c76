"""Numbers as people type them, with or without a unit."""

import math
import re
from collections.abc import Iterable
from functools import cache
from typing import Any

_QUANTITY = re.compile(r"([+-]?(?:\d[\d.,]*|[.,]\d+)(?:[eEdD][+-]?\d+)?)\s*(.*)", re.S | re.A)
_SPACED_THOUSANDS = re.compile(r"^[+-]?\d{1,3}([ '’]\d{3})+(?![\d])")
_GROUPED = r"[+-]?[1-9]\d{{0,2}}(\{0}\d{{3}})+(\{1}\d*)?"
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_UNIT = re.compile(r"(1/)?[^\W\d_]+(\^-?\d)?([ */][^\W\d_]+(\^-?\d)?){0,4}")
_ANGLES = {"°": 1, "deg": 1, "degree": 1, "degrees": 1}
_ANGLES_IN_RADIANS = ("rad", "radian", "radians")


def _split(text: str) -> re.Match[str] | None:
    tidy = " ".join(text.replace("−", "-").replace("–", "-").split())
    tidy = _SPACED_THOUSANDS.sub(lambda found: re.sub("[ '’]", "", found[0]), tidy)
    return _QUANTITY.fullmatch(tidy)


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """The marks that these cells use in a way that cannot be a thousands separator."""
    marks = set()
    for cell in cells:
        if (found := _split(cell)) and not found[2] and not _EITHER.fullmatch(found[1]):
            last = re.sub("[^.,]", "", found[1])
            marks |= {last[-1]} if last and last.count(last[-1]) == 1 else set()
    return marks


def _number(token: str, decimal: str | None) -> float:
    if _EITHER.fullmatch(token):
        if token[-4] != decimal:
            whole = token[:-4] + token[-3:]
            raise ValueError(
                f"{token!r} is ambiguous, as {token[-4]!r} may mark decimals or thousands; write "
                f"{token}0 or {whole}"
            )
    else:
        for thousands, point in (",.", ".,"):
            if re.fullmatch(_GROUPED.format(thousands, point), token):
                token = token.replace(thousands, "")
                break
    return float(token.replace(",", ".").lower().replace("d", "e"))


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def _tidy_unit(unit: str) -> str:
    unit = re.sub(r"(?i)[\s_+]*(NAP|MSL|TAW|AOD)$", "", unit.strip()).replace("**", "^")
    unit = unit.translate(str.maketrans("²³⁻¹·", "23-1*"))
    return re.sub(r"(?<=[^\W\d])(-?\d)", r"^\1", re.sub(r"\s*([/*])\s*", r"\1", unit))


@cache
def unit_factor(given: str, wanted: str) -> float:
    """What turns a number in the given unit into one in the wanted unit ("" for a ratio)."""
    unit = _tidy_unit(given)
    if not unit or unit == _tidy_unit(wanted) or (not wanted and unit in ("-", "1")):
        return 1.0
    mismatch = ValueError(
        f"the unit {given!r} has the wrong dimension or is unknown; "
        + (f"use one like {wanted}" if wanted else "this number has no unit")
    )
    if wanted == "degrees" and unit.lower() in (*_ANGLES, *_ANGLES_IN_RADIANS):
        return _ANGLES.get(unit.lower(), 180 / math.pi)
    if not wanted and unit == "%":
        return 0.01
    # pint counts angles as plain numbers, and would evaluate any expression that it is given.
    if wanted in ("", "degrees") or not _UNIT.fullmatch(unit):
        raise mismatch
    for spelling in (unit.lower(), unit):  # Mm is a capitalised mm, never megametres
        try:
            return float(_registry().Quantity(1.0, spelling).to(_tidy_unit(wanted)).magnitude)
        except Exception:  # pint has no common base class for its parser's errors
            continue
    raise mismatch


def quantity(
    value: object, unit: str, *, header_unit: str = "", decimal: str | None = "."
) -> float:
    """A finite number in `unit`. Text may carry its own unit, which wins over the header's."""
    if isinstance(value, str) and (found := _split(value)):
        try:
            number = _number(found[1], decimal)
        except ValueError as error:
            reason = str(error) if "ambiguous" in str(error) else f"{value!r} is not a number"
            raise ValueError(reason) from None
        number *= unit_factor(found[2] or header_unit, unit)
    elif isinstance(value, int | float) and not isinstance(value, bool):
        number = float(value) * unit_factor(header_unit, unit)
    else:
        example = f'a number, or text such as "2.5 {unit}"' if unit else "a number"
        raise ValueError(f"{str(value)[:60]!r} is not a number; write {example}")
    if not math.isfinite(number):
        raise ValueError(f"{value!r} is not a finite number")
    # Rounding off the conversion's last digits makes "0.25 mm" the very same number as 0.00025.
    return float(f"{number:.15g}")
