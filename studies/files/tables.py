"""A table from CSV or xlsx, whatever its separator, decimal mark, title or letter case."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

from ..errors import StudyError
from . import limits
from .datums import datum_of, datums_in_title
from .grids import Rows, clean, column_name, delimited
from .quantities import decimal_marks, quantity
from .sources import Sources
from .wording import and_more, counted, listed
from .workbooks import Sheet, Unreadable, read_sheets

_TITLE_ROWS = 300
_NAME_COLUMNS = ("section", "scenario", "name", "sample")
_REMARKS = re.compile(r"(comment|remark|note)s?|#.*")
_LEVEL_COLUMN = re.compile(r"(\w+_)?(level|head)(\..*)?|value|waarde|waterstand|unit|datum")

HeaderTest = Callable[[list[str]], bool]


class Row(NamedTuple):
    line: int
    cells: dict[str, Any]  # without the empty ones


@dataclass(frozen=True)
class Table:
    label: str
    header_line: int
    units: dict[str, str]  # by column, in their order
    rows: list[Row]
    decimal: str | None
    title: tuple[str, ...] = ()  # the lines above the header
    remarks: tuple[str, ...] = ()  # the columns that were skipped
    sheet: str = ""

    def place(self, row: Row | None = None, column: str | None = None) -> str:
        where = f"{self.label}, line {row.line if row else self.header_line}"
        return f"{where}, column {column}" if column else where

    def summary(self) -> str:
        columns = (f"{name} [{unit}]" if unit else name for name, unit in self.units.items())
        return (
            (f"Sheet {self.sheet}: " if self.sheet else "")
            + f"{counted(len(self.rows), 'row')} under the header on line {self.header_line}, "
            + f"with the columns {', '.join(columns)}."
            + (" Numbers have decimal commas." if self.decimal == "," else "")
            + (f" Skipped as remarks: {listed(self.remarks)}." if self.remarks else "")
        )

    def text(self, row: Row, column: str) -> str:
        value = row.cells.get(column, "")
        if isinstance(value, float) and value.is_integer():
            return str(int(value))
        if not isinstance(value, str | int | float):
            raise StudyError(
                f"{self.place(row, column)}: the spreadsheet turned this into a date ({value}); "
                "format the column as text and type it again"
            )
        return str(value)

    def number(self, row: Row, column: str, unit: str = "") -> float:
        try:
            if column not in row.cells:
                raise ValueError("is empty; give a number")
            return quantity(
                row.cells[column], unit, header_unit=self.units[column], decimal=self.decimal
            )
        except (ValueError, OverflowError) as error:
            raise StudyError(f"{self.place(row, column)}: {error}") from None


def _filled(grid: Rows) -> Iterator[tuple[int, list[Any], bool]]:
    """The rows that hold anything, and whether each is a remark."""
    for line, raw in grid:
        cells = [clean(cell) for cell in raw]
        if filled := [cell for cell in cells if cell != ""]:
            is_remark = str(filled[0]).startswith("#")
            yield line, cells, is_remark and all(type(cell) is Unreadable for cell in filled[1:])


def _decimal_mark(rows: list[Row], delimiter: str | None) -> str | None:
    marks = decimal_marks(
        cell
        for row in rows
        for name, cell in row.cells.items()
        if isinstance(cell, str) and name not in _NAME_COLUMNS
    )
    return marks.pop() if len(marks) == 1 else None if marks or delimiter == ";" else "."


def _refuse_unreadable(label: str, cells: list[Any]) -> None:
    places: dict[str, list[str]] = {}
    for cell in dict.fromkeys(cell for cell in cells if type(cell) is Unreadable):
        places.setdefault(cell.reason, []).append(cell.cells)
    if places:
        raise StudyError(*(f"{label}, {listed(at)}: {reason}" for reason, at in places.items()))


def _table_in(
    grid: Rows, is_header: HeaderTest, label: str, delimiter: str | None, ragged: HeaderTest | None
) -> Table | None:
    rows, title, tried = _filled(grid), [], 0
    for header_line, header, is_remark in rows:  # noqa: B007
        shown = ["" if type(cell) is Unreadable else cell for cell in header[: limits.COLUMNS + 1]]
        if not is_remark:
            columns = [column_name(cell) for cell in shown]
            names = [name for name, _ in columns]
            if is_header([name for name in names if name]):
                break
            if (tried := tried + 1) == _TITLE_ROWS:
                return None
        title.append(" ".join(str(cell) for cell in shown if cell != ""))
    else:
        return None
    if len(header) > limits.COLUMNS:
        raise StudyError(f"{label}: has over the limit of {limits.COLUMNS} columns")
    kept = {i: name for i, name in enumerate(names) if name and not _REMARKS.fullmatch(name)}
    problems = [
        f"{label}, line {header_line}: the column {name!r} appears twice; remove one"
        for name in dict.fromkeys(kept.values())
        if names.count(name) > 1
    ]
    fewest = max(kept, default=0) + 1 if delimiter and not (ragged and ragged(names)) else 0
    unnamed = [i for i, name in enumerate(names) if i and not name]  # the first is a row index
    found, misfits = [], {}
    for line, cells, is_remark in rows:
        if is_remark or cells == header:
            continue
        outside = [cells[i] for i in unnamed if i < len(cells)] + cells[len(names) :]
        if len(cells) < fewest or any(c != "" and type(c) is not Unreadable for c in outside):
            misfits[line] = len(cells)
        elif own := {kept[i]: c for i, c in enumerate(cells) if c != "" and i in kept}:
            found.append(Row(line, own))
    if not delimiter:
        in_header = header if misfits else []
        _refuse_unreadable(label, [*in_header, *(c for row in found for c in row.cells.values())])
    if lines := list(misfits):
        problems.append(
            f"{label}, line {lines[0]}: its {misfits[lines[0]]} cells do not match the header; "
            "give each column one cell, and use semicolons between numbers that have decimal "
            f"commas{and_more(lines)}"
        )
    if problems or not found:
        raise StudyError(*problems or [f"{label}: has no rows below its header; add them"])
    units = {kept[i]: columns[i][1] for i in kept}
    remarks = tuple(str(header[i]) for i, name in enumerate(names) if name and i not in kept)
    decimal = _decimal_mark(found, delimiter)
    return Table(label, header_line, units, found, decimal, tuple(title), remarks)


def is_workbook(sources: Sources, path: Path) -> bool:
    data = sources.read(path)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise StudyError(f"{path}: is an old or encrypted workbook; save it as plain .xlsx")
    return data.startswith(b"PK\x03\x04")


def _warn_of_sheet(sources: Sources, place: str, sheet: Sheet, table: Table) -> None:
    lines = {row.line for row in table.rows}
    if hidden := sorted(lines & sheet.hidden_rows):
        sources.warn(f"{place}: hidden rows are read like the others: {listed(hidden)}.")
    if unchecked := sorted(lines & sheet.unchecked_formulas):
        sources.warn(
            f"{place}: the workbook was saved without being calculated, so the stored results of "
            f"its formulas may be out of date (rows {listed(unchecked)}). Recalculate and save it."
        )


def find_table(
    sources: Sources,
    path: Path,
    *header_tests: HeaderTest,
    sheet: str | None = None,
    usual_sheet: str = "",
    ragged: HeaderTest | None = None,
    most_rows: int = limits.ROWS,
) -> Table | None:
    """The table that the first possible test finds. Under a `ragged` header rows may end early."""
    if is_workbook(sources, path):
        sheets = read_sheets(sources.read(path), path, sheet, usual_sheet)
        for test in header_tests:
            tables = {
                name: table
                for name, each in sheets.items()
                if (table := _table_in(each.grid, test, f"{path}, sheet {name}", None, None))
            }
            if len(tables) > 1:
                names = list(tables)
                raise StudyError(f"{path}: the sheets {names} all fit; name one with `sheet`")
            for name, table in tables.items():
                _warn_of_sheet(sources, f"{sources.label(path)}, sheet {name}", sheets[name], table)
                return replace(table, sheet=name)
        return None
    if sheet:
        raise StudyError(f"{path}: is not a workbook, so it has no sheet {sheet!r}")
    text = sources.text(path)
    if text.count("\n") > most_rows:
        raise StudyError(f"{path}: has over the limit of {most_rows} rows; split the table")
    # The separator that is most common comes first, in case another also gives a header.
    delimiters = [*sorted(";\t,|", key=text[:20000].count, reverse=True), " "]
    for test in header_tests:
        for mark in delimiters:
            if table := _table_in(delimited(text, mark, path), test, str(path), mark, ragged):
                return table
    return None


def _note_datums(sources: Sources, table: Table) -> None:
    columns = [name for name in table.units if _LEVEL_COLUMN.fullmatch(name)]
    places: dict[str | None, str] = {}
    for column in columns:
        places.setdefault(datum_of(table.units[column]), table.place(column=column))
        for row in table.rows:
            cell = row.cells.get(column)
            if isinstance(cell, str) and cell.strip("0123456789.,+-"):
                places.setdefault(datum_of(cell), table.place(row, column))
    if columns and not any(places) and len(titled := datums_in_title(table.title)) == 1:
        places[titled[0]] = f"{table.label}, above the header"
    for datum, place in places.items():
        if datum:
            sources.note_datum(place, datum)


def read_table(
    sources: Sources,
    path: Path,
    is_header: HeaderTest,
    expected: str,
    *,
    sheet: str | None = None,
    usual_sheet: str = "",
) -> Table:
    """The table under the first row that `is_header` accepts; `expected` describes that row."""
    table = find_table(sources, path, is_header, sheet=sheet, usual_sheet=usual_sheet)
    if table is None:
        raise StudyError(f"{path}: no header row was found; it needs {expected}")
    sources.understood(path, table.summary())
    _note_datums(sources, table)
    return table
