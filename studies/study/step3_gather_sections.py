"""Sections and scenarios as the study file and its tables state them, before inheritance."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from limitstates.variables import VARIABLES, unknown_name

from ..errors import Problems
from ..files import exceedance
from ..files.quantities import quantity, unit_factor
from ..files.sources import Sources
from ..files.tables import Row, Table, read_table
from .families import DIMENSIONED
from .inputs import Input
from .keys import ScenarioKeys, SectionKeys, StudyKeys, TableFile, checked_name
from .step1_check_keys import Location, validate
from .step2_read_variables import KEYS, TEXT_KEYS, Entry, entries_from_toml, parse_parameter
from .step4_build_distributions import line_input

_SECTION_NUMBERS = {"length": "m", "survived_level": "m", "sensitive_fraction": ""}
_TOTALS = ("total", "totals", "totaal", "sum", "grand total")


@dataclass
class Draft:
    """A section or a scenario. `broken` means that a problem with its keys has been reported."""

    name: str
    place: str
    keys: Any
    entries: dict[str, Entry]
    broken: bool = False
    scenarios: list["Draft"] = field(default_factory=list)
    water_level: Input | None = None


class Drafts:
    """Gathers sections by their name in any letter case. `complete` is False if a table failed."""

    def __init__(self, sources: Sources, problems: Problems) -> None:
        self.sources, self.problems = sources, problems
        self.sections: dict[str, Draft] = {}
        self.water_level: Input | None = None
        self.complete = True

    def _add_section(self, draft: Draft) -> None:
        if (earlier := self.sections.setdefault(draft.name.casefold(), draft)) is not draft:
            message = f"section {draft.name!r} is also at {earlier.place}; give each its own name"
            self.problems.add(draft.place, message)

    def from_toml(self, keys: StudyKeys, file: str, rejected: set[Location]) -> None:
        def draft(each: Any, number: int, prefix: str, location: Location) -> Draft:
            place = f"{prefix}[{each.name or number + 1}]"
            broken = any(at[: len(location)] == location for at in rejected)
            if each.name is None and not broken:
                self.problems.add(place, "name is missing; add it")
            entries = entries_from_toml(each.variables, f"{place}.variables", self.problems)
            return Draft(each.name or f"#{number + 1}", place, each, entries, broken)

        for i, section in enumerate(keys.sections):
            made = draft(section, i, f"{file}, sections", ("sections", i))
            made.scenarios = [
                draft(scenario, j, f"{made.place}.scenarios", ("sections", i, "scenarios", j))
                for j, scenario in enumerate(section.scenarios)
            ]
            self._add_section(made)

    def from_tables(self, keys: StudyKeys, file: str) -> None:
        readers = {
            "sections": self._sections,
            "scenarios": self._scenarios,
            "water_levels": self._water_levels,
        }
        for name, read in readers.items():
            if source := getattr(keys.tables, name):
                finished = False
                with self.problems.at(f"{file}, tables.{name}"):
                    read(source)
                    finished = True
                self.complete &= finished

    def _read(
        self, source: TableFile, kind: str, is_header: Callable[[list[str]], bool], expected: str
    ) -> Table:
        path = self.sources.locate(source.file)
        return read_table(
            self.sources, path, is_header, expected, sheet=source.sheet, usual_sheet=kind
        )

    def _variable_columns(self, table: Table, own: list[str]) -> dict[str, tuple[str, str]]:
        columns, before = {}, self.problems.count
        for column in (name for name in table.units if name not in own):
            variable, _, key = column.partition(".")
            with self.problems.at(table.place(column=column)):
                if variable not in VARIABLES:
                    message = unknown_name("column", variable, [*own, *VARIABLES])
                    raise ValueError(f"{message} (a header that starts with # is skipped)")
                if (key := key or "value") not in KEYS:
                    raise ValueError(unknown_name("parameter", key, KEYS))
                if key == "value" and f"{variable}.mean" in table.units:
                    raise ValueError(f"says the same as {variable}.mean; remove one")
                unit = VARIABLES[variable].unit if key in DIMENSIONED else ""
                unit_factor(table.units[column], unit)
                columns[column] = variable, key
        self.complete &= self.problems.count == before
        return columns

    def _row(
        self,
        table: Table,
        row: Row,
        name: str,
        schema: type[SectionKeys | ScenarioKeys],
        columns: dict[str, tuple[str, str]],
    ) -> Draft:
        before, place = self.problems.count, table.place(row)
        numbers: dict[str, float] = {}
        for column, unit in (_SECTION_NUMBERS if schema is SectionKeys else {"weight": ""}).items():
            with self.problems.at(place):
                numbers |= {column: table.number(row, column, unit)} if column in row.cells else {}
        keys = validate(schema, numbers, f"{place}, column ", self.problems)[0]
        broken = self.problems.count > before
        entries: dict[str, Entry] = {}
        for column in (column for column in columns if column in row.cells):
            variable, key = columns[column]
            entry = entries.setdefault(variable, Entry({}, table.place(row, column)))
            entries[variable] = Entry(entry.parameters, entry.place, broken=True)
            with self.problems.at(table.place(row, column)):
                raw = table.text(row, column) if key in TEXT_KEYS else row.cells[column]
                number = partial(quantity, header_unit=table.units[column], decimal=table.decimal)
                value = parse_parameter(variable, key, raw, number)
                entries[variable] = Entry(
                    {**entry.parameters, key: value}, entry.place, entry.broken
                )
        return Draft(name, place, keys, entries, broken)

    def _name(self, table: Table, row: Row, column: str) -> str:
        if column not in row.cells:
            raise ValueError(f"{column} is empty; give a name on every row")
        name = checked_name(table.text(row, column))
        if name.casefold() in _TOTALS:
            raise ValueError(f"{name!r} looks like a row of totals; remove it")
        return name

    def _sections(self, source: TableFile) -> None:
        table = self._read(
            source,
            "sections",
            lambda names: len(names) > 1 and "section" in names and "scenario" not in names,
            "the columns section and length",
        )
        columns = self._variable_columns(table, ["section", *_SECTION_NUMBERS])
        for row in table.rows:
            with self.problems.at(table.place(row)):
                name = self._name(table, row, "section")
                self._add_section(self._row(table, row, name, SectionKeys, columns))

    def _by_section(self, table: Table, has_own: Callable[[Draft], bool]) -> dict[str, list[Row]]:
        """Rows by section, where every section must appear in both places."""
        groups = defaultdict(list)
        for row in table.rows:
            with self.problems.at(table.place(row)):
                groups[self._name(table, row, "section").casefold()].append(row)
        for key in groups if self.complete else ():
            if key not in self.sections:
                row = groups[key][0]
                self.problems.add(
                    table.place(row),
                    f"section {table.text(row, 'section')!r} is not among the sections; add it "
                    "there or correct the name (a spreadsheet may have turned 01 into 1)",
                )
        for key, section in self.sections.items():
            if (key in groups) == has_own(section):
                fault = (
                    "has its own as well; keep one" if key in groups else "has no rows; add them"
                )
                self.problems.add(
                    table.label, f"section {section.name!r} ({section.place}) {fault}"
                )
                section.broken = True
        return {key: rows for key, rows in groups.items() if key in self.sections}

    def _scenarios(self, source: TableFile) -> None:
        table = self._read(
            source,
            "scenarios",
            lambda names: {"section", "scenario"} <= set(names),
            "the columns section, scenario and weight",
        )
        groups = self._by_section(table, lambda section: bool(section.scenarios))
        columns = self._variable_columns(table, ["section", "scenario", "weight"])
        for key, rows in groups.items():
            for row in rows:
                with self.problems.at(table.place(row)):
                    name = self._name(table, row, "scenario")
                    draft = self._row(table, row, name, ScenarioKeys, columns)
                    self.sections[key].scenarios.append(draft)

    def _water_levels(self, source: TableFile) -> None:
        table = self._read(source, "water_levels", exceedance.is_header, exceedance.EXPECTED)
        known = ["section", *exceedance.COLUMNS]
        for column in (name for name in table.units if name not in known):
            self.problems.add(table.place(column=column), unknown_name("column", column, known))
        if "section" not in table.units:
            self.water_level = line_input(exceedance.line_from_rows(table, table.rows), source.file)
            return
        groups = self._by_section(table, lambda section: "water_level" in section.entries)
        for key, rows in groups.items():
            section, before = self.sections[key], self.problems.count
            with self.problems.at(table.place(rows[0])):
                section.water_level = line_input(
                    exceedance.line_from_rows(table, rows), source.file
                )
            section.broken |= self.problems.count > before
