"""The cells of an xlsx workbook, as a reader sees them on the screen."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from ...errors import StudyError
from .. import limits
from ..sources import damaged_if_it_fails
from ..units import is_common_unit

Grid = list[tuple[int, list[Any]]]  # row numbers with their cells

_LITERAL = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]')  # in a number format
_MARKS = dict.fromkeys("'’′", "ft") | dict.fromkeys(('"', "''", "”", "″"), "in")
_MERGED = re.compile(
    rb"""mergeCell\s[^>]*?ref=["']([A-Z]{1,3}[1-9]\d{0,6}:[A-Z]{1,3}[1-9]\d{0,6})"""
)
_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row\s(?=[^>]*hidden="(?:1|true)")[^>]*?\br="(\d+)"')
_HIDDEN_COLUMNS = re.compile(
    rb'<(?:\w+:)?col(?=[^>]*hidden="(?:1|true)")(?=[^>]*\smin="(\d+)")(?=[^>]*\smax="(\d+)")'
)
_FORMULA = re.compile(rb"<(\w+:)?f[\s>/]")
_LAST_ROW = 2**20  # of any sheet
_NO_RESULT = (
    "its formula has no stored value that was calculated; open the workbook in a spreadsheet "
    "program, recalculate all of it and save it, or type the number"
)
_NOT_CALCULATED = re.compile(rb'fullCalcOnLoad="(1|true)"|calcMode="manual"')


@dataclass(frozen=True)
class Unreadable:
    """A cell that is a fault only if it turns out to lie in the table."""

    cells: str
    reason: str


@dataclass(frozen=True)
class Sheet:
    """The cells of one sheet, and what about them calls for a warning."""

    grid: Grid
    hidden_rows: frozenset[int]
    hidden_columns: list[slice]  # of a row's cells
    unchecked_formulas: frozenset[int]  # the rows whose stored results may be out of date


class _Cell(NamedTuple):
    value: Any
    data_type: str  # "f" for a formula
    number_format: str | None


class _Workbook:
    """All calls into zipfile and openpyxl, which can fail anywhere in a damaged file."""

    def __init__(self, data: bytes, path: Path) -> None:
        self._data, self._path = data, path
        with self._reading():
            self._archive = zipfile.ZipFile(io.BytesIO(data))
        self._check_size()
        self._values, self._parts = self._open(data_only=True)

    @contextmanager
    def _reading(self) -> Iterator[None]:
        problem = f"{self._path}: is not a readable workbook; save it again as .xlsx"
        # The warnings are about styles, which do not matter here.
        with damaged_if_it_fails(problem), warnings.catch_warnings(action="ignore"):
            yield

    def _read(self, part: str) -> bytes:
        with self._reading():
            return self._archive.read(part)

    def _check_size(self) -> None:
        parts, most = self._archive.infolist(), limits.UNPACKED_WORKBOOK_BYTES
        if sum(part.file_size for part in parts) > most:
            raise StudyError(
                f"{self._path}: unpacks to over the limit of {most / 1e6:.0f} MB; copy the table "
                "to a new workbook"
            )
        sheets = (part.filename for part in parts if "worksheets/" in part.filename)
        if any(self._read(name).count(b"</row>") > limits.ROWS for name in sheets):
            raise StudyError(
                f"{self._path}: has over the limit of {limits.ROWS} rows; split the table"
            )

    def _open(self, *, data_only: bool) -> tuple[Any, dict[str, str]]:
        """openpyxl's workbook, and the part of the archive that holds each sheet."""
        from openpyxl.reader.excel import ExcelReader

        with self._reading():
            reader = ExcelReader(io.BytesIO(self._data), read_only=True, data_only=data_only)
            reader.read()
            sheets = list(reader.parser.find_sheets())
        return reader.wb, {sheet.name: link.target for sheet, link in sheets}

    @cached_property
    def _formulas(self) -> Any:
        return self._open(data_only=False)[0]

    @property
    def is_visible(self) -> dict[str, bool]:
        """Whether each sheet is, by its name."""
        return {each.title: each.sheet_state == "visible" for each in self._values.worksheets}

    @cached_property
    def is_calculated(self) -> bool:
        """Whether the stored results of formulas are current.

        Libraries that cannot calculate store 0 for a formula, and ask for a calculation on load.
        """
        books = (name for name in self._archive.namelist() if name.endswith("workbook.xml"))
        settings = b"".join(self._read(name) for name in books)
        return b"calcPr" in settings and not _NOT_CALCULATED.search(settings)

    def xml(self, sheet: str) -> bytes:
        return self._read(self._parts[sheet])

    def rows(self, sheet: str, *, as_formulas: bool = False) -> Iterator[list[_Cell]]:
        cells = (self._formulas if as_formulas else self._values)[sheet]
        cells.reset_dimensions()
        rows = cells.iter_rows()
        while True:
            with self._reading():
                if (row := next(rows, None)) is None:
                    return
                found = [(cell.value, cell.data_type, cell.number_format) for cell in row]
            yield list(map(_Cell._make, found))


