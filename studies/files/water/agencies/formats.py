"""The formats of measured water levels, and which of them a file has."""

from functools import partial
from pathlib import Path

from ... import limits
from ...phrases import option
from ...sources import Sources
from ...tables.read import Table, find_table, is_workbook, no_header
from ..gauges.column_names import Likeness, likeness
from ..gauges.dates import has_moment
from ..gauges.gauge_table import Choices, GaugeTable
from . import dino, environment_agency, noaa, nrfa, usgs, waterinfo

# Each has `recognises(names)` for a header, and `read(table, choices)`.
_AGENCIES = (usgs, waterinfo, noaa, nrfa, environment_agency, dino)
_OUR_NAMES = (
    "date",
    "time",
    "year",
    "month",
    "day",
    "level",
    "water_level",
    "station",
    "unit",
    "datum",
)


def _is_published(names: list[str]) -> bool:
    return any(agency.recognises(names) for agency in _AGENCIES)


def _table(sources: Sources, path: Path, sheet: str | None, named: set[str]) -> Table | None:
    """The gauge's table. `named` are the columns that the user's options name."""

    def is_dated(names: list[str]) -> bool:
        return len(names) > 1 and (has_moment(names) or bool(named & set(names)))

    def has_levels(names: list[str]) -> bool:
        """The stricter test, since a line such as "date, 2025-01-31" may stand above the header."""
        is_level = (name in named or likeness(name) >= Likeness.POSSIBLE for name in names)
        return _is_published(names) or (is_dated(names) and any(is_level))

    def needs_no_names(names: list[str]) -> bool:
        return _is_published(names) or (bool(named) and named <= set(names) and has_levels(names))

    find = partial(
        find_table,
        sources,
        path,
        sheet=sheet,
        ignores=False,
        ragged=usgs.recognises,
        most_rows=limits.SERIES_ROWS,
    )
    # What [columns] says of other tables must not hide an agency's format or a chosen column.
    if sources.own_headers.entries and (table := find(needs_no_names, known=())):
        return table
    return find(has_levels, is_dated, known=_OUR_NAMES)


def as_published(table: Table, choices: Choices) -> GaugeTable:
    """The table with what its agency's format says about it, if it has such a format."""
    for agency in _AGENCIES:
        if agency.recognises(list(table.units)):
            return agency.read(table, choices)
    return GaugeTable(table)


def read_gauge_table(
    sources: Sources, path: Path, sheet: str | None, date_column: str | None, choices: Choices
) -> GaugeTable:
    """The table of a gauge's file, in an agency's format or in none."""
    is_text = not is_workbook(sources, path) and not sheet
    if is_text and (gauge := nrfa.read_blocks(sources.text(path), str(path))):
        return gauge
    table = _table(sources, path, sheet, {name for name in (date_column, choices.column) if name})
    if table is None:
        expected = (
            "a column year or date, and one with levels, or others named with "
            f"{option('date_column')} and {option('column')}"
        )
        raise no_header(sources, path, expected, sheet)
    return as_published(table, choices)
