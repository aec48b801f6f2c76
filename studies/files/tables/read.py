"""A table from CSV or xlsx, whatever its separator, decimal mark, title or letter case."""

import re
from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

from ...errors import StudyError
from ...findings import finding
from .. import limits
from ..datums import datum_of, datums_in_notes
from ..phrases import listed
from ..sources import Frame, Sources
from .grids import clean, column_name, delimited
from .headers import HeaderTest, is_remark, likely_header, table_in
from .other_formats import is_workbook
from .own_headers import ColumnNaming
from .rows import Row, Table
from .unknown_headers import advice_on
from .workbooks import Sheet, read_sheets

__all__ = ["Row", "Table", "column_name", "find_table", "is_workbook", "no_header", "read_table"]

_MOST_SHEETS = 3  # that an error quotes
_LEVEL_COLUMN = re.compile(
    r"(\w+_)?(level|head)(\.(?!source).*)?|value|waarde|waterstand|unit|datum"
)


def _warn_of_sheet(sources: Sources, place: str, sheet: Sheet, table: Table) -> None:
    lines = {row.line for row in table.rows}
    if hidden := sorted(lines & sheet.hidden_rows):
        sources.warn(finding("hidden-rows", place, texts={"rows": listed(hidden)}))
    header = dict(sheet.grid)[table.header_line]
    unseen = {str(clean(cell)) for span in sheet.hidden_columns for cell in header[span]}
    if columns := [name for name, written in table.headers.items() if written in unseen]:
        sources.warn(finding("hidden-columns", place, texts={"columns": listed(columns)}))
    if unchecked := sorted(lines & sheet.unchecked_formulas):
        sources.warn(finding("stale-formulas", place, texts={"rows": listed(unchecked)}))


def _in_frame(frame: Frame, test: HeaderTest, naming: ColumnNaming, most_rows: int) -> Table | None:
    if len(frame.rows) > most_rows:
        raise StudyError(f"{frame.label}: has over the limit of {most_rows} rows; split the table")
    table = table_in(enumerate(frame.rows, 1), test, naming, frame.label)
    return table and replace(table, row_labels=frame.row_labels)


def _delimiters(text: str) -> list[str]:
    """The separators to try: the most common first, in case another also gives a header."""
    return [*sorted(";\t,|", key=text[:20000].count, reverse=True), " "]


def _in_workbook(
    sources: Sources, path: Path, sheets: dict[str, Sheet], test: HeaderTest, naming: ColumnNaming
) -> Table | None:
    tables = {
        name: table
        for name, each in sheets.items()
        if (table := table_in(each.grid, test, naming, f"{path}, sheet {name}"))
    }
    if len(tables) > 1:
        raise StudyError(f"{path}: the sheets {list(tables)} all fit; name one with `sheet`")
    for name, table in tables.items():
        _warn_of_sheet(sources, f"{sources.label(path)}, sheet {name}", sheets[name], table)
        return replace(table, sheet=name)
    return None


def find_table(
    sources: Sources,
    path: Path,
    *header_tests: HeaderTest,
    sheet: str | None = None,
    usual_sheet: str = "",
    known: Collection[str] | None = None,
    ignores: bool = True,
    ragged: HeaderTest | None = None,
    most_rows: int = limits.ROWS,
) -> Table | None:
    """The table that the first possible test finds. Every table of any kind passes here.

    The tests see our names for the user's own headers. `ColumnNaming` explains `known` and
    `ignores`. Under a `ragged` header, rows may end early.
    """
    naming = ColumnNaming(sources.own_headers, known, ignores)
    if (frame := sources.frames.get(path)) is not None:
        sources.read(path)  # its copy, for the checksums and for saving
        tables = (_in_frame(frame, test, naming, most_rows) for test in header_tests)
    elif is_workbook(sources, path):
        sheets = read_sheets(sources.read(path), path, sheet, usual_sheet)
        tables = (_in_workbook(sources, path, sheets, test, naming) for test in header_tests)
    elif sheet:
        raise StudyError(f"{path}: is not a workbook, so it has no sheet {sheet!r}")
    elif (text := sources.text(path)).count("\n") > most_rows:
        raise StudyError(f"{path}: has over the limit of {most_rows} rows; split the table")
    else:
        tables = (
            table_in(delimited(text, mark, path), test, naming, str(path), mark, ragged)
            for test in header_tests
            for mark in _delimiters(text)
        )
    if table := next(filter(None, tables), None):
        sources.entries_used.update(table.entries.values())
        if examples := [row.line for row in table.rows if row.is_example]:
            place = sources.label(path) + (f", sheet {table.sheet}" if table.sheet else "")
            sources.warn(finding("example-rows", place, texts={"rows": listed(examples)}))
    return table


