"""A table from CSV or xlsx, whatever its separator, decimal mark, title or letter case."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from ..errors import StudyError
from . import limits
from .quantities import decimal_marks, quantity
from .sources import Sources
from .workbooks import Grid, read_sheets

_TITLE_ROWS = 300
_NAME_COLUMNS = ("section", "scenario", "name", "sample")
_REMARKS = re.compile(r"(comment|remark|note)s?|#.*")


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

    def place(self, row: Row | None = None, column: str | None = None) -> str:
        where = f"{self.label}, line {row.line if row else self.header_line}"
        return f"{where}, column {column}" if column else where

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


def _clean(cell: Any) -> Any:
    if not isinstance(cell, str):
        return cell
    text = " ".join(cell.replace("\u200b", "").split())
    guarded = re.fullmatch(r'="(.*)"', text)  # how exports keep 01 from becoming 1
    return guarded[1] if guarded else text


def column_name(header: Any) -> tuple[str, str]:
    """The name in lower case with underscores, and the unit from its brackets."""
    found = re.fullmatch(r"(.*?)\s*(?:\[(.*)\]|\((.*)\))?", str(header), re.S)
    assert found is not None
    name = re.sub(r"\s*\.\s*", ".", found[1].casefold())
    return re.sub(r"[\s-]+", "_", name), (found[2] or found[3] or "").strip()


def _delimited(text: str, delimiter: str, path: Path) -> Iterator[tuple[int, list[Any]]]:
    if delimiter == " ":  # columns lined up with spaces; a header's own words have one between
        for number, line in enumerate(text.split("\n"), 1):
            worded = re.search(r"[a-z]{2}", line) and re.search(r"\S {2,}\S", line)
            yield number, re.split(r" {2,}", line.strip()) if worded else line.split()
        return
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            if any("\n" in cell and cell.count(delimiter) > 1 for cell in cells):
                raise csv.Error("a quote swallows the rows after it")
            yield reader.line_num, cells
    except csv.Error as error:
        raise StudyError(f"{path}, line {reader.line_num}: {error}; check the quotes") from None


def _filled(grid: Iterator[tuple[int, list[Any]]] | Grid) -> Iterator[tuple[int, list[Any]]]:
    for line, raw in grid:
        cells = [_clean(cell) for cell in raw]
        filled = [cell for cell in cells if cell != ""]
        if filled and not (str(filled[0]).startswith("#") and len(filled) == 1):
            yield line, cells


def _find_table(
    grid: Iterator[tuple[int, list[Any]]] | Grid,
    is_header: Callable[[list[str]], bool],
    label: str,
    delimiter: str | None,
) -> Table | None:
    rows = _filled(grid)
    for header_line, header in islice(rows, _TITLE_ROWS):  # noqa: B007
        columns = [column_name(cell) for cell in header[: limits.COLUMNS + 1]]
        names = [name for name, _ in columns]
        if is_header([name for name in names if name]):
            break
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
    found = []
    for line, cells in rows:
        # An unnamed first column is a row index.
        stray = [c for i, c in enumerate(cells) if c != "" and i and not "".join(names[i : i + 1])]
        if stray or (delimiter and len(cells) <= max(kept, default=0)):
            problems.append(
                f"{label}, line {line}: its {len(cells)} cells do not match the header; give each "
                "column one cell, and use semicolons between numbers that have decimal commas"
            )
        elif cells != header:
            found.append(
                Row(line, {kept[i]: c for i, c in enumerate(cells) if i in kept and c != ""})
            )
    if problems or not found:
        raise StudyError(*problems or [f"{label}: has no rows below its header; add them"])
    marks = decimal_marks(
        cell
        for row in found
        for name, cell in row.cells.items()
        if isinstance(cell, str) and name not in _NAME_COLUMNS
    )
    decimal = marks.pop() if len(marks) == 1 else None if marks or delimiter == ";" else "."
    return Table(label, header_line, {kept[i]: columns[i][1] for i in kept}, found, decimal)


def is_workbook(sources: Sources, path: Path) -> bool:
    data = sources.read(path)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise StudyError(f"{path}: is an old or encrypted workbook; save it as plain .xlsx")
    return data.startswith(b"PK\x03\x04")


def read_table(
    sources: Sources,
    path: Path,
    is_header: Callable[[list[str]], bool],
    expected: str,
    *,
    sheet: str | None = None,
    usual_sheet: str = "",
) -> Table:
    """The table under the first row that `is_header` accepts; `expected` describes that row."""
    if is_workbook(sources, path):
        grids = read_sheets(sources.read(path), path, sheet, usual_sheet)
        tables = {
            name: table
            for name, grid in grids.items()
            if (table := _find_table(grid, is_header, f"{path}, sheet {name}", None))
        }
        if len(tables) > 1:
            raise StudyError(f"{path}: the sheets {list(tables)} all fit; name one with `sheet`")
        if tables:
            return tables.popitem()[1]
    else:
        if sheet:
            raise StudyError(f"{path}: is not a workbook, so it has no sheet {sheet!r}")
        text = sources.text(path)
        if text.count("\n") > limits.ROWS:
            raise StudyError(f"{path}: has over the limit of {limits.ROWS} rows; split the table")
        # The separator that is most common comes first, in case another also gives a header.
        for delimiter in [*sorted(";\t,|", key=text[:20000].count, reverse=True), " "]:
            if table := _find_table(
                _delimited(text, delimiter, path), is_header, str(path), delimiter
            ):
                return table
    raise StudyError(f"{path}: no header row was found; it needs {expected}")
