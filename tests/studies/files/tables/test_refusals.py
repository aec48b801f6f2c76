"""What a refusal says, and that a fault in our own code is none. All data are invented."""

import pytest

from studies import StudyError
from studies.errors import InputError
from studies.files.quantities import quantity
from studies.files.sources import Sources
from studies.files.tables import workbooks
from studies.files.tables.read import read_table
from studies.files.water.annual_maxima import read_annual_maxima
from studies.files.water.exceedance import read_exceedance_line
from studies.files.water.hydrograph import read_hydrograph
from tests.studies.files.tables.test_tables import workbook


def read_sections(sources, path):
    return read_table(sources, path, lambda names: "section" in names, "a column section")


READERS = [
    read_sections,
    read_annual_maxima,
    read_exceedance_line,
    lambda sources, path: read_hydrograph(sources, path, None),
]


@pytest.fixture
def read(tmp_path):
    def read(content, reader=read_sections):
        path = tmp_path / "file"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return reader(Sources(tmp_path), path)

    return read


@pytest.mark.parametrize("reader", READERS)
@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("A title\nFoo;Bar (m)\n1;2,5\n", r"no header row.*line 2 has 'Foo', 'Bar \(m\)'"),
        (workbook(one=[["Foo", "Bar"], [1, 2]]), "no header row.*sheet one, line 1 has 'Foo'"),
        ("1,2\n3,4\n", "no header row.*line 1 has '1', '2'"),
        ("\n", "no header row.*is empty"),
        (b"#GEFID= 1, 1, 0\n#COMPANYID= \xe9\x81\n#EOH=\n0.1 2.0\n", "GEF.*tables.measurements"),
        ('<?xml version="1.0"?>\n<a xmlns="http://www.broservices.nl/xsd/dscpt/1.1"/>', "BRO"),
        ('{"section": "A"}', "is JSON"),
    ],
)
def test_a_refusal_says_what_was_seen(read, reader, content, cause):
    with pytest.raises(StudyError, match=cause):
        read(content, reader)


@pytest.mark.parametrize("units", [",km,m/day,-", "-,[km],(m/day),[-]", "unit,km,m/day,"])
def test_units_may_stand_under_the_header(read, units):
    table = read(f"section,length,k,cov\n{units}\nA,0.4,8.64,0.1\n")
    (row,) = table.rows
    assert (table.number(row, "length", "m"), table.number(row, "k", "m/s")) == (400, 1e-4)
    assert table.number(row, "cov") == 0.1


def test_a_row_of_units_must_agree_with_the_header(read):
    with pytest.raises(StudyError, match="line 2, column length: this row of units says km"):
        read("section,length [m]\n,km\nA,1\n")


def test_a_name_that_is_also_a_unit_keeps_its_row(read):
    assert len(read("section,water_level_line\nA,M\nB,N\n").rows) == 2


@pytest.mark.parametrize(
    "text", ["1/3000", "1 / 3 000", "1/3,000", "1/3.000", "1:3000", "1 in 3,000", "1/3000 per year"]
)
def test_a_fraction_is_a_probability(text):
    assert quantity(text, "") == 1 / 3000


@pytest.mark.parametrize(
    ("text", "unit"),
    [("1/0", ""), ("3/2", ""), ("1/1.250", ""), ("100/200", ""), ("1/2", "m"), ("1.2.3", "m")],
)
def test_what_is_no_number_is_bad_input(text, unit):
    with pytest.raises(InputError):
        quantity(text, unit)


def test_a_fault_in_reading_a_sheet_does_not_pass_for_a_damaged_file(read, monkeypatch):
    monkeypatch.setattr(workbooks, "_value", lambda cell: [][0])
    with pytest.raises(IndexError):
        read(workbook(one=[["section", "length"], ["A", 1]]))
