"""The cells of an xlsx workbook."""

import io
import re
import warnings
import zipfile
from pathlib import Path
from typing import Any

from ..errors import StudyError
from . import limits

Grid = list[tuple[int, list[Any]]]  # row numbers with their cells


def _check_size(data: bytes, path: Path) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > limits.UNPACKED_WORKBOOK_BYTES:
            raise StudyError(
                f"{path}: unpacks to over the limit of {limits.UNPACKED_WORKBOOK_BYTES / 1e6:.0f} "
                "MB; copy the table to a new workbook"
            )
        sheets = (name for name in archive.namelist() if "worksheets/" in name)
        if any(archive.read(name).count(b"</row>") > limits.ROWS for name in sheets):
            raise StudyError(f"{path}: has over the limit of {limits.ROWS} rows; split the table")


def _value(cell: Any, source: Any, place: str) -> Any:
    if cell.value is None and source.data_type == "f" and cell.data_type != "str":
        raise StudyError(
            f"{place}, cell {source.coordinate}: its formula has no stored value; open the "
            "workbook in a spreadsheet program and save it again"
        )
    if isinstance(cell.value, int) and re.fullmatch("00+", cell.number_format or ""):
        return f"{cell.value:0{len(cell.number_format)}d}"  # a name such as 01, shown padded
    return "" if cell.value is None else cell.value


def _grid(values: Any, formulas: Any, place: str) -> Grid:
    values.reset_dimensions()
    formulas.reset_dimensions()
    rows = []
    for number, pair in enumerate(zip(values.iter_rows(), formulas.iter_rows(), strict=True), 1):
        if len(pair[0]) > limits.COLUMNS or number > 2**20:
            raise StudyError(
                f"{place}, row {number}: is over the limit of {limits.COLUMNS} columns"
            )
        if pair[0]:
            rows.append((number, [_value(*cells, place) for cells in zip(*pair, strict=True)]))
    return rows


def _refuse_merged_rows(data: bytes, sheet: Any, place: str) -> None:
    """Only the top cell of a merged block holds the value; the others would inherit unseen."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        merged = re.findall(
            rb'mergeCell ref="([A-Z]+(\d+):[A-Z]+(\d+))"', archive.read(sheet._worksheet_path)
        )
    for cells, top, bottom in merged:
        if top != bottom:
            raise StudyError(
                f"{place}: cells {cells.decode()} are merged; unmerge them and fill every row"
            )


def read_sheets(data: bytes, path: Path, sheet: str | None, preferred: str) -> dict[str, Grid]:
    """The named sheet, else the one called `preferred`, else all that are visible."""
    from openpyxl import load_workbook

    def plain(name: str) -> str:
        return re.sub(r"[\s_-]", "", name.casefold())

    try:
        _check_size(data, path)
        with warnings.catch_warnings(action="ignore"):  # about styles, which do not matter here
            values, formulas = (
                load_workbook(io.BytesIO(data), read_only=True, data_only=only)
                for only in (True, False)
            )
            chosen = [s for s in values.worksheets if plain(s.title) == plain(sheet or preferred)]
            if sheet and not chosen:
                raise StudyError(f"{path}: has no sheet {sheet!r}; choose from {values.sheetnames}")
            grids = {}
            for each in chosen or [s for s in values.worksheets if s.sheet_state == "visible"]:
                place = f"{path}, sheet {each.title}"
                _refuse_merged_rows(data, each, place)
                grids[each.title] = _grid(each, formulas[each.title], place)
            return grids
    except StudyError:
        raise
    except Exception:  # a damaged archive can fail anywhere in openpyxl, zipfile or the XML parser
        raise StudyError(f"{path}: is not a readable workbook; save it again as .xlsx") from None
