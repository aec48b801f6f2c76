"""A date or a time of day in one cell, as agencies and spreadsheets write it."""

import re
from typing import Any, NamedTuple

_MONTHS = (  # how their English, Dutch, German and French names start
    "jan|feb fév fev|mar mrt maa mär|apr avr|may mei mai|jun juin|jul juil|aug aoû|sep|oct okt|nov|"
    "dec dez déc"
)
_CLOCK = r"(\d\d?):(\d\d)(?::(\d\d))?(?:\.\d+)?\s*([ap]m)?"
_AFTER = rf"(?:[t\s,_]+{_CLOCK}.*|[t\s]+(\d\d?)|z|[+-]\d\d:\d\d)?"
_MONTH = r"(\d\d?|[^\W\d_]{3,9})"
_YEAR_FIRST = re.compile(rf"(\d{{4}})[-/. ]{_MONTH}(?:[-/. ](\d\d?){_AFTER})?")
_YEAR_LAST = re.compile(rf"{_MONTH}[-/. ]+{_MONTH}[-/., ]+(\d{{4}}){_AFTER}")
_COMPACT = re.compile(r"(\d{4})(\d\d)(\d\d)[t ]?(\d\d)?:?(\d\d)?:?(\d\d)?z?")


class _Written(NamedTuple):
    year: int
    month: int
    day: int
    seconds: int = 0
    either_order: bool = False  # then `day` is the first number and `month` the second


def month_number(text: str) -> int:
    if text.isdigit():
        return int(text)
    names = enumerate(_MONTHS.split("|"), 1)
    return next((number for number, starts in names if text.startswith(tuple(starts.split()))), 0)


def _seconds(hour: str, minute: str, second: str, half: str = "", bare_hour: str = "") -> int:
    hours = int(hour or bare_hour or 0)
    if half:
        hours = hours % 12 + 12 * (half == "pm")
    return 3600 * hours + 60 * int(minute or 0) + int(second or 0)


def plain_text(cell: Any) -> str:
    is_whole = isinstance(cell, float) and cell.is_integer()
    return str(int(cell) if is_whole else cell).casefold()


def written_date(cell: Any) -> _Written | None:
    text = plain_text(cell)
    if found := _YEAR_FIRST.fullmatch(text):
        year, month, day, *clock = found.groups("")
        return _Written(int(year), month_number(month), int(day or 1), _seconds(*clock))
    if found := _COMPACT.fullmatch(text):
        year, month, day, *clock = found.groups("")
        return _Written(int(year), int(month), int(day), _seconds(*clock))
    if found := _YEAR_LAST.fullmatch(text):
        first, second, year, *clock = found.groups("")
        day, month = (first, second) if first.isdigit() else (second, first)
        if day.isdigit():
            numeric = first.isdigit() and second.isdigit()
            return _Written(int(year), month_number(month), int(day), _seconds(*clock), numeric)
    return None


def seconds_of_clock(cell: Any) -> int | None:
    found = re.match(_CLOCK, plain_text(cell))
    return _seconds(*found.groups("")) if found else None
