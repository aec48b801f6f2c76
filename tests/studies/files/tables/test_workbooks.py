"""A workbook is read as its cells are shown, or refused. All data are invented."""

import io
import zipfile

import pytest
import xlsxwriter

from studies import StudyError
from studies.files.sources import Sources
from studies.files.tables.read import read_table


@pytest.fixture
def read(tmp_path):
    """Reads a sheet with the columns section, a [%] and b, after `fill` has written to it."""

    def read(fill, calculated=False):
        buffer, path = io.BytesIO(), tmp_path / "book.xlsx"
        with xlsxwriter.Workbook(buffer) as book:
            sheet = book.add_worksheet("Dike")
            sheet.write_row("A3", ["section", "a [%]", "b", "remarks"])
            sheet.write_column("A4", ["A", "B"])
            fill(book, sheet)
        with zipfile.ZipFile(buffer) as source, zipfile.ZipFile(path, "w") as copy:
            for name in source.namelist():
                flag = b' fullCalcOnLoad="1"' if calculated else b""
                copy.writestr(name, source.read(name).replace(flag, b""))
        read.sources = Sources(tmp_path)
        return read_table(read.sources, path, lambda names: "section" in names, "")

    return read


@pytest.mark.parametrize(
    ("stored", "shown", "number"),
    [
        (0.5, "0%", 0.5),
        (0.12345, "0.00%", 0.12345),
        (1, "[Blue]0.0 %;[Red]-0.0 %", 1),
        (50, '0"%"', 0.5),
        (50, "0\\%", 0.5),
    ],
)
@pytest.mark.parametrize(("cell", "column"), [("B4", "a"), ("C4", "b")])
def test_per_cent_formats_count_once(read, stored, shown, number, cell, column):
    table = read(lambda book, s: s.write(cell, stored, book.add_format({"num_format": shown})))
    assert table.number(table.rows[0], column) == number
    assert "%" in str(table.rows[0].cells[column])


def test_a_unit_in_a_format_is_the_cells_unit(read):
    table = read(lambda book, s: s.write("C4", 0.25, book.add_format({"num_format": '0.00 "mm"'})))
    assert table.number(table.rows[0], "b", "m") == 0.00025


def test_formulas_that_were_never_calculated_are_refused_once(read):
    with pytest.raises(StudyError, match="cell C4, cell C5: its formula has no stored") as caught:
        read(lambda book, sheet: sheet.write_column("C4", ["=-1-0.5", "=2"]))
    assert len(caught.value.problems) == 1


def test_a_calculated_zero_is_a_number(read):
    table = read(lambda book, sheet: sheet.write("C4", "=1-1"), calculated=True)
    assert (table.number(table.rows[0], "b"), read.sources.warnings) == (0, [])


def test_a_result_that_may_be_out_of_date_is_queried(read):
    table = read(lambda book, sheet: sheet.write_formula("C4", "=1+1", None, 2))
    assert table.number(table.rows[0], "b") == 2
    assert "may be out of date (rows 4)" in read.sources.warnings[0]


@pytest.mark.parametrize("block", ["B4:C4", "C4:C5", "B4:C5"])
def test_merged_cells_in_the_table_are_refused(read, block):
    with pytest.raises(StudyError, match=f"cells {block}: they are merged"):
        read(lambda book, sheet: sheet.merge_range(block, 0.4, book.add_format()))


def test_titles_and_remarks_may_be_merged_or_uncalculated(read):
    def fill(book, sheet):
        sheet.merge_range("A1:D2", "An invented dike", book.add_format())
        sheet.merge_range("D4:D5", "=1+1", book.add_format())

    assert [row.cells for row in read(fill).rows] == [{"section": "A"}, {"section": "B"}]
    assert read.sources.accounts["book.xlsx"] == [
        "Sheet Dike: 2 rows under the header on line 3, with the columns section, a [%], b. "
        "Skipped as remarks: remarks."
    ]


def test_hidden_rows_are_read_with_a_warning(read):
    assert len(read(lambda book, sheet: sheet.set_row(4, options={"hidden": True})).rows) == 2
    assert "hidden rows are read like the others: 5" in read.sources.warnings[0]


@pytest.mark.parametrize(("shown", "metres"), [("0.0\\'", 30.48), ('0\\"', 2.54), ("#\\'##0", 100)])
def test_marks_for_feet_and_inches_in_a_format(read, shown, metres):
    table = read(lambda book, s: s.write("C4", 100, book.add_format({"num_format": shown})))
    assert table.number(table.rows[0], "b", "m") == metres


def test_hidden_columns_are_read_with_a_warning(read):
    read(lambda book, sheet: sheet.set_column("C:F", options={"hidden": True}))
    assert read.sources.warnings[0].endswith("hidden columns are read like the others: b.")
