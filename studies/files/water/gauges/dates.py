"""The moment of each reading, from a column of dates or from columns of their parts."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from ....errors import StudyError
from ...phrases import and_more, listed, option
from ...tables.read import Row, Table
from ...written_dates import (
    looks_like_date,
    month_number,
    plain_text,
    seconds_of_clock,
    seconds_of_duration,
    utc_offset,
    written_date,
)
from .column_names import may_be_date, words_of

_PARTS = {
    "year": "year years yr yyyy jaar jahr annee année wateryear wy hydrologicalyear season winter",
    "month": "month mon mm mo maand monat mois",
    "day": "day dd dy dag tag jour",
    "day_of_year": "doy dayofyear yday",
    "hour": "hour hr hh uur stunde",
    "minute": "minute minuut",
}
DAY = 86_400  # seconds
CLOCKS = ("time", "tijd", "waarnemingtijd", "uhrzeit", "zeit", "heure")
_SAMPLED = 50  # rows, which tell what a column holds
Order = Literal["day first", "month first", ""]
_CLOCK = re.compile(r"\d\d?:")
_YEAR = re.compile(r"(\d{4})(\.0|[/-]\d{2}|[/-]\d{4})?")


@dataclass(frozen=True)
class Moments:
    """When each row was read, and the columns that say so."""

    columns: tuple[str, ...]
    times: np.ndarray | None  # datetime64; None where the file gives only years
    years: np.ndarray | None  # from a column of years
    order: str = ""  # of day and month, where the dates end with the year
    order_is_known: bool = True
    offsets: np.ndarray | int = 0  # the seconds by which `times` are ahead of UTC, where stated


def _part(table: Table, part: str) -> str | None:
    found = [name for name in table.units if "".join(words_of(name)) in _PARTS[part].split()]
    return max(found, key=len, default=None)  # water_year rather than year


def is_part_of_date(name: str) -> bool:
    return name in CLOCKS or "".join(words_of(name)) in " ".join(_PARTS.values()).split()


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


def _clock(
    table: Table, rows: list[Row], used: str, whole_clock: bool
) -> tuple[tuple[str, ...], np.ndarray]:
    """The columns that give the time of day, and its seconds."""
    for name in sorted(table.units, key=lambda name: name not in CLOCKS):
        if name == used or not (may_be_date(name) or is_part_of_date(name)):
            continue
        if name not in CLOCKS and not _mostly(rows, name, _CLOCK.match):
            continue
        clocks = [seconds_of_clock(row.cells.get(name, "")) for row in rows]
        if any(clock is not None for clock in clocks):
            unclear = [r for r, c in zip(rows, clocks, strict=True) if c is None or c > DAY]
            _refuse(table, unclear if whole_clock else [], name, "write times of day as 06:00")
            return (name,), np.array([clock or 0 for clock in clocks])
    columns, seconds = [], np.zeros(len(rows), int)
    for part, size in (("hour", 3600), ("minute", 60)):
        if not (column := _part(table, part)):
            continue
        if whole_clock or all(plain_text(row.cells.get(column, "")).isdigit() for row in rows):
            columns.append(column)
            seconds += size * _whole_numbers(table, rows, column, part)
    if whole_clock and (late := np.flatnonzero(seconds > DAY)).size:
        _refuse(table, [rows[i] for i in late], columns[0], "write times of day as 06:00")
    return tuple(columns), np.where(seconds.max() <= DAY, seconds, 0)


def _offsets(rows: list[Row], columns: Sequence[str]) -> np.ndarray:
    return np.array([sum(utc_offset(row.cells.get(name, "")) for name in columns) for row in rows])


def _from_dates(
    table: Table, rows: list[Row], column: str, usual: Order, whole_clock: bool
) -> Moments:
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
        shown = "day first" if first.max() > 12 else "month first" if second.max() > 12 else ""
        # A monthly series has all twelve months, and always the same day.
        is_monthly = np.ptp(second) == 0 and len(set(first)) == 12
        known = bool(shown or usual)
        order = shown or usual or ("month first" if is_monthly else "day first")
        if order == "month first":
            day, month = np.where(either, month, day), np.where(either, day, month)
    clock: tuple[str, ...] = ()
    if not seconds.any():
        clock, seconds = _clock(table, rows, column, whole_clock)
    times = _days(table, rows, column, year, month, day) + seconds
    offsets = _offsets(rows, (column, *clock)) if whole_clock else 0
    return Moments((column, *clock), times, None, order, known, offsets)


def _from_parts(table: Table, rows: list[Row], column: str, whole_clock: bool) -> Moments:
    years = _whole_numbers(table, rows, column, "year")
    ones, month, day = np.ones_like(years), _part(table, "month"), _part(table, "day")
    if not month and (count := _part(table, "day_of_year")):
        days = _whole_numbers(table, rows, count, "day") - 1
        start = _days(table, rows, column, years, ones, ones)
        clock, seconds = _clock(table, rows, "", whole_clock)
        return Moments((column, count, *clock), start + DAY * days + seconds, None)
    if not month or "".join(words_of(column)) in ("wateryear", "wy", "hydrologicalyear"):
        return Moments((column,), None, years)
    months = _whole_numbers(table, rows, month, "month")
    days = _whole_numbers(table, rows, day, "day") if day else ones
    clock, seconds = _clock(table, rows, "", whole_clock)
    times = _days(table, rows, day or month, years, months, days) + seconds
    return Moments((column, month, *([day] if day else []), *clock), times, None)


def _sample(rows: list[Row]) -> list[Row]:
    return rows[:: len(rows) // _SAMPLED + 1]


def _mostly(rows: list[Row], column: str, test: Callable[[str], object]) -> bool:
    passes = [bool(test(plain_text(row.cells.get(column, "")))) for row in _sample(rows)]
    return 2 * sum(passes) > len(passes)


def holds_dates(rows: list[Row], column: str) -> bool:
    """Whether a column of any name holds dates. A spreadsheet's 36:00 in 1900 is none."""
    sample = [row.cells.get(column, "") for row in _sample(rows)]
    is_date = written_date if may_be_date(column) else looks_like_date
    dates = [cell for cell in sample if is_date(cell) and seconds_of_duration(cell) is None]
    return 2 * len(dates) > len(sample)


