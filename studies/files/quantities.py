"""Numbers as people type them, with or without a unit."""

import math
import re
import sys
from collections.abc import Iterable

from ..errors import InputError
from .datums import datum_of, without_datum
from .units import unit_factor

__all__ = ["datum_of", "decimal_marks", "number_and_unit", "quantity", "unit_factor"]

_QUANTITY = re.compile(r"([+-]?(?:\d[\d.,]*|[.,]\d+)(?:[eEdD][+-]?\d+)?)\s*(.*)", re.S | re.A)
_SPACED_THOUSANDS = re.compile(r"^[+-]?\d{1,3}([ '’]\d{3})+(?![\d])")
_GROUPED = r"[+-]?[1-9]\d{{0,2}}(\{0}\d{{3}})+(\{1}\d*)?"
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_PLAIN = re.compile(r"[+-]?\d+(\.\d+)?([eE][+-]?\d+)?", re.A)
_BRACKETED_UNIT = re.compile(r"[(\[] ?((?:[^\W\d]|%|1/)[^\[\]]*?) ?[)\]]")
# One digit above the line, so that a range such as 100/200 is no fraction.
_FRACTION = re.compile(
    r"(?:([1-9]) ?/|1 ?:|1 in|1 op) ?(\d[\d.,'’ ]*?)(?: ?(?:/|per |a )?(?:years?|yrs?|jaar|jr))?",
    re.A | re.I,
)
_STATION = re.compile(r"\d+ ?\+ ?\d[\d.,]*")
_SECOND_NUMBER = re.compile(r"[-+/:] ?\d")  # where a unit would stand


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
    plain = token.replace(",", ".").lower().replace("d", "e")
    try:
        return float(plain)
    except ValueError:
        raise InputError(f"{token[:60]!r} is not a number") from None


def _fraction(text: str) -> float | None:
    """The probability in text such as "1/3000", "2/3", "1:3000" or "1 in 3,000 per year"."""
    if not (found := _FRACTION.fullmatch(" ".join(text.split()))):
        return None
    numerator, digits = int(found[1] or 1), re.sub("[ '’]", "", found[2])
    # Nobody writes 3 as 3.000 here, but 1.250 may be meant either way.
    denominator = _number(re.sub(r"[.,](?=000)", "", digits), None)
    if not numerator <= denominator < math.inf:
        raise InputError(f"{text!r} is no probability; write it as 1/3000")
    return numerator / denominator


def number_and_unit(value: object, decimal: str | None = ".") -> tuple[float, str] | None:
    """The number as it is written and the text after it, or None where there is no number."""
    if isinstance(value, int | float) and not isinstance(value, bool):
        if isinstance(value, int) and abs(value) > sys.float_info.max:
            raise InputError("the number is too large")
        return float(value), ""
    if not isinstance(value, str):
        return None
    if decimal == "." and _PLAIN.fullmatch(value):
        return float(value), ""
    if not (found := _split(value)):
        return None
    bracketed = _BRACKETED_UNIT.fullmatch(found[2])
    return _number(found[1], decimal), bracketed[1] if bracketed else found[2]


def _not_one_number(text: str, unit: str) -> str:
    if _STATION.fullmatch(text):  # 12+40 is in feet, and 12+400 in metres
        return f"{text!r} looks like a station; write it as one number, as 12400 for 12+400 in m"
    advice = f"write one number, in {unit} or with its unit" if unit else "write 0.003 or 1/300"
    return f"{text!r} looks like a range, a sum or a fraction that is not read; {advice}"


def quantity(
    value: object, unit: str, *, header_unit: str = "", decimal: str | None = "."
) -> float:
    """A finite number in `unit`. Text may carry its own unit, which wins over the header's."""
    if not unit and isinstance(value, str) and (probability := _fraction(value)):
        return probability
    if not (written := number_and_unit(value, decimal)):
        example = f'a number, or text such as "2.5 {unit}"' if unit else "a number"
        raise InputError(f"{str(value)[:60]!r} is not a number; write {example}")
    number, own = written
    if _SECOND_NUMBER.match(own):
        raise InputError(_not_one_number(str(value).strip()[:60], unit))
    if own and unit == "m" and not without_datum(own):  # "250 NAP" under a header in cm
        own = ""
    number *= unit_factor(own or header_unit, unit)
    if not math.isfinite(number):
        raise InputError(f"{value!r} is not a finite number")
    # Rounding off the conversion's last digits makes "0.25 mm" the very same number as 0.00025.
    return float(f"{number:.15g}")
