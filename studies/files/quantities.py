"""Numbers as people type them, with or without a unit."""

import math
import re
from collections.abc import Iterable

from ..errors import InputError
from ..problems import BAD_INPUT
from .datums import datum_of, without_datum
from .units import unit_factor

__all__ = ["datum_of", "decimal_marks", "number_and_unit", "quantity", "unit_factor"]

_QUANTITY = re.compile(r"([+-]?(?:\d[\d.,]*|[.,]\d+)(?:[eEdD][+-]?\d+)?)\s*(.*)", re.S | re.A)
_SPACED_THOUSANDS = re.compile(r"^[+-]?\d{1,3}([ '’]\d{3})+(?![\d])")
_GROUPED = r"[+-]?[1-9]\d{{0,2}}(\{0}\d{{3}})+(\{1}\d*)?"
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_PLAIN = re.compile(r"[+-]?\d+(\.\d+)?([eE][+-]?\d+)?", re.A)


def _split(text: str) -> re.Match[str] | None:
    tidy = " ".join(text.replace("−", "-").replace("–", "-").split())
    if tidy[:1].isalpha():  # NAP +2.5 m
        tidy = without_datum(tidy)
    tidy = _SPACED_THOUSANDS.sub(lambda found: re.sub("[ '’]", "", found[0]), tidy)
    return _QUANTITY.fullmatch(tidy)


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """The marks that these cells use in a way that cannot be a thousands separator."""
    marks = set()
    for cell in cells:
        if "," not in cell and ("." in marks or "." not in cell):
            continue
        if (found := _split(cell)) and not found[2] and not _EITHER.fullmatch(found[1]):
            last = re.sub("[^.,]", "", found[1])
            marks |= {last[-1]} if last and last.count(last[-1]) == 1 else set()
    return marks


def _number(token: str, decimal: str | None) -> float:
    if _EITHER.fullmatch(token):
        if token[-4] != decimal:
            whole = token[:-4] + token[-3:]
            raise InputError(
                f"{token!r} is ambiguous, as {token[-4]!r} may mark decimals or thousands; write "
                f"{token}0 or {whole}"
            )
    else:
        for thousands, point in (",.", ".,"):
            if re.fullmatch(_GROUPED.format(thousands, point), token):
                token = token.replace(thousands, "")
                break
    return float(token.replace(",", ".").lower().replace("d", "e"))


def number_and_unit(value: object, decimal: str | None = ".") -> tuple[float, str] | None:
    """The number as it is written and the text after it, or None where there is no number."""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value), ""
    if not isinstance(value, str):
        return None
    if decimal == "." and _PLAIN.fullmatch(value):
        return float(value), ""
    if not (found := _split(value)):
        return None
    try:
        return _number(found[1], decimal), found[2]
    except BAD_INPUT as error:
        reason = str(error) if "ambiguous" in str(error) else f"{value!r} is not a number"
        raise InputError(reason) from None


def quantity(
    value: object, unit: str, *, header_unit: str = "", decimal: str | None = "."
) -> float:
    """A finite number in `unit`. Text may carry its own unit, which wins over the header's."""
    if not (written := number_and_unit(value, decimal)):
        example = f'a number, or text such as "2.5 {unit}"' if unit else "a number"
        raise InputError(f"{str(value)[:60]!r} is not a number; write {example}")
    number, own = written
    if own and unit == "m" and not without_datum(own):  # "250 NAP" under a header in cm
        own = ""
    number *= unit_factor(own or header_unit, unit)
    if not math.isfinite(number):
        raise InputError(f"{value!r} is not a finite number")
    # Rounding off the conversion's last digits makes "0.25 mm" the very same number as 0.00025.
    return float(f"{number:.15g}")
