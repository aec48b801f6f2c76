"""Tables as people save them give the same study as clean ones, or a message with the cause."""

import datetime
import io
import zipfile

import pytest
from openpyxl import Workbook

from studies import load_study
from studies.files import limits
from tests.studies.helpers import SOIL, inputs_of, replaced

STUDY = f'tables.sections = "sections.csv"\n{SOIL}'
IN_WORKBOOK = STUDY.replace(".csv", ".xlsx")
WITH_SCENARIOS = f'tables.scenarios = "scenarios.csv"\n{STUDY}'
ROWS = [
    ["section", "length", "seepage_length", "grain_size [mm]", "grain_size.cov"],
    ["01", 1250.5, 61.5, 0.21, ""],
    ["1E5", 300, "", 0.3, 0.2],
    ["Café", 80, 45, "", ""],
]
CLEAN = "".join(",".join(map(str, row)) + "\n" for row in ROWS)
DUTCH = CLEAN.replace(",", ";").replace(".", ",").replace("size,cov", "size.cov")
HEADER, BODY = CLEAN.split("\n", 1)

SAVED = {
    "semicolons and decimal commas": DUTCH,
    "grouped thousands": DUTCH.replace("1250,5", "1.250,5"),
    "separator hint": f"sep=;\n{DUTCH}",
    "tabs": CLEAN.replace(",", "\t"),
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-le"),
    "Windows-1252": DUTCH.encode("cp1252"),
    "decomposed accents": CLEAN.replace("é", "e\u0301"),
    "Windows line ends": CLEAN.replace("\n", "\r\n"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "letter case": f"{HEADER.title().replace('_', ' ')}\n{BODY}",
    "spaces": CLEAN.replace(",", " ,\u00a0"),
    "empty rows": CLEAN.replace("\n", "\n\n,,,,\n"),
    "title": f"Sections of the dike, 2025\n\n{CLEAN}",
    "trailing separators": CLEAN.replace("\n", ",,\n"),
    "quotes": "".join(",".join(f'"{cell}"' for cell in row) + "\n" for row in ROWS),
    "guarded names": CLEAN.replace("01,", '"=""01""",'),
    "unit in a cell": CLEAN.replace("0.21", "210 µm"),
    "percentage": CLEAN.replace(",0.2\n", ",20%\n"),
    "remarks": f"{HEADER},comment\n" + BODY.replace("\n", ',"wet, soft"\n'),
}


def workbook(**sheets):
    book, buffer = Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
    book.save(buffer)
    return buffer.getvalue()


@pytest.fixture
def clean(write):
    return load_study(write(STUDY, sections_csv=CLEAN))


def test_names_stay_text_and_empty_cells_inherit(clean):
    assert [(s.name, s.length) for s in clean.sections] == [
        ("01", 1250.5),
        ("1E5", 300),
        ("Café", 80),
    ]
    grains = [s.scenarios[0].input("grain_size").distribution for s in clean.sections]
    assert [each.mean for each in grains] == [2.1e-4, 3e-4, 2.5e-4]
    assert [each.sd / each.mean for each in grains] == pytest.approx([0.15, 0.2, 0.15])


@pytest.mark.parametrize("form", SAVED)
def test_saved_forms(write, clean, form):
    assert inputs_of(load_study(write(STUDY, sections_csv=SAVED[form]))) == inputs_of(clean)


def test_workbook_with_a_title_and_other_sheets(write, clean):
    book = workbook(Notes=[["Invented data"]], Data=[["Dike"], [], *ROWS])
    assert inputs_of(load_study(write(IN_WORKBOOK, sections_xlsx=book))) == inputs_of(clean)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("section;length\nA;1.250\n", "line 2, column length: '1.250' is ambiguous"),
        ("section,length\nA,12,5\n", "line 2: its 3 cells do not match"),
        ("section,length,seepage_length\nA,12\n", "line 2: its 2 cells do not match"),
        ("section,length,length\nA,1,2\n", "'length' appears twice"),
        ("section,length,seepage_lenght\nA,1,2\n", "did you mean 'seepage_length'"),
        ("section,length,exit_level\nA,1,#N/A\n", "line 2, column exit_level: '#N/A' is not a"),
        ("section,length [kg]\nA,1\n", "wrong dimension"),
        ("section,length\nA,1\nTotal,1\n", "row of totals"),
        ("section,length\nA,1\n,2\n", "line 3: section is empty"),
        ("section,length\nA,1\na,2\n", "give each its own name"),
        ('section,length\n"A,1\nB,2\nC,3\n', "check the quotes"),
        ("section,length\n", "has no rows"),
        ("", "no header row"),
        ("section,length\nДамба,1\n".encode("cp1251"), "line 2: is in a mix of encodings, or"),
        ("section,length\nCafé,1\n".encode() + b"Ma\xefs,1\n", "line 2: is in a mix of encodings"),
        (b"\xd0\xcf\x11\xe0" + bytes(50), "save it as plain .xlsx"),
        (b"PK\x03\x04 cut short", "not a readable workbook"),
    ],
)
def test_unclear_tables_are_refused(refusal, table, message):
    found = refusal(STUDY, sections_csv=table)
    assert message in found
    assert "sections.csv" in found


