"""The water level through one flood, from a table of time and level."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np

from ...errors import StudyError
from ...findings import finding
from ..phrases import listed
from ..sources import Sources
from ..tables.noted_units import with_noted_units
from ..tables.read import read_table
from .agencies.formats import as_published
from .flood_times import names_time, read_flood_times
from .gauges.column_names import Likeness, likeness
from .gauges.dates import DAY
from .gauges.gauge_table import Choices
from .gauges.outliers import doubts_of_flood
from .gauges.quantity import one_quantity
from .gauges.readings import read_levels
from .gauges.unit_and_datum import level_unit

_LEVELS = ("level", "water_level")


def _level_columns(units: Mapping[str, str]) -> list[str]:
    """The columns that are likeliest to hold the levels: by our names, or else as in a gauge's."""
    kinds = {name: likeness(name, unit) for name, unit in units.items() if not names_time(name)}
    best = max([Likeness.POSSIBLE, *kinds.values()])
    ours = [name for name in units if name in _LEVELS]
    return ours or [name for name, kind in kinds.items() if kind == best]


def _is_header(names: list[str]) -> bool:
    return any(map(names_time, names)) and bool(_level_columns(dict.fromkeys(names, "")))


def read_hydrograph(
    sources: Sources, path: Path, sheet: str | None
) -> tuple[tuple[float, ...], tuple[float, ...]]:
    """Seconds from its start, and levels in metres."""
    expected, known = "the columns time and level", ("time", "date", *_LEVELS, "unit")
    table = read_table(sources, path, _is_header, expected, sheet=sheet, known=known, ignores=False)
    if not (columns := _level_columns(table.units)):
        raise StudyError(f"{table.place()}: no column holds water levels; name that one level")
    level, *rivals = columns
    if rivals:
        raise StudyError(f"{table.place()}: has both {level} and {rivals[0]}; keep one")
    gauge = as_published(with_noted_units(sources, path, table, {"time": "s"}), Choices(level))
    table = gauge.table
    rows, _ = one_quantity(table, table.rows)
    unit = level_unit(table, rows, level, None)
    readings = read_levels(table, rows, level, unit, None, advice="correct or clear it")
    if len(readings.rows) < 2:
        raise StudyError(f"{table.label}: a flood needs two or more rows")
    times = read_flood_times(table, readings.rows, gauge.day_first)
    seconds, levels = times.seconds - times.seconds[0], readings.levels.round(12)
    if (backwards := np.diff(seconds) <= 0).any():
        place = table.place(readings.rows[backwards.argmax() + 1], times.columns[0])
        raise StudyError(f"{place}: is not after the row before; sort the rows")
    spikes = doubts_of_flood(table, level, readings)
    sources.warn_of(path, [*unit.findings, *readings.findings, *spikes])
    if gauge.unstated_unit and not unit.unit and not unit.column:
        sources.warn_of(path, [finding("flood-unit-unstated", detail=gauge.unstated_unit)])
    order = f" ({times.order}, as the flood would otherwise last months)" if times.order else ""
    sources.understood(path, f"Times from {listed(times.columns)}{order}.")
    if level not in _LEVELS:
        sources.understood(path, f"Levels from {level}.")
    sources.understood(
        path, f"A flood of {seconds[-1] / DAY:.3g} days that peaks at {levels.max():.4g} m."
    )
    return tuple(seconds), tuple(levels)
