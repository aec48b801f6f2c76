"""A date or a time of day in one cell, as agencies and spreadsheets write it.

Written by hand: dateutil and pandas guess the order of day and month, where we must know it.
"""

import datetime
import re
from typing import Any, NamedTuple

_MONTHS = (  # how their English, Dutch, German and French names start
    "jan|feb fév fev|mar mrt maa mär|apr avr|may mei mai|jun juin|jul juil|aug aoû|sep|oct okt|nov|"
    "dec dez déc"
)
_CLOCK = r"(\d\d?):(\d\d)(?::(\d\d))?(?:\.\d+)?\s*([ap]m)?"
_OFFSET = re.compile(r":\d\d(?:\.\d+)?\s*(?:utc|gmt)?([+-])(\d\d?):?(\d\d)?$")
_DURATION = re.compile(r"(\d{1,6}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?")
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
    """The number of a month, from its digits or its name in lower case; 0 for anything else."""
    if text.isdecimal():
        return int(text) if len(text) <= 2 else 0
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
    """The date in a cell, with any time of day; None if it holds none."""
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


def looks_like_date(cell: Any) -> bool:
    """Whether the cell is a date with its day, which no number such as 2410.10 or 19950131 is."""
    return len(re.findall(r"[^\W_]+", plain_text(cell))) >= 3 and written_date(cell) is not None


def utc_offset(cell: Any) -> int:
    """The seconds by which a time such as 12:00+01:00 is ahead of UTC; 0 if it does not say."""
    if not (found := _OFFSET.search(plain_text(cell))):
        return 0
    return (-1 if found[1] == "-" else 1) * _seconds(found[2], found[3], "")


def seconds_of_duration(cell: Any) -> float | None:
    """The seconds in hours and minutes such as 36:00, as text or as a spreadsheet keeps them."""
    if isinstance(cell, datetime.datetime) and cell.year == 1900:  # over a day, in a clock's format
        cell -= datetime.datetime(1899, 12, 31)
    if isinstance(cell, datetime.timedelta):
        return cell.total_seconds()
    if found := _DURATION.fullmatch(str(cell)):
        return 3600 * int(found[1]) + 60 * int(found[2]) + float(found[3] or 0)
    return None


def seconds_of_clock(cell: Any) -> int | None:
    """The seconds since midnight in a time of day, which may go on with pm or a time zone."""
    if (seconds := seconds_of_duration(cell)) is not None:
        return round(seconds)
    found = re.match(_CLOCK, plain_text(cell))
    return _seconds(*found.groups("")) if found else None