@pytest.mark.parametrize(
    ("sheets", "message"),
    [
        ({"a": ROWS, "b": ROWS}, "name one with `sheet`"),
        ({"a": [ROWS[0], [datetime.date(2025, 1, 2), 5]]}, "turned this into a date"),
        ({"a": [ROWS[0], ["A", 5, "=2*30"]]}, "cell C2: its formula has no stored value"),
    ],
)
def test_unclear_workbooks_are_refused(refusal, sheets, message):
    assert message in refusal(IN_WORKBOOK, sections_xlsx=workbook(**sheets))


def test_a_section_must_be_in_both_tables(refusal):
    found = refusal(
        WITH_SCENARIOS,
        sections_csv="section,length\n01,100\nB,100\n",
        scenarios_csv="section,scenario,weight\n1,sand,1\nB,sand,1\n",
    )
    assert "scenarios.csv, line 2: section '1' is not among the sections" in found
    assert "section '01'" in found


def test_every_section_needs_its_water_levels(refusal):
    found = refusal(
        f'tables.water_levels = "levels.csv"\n{replaced(STUDY, water_level=None)}',
        sections_csv="section,length\nA,100\nB,100\n",
        levels_csv="section,level,beta\nA,3,1\nA,4,3\n",
    )
    assert "section 'B'" in found
    assert "has no rows" in found


def test_real_weights_that_sum_to_two(shared, refusal):
    source = shared / "data/trajectory-38-1/source"
    rows = [line.split(",")[:3] for line in (source / "scenarios.csv").read_text().splitlines()[1:]]
    found = refusal(
        WITH_SCENARIOS,
        sections_csv=(shared / "data/trajectory-38-1/study/sections.csv").read_bytes(),
        scenarios_csv="\n".join(["section,scenario,weight", *map(",".join, rows)]),
    )
    for name in ("43A", "43B"):
        assert f"the weights of section '{name}' sum to 2" in found


def test_input_past_the_limits_is_refused(refusal):
    assert "limit of 200000 rows" in refusal(STUDY, sections_csv=CLEAN + "\n" * limits.ROWS)
    assert "limit of 50 MB" in refusal(STUDY, sections_csv=bytes(limits.FILE_BYTES + 1))
    packed = io.BytesIO(workbook(a=ROWS))
    with zipfile.ZipFile(packed, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/padding.xml", bytes(limits.UNPACKED_WORKBOOK_BYTES))
    assert "unpacks to over" in refusal(IN_WORKBOOK, sections_xlsx=packed.getvalue())


IN_FEET = "section,length,seepage_length\nA,1000,200\n"


@pytest.mark.parametrize("note", ["# unit: ft", "All lengths in feet", "Units,ft,ft"])
def test_a_unit_in_a_note_is_refused_if_it_may_mean_several_columns(refusal, note):
    assert "may hold for length, seepage_length" in refusal(
        STUDY, sections_csv=f"{note}\n{IN_FEET}"
    )


@pytest.mark.parametrize(
    "table",
    [
        f",[ft],[ft]\n{IN_FEET}",
        f"Invented\n-,m,ft\n{IN_FEET.replace('1000', '304.8')}",
        IN_FEET.replace(",length", ",length [ft]") + "# unit: ft\n",
        "# unit: m\n# km 12 to 14\nsection,length,seepage_length\nA,304.8,60.96\n",
        "Seepage length in ft\nsection,length,seepage_length [ft]\nA,304.8,200\n",
    ],
)
def test_a_unit_outside_the_header_is_used_where_its_column_is_clear(write, table):
    ((_, length, _, _, inputs),) = inputs_of(load_study(write(STUDY, sections_csv=table)))
    assert (length, inputs["seepage_length"][1]) == pytest.approx((304.8, 60.96), rel=0.006)


def test_a_unit_in_a_note_that_names_no_column_is_queried(write):
    study = load_study(write(STUDY, sections_csv=f"# Original survey in feet\n{IN_FEET}"))
    assert study.sections[0].length == 1000
    assert "mentions feet, which is not used" in study.warnings[0]
