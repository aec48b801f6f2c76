"""The xlsx workbook: a first sheet that explains the others, and a sheet for each table."""

import io
import math
import textwrap
from collections.abc import Iterator, Mapping
from functools import cache, lru_cache
from typing import Any

from xlsxwriter import Workbook  # type: ignore[import-untyped]

from ...results.schema import StoredResult
from ...results.tables.catalogue import TABLES, Columns
from ...results.text import advice
from ...results.text import verdict as wording
from ...results.text.headings import column_of
from ...results.text.meanings import meaning_of
from ...results.text.qualifications import qualifications
from ...results.text.recommendation import recommendation

_MOST_ROWS = 1_048_575  # under the header, in Excel
_NARROWEST, _WIDEST = 12, 70  # a column, in characters; longer text wraps
_SUMMARY_WIDTH, _LINE_HEIGHT = 130, 15  # in characters, and in points
_MOST_LINES = 27  # Excel's highest row
_GUIDE_WIDTHS = (20, 34, 78, 16)
_INDENT = 2
_HEADER = {"bold": True, "bottom": 1, "bg_color": "#EEEEEE"}
_HOW_TO_READ = (
    "pf is an annual probability of failure, and beta = −Φ⁻¹(pf): higher is safer. A beta of -inf "
    "is certain failure. A heading's cell holds the column's bare name, for programs; the unit "
    "beside it is part of the cell's format. Costs are in the study's currency."
)


@lru_cache(maxsize=1024)  # the rows of many sections repeat their texts
def _lines(text: str, width: int) -> int:
    """How many lines the text takes in a cell of this width, in characters."""
    return 1 if len(text) <= width else len(textwrap.wrap(text, width))


def _row_count(columns: Columns) -> int:
    return len(next(iter(columns.values())))


class _Writer:
    def __init__(self, book: Workbook) -> None:
        self.book = book
        self.style = cache(lambda **properties: book.add_format(properties))

    def _header(self, sheet: Any, index: int, name: str, unit: str, *, is_numeric: bool) -> None:
        # The indent keeps a right-aligned name clear of the filter's button.
        side = {"align": "right", "indent": _INDENT} if is_numeric else {"align": "left"}
        shown = f'@" ({unit})"' if unit else "@"
        sheet.write_string(0, index, name, self.style(num_format=shown, **side, **_HEADER))

    def _cells(self, sheet: Any, index: int, values: list[Any], number_format: str) -> None:
        """Each type is written as itself, or text that looks like a formula would become one."""
        right = self.style(num_format=number_format, align="right", indent=_INDENT, valign="top")
        left, wrapped = self.style(valign="top"), self.style(valign="top", text_wrap=True)
        for row, value in enumerate(values, 1):
            if isinstance(value, str):
                if value:
                    sheet.write_string(row, index, value, wrapped if len(value) > _WIDEST else left)
            elif isinstance(value, bool):
                sheet.write_boolean(row, index, value, right)
            elif value is not None and math.isfinite(value):
                sheet.write_number(row, index, value, right)
            elif value is not None and math.isinf(value):
                sheet.write_string(row, index, str(value), right)

    def table(self, table: str, columns: Columns) -> None:
        sheet = self.book.add_worksheet(table)
        sheet.freeze_panes(1, 1 if "section" in list(columns)[:1] else 0)
        sheet.autofilter(0, 0, _row_count(columns), len(columns) - 1)
        for index, (name, values) in enumerate(columns.items()):
            column = column_of(name, table)
            is_numeric = any(isinstance(value, int | float) for value in values)
            self._header(sheet, index, name, column.unit, is_numeric=is_numeric)
            self._cells(sheet, index, values, column.format.cell)
            longest = max((len(value) for value in values if isinstance(value, str)), default=0)
            width = max(len(name) + len(column.unit) + 5, _NARROWEST, longest)
            sheet.set_column(index, index, min(width, _WIDEST) + 2)
        # Not every spreadsheet fits a row to its wrapped text.
        for row, cells in enumerate(zip(*columns.values(), strict=True), 1):
            lines = max(
                (_lines(each, _WIDEST) for each in cells if isinstance(each, str)), default=1
            )
            if lines > 1:
                sheet.set_row(row, _LINE_HEIGHT * min(lines, _MOST_LINES))

    def about(self, result: StoredResult, tables: Mapping[str, Columns]) -> None:
        sheet = self.book.add_worksheet("about")
        for index, width in enumerate(_GUIDE_WIDTHS):
            sheet.set_column(index, index, width + 2)
        sentences = _summary(result)
        for row, text in enumerate(sentences):
            style = self.style(text_wrap=True, valign="top", bold=row == 0)
            sheet.merge_range(row, 0, row, 3, "", style)
            sheet.write_string(row, 0, text, style)
            sheet.set_row(row, _LINE_HEIGHT * _lines(text, _SUMMARY_WIDTH))
        wrapped = self.style(text_wrap=True, valign="top")
        for row, (cells, is_header) in enumerate(_guide(tables), len(sentences) + 1):
            body = None  # the last text of a short row runs on into the empty cells
            if len(cells) == len(_GUIDE_WIDTHS):
                body = wrapped
                sheet.set_row(row, _LINE_HEIGHT * max(map(_lines, cells, _GUIDE_WIDTHS)))
            for column, text in enumerate(cells):
                if text:
                    sheet.write_string(
                        row, column, text, self.style(**_HEADER) if is_header else body
                    )


def _summary(result: StoredResult) -> list[str]:
    return [
        wording.headline(result),
        wording.figures_sentence(result),
        *qualifications(result),
        *recommendation(result),
        *advice.plan_sentences(result),
        f"Study: {result.name}. Model {result.model}, method {result.method}, computed "
        f"{result.provenance.created[:10]}. The sheet warnings says what may put this in doubt.",
        _HOW_TO_READ,
    ]


def _guide(tables: Mapping[str, Columns]) -> Iterator[tuple[tuple[Any, ...], bool]]:
    yield ("Sheet", "What it holds"), True
    for table, columns in tables.items():
        absent = "" if _has_sheet(table, columns) else f" Only in tables/{table}.csv."
        yield (table, TABLES[table].about + absent), False
    yield (), False
    yield ("Sheet", "Column", "Meaning", "Unit"), True
    for table, columns in tables.items():
        for name in columns if _has_sheet(table, columns) else ():
            yield (table, name, meaning_of(name, table), column_of(name, table).unit), False


def _has_sheet(table: str, columns: Columns) -> bool:
    return TABLES[table].in_workbook and _row_count(columns) <= _MOST_ROWS


def to_xlsx(result: StoredResult, tables: Mapping[str, Columns]) -> bytes:
    buffer = io.BytesIO()
    with Workbook(buffer) as book:
        writer = _Writer(book)
        writer.about(result, tables)
        for table, columns in tables.items():
            if _has_sheet(table, columns):
                writer.table(table, columns)
    return buffer.getvalue()
