"""The times of a flood's readings: dates, read as a gauge's are, or the time since its start."""

import re
from typing import NamedTuple

import numpy as np

from ...errors import StudyError
from ..phrases import listed
from ..tables.read import Row, Table
from ..tables.rows import read_each
from ..units import is_common_unit
from ..written_dates import looks_like_date, seconds_of_duration
from .gauges.column_names import may_be_date
from .gauges.dates import CLOCKS, DAY, Moments, holds_dates, is_part_of_date, read_moments

_DATE_OR_CLOCK = re.compile(r"\d{4}-\d\d-\d\d|\d:\d\d")


class FloodTimes(NamedTuple):
    """When each reading of a flood was taken, and the columns that say so."""

    seconds: np.ndarray  # from any origin
    columns: tuple[str, ...]
    order: str = ""  # of day and month, where no date shows it


def names_time(column: str) -> bool:
    return may_be_date(column) or is_part_of_date(column)


def _elapsed(table: Table, rows: list[Row], column: str) -> np.ndarray:
    """Seconds, from numbers with a unit or from hours and minutes such as 36:00."""
    unit = table.units[column]

    def seconds(row: Row) -> float:
        cell = row.cells.get(column, "")
        on_clock = seconds_of_duration(cell)
        # Under "time [min]", 1:30 would be minutes and seconds.
        if on_clock is not None and not (isinstance(cell, str) and unit.startswith(("m", "s"))):
            return on_clock
        if not unit and not str(cell)[-1:].isalpha():
            raise StudyError(
                f"{table.place(column=column)}: give its unit, as in 'time [h]', or write moments "
                "as 1995-01-31 12:00"
            )
        return table.number(row, column, "s")

    return read_each(table, rows, column, seconds)


def _seconds(moments: Moments) -> np.ndarray:
    assert moments.times is not None
    return moments.times.astype(np.int64).astype(float) - moments.offsets


def _dated(table: Table, rows: list[Row], day_first: bool) -> FloodTimes:
    moments = read_moments(table, rows, None, "day first" if day_first else "", whole_clock=True)
    if moments.times is None:
        raise StudyError(f"{table.place()}: gives only years; write moments as 1995-01-31 12:00")
    if moments.order_is_known:
        return FloodTimes(_seconds(moments), moments.columns)
    # In the wrong order, each day of the flood would last a month.
    other = read_moments(table, rows, None, "month first", whole_clock=True)
    shorter = min(moments, other, key=lambda each: np.ptp(_seconds(each)))
    return FloodTimes(_seconds(shorter), shorter.columns, shorter.order)


def _holds_moments(table: Table, rows: list[Row], column: str) -> bool:
    """Whether the column holds dates. Under a unit, 1200.5 is a number and no month of 1200."""
    is_number = is_common_unit(table.units[column]) and not any(
        looks_like_date(row.cells.get(column, "")) for row in rows
    )
    return holds_dates(rows, column) and not is_number


def _is_time_of_day(rows: list[Row], column: str) -> bool:
    """Whether the column holds hours and minutes, and none beyond 24:00."""
    on_clock = [seconds_of_duration(row.cells.get(column, "")) for row in rows]
    is_clock = any(_DATE_OR_CLOCK.search(str(row.cells.get(column))) for row in rows)
    return is_clock and all((seconds or 0) <= DAY for seconds in on_clock)


def read_flood_times(table: Table, rows: list[Row], day_first: bool) -> FloodTimes:
    """The times of these rows.

    A column `time` may hold moments, the time of day beside a date, or the time elapsed.
    """
    clock = next((name for name in CLOCKS if name in table.units), None)
    if clock is None or _holds_moments(table, rows, clock):
        return _dated(table, rows, day_first)
    others = [
        name
        for name in table.units
        if name != clock and (names_time(name) or holds_dates(rows, name))
        if any(name in row.cells for row in rows)
    ]
    if others and _is_time_of_day(rows, clock):
        return _dated(table, rows, day_first)
    elapsed = _elapsed(table, rows, clock)
    changing = [name for name in others if len({row.cells.get(name) for row in rows}) > 1]
    if any(holds_dates(rows, name) for name in changing):
        dated = _dated(table.without(clock), rows, day_first).seconds
        # Dates without a time of day lag by up to a day. Up to 24 h, `time` may be that hour.
        has_hours = bool(np.any(dated % DAY))
        fits = np.ptp(elapsed - dated) < DAY and (has_hours or elapsed.max() > DAY)
    else:
        fits = not changing or elapsed.max() > DAY
    if not fits:
        raise StudyError(
            f"{table.place(column=clock)}: it is unclear how this goes with {listed(changing)}. "
            "Write a time of day as 06:00 beside a date, or keep only the time since the start"
        )
    return FloodTimes(elapsed, (clock,))
