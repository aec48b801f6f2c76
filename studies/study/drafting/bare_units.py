"""A column without a unit beside one of the same variable that has another unit than ours."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from limitstates.variables import VARIABLES

from ...files.quantities import number_and_unit, unit_factor
from ...files.sources import Sources
from ...files.tables.read import Table
from ...findings import finding
from ...problems import BAD_INPUT
from .rows import column_units


def _written_units(table: Table, column: str, ours: str) -> dict[float, str]:
    """The units of its numbers, by their factors to ours. A bare number has 0: ""."""
    units = {}
    for cell in dict.fromkeys(row.cells[column] for row in table.rows if column in row.cells):
        try:
            if written := number_and_unit(cell, table.decimal):
                unit = written[1] or table.units[column]
                units[unit_factor(unit, ours) if unit else 0.0] = unit
        except BAD_INPUT:  # which is reported when the row is read
            continue
    return units


def _related(table: Table) -> Iterator[tuple[str, list[str]]]:
    """Our unit and the columns of each quantity that has several."""
    ours, columns = column_units(table), defaultdict(list)
    for column in (each for each in table.units if ours.get(each)):
        if (variable := column.partition(".")[0]) in VARIABLES:
            columns[variable].append(column)
    if {"head", "sd"} <= table.units.keys():  # of an observation
        columns["head"] = ["head", "sd"]
    return ((ours[own[0]], own) for own in columns.values() if len(own) > 1)


def with_units_of_values(sources: Sources, label: str, table: Table, *, lends: bool) -> Table:
    """The table, with a warning for each such column.

    If it `lends`, a bare NAME.sd takes the unit in the header of NAME. The tables that 1.1.0 read
    do not, as their bare numbers must keep their meaning.
    """
    units = dict(table.units)
    for ours, columns in _related(table):
        written = {column: _written_units(table, column, ours) for column in columns}
        others = [(c, u) for c in columns for f, u in written[c].items() if f not in (0, 1)]
        for column in (each for each in columns if 0 in written[each]):
            if not (beside := [each for each in others if each[0] != column]):
                continue
            other, unit = beside[0]
            texts = {"column": column, "other": other, "unit": unit, "ours": ours}
            is_in_header = list(written[other].values()) == [table.units[other]]
            if is_lent := lends and is_in_header and column == f"{other}.sd":
                units[column] = unit
            kind = "unit-of-value" if is_lent else "unit-not-of-value"
            sources.warn(finding(kind, label, texts=texts))
    return replace(table, units=units)
