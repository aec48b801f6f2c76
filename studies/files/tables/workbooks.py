"""The cells of an xlsx workbook, as a reader sees them on the screen."""

import io
import re
import warnings
import zipfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...errors import StudyError
from .. import limits
from ..units import is_common_unit

Grid = list[tuple[int, list[Any]]]  # row numbers with their cells

_LITERAL = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]')  # in a number format
_MARKS = dict.fromkeys("'’′", "ft") | dict.fromkeys(('"', "''", "”", "″"), "in")
_MERGED = re.compile(rb"""mergeCell\s[^>]*?ref=["']([A-Z]+\d+:[A-Z]+\d+)""")
_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row\s(?=[^>]*hidden="(?:1|true)")[^>]*?\br="(\d+)"')
_HIDDEN_COLUMNS = re.compile(
    rb'<(?:\w+:)?col(?=[^>]*hidden="(?:1|true)")(?=[^>]*\smin="(\d+)")(?=[^>]*\smax="(\d+)")'
)
_NOT_CALCULATED = re.compile(rb'fullCalcOnLoad="(1|true)"|calcMode="manual"')


@dataclass(frozen=True)
class Unreadable:
    """Stands for a cell that is a fault only if it turns out to lie in the table."""

    cells: str
    reason: str


@dataclass(frozen=True)
class Sheet:
    grid: Grid
    hidden_rows: frozenset[int]
    hidden_columns: list[slice]  # of a row's cells
    unchecked_formulas: frozenset[int]  # the rows whose stored results may be out of date


def _check_size(archive: zipfile.ZipFile, path: Path) -> None:
    if sum(part.file_size for part in archive.infolist()) > limits.UNPACKED_WORKBOOK_BYTES:
        raise StudyError(
            f"{path}: unpacks to over the limit of {limits.UNPACKED_WORKBOOK_BYTES / 1e6:.0f} "
            "MB; copy the table to a new workbook"
        )
    sheets = (name for name in archive.namelist() if "worksheets/" in name)
    if any(archive.read(name).count(b"</row>") > limits.ROWS for name in sheets):
        raise StudyError(f"{path}: has over the limit of {limits.ROWS} rows; split the table")


def _is_calculated(archive: zipfile.ZipFile) -> bool:
    """Libraries that cannot calculate store 0 for a formula, and ask for a calculation on load."""
    books = (name for name in archive.namelist() if name.endswith("workbook.xml"))
    settings = b"".join(archive.read(name) for name in books)
    return b"calcPr" in settings and not _NOT_CALCULATED.search(settings)


def _shown(number: float, number_format: str) -> float | str:
    """With the per-cent sign or the unit that the cell's format adds."""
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


def _value(cell: Any, formula: Any, calculated: bool) -> Any:
    value = cell.value
    if formula is not None and formula.data_type == "f":
        absent = value is None and cell.data_type != "str"
        if absent or (not calculated and value in (None, 0, "", "0")):
            return Unreadable(
                f"cell {formula.coordinate}",
                "its formula has no stored value that was calculated; open the workbook in a "
                "spreadsheet program, recalculate all of it and save it, or type the number",
            )
    if type(value) in (int, float) and cell.number_format not in (None, "General"):
        return _shown(value, cell.number_format)
    return "" if value is None else value


def _mark_merged(rows: dict[int, list[Any]], xml: bytes) -> None:
    """Only the first cell of a merged block holds the value; the others would inherit unseen."""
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


def _sheet(values: Any, formulas: Any, xml: bytes, calculated: bool, place: str) -> Sheet:
    values.reset_dimensions()
    formula_rows = None
    if formulas is not None:
        formulas.reset_dimensions()
        formula_rows = formulas.iter_rows()
    rows, unchecked = {}, set()
    for number, cells in enumerate(values.iter_rows(), 1):
        if len(cells) > limits.COLUMNS or number > 2**20:
            raise StudyError(
                f"{place}, row {number}: is over the limit of {limits.COLUMNS} columns"
            )
        written: Any = next(formula_rows) if formula_rows else [None] * len(cells)
        rows[number] = [_value(*pair, calculated) for pair in zip(cells, written, strict=True)]
        if formula_rows and not calculated and any(cell.data_type == "f" for cell in written):
            unchecked.add(number)
    _mark_merged(rows, xml)
    hidden = frozenset(map(int, _HIDDEN_ROW.findall(xml)))
    columns = [slice(int(first) - 1, int(last)) for first, last in _HIDDEN_COLUMNS.findall(xml)]
    return Sheet([row for row in rows.items() if row[1]], hidden, columns, frozenset(unchecked))


def read_sheets(data: bytes, path: Path, sheet: str | None, preferred: str) -> dict[str, Sheet]:
    """The named sheet, else the one called `preferred`, else all that are visible."""
    from openpyxl import load_workbook

    def plain(name: str) -> str:
        return re.sub(r"[\s_-]", "", name.casefold())

    try:
        # The warnings are about styles, which do not matter here.
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings(action="ignore"):
            _check_size(archive, path)
            values = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            chosen = [s for s in values.worksheets if plain(s.title) == plain(sheet or preferred)]
            if sheet and not chosen:
                raise StudyError(f"{path}: has no sheet {sheet!r}; choose from {values.sheetnames}")
            sheets, calculated = {}, _is_calculated(archive)
            for each in chosen or [s for s in values.worksheets if s.sheet_state == "visible"]:
                xml, formulas = archive.read(each._worksheet_path), None
                if re.search(rb"<(\w+:)?f[\s>/]", xml):
                    formulas = load_workbook(io.BytesIO(data), read_only=True)[each.title]
                place = f"{path}, sheet {each.title}"
                sheets[each.title] = _sheet(each, formulas, xml, calculated, place)
            return sheets
    except StudyError:
        raise
    except Exception:  # a damaged archive can fail anywhere in openpyxl, zipfile or the XML parser
        raise StudyError(f"{path}: is not a readable workbook; save it again as .xlsx") from None