def _shown(number: float, number_format: str) -> float | str:
    """The number with the per-cent sign or the unit that the cell's format adds."""
    if isinstance(number, int) and re.fullmatch("00+", number_format):
        return f"{number:0{len(number_format)}d}"  # a name such as 01, shown padded
    positive = number_format.split(";")[0]
    unit = "".join(quoted + escaped for quoted, escaped in _LITERAL.findall(positive)).strip()
    if not positive.endswith(("0", "#")):  # between digits, an apostrophe groups thousands
        unit = _MARKS.get(unit, unit)
    if "%" in _LITERAL.sub("", positive):
        number, unit = number * 100, "%"
    elif unit != "%" and not is_common_unit(unit):
        return number
    # A fourth decimal keeps 12.345 from looking like grouped thousands.
    digits = re.sub(r"\.\d{3}$", r"\g<0>0", f"{number:.15g}")
    return f"{digits}%" if unit == "%" else f"{digits} {unit}"


def _lacks_result(cell: _Cell, is_calculated: bool) -> bool:
    """Whether a formula's cell has no stored value that was calculated."""
    is_absent = cell.value is None and cell.data_type != "str"
    return is_absent or (not is_calculated and cell.value in (None, 0, "", "0"))


def _value(cell: _Cell) -> Any:
    if type(cell.value) in (int, float) and cell.number_format not in (None, "General"):
        return _shown(cell.value, str(cell.number_format))
    return "" if cell.value is None else cell.value


def _mark_merged(rows: dict[int, list[Any]], xml: bytes) -> None:
    """Mark the cells of a merged block after its first, which would else inherit unseen."""
    from openpyxl.utils import range_boundaries

    for block in _MERGED.findall(xml):
        left, top, right, bottom = range_boundaries(block.decode())
        right = min(right, limits.COLUMNS)
        mark = Unreadable(f"cells {block.decode()}", "they are merged; unmerge them and fill each")
        is_empty = rows.get(top, [])[left - 1 : left] in ([], [""])
        for number in range(top, min(bottom, len(rows)) + 1):
            cells = rows[number]
            cells += [""] * (right - len(cells))
            for index in range(left - 1 + (number == top), right):
                if not is_empty or cells[index] != "":
                    cells[index] = mark


def _sheet(workbook: _Workbook, name: str, place: str) -> Sheet:
    from openpyxl.utils import get_column_letter

    xml = workbook.xml(name)
    formulas = workbook.rows(name, as_formulas=True) if _FORMULA.search(xml) else iter(())
    rows, unchecked = {}, set()
    for number, cells in enumerate(workbook.rows(name), 1):
        if len(cells) > limits.COLUMNS or number > _LAST_ROW:
            raise StudyError(
                f"{place}, row {number}: is over the limit of {limits.COLUMNS} columns"
            )
        rows[number] = list(map(_value, cells))
        for index in (i for i, cell in enumerate(next(formulas, [])) if cell.data_type == "f"):
            if not workbook.is_calculated:
                unchecked.add(number)
            if _lacks_result(cells[index], workbook.is_calculated):
                at = f"cell {get_column_letter(index + 1)}{number}"
                rows[number][index] = Unreadable(at, _NO_RESULT)
    _mark_merged(rows, xml)
    hidden = frozenset(map(int, _HIDDEN_ROW.findall(xml)))
    columns = [slice(int(first) - 1, int(last)) for first, last in _HIDDEN_COLUMNS.findall(xml)]
    return Sheet([row for row in rows.items() if row[1]], hidden, columns, frozenset(unchecked))


def read_sheets(data: bytes, path: Path, sheet: str | None, preferred: str) -> dict[str, Sheet]:
    """The named sheet, else the one called `preferred`, else all that are visible."""

    def plain(name: str) -> str:
        return re.sub(r"[\s_-]", "", name.casefold())

    workbook = _Workbook(data, path)
    names = list(workbook.is_visible)
    chosen = [name for name in names if plain(name) == plain(sheet or preferred)]
    if sheet and not chosen:
        raise StudyError(f"{path}: has no sheet {sheet!r}; choose from {names}")
    chosen = chosen or [name for name, is_visible in workbook.is_visible.items() if is_visible]
    return {name: _sheet(workbook, name, f"{path}, sheet {name}") for name in chosen}
