"""Exceedance lines in their units, and never two as one. All data are invented."""

import pytest

from studies import StudyError, load_study
from studies.files.sources import Sources
from studies.files.water.exceedance import read_exceedance_line
from tests.studies.helpers import PLAIN, replaced

IN_FEET = "return_period,level,unit\n10,20,ft\n100,23,ft\n"


@pytest.fixture
def read(tmp_path):
    def read(text, **options):
        (tmp_path / "line.csv").write_text(text)
        sources = Sources(tmp_path)
        return read_exceedance_line(sources, tmp_path / "line.csv", **options), sources

    return read


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        (IN_FEET, None),
        ("return_period,stage_ft\n10,20\n100,23\n", None),
        ("Return period,Stage (ft) NAVD88\n10,20\n100,23\n", None),
        ("return_period,level\nyears,ft\n10,20\n100,23\n", None),
        ("# unit: ft\nreturn_period,level\n10,20\n100,23\n", None),
        ("terugkeertijd;waterstand;eenheid\n10;609,6;cm\n100;7,0104;m\n", None),
        ("frequentie,waarde\n0.1,20\n0.01,23\n", "ft"),
        ("2\n20 0.1\n23 0.01\n", "ft"),
    ],
)
def test_the_unit_comes_from_wherever_it_is_stated(read, text, unit):
    line, sources = read(text, unit=unit)
    assert line.levels == pytest.approx([6.096, 7.0104])
    assert line.sf(7.0104) == pytest.approx(0.00995017)
    assert "from 6.096 to 7.01 m" in sources.accounts["line.csv"][1]
    assert not sources.warnings


def test_the_table_of_water_levels_may_have_a_unit_column(write):
    text = f'tables.water_levels = "levels.csv"\n{replaced(PLAIN, water_level=None)}'
    scenario = load_study(write(text, levels_csv=IN_FEET)).sections[0].scenarios[0]
    assert scenario.input("water_level").distribution.levels == pytest.approx([6.096, 7.0104])


def test_centimetres_without_a_unit_are_queried(read):
    assert "centimetres" in read("return_period,level\n10,300\n100,360\n")[1].warnings[0]


@pytest.mark.parametrize("key", ["year", "Zichtjaar", "station", "section", "climate"])
def test_two_lines_are_not_merged(read, key):
    with pytest.raises(StudyError, match=r"several lines \(2023, 2100\)"):
        read(f"{key},return_period,level\n2023,10,3\n2023,1000,4\n2100,100,3.6\n2100,1e4,5\n")


def test_a_column_that_may_part_the_rows_is_queried(read):
    _, sources = read("source,beta,level\na,1,3\na,2,3.5\nb,3,4\nb,4,5\n")
    assert "column source parts them into 2 groups" in sources.warnings[0]


def test_a_line_has_one_datum(read):
    assert list(read("level [m+NAP],kans\n3,0.1\n4,0.01\n")[1].datums) == ["NAP"]
    with pytest.raises(StudyError, match=r"different datums \(NAP, TAW\)"):
        read("level,kans\n3 m NAP,0.1\n6 m TAW,0.01\n")


def test_one_cause_gives_one_message(read):
    with pytest.raises(StudyError, match="likewise 2 more lines") as caught:
        read("level,probability\n1,0.5\n2,0.9\n3,0.99\n4,0.999\n")
    assert len(caught.value.problems) == 1


def test_an_unclear_unit_in_a_table_of_lines_is_queried(write):
    text = 'tables.water_levels = "lines.csv"\n' + replaced(PLAIN, water_level=None)
    study = load_study(write(text, lines_csv="# Original in feet\nlevel,beta\n3,2\n4,4\n"))
    assert "read in metres, though the note" in study.warnings[0]


def test_a_second_line_of_one_row_is_not_merged_in_silence(read):
    rows = ",return_period,level\nG,10,3\nG,1000,4.2\nW,100,3.9\n"
    with pytest.raises(StudyError, match=r"several lines \(G, W\)"):
        read("climate" + rows)
    assert "column variant parts them into 2 groups" in read("variant" + rows)[1].warnings[0]
