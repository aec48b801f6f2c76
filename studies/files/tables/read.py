"""A table from CSV or xlsx, whatever its separator, decimal mark, title or letter case."""

import re
from dataclasses import replace
from pathlib import Path

from ...errors import StudyError
from ...findings import finding
from .. import limits
from ..datums import datum_of, datums_in_notes
from ..phrases import listed
from ..sources import Frame, Sources
from .grids import clean, column_name, delimited
from .headers import HeaderTest, table_in
from .rows import Row, Table
from .workbooks import Sheet, read_sheets

__all__ = ["Row", "Table", "column_name", "find_table", "is_workbook", "read_table"]

_LEVEL_COLUMN = re.compile(
    r"(\w+_)?(level|head)(\.(?!source).*)?|value|waarde|waterstand|unit|datum"
)


def is_workbook(sources: Sources, path: Path) -> bool:
    data = sources.read(path)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise StudyError(f"{path}: is an old or encrypted workbook; save it as plain .xlsx")
    return data.startswith(b"PK\x03\x04")


def _warn_of_sheet(sources: Sources, place: str, sheet: Sheet, table: Table) -> None:
    lines = {row.line for row in table.rows}
    if hidden := sorted(lines & sheet.hidden_rows):
        sources.warn(finding("hidden-rows", place, texts={"rows": listed(hidden)}))
    header = dict(sheet.grid)[table.header_line]
    names = (column_name(clean(cell))[0] for span in sheet.hidden_columns for cell in header[span])
    if columns := [name for name in names if name in table.units]:
        sources.warn(finding("hidden-columns", place, texts={"columns": listed(columns)}))
    if unchecked := sorted(lines & sheet.unchecked_formulas):
        sources.warn(finding("stale-formulas", place, texts={"rows": listed(unchecked)}))


def _table_of_frame(frame: Frame, tests: tuple[HeaderTest, ...], most_rows: int) -> Table | None:
    if len(frame.rows) > most_rows:
        raise StudyError(f"{frame.label}: has over the limit of {most_rows} rows; split the table")
    for test in tests:
        if table := table_in(enumerate(frame.rows, 1), test, frame.label, None, None):
            return replace(table, row_labels=frame.row_labels)
    return None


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
    if (frame := sources.frames.get(path)) is not None:
        sources.read(path)  # its copy, for the checksums and for saving
        return _table_of_frame(frame, header_tests, most_rows)
    if is_workbook(sources, path):
        sheets = read_sheets(sources.read(path), path, sheet, usual_sheet)
        for test in header_tests:
            tables = {
                name: table
                for name, each in sheets.items()
                if (table := table_in(each.grid, test, f"{path}, sheet {name}", None, None))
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
            if table := table_in(delimited(text, mark, path), test, str(path), mark, ragged):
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
) -> Table:
    """The table under the first row that `is_header` accepts; `expected` describes that row."""
    table = find_table(sources, path, is_header, sheet=sheet, usual_sheet=usual_sheet)
    if table is None:
        label = sources.frames[path].label if path in sources.frames else path
        raise StudyError(f"{label}: no header row was found; it needs {expected}")
    sources.understood(path, table.summary())
    _note_datums(sources, table)
    return table
