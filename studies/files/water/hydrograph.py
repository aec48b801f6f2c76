"""The water level through one flood, from a table of time and level."""

import datetime
import re
from pathlib import Path

import numpy as np

from ...errors import StudyError
from ..sources import Sources
from ..tables.noted_units import with_noted_units
from ..tables.read import Row, Table, read_table
from ..tables.rows import read_each
from .gauges.outliers import doubts_of_flood
from .gauges.readings import read_levels
from .gauges.unit_and_datum import level_unit

_LEVELS = ("level", "water_level")
_CLOCK = re.compile(r"(\d+):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?")


def _is_header(names: list[str]) -> bool:
    return "time" in names and any(name in _LEVELS for name in names)


def _seconds(table: Table, row: Row) -> float:
    cell = row.cells.get("time", "")
    if isinstance(cell, str) and cell[4:5] == "-":
        cell = datetime.datetime.fromisoformat(cell)
    if isinstance(cell, datetime.datetime) and cell.year == 1900:  # over a day, in a clock's format
        cell -= datetime.datetime(1899, 12, 31)
    if isinstance(cell, datetime.timedelta):
        return cell.total_seconds()
    if (clock := _CLOCK.fullmatch(str(cell))) and not table.units["time"].startswith(("m", "s")):
        return 3600 * int(clock[1]) + 60 * int(clock[2]) + float(clock[3] or 0)
    if isinstance(cell, datetime.datetime):
        return cell.replace(tzinfo=cell.tzinfo or datetime.UTC).timestamp()
    if not table.units["time"] and not str(cell)[-1:].isalpha():
        raise StudyError(
            f"{table.place(column='time')}: give its unit, as in 'time [h]', or write moments as "
            "1995-01-31 12:00"
        )
    return table.number(row, "time", "s")


def read_hydrograph(
    sources: Sources, path: Path, sheet: str | None
) -> tuple[tuple[float, ...], tuple[float, ...]]:
    """Seconds from its start, and levels in metres."""
    table = read_table(sources, path, _is_header, "the columns time and level", sheet=sheet)
    columns = [name for name in table.units if name in _LEVELS]
    if len(columns) > 1:
        raise StudyError(f"{table.place()}: has both {' and '.join(columns)}; keep one")
    table = with_noted_units(sources, path, table, {"time": "s"})
    unit = level_unit(table, table.rows, columns[0], None)
    readings = read_levels(table, table.rows, columns[0], unit, None, advice="correct or clear it")
    times = read_each(table, readings.rows, "time", lambda row: _seconds(table, row))
    levels = readings.levels.round(12)
    if len(times) < 2:
        raise StudyError(f"{table.label}: a flood needs two or more rows")
    if (backwards := np.diff(times) <= 0).any():
        row = readings.rows[backwards.argmax() + 1]
        raise StudyError(f"{table.place(row, 'time')}: is not after the row before; sort the rows")
    spikes = doubts_of_flood(table, columns[0], readings)
    sources.warn_of(path, [*unit.findings, *readings.findings, *spikes])
    days = (times[-1] - times[0]) / 86_400
    sources.understood(path, f"A flood of {days:.3g} days that peaks at {levels.max():.4g} m.")
    return tuple(times - times[0]), tuple(levels)
