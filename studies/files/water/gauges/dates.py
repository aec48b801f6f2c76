"""The moment of each reading, from a column of dates or from columns of their parts."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ....errors import StudyError
from ...phrases import and_more, listed, option
from ...tables.read import Row, Table
from ...written_dates import month_number, plain_text, seconds_of_clock, written_date
from .column_names import may_be_date, words_of

_PARTS = {
    "year": "year years yr yyyy jaar jahr annee année wateryear wy hydrologicalyear season winter",
    "month": "month mon mm mo maand monat mois",
    "day": "day dd dy dag tag jour",
    "day_of_year": "doy dayofyear yday",
    "hour": "hour hr hh uur stunde",
    "minute": "minute minuut",
}
_CLOCKS = ("time", "tijd", "waarnemingtijd", "uhrzeit", "zeit", "heure")
_YEAR = re.compile(r"(\d{4})(\.0|[/-]\d{2}|[/-]\d{4})?")


@dataclass(frozen=True)
class Moments:
    columns: tuple[str, ...]
    times: np.ndarray | None  # datetime64; None where the file gives only years
    years: np.ndarray | None  # from a column of years
    order: str = ""  # of day and month, where the dates end with the year
    order_is_known: bool = True


def _part(table: Table, part: str) -> str | None:
    found = [name for name in table.units if "".join(words_of(name)) in _PARTS[part].split()]
    return max(found, key=len, default=None)  # water_year rather than year


def is_part_of_date(name: str) -> bool:
    return name in _CLOCKS or "".join(words_of(name)) in " ".join(_PARTS.values()).split()


def has_moment(names: list[str]) -> bool:
    return any(may_be_date(n) or "".join(words_of(n)) in _PARTS["year"].split() for n in names)


def _refuse(table: Table, rows: Sequence[Row], column: str, fix: str) -> None:
    if rows:
        raise StudyError(
            f"{table.place(rows[0], column)}: {str(rows[0].cells.get(column, ''))!r} is unclear; "
            f"{fix}{and_more([row.line for row in rows])}"
        )


def _whole_numbers(table: Table, rows: list[Row], column: str, part: str) -> np.ndarray:
    def read(text: str) -> int:
        if part == "year":
            return int(found[1]) if (found := _YEAR.fullmatch(text)) else -1
        if part == "month":
            return month_number(text) or -1
        return int(text) if re.fullmatch("[0-9]{1,4}", text) else -1

    numbers = np.array([read(plain_text(row.cells.get(column, ""))) for row in rows])
    fix = "write years as 1995" if part == "year" else f"write the {part} as a whole number"
    _refuse(table, [rows[i] for i in np.flatnonzero(numbers < 0)], column, fix)
    return numbers


def _days(table: Table, rows: list[Row], column: str, *parts: np.ndarray) -> np.ndarray:
    year, month, day = parts
    months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + (day - 1)
    wrong = (month < 1) | (month > 12) | (days.astype("datetime64[M]") != months)
    _refuse(table, [rows[i] for i in np.flatnonzero(wrong)], column, "there is no such date")
    return days.astype("datetime64[s]")


def _clock(table: Table, rows: list[Row], used: str) -> tuple[tuple[str, ...], np.ndarray]:
    """The time of day, from a column of its own."""
    for name in table.units:
        if name in _CLOCKS and name != used:
            clocks = [seconds_of_clock(row.cells.get(name, "")) for row in rows]
            if any(clock is not None for clock in clocks):
                return (name,), np.array([clock or 0 for clock in clocks])
    columns, seconds = [], np.zeros(len(rows), int)
    for part, size in (("hour", 3600), ("minute", 60)):
        column = _part(table, part)
        if column and all(plain_text(row.cells.get(column, "")).isdigit() for row in rows):
            columns.append(column)
            seconds += size * _whole_numbers(table, rows, column, part)
    return tuple(columns), np.where(seconds.max() <= 86400, seconds, 0)


def _from_dates(table: Table, rows: list[Row], column: str, day_first: bool) -> Moments:
    dates = [written_date(row.cells.get(column, "")) for row in rows]
    unclear = [row for row, date in zip(rows, dates, strict=True) if not date]
    _refuse(table, unclear, column, "write dates as 1995-01-31")
    year, month, day, seconds, either = np.array(dates).T
    either, order, known = either.astype(bool), "", True
    if either.any():
        first, second = day[either], month[either]
        if first.max() > 12 and second.max() > 12:
            one, other = (rows[np.argmax(either & (each > 12))] for each in (day, month))
            raise StudyError(
                f"{table.place(one, column)}: has the day first, but line {other.line} has the "
                "month first; write dates as 1995-01-31"
            )
        known = bool(day_first or max(first.max(), second.max()) > 12)
        # A monthly series has all twelve months, and always the same day.
        monthly = not known and np.ptp(second) == 0 and len(set(first)) == 12
        order = "month first" if second.max() > 12 or monthly else "day first"
        if order == "month first":
            day, month = np.where(either, month, day), np.where(either, day, month)
    clock: tuple[str, ...] = ()
    if not seconds.any():
        clock, seconds = _clock(table, rows, column)
    times = _days(table, rows, column, year, month, day) + seconds
    return Moments((column, *clock), times, None, order, known)


def _from_parts(table: Table, rows: list[Row], column: str) -> Moments:
    years = _whole_numbers(table, rows, column, "year")
    ones, month, day = np.ones_like(years), _part(table, "month"), _part(table, "day")
    if not month and (count := _part(table, "day_of_year")):
        days = _whole_numbers(table, rows, count, "day") - 1
        start = _days(table, rows, column, years, ones, ones)
        return Moments((column, count), start + 86400 * days, None)
    if not month or "".join(words_of(column)) in ("wateryear", "wy", "hydrologicalyear"):
        return Moments((column,), None, years)
    months = _whole_numbers(table, rows, month, "month")
    days = _whole_numbers(table, rows, day, "day") if day else ones
    clock, seconds = _clock(table, rows, "")
    times = _days(table, rows, day or month, years, months, days) + seconds
    return Moments((column, month, *([day] if day else []), *clock), times, None)


def _mostly(rows: list[Row], column: str, test: Callable[[str], object]) -> bool:
    sample = rows[:: len(rows) // 50 + 1]
    return 2 * sum(bool(test(plain_text(row.cells.get(column, "")))) for row in sample) > len(
        sample
    )


def read_moments(table: Table, rows: list[Row], named: str | None, day_first: bool) -> Moments:
    year = _part(table, "year")
    if named:
        if named == year or _mostly(rows, named, re.compile(r"\d{4}(/\d+)?").fullmatch):
            return _from_parts(table, rows, named)
        return _from_dates(table, rows, named, day_first)
    candidates = [name for name in table.units if may_be_date(name) and name != year]
    dated = [name for name in candidates if _mostly(rows, name, written_date)]
    if not dated:
        years = (name for name in candidates if _mostly(rows, name, _YEAR.fullmatch))
        if year := year or next(years, None):
            return _from_parts(table, rows, year)
        if not candidates:
            raise StudyError(f"{table.place()}: name the dates with {option('date_column')}")
        return _from_dates(table, rows, candidates[0], day_first)  # says what is wrong with them
    if year and not all(name in row.cells for name in dated for row in rows):
        return _from_parts(table, rows, year)
    found = [_from_dates(table, rows, name, day_first) for name in dated]
    times = np.array([each.times for each in found])
    if np.ptp(times, axis=0).max() > np.timedelta64(1, "D"):
        raise StudyError(
            f"{table.place()}: the columns {listed(dated)} hold different dates; name the one of "
            f"the readings with {option('date_column')}"
        )
    best = max(found, key=lambda each: (len(np.unique(np.array(each.times))), each.columns))
    if not year:
        return best
    labels = _whole_numbers(table, rows, year, "year")
    return Moments((*best.columns, year), best.times, labels, best.order, best.order_is_known)