def read_moments(
    table: Table, rows: list[Row], named: str | None, usual: Order, *, whole_clock: bool = False
) -> Moments:
    """The moments of these rows, from the column `named` or else from those that hold dates.

    `usual` is the order of day and month where no date shows it. With `whole_clock` every time of
    day must be readable, as a flood needs; annual maxima do without.
    """
    year = _part(table, "year")
    if named:
        if named == year or _mostly(rows, named, re.compile(r"\d{4}(/\d+)?").fullmatch):
            return _from_parts(table, rows, named, whole_clock)
        return _from_dates(table, rows, named, usual, whole_clock)
    candidates = [name for name in table.units if may_be_date(name) and name != year]
    dated = [name for name in candidates if _mostly(rows, name, written_date)]
    # Unless only a clock is named as such, a column such as last_modified is no stand-in.
    if not dated and not year and all(_mostly(rows, name, _CLOCK.match) for name in candidates):
        dated = [name for name in table.units if holds_dates(rows, name)]
    if not dated:
        years = (name for name in candidates if _mostly(rows, name, _YEAR.fullmatch))
        if year := year or next(years, None):
            return _from_parts(table, rows, year, whole_clock)
        if not candidates:
            raise StudyError(f"{table.place()}: has no dates; {_advice(whole_clock)}")
        dated = candidates[:1]  # so that the error says what is wrong with them
    elif year and not all(name in row.cells for name in dated for row in rows):
        return _from_parts(table, rows, year, whole_clock)
    found = [_from_dates(table, rows, name, usual, whole_clock) for name in dated]
    times = np.array([each.times for each in found])
    if np.ptp(times, axis=0).max() > np.timedelta64(1, "D"):
        raise StudyError(
            f"{table.place()}: the columns {listed(dated)} hold different dates; "
            f"{_advice(whole_clock)}"
        )
    best = max(found, key=lambda each: (len(np.unique(np.array(each.times))), each.columns))
    if not year:
        return best
    labels = _whole_numbers(table, rows, year, "year")
    return replace(best, columns=(*best.columns, year), years=labels)


def _advice(is_flood: bool) -> str:
    if is_flood:
        return "give one column of moments, or the time since the start as 'time [h]'"
    return f"name the column with the dates of the readings with {option('date_column')}"
