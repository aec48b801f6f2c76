"""The workbook of `sandboil init --workbook`: our headers with their units, and an example."""

import io
from typing import Any, NamedTuple

from ...files.tables.rows import EXAMPLE

_ROWS_AS_TEXT = 500  # in which a name such as 01 or 1-2 stays what was typed


class _Column(NamedTuple):
    header: str
    meaning: str  # shown when its header is chosen
    examples: tuple[Any, ...]


_SHEETS = {
    "sections": (
        _Column("section", "The name of the section.", ("Example (invented)",)),
        _Column("start_chainage [km]", "Where it starts along the dike.", (0,)),
        _Column("end_chainage [km]", "Where it ends.", (0.4,)),
        _Column("seepage_length [m]", "From the entry point to the exit.", (150,)),
        _Column("aquifer_thickness [m]", "Of the sand under the dike.", (15,)),
        _Column("grain_size [mm]", "The d70 of the top of that sand.", (0.25,)),
        _Column("conductivity [m/day]", "Of the sand layer as a whole.", (15,)),
        _Column("exit_level [m]", "The water or the ground at the exit, above your datum.", (0.5,)),
        _Column("survived_level [m]", "The highest level that it withstood. Optional.", (None,)),
        _Column("note", "Your own remarks, which are not read.", (EXAMPLE,)),
    ),
    "water_levels": (
        _Column(
            "level [m]",
            "The year's highest water, above the same datum.",
            (2.5, 3.3, 4.1, 5.7, 7.3),
        ),
        _Column("return_period [year]", "How rare it is.", (1, 10, 100, 10_000, 1_000_000)),
        _Column("note", "Your own remarks, which are not read.", (EXAMPLE,) * 5),
    ),
}


def blank_workbook() -> bytes:
    from openpyxl import Workbook
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter
    from openpyxl.worksheet.datavalidation import DataValidation

    book = Workbook()
    book.remove(book.active)
    for name, columns in _SHEETS.items():
        sheet = book.create_sheet(name)
        sheet.freeze_panes = "A2"
        for number, column in enumerate(columns, 1):
            letter = get_column_letter(number)
            sheet.cell(1, number, column.header).font = Font(bold=True)
            for row, example in enumerate(column.examples, 2):
                sheet.cell(row, number, example).font = Font(italic=True)
            longest = max(len(str(text)) for text in (column.header, *column.examples))
            sheet.column_dimensions[letter].width = longest + 3
            hint = DataValidation(prompt=column.meaning, showInputMessage=True, sqref=f"{letter}1")
            sheet.add_data_validation(hint)
    for row in range(2, _ROWS_AS_TEXT):
        book["sections"].cell(row, 1).number_format = "@"
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()