def _rows_seen(
    sources: Sources, path: Path, sheet: str | None, usual_sheet: str
) -> dict[str, list[str]]:
    """The cells of the row that looks most like a header, by its place: one for each sheet."""
    if (frame := sources.frames.get(path)) is not None:
        cells = likely_header(enumerate(frame.rows[:1], 1))[1]
        return {"its header": cells} if cells else {}
    if is_workbook(sources, path):
        sheets = read_sheets(sources.read(path), path, sheet, usual_sheet)
        found = {f"sheet {name}, line": likely_header(each.grid) for name, each in sheets.items()}
    else:
        text = sources.text(path)
        marks = [mark for mark in _delimiters(text) if mark in text]
        found = {"line": likely_header(delimited(text, marks[0] if marks else ",", path))}
    return {f"{place} {number}": cells for place, (number, cells) in found.items() if cells}


def no_header(
    sources: Sources,
    path: Path,
    expected: str,
    sheet: str | None,
    usual_sheet: str = "",
    known: Collection[str] | None = None,
) -> StudyError:
    """The error for a file in which no table was found, with what was seen there.

    With the `known` names of a study's table, it ends with a [columns] to paste.
    """
    seen = _rows_seen(sources, path, sheet, usual_sheet)
    label = sources.frames[path].label if path in sources.frames else path
    message = f"{label}: no header row was found; it needs {expected}. "
    if not seen:
        return StudyError(message + "It is empty, or holds only comments")
    quoted = [f"{place} has {listed(map(repr, cells))}" for place, cells in seen.items()]
    message += f"Seen: {'; '.join(quoted[:_MOST_SHEETS])}"
    naming, cells = ColumnNaming(sources.own_headers, known), max(seen.values(), key=len)
    unknown = [
        cell
        for cell in cells
        if known and cell[0].isalpha() and not naming.is_settled(cell) and not is_remark(cell)
    ]
    if known and unknown:
        named = {naming.column(cell).name for cell in cells}
        message += f". {advice_on(unknown, [name for name in known if name not in named])}"
    return StudyError(message)


def _note_datums(sources: Sources, table: Table) -> None:
    columns = [name for name in table.units if _LEVEL_COLUMN.fullmatch(name)]
    places: dict[str | None, str] = {}
    for column in columns:
        places.setdefault(datum_of(table.units[column]), table.place(column=column))
        for row in table.rows:
            cell = row.cells.get(column)
            if isinstance(cell, str) and cell.strip("0123456789.,+-"):
                places.setdefault(datum_of(cell), table.place(row, column))
    if columns and not any(places) and len(titled := datums_in_notes(table.notes)) == 1:
        places[titled[0]] = f"{table.label}, in a note"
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
    known: Collection[str] | None = None,
    ignores: bool = True,
) -> Table:
    """The table under the first row that `is_header` accepts; `expected` describes that row.

    `known` are our names for its columns, to which the study's [columns] may map the user's own.
    """
    table = find_table(
        sources, path, is_header, sheet=sheet, usual_sheet=usual_sheet, known=known, ignores=ignores
    )
    if table is None:
        raise no_header(sources, path, expected, sheet, usual_sheet, known)
    sources.understood(path, table.summary())
    _note_datums(sources, table)
    return table
