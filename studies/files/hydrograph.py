"""The water level through one flood, from a table of time and level."""

import datetime
from pathlib import Path

import numpy as np

from ..errors import Problems, StudyError
from .sources import Sources
from .tables import Row, Table, read_table

_LEVELS = ("level", "water_level")


def _is_header(names: list[str]) -> bool:
    return "time" in names and any(name in _LEVELS for name in names)


def _seconds(table: Table, row: Row) -> float:
    cell = row.cells.get("time", "")
    if isinstance(cell, str) and cell[4:5] == "-":
        cell = datetime.datetime.fromisoformat(cell)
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
    problems, moments = Problems(), []
    for row in table.rows:
        with problems.at(table.place(row)):
            moments.append((_seconds(table, row), table.number(row, columns[0], "m")))
    problems.raise_if_any()
    times, levels = np.array(moments).T
    if len(times) < 2:
        raise StudyError(f"{table.label}: a flood needs two or more rows")
    if (backwards := np.diff(times) <= 0).any():
        row = table.rows[backwards.argmax() + 1]
        raise StudyError(f"{table.place(row, 'time')}: is not after the row before; sort the rows")
    days = (times[-1] - times[0]) / 86_400
    sources.understood(path, f"A flood of {days:.3g} days that peaks at {levels.max():.4g} m.")
    return tuple(times - times[0]), tuple(levels)
