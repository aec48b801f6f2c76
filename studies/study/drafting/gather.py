"""The sections and all that they hold, from the study file and its tables."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from limitstates.variables import VARIABLES

from ...errors import InputError
from ...files.sources import Sources
from ...files.tables.noted_units import with_noted_units
from ...files.tables.read import Row, Table, read_table
from ...files.tables.unknown_headers import unknown_columns
from ...files.water import exceedance
from ...problems import Problems
from ..keys import ExitPointKeys, Observation, ScenarioKeys, SectionKeys, StudyKeys, TableFile
from ..keys.columns import own_headers
from ..keys.sections import refuse_series
from ..keys.validate import Location, validate_whole
from ..variables.entries import entries_from_toml
from ..variables.input import Input
from .bare_units import with_units_of_values
from .drafts import Draft
from .extents import gaps_and_overlaps, give_lengths, unmarked_kilometres
from .replaced import replaced_at_exits
from .rows import KEY_COLUMNS, RowReader, column_units, key_cells, name_in
from .water_level_rows import water_level_of

# Our names for the columns of each table.
_COLUMNS = {
    "sections": ["section", *KEY_COLUMNS[SectionKeys], *VARIABLES],
    "scenarios": ["section", "scenario", *KEY_COLUMNS[ScenarioKeys], *VARIABLES],
    "exit_points": ["section", "exit_point", "scenario", *KEY_COLUMNS[ExitPointKeys], *VARIABLES],
    "observations": ["section", *KEY_COLUMNS[Observation]],
    "measurements": ["chainage", "x", "y", "name", "section", *VARIABLES],
    "water_levels": ["section", "line", "year", *exceedance.COLUMNS],
}


class Drafts:
    """Gathers sections by their name in any letter case. `complete` is False if a table failed."""

    def __init__(self, keys: StudyKeys, file: str, sources: Sources, problems: Problems) -> None:
        self.keys, self.file, self.sources, self.problems = keys, file, sources, problems
        sources.own_headers = own_headers(keys.columns)
        entries = entries_from_toml(keys.variables, f"{file}, variables", problems)
        self.stretch = Draft("", file, keys, entries)
        self.sections: dict[str, Draft] = {}
        self.named_lines: dict[str, Input | None] = {}  # None where one is at fault
        self.measurements: Table | None = None
        self.complete = True

    def from_toml(self, rejected: set[Location]) -> None:
        for number, keys in enumerate(self.keys.sections):
            self._add_section(
                self._draft(keys, f"{self.file}, sections", ("sections", number), rejected)
            )

    def _draft(self, keys: Any, prefix: str, location: Location, rejected: set[Location]) -> Draft:
        number = int(location[-1]) + 1
        place = f"{prefix}[{keys.name or number}]"
        broken = any(at[: len(location)] == location for at in rejected)
        if keys.name is None and not broken:
            self.problems.add(place, "name is missing; add it")
        entries = entries_from_toml(keys.variables, f"{place}.variables", self.problems)
        draft = Draft(keys.name or f"#{number}", place, keys, entries, broken)
        holders = {"scenarios": draft.scenarios, "exit_points": draft.exit_points}
        for kind in holders.keys() & type(keys).model_fields.keys():
            for index, each in enumerate(getattr(keys, kind)):
                holders[kind].append(
                    self._draft(each, f"{place}.{kind}", (*location, kind, index), rejected)
                )
        if isinstance(keys, SectionKeys):
            numbered = enumerate(keys.observations, 1)
            draft.observations = [(f"{place}.observations[{n}]", each) for n, each in numbered]
        return draft

    def from_tables(self) -> None:
        readers = {
            "sections": self._sections,
            "scenarios": self._scenarios,
            "exit_points": self._exit_points,
            "observations": self._observations,
            "water_levels": self._water_levels,
            "measurements": self._measurements,
        }
        for name, read in readers.items():
            if source := getattr(self.keys.tables, name):
                finished = False
                with self.problems.at(f"{self.file}, tables.{name}"):
                    read(source)
                    finished = True
                self.complete &= finished
        sections = list(self.sections.values())
        give_lengths(sections, self.problems)
        for found in (
            *unmarked_kilometres(sections),
            *gaps_and_overlaps(sections),
            *replaced_at_exits(self.stretch, sections),
        ):
            self.sources.warn(found)

    def _add_section(self, draft: Draft) -> None:
        if (earlier := self.sections.setdefault(draft.name.casefold(), draft)) is not draft:
            message = f"section {draft.name!r} is also at {earlier.place}; give each its own name"
            self.problems.add(draft.place, message)

    def _read(
        self, source: TableFile, kind: str, is_header: Callable[[list[str]], bool], expected: str
    ) -> Table:
        path = self.sources.locate(source.file)
        table = read_table(
            self.sources,
            path,
            is_header,
            expected,
            sheet=source.sheet,
            usual_sheet=kind,
            known=_COLUMNS[kind],
        )
        if kind == "water_levels":  # the reader of lines looks at the notes itself
            return table
        table = with_noted_units(self.sources, path, table, column_units(table))
        label = self.sources.label(path) if table.row_labels is None else table.label
        label += f", sheet {table.sheet}" if table.sheet else ""
        return with_units_of_values(self.sources, label, table, lends=kind == "measurements")

    def _reader(self, table: Table, schema: type, *names: str) -> RowReader:
        reader = RowReader(table, schema, names, self.problems)
        self.complete &= reader.sound
        return reader

    def _refuse_other_columns(self, table: Table, known: list[str]) -> None:
        if unknown := [name for name in table.units if name not in known]:
            self.problems.add(table.place(), unknown_columns(table, unknown, known))

    def _grouped(self, table: Table, column: str) -> dict[str, list[Row]]:
        groups = defaultdict(list)
        for row in table.rows:
            with self.problems.at(table.place(row)):
                groups[name_in(table, row, column).casefold()].append(row)
        return groups

    def _by_section(
        self, table: Table, has_own: Callable[[Draft], bool], *, required: bool
    ) -> list[tuple[Draft, list[Row]]]:
        """Where rows are `required`, each section has either those or its own."""
        groups = self._grouped(table, "section")
        for key in groups if self.complete else ():
            if key not in self.sections:
                row = groups[key][0]
                self.problems.add(
                    table.place(row),
                    f"section {table.text(row, 'section')!r} is not among the sections; add it "
                    "there or correct the name (a spreadsheet may have turned 01 into 1)",
                )
        for key, section in self.sections.items():
            if (key in groups) == has_own(section) and (required or key in groups):
                fault = (
                    "has its own as well; keep one" if key in groups else "has no rows; add them"
                )
                self.problems.add(
                    table.label, f"section {section.name!r} ({section.place}) {fault}"
                )
                section.broken = True
        return [(self.sections[key], rows) for key, rows in groups.items() if key in self.sections]

    def _sections(self, source: TableFile) -> None:
        def is_header(names: list[str]) -> bool:
            others = {"scenario", "exit_point", "kind"}
            return len(names) > 1 and "section" in names and others.isdisjoint(names)

        table = self._read(source, "sections", is_header, "the columns section and length")
        reader = self._reader(table, SectionKeys, "section")
        for row in table.rows:
            with self.problems.at(table.place(row)):
                self._add_section(reader.draft(row, name_in(table, row, "section")))

    def _scenarios(self, source: TableFile) -> None:
        def is_header(names: list[str]) -> bool:
            return {"section", "scenario"} <= set(names) and "exit_point" not in names

        table = self._read(
            source, "scenarios", is_header, "the columns section, scenario and weight"
        )
        groups = self._by_section(table, lambda section: bool(section.scenarios), required=True)
        reader = self._reader(table, ScenarioKeys, "section", "scenario")
        for section, rows in groups:
            for row in rows:
                with self.problems.at(table.place(row)):
                    section.scenarios.append(reader.draft(row, name_in(table, row, "scenario")))

    def _exit_points(self, source: TableFile) -> None:
        def is_header(names: list[str]) -> bool:
            return {"section", "exit_point"} <= set(names) and "kind" not in names

        table = self._read(source, "exit_points", is_header, "the columns section and exit_point")
        groups = self._by_section(table, lambda section: bool(section.exit_points), required=False)
        reader = self._reader(table, ExitPointKeys, "section", "exit_point", "scenario")
        for section, rows in groups:
            points: dict[str, Draft] = {}
            # A point's own row comes first, then those with its values in one scenario.
            for row in sorted(rows, key=lambda row: "scenario" in row.cells):
                with self.problems.at(table.place(row)):
                    draft = reader.draft(row, name_in(table, row, "exit_point"))
                    key = draft.name.casefold()
                    if "scenario" not in row.cells:
                        points[key] = draft
                        section.exit_points.append(draft)
                        continue
                    if key not in points:
                        bare = ExitPointKeys(chainage=draft.keys.chainage)
                        points[key] = Draft(draft.name, draft.place, bare, {})
                        section.exit_points.append(points[key])
                    if draft.keys.chainage not in (None, points[key].keys.chainage):
                        raise InputError(f"its chainage differs from that at {points[key].place}")
                    draft.name = name_in(table, row, "scenario")
                    points[key].scenarios.append(draft)

    def _observations(self, source: TableFile) -> None:
        expected = "the columns section, kind and water_level"
        table = self._read(
            source, "observations", lambda n: {"section", "kind"} <= set(n), expected
        )
        self._refuse_other_columns(table, _COLUMNS["observations"])
        for section, rows in self._by_section(table, lambda section: False, required=False):
            try:
                kinds = (str(row.cells.get("kind", "")).strip().casefold() for row in rows)
                refuse_series(sum(kind == "head" for kind in kinds))
            except InputError as error:
                self.problems.add(f"{table.label}, section {section.name!r}", str(error))
                continue
            for row in rows:
                place, before = table.place(row), self.problems.count
                cells = key_cells(table, row, Observation, self.problems)
                if self.problems.count == before and (
                    observation := validate_whole(Observation, cells, place, self.problems)
                ):
                    section.observations.append((place, observation))

    def _measurements(self, source: TableFile) -> None:
        """Its rows are read later, as they need the finished sections and the map."""

        def is_header(names: list[str]) -> bool:
            has_position = "chainage" in names or {"x", "y"} <= set(names)
            return len(names) > 1 and has_position and {"exit_point", "kind"}.isdisjoint(names)

        expected = "the column chainage, or x and y, and a measured variable"
        self.measurements = self._read(source, "measurements", is_header, expected)

    @contextmanager
    def _or_broken(self, draft: Draft, place: str) -> Iterator[None]:
        before = self.problems.count
        with self.problems.at(place):
            yield
        draft.broken |= self.problems.count > before

    def _water_levels(self, source: TableFile) -> None:
        table = self._read(source, "water_levels", exceedance.is_header, exceedance.EXPECTED)
        self._refuse_other_columns(table, _COLUMNS["water_levels"])
        for doubt in exceedance.doubts_of_unit(table):
            self.sources.warn(doubt.about(source.file))
        years = self.keys.years
        if {"section", "line"} <= table.units.keys():
            raise InputError("its lines go by section or by line; remove one of those columns")
        if "line" in table.units:
            for key, rows in self._grouped(table, "line").items():
                self.named_lines[key] = None
                with self.problems.at(table.place(rows[0])):
                    basis = f"{source.file}, line {table.text(rows[0], 'line')}"
                    self.named_lines[key] = water_level_of(table, rows, basis, years)
        elif "section" in table.units:
            groups = self._by_section(table, lambda s: s.gives("water_level"), required=True)
            for section, rows in groups:
                with self._or_broken(section, table.place(rows[0])):
                    section.water_level = water_level_of(table, rows, source.file, years)
        else:
            self.stretch.water_level = water_level_of(table, table.rows, source.file, years)
        if self.stretch.gives("water_level") and "line" not in table.units:
            self.problems.add(
                f"{self.file}, variables.water_level", "is also given by a table; keep one"
            )
