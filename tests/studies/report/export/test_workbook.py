"""The looks of the workbook."""

import pytest
from openpyxl import load_workbook

from studies.results.tables.catalogue import TABLES, columns_of
from studies.results.text.formats import PLAIN
from studies.results.text.headings import column_of
from studies.results.text.numbers import show


@pytest.fixture(scope="module")
def book(demo):
    return load_workbook(demo.folder / "report.xlsx")


def test_headers_align_with_their_cells(book):
    for sheet in book.worksheets[1:]:
        for header, *cells in sheet.iter_cols():
            for cell in (each for each in cells if each.data_type == "n" and each.value):
                ways = [
                    (each.alignment.horizontal, each.alignment.indent) for each in (header, cell)
                ]
                assert ways == [("right", 2)] * 2, (sheet.title, header.value)
    assert book["sections"]["A1"].alignment.horizontal == "left"


def test_long_warnings_wrap_and_have_their_effect(book):
    columns = {header.value: cells for header, *cells in book["warnings"].iter_cols()}
    longest = max(columns["warning"], key=lambda cell: len(cell.value))
    assert longest.alignment.wrap_text
    assert book["warnings"].row_dimensions[longest.row].height >= 30
    assert {cell.value for cell in columns["effect"]} <= {"safer", "less safe", "either", "neither"}


def test_no_format_is_guessed_from_a_heading():
    assert [show(0.25, name) for name in ("share", "market share", "cost of pf")] == [
        "25.0%",
        "0.25",
        "0.25",
    ]


def test_every_column_of_a_pf_a_beta_or_a_cost_declares_its_format(demo):
    for table in TABLES:
        for name in columns_of(demo.result, table):
            if {"pf", "beta", "cost"} & set(name.split("_")):
                assert column_of(name).format is not PLAIN, (table, name)
