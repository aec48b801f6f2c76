"""One row of a study's table, as the keys and variables that the study file would give."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import Any

from limitstates.variables import VARIABLES, unknown_name

from ...errors import InputError
from ...files.quantities import quantity, unit_factor
from ...files.tables.read import Row, Table
from ...files.tables.unknown_headers import unknown_columns
from ...problems import BAD_INPUT, Problems
from ..keys import (
    CHOICES,
    COSTS,
    ExitPointKeys,
    Observation,
    ScenarioKeys,
    SectionKeys,
    checked_name,
)
from ..keys.validate import validate
from ..variables.entries import KEYS, TEXT_KEYS, Entry, parse_parameter
from ..variables.families import DIMENSIONED
from .drafts import Draft

TOTALS = ("total", "totals", "totaal", "sum", "grand total")
_TEXTS = dict.fromkeys(CHOICES)
# The columns that are keys, each with its unit, or None for text.
KEY_COLUMNS: dict[type, dict[str, str | None]] = {
    SectionKeys: {
        "length": "m",
        "survived_level": "m",
        "survived_duration": "s",
        "sensitive_fraction": "",
        "start_chainage": "m",
        "end_chainage": "m",
    }
    | dict.fromkeys(COSTS, "")
    | _TEXTS,
    ScenarioKeys: {"weight": ""} | _TEXTS,
    ExitPointKeys: {"chainage": "m"} | _TEXTS,
    Observation: {"kind": None, "exit_point": None, "detection": ""}
    | dict.fromkeys(("water_level", "head", "sd", "chainage"), "m"),
}


def column_units(table: Table) -> dict[str, str]:
    """The unit in which each column's bare numbers are read."""
    units = {name: unit or "" for keys in KEY_COLUMNS.values() for name, unit in keys.items()}
    for column in table.units:
        variable, _, key = column.partition(".")
        if variable in VARIABLES and (key or "value") in DIMENSIONED:
            units[column] = VARIABLES[variable].unit
    return units


def name_in(table: Table, row: Row, column: str) -> str:
    if column not in row.cells:
        raise InputError(f"{column} is empty; give a name on every row")
    name = checked_name(table.text(row, column))
    if name.casefold() in TOTALS:
        raise InputError(f"{name!r} looks like a row of totals; remove it")
    return name


def key_cells(table: Table, row: Row, schema: type, problems: Problems) -> dict[str, Any]:
    """The row's cells that are keys of `schema`, as opposed to variables."""
    cells: dict[str, Any] = {}
    for column, unit in KEY_COLUMNS[schema].items():
        if column in row.cells:
            with problems.at(table.place(row)):
                is_text = unit is None
                cells[column] = (
                    table.text(row, column) if is_text else table.number(row, column, unit or "")
                )
    return cells


class RowReader:
    """Turns the rows of one table into drafts.

    `names` are the columns that say what a row is about. `sound` is False if a header is not.
    """

    def __init__(
        self, table: Table, schema: type, names: Iterable[str], problems: Problems
    ) -> None:
        self.table, self.schema, self.problems = table, schema, problems
        own, before = [*names, *KEY_COLUMNS[schema]], problems.count
        self._columns: dict[str, tuple[str, str]] = {}
        others = [name for name in table.units if name not in own]
        unknown = [name for name in others if name.partition(".")[0] not in VARIABLES]
        if unknown:
            problems.add(table.place(), unknown_columns(table, unknown, [*own, *VARIABLES]))
        for column in (name for name in others if name not in unknown):
            with problems.at(table.place(column=column)):
                self._columns[column] = self._variable_and_key(column)
        self.sound = problems.count == before

    def _variable_and_key(self, column: str) -> tuple[str, str]:
        variable, _, key = column.partition(".")
        if (key := key or "value") not in KEYS:
            raise InputError(unknown_name("parameter", key, KEYS))
        # Where rows name their own distribution, some may need the one and some the other.
        by_row = f"{variable}.distribution" in self.table.units
        if key == "value" and f"{variable}.mean" in self.table.units and not by_row:
            raise InputError(f"says the same as {variable}.mean; remove one")
        unit_factor(
            self.table.units[column], VARIABLES[variable].unit if key in DIMENSIONED else ""
        )
        return variable, key

    def draft(self, row: Row, name: str) -> Draft:
        before, place = self.problems.count, self.table.place(row)
        cells = key_cells(self.table, row, self.schema, self.problems)
        keys: Any = validate(self.schema, cells, f"{place}, column ", self.problems)[0]
        broken = self.problems.count > before
        return Draft(name, place, keys, self._entries(row), broken)

    def _entries(self, row: Row) -> dict[str, Entry]:
        table, entries, broken = self.table, dict[str, Entry](), set()
        given: dict[str, dict[str, Any]] = {}
        for column, (variable, key) in self._columns.items():
            if column not in row.cells:
                continue
            if variable not in entries:
                given[variable] = {}
                entries[variable] = Entry(given[variable], table.place(row, column))
            try:
                given[variable][key] = self._parameter(row, column)
            except (*BAD_INPUT, OverflowError):
                broken.add(variable)
                with self.problems.at(table.place(row, column)):
                    raise
        return entries | {name: replace(entries[name], broken=True) for name in broken}

    def _parameter(self, row: Row, column: str) -> Any:
        table, (variable, key) = self.table, self._columns[column]
        if key == "value" and f"{variable}.mean" in row.cells:
            raise InputError(f"says the same as {variable}.mean; remove one")
        raw = table.text(row, column) if key in TEXT_KEYS else row.cells[column]
        number = partial(quantity, header_unit=table.units[column], decimal=table.decimal)
        return parse_parameter(variable, key, raw, number)
