"""Tables under the user's own headers, and sections by start and end. All data are invented."""

import re

import pytest

from studies import StudyError, load_study, save_study
from studies.files.tables.own_headers import unit_in_words
from studies.files.tables.unknown_headers import columns_block
from studies.study.drafting.gather import _COLUMNS
from tests.studies.files.tables.test_tables import workbook

SOIL = """
[variables]
seepage_length = { distribution = "lognormal", mean = 60, cov = 0.1 }
aquifer_thickness = 20
grain_size = "0.25 mm"
conductivity = "20 m/day"
exit_level = 0.5
water_level = { distribution = "gumbel", location = 2.5, scale = 0.3 }
"""
STUDY = f'tables.sections = "sections.csv"\n{SOIL}'
OURS = "section,length,seepage_length,conductivity [m/day]\nA,400,112,25\nB,600,98.5,30\n"
DUTCH = (
    "Dijkvak;Van (km);Tot (km);Kwelweglengte (m);k (m/dag);Beheerder;Opmerking\n"
    "A;12,0;12,4;112;25;Noord;\nB;12,4;13,0;98,5;30;Zuid;wel in 1995\n"
)
COLUMNS = """
[columns]
section = "Dijkvak"
start_chainage = "Van (km)"
end_chainage = "tot"
seepage_length = "Kwelweglengte (m)"
conductivity = "k"
ignore = ["Beheerder"]
"""


@pytest.fixture
def load(tmp_path):
    def load(study, sections, **files):
        for name, content in {"sections": sections, **files}.items():
            data = content if isinstance(content, bytes) else content.encode()
            (tmp_path / f"{name}.csv").write_bytes(data)
        (tmp_path / "study.toml").write_text(study, encoding="utf-8")
        return load_study(tmp_path / "study.toml")

    return load


def soil_of(study):
    inputs = (section.cross_sections[0].scenarios[0].inputs for section in study.sections)
    given = [[(each.name, each.parameters) for each in own] for own in inputs]
    return [(section.name, section.length) for section in study.sections], given


@pytest.mark.parametrize(
    "table",
    [
        DUTCH,
        DUTCH.upper().replace("M/DAG", "m/dag"),
        workbook(sections=[line.split(";") for line in DUTCH.splitlines()]),
        DUTCH.replace("Tot (km)", "Tot").replace("Opmerking\n", "Opmerking\n;;km;;;;\n"),
    ],
)
def test_own_headers_give_the_same_study(load, table):
    study = load(STUDY + COLUMNS, table)
    assert soil_of(study) == soil_of(load(STUDY, OURS))
    assert not study.warnings


def test_a_saved_study_keeps_its_columns(load, tmp_path):
    study = load(STUDY + COLUMNS, DUTCH)
    assert soil_of(load_study(save_study(study, tmp_path / "saved"))) == soil_of(study)


def test_the_block_in_the_error_can_be_pasted(load):
    with pytest.raises(StudyError, match=r"no header row.*'Dijkvak', 'Van \(km\)'") as refused:
        load(STUDY, DUTCH)
    (problem,) = refused.value.problems
    block = problem[problem.index("\n[columns]") :]
    with pytest.raises(StudyError, match="unknown column 'Beheerder'"):
        load(STUDY + block, DUTCH)
    pasted = load(STUDY + block.replace("[]", '["Beheerder"]'), DUTCH)
    assert soil_of(pasted) == soil_of(load(STUDY, OURS))


@pytest.mark.parametrize(
    ("header", "name"),
    [
        ("Maaiveld (m NAP)", "ground_level"),
        ("SeepageLength", "seepage_length"),
        ("grain_sise.cov", '"grain_size.cov"'),
        *((header, "# our_name") for header in ("max_water_level", "crest_level", "d60", "k (m)")),
        *((header, "# our_name") for header in ("cover_unit_height", "berm_length", "Van (jaar)")),
    ],
)
def test_only_the_same_quantity_is_suggested(header, name):
    assert columns_block([header], _COLUMNS["sections"]).splitlines()[1] == f'{name} = "{header}"'


@pytest.mark.parametrize(
    ("name", "unit"),
    [
        *(("van_km", "km"), ("km_van", "km"), ("d70_in_mm", "mm"), ("mv_cm_nap", "cm NAP")),
        *(
            ("k_m/dag", "m/dag"),
            ("k_m_per_day", "m/day"),
            ("kd_m2_d", "m2/d"),
            ("c_dagen", "dagen"),
        ),
        *(("gamma_kn/m3", "kn/m3"), ("m_start", ""), ("dikte_d", ""), ("l_min", "")),
    ],
)
def test_a_unit_among_the_words_of_a_header_is_kept(name, unit):
    assert unit_in_words(name) == unit


def test_a_unit_may_be_given_with_our_name_and_letter_case_may_tell_headers_apart(load):
    columns = '[columns]\n"aquifer_thickness [ft]" = "D"\n"seepage_length [m]" = "d"\n'
    study = load(STUDY + columns, "section,length,D,d\nA,400,50,70\n")
    ours = load(STUDY, "section,length,aquifer_thickness,seepage_length\nA,400,15.24,70\n")
    assert soil_of(study) == soil_of(ours)


def test_a_header_may_mean_something_else_in_each_table(load):
    study = re.sub(r"(?m)^water_level.*\n", "", STUDY)
    study = f'tables.scenarios = "soil.csv"\ntables.water_levels = "line.csv"\n{study}'
    columns = '[columns]\nsection = ["Vak", "Naam"]\nweight = "P"\nprobability = "P"\nlevel = "H"\n'
    files = {
        "soil": "Naam,scenario,P\nA,sand,2/3\nA,clay,1/3\n",
        "line": "H (cm),P\n200,1/2\n400,1/3000\n",
    }
    (section,) = load(study + columns, "Vak,length\nA,400\n", **files).sections
    scenarios = section.cross_sections[0].scenarios
    assert [each.weight for each in scenarios] == pytest.approx([2 / 3, 1 / 3])
    assert scenarios[0].input("water_level").distribution.sf(4) == pytest.approx(1 / 3000)


def test_what_other_tables_ignore_stays_in_a_flood(load):
    study = f'flood = {{ file = "flood.csv", base_level = 0 }}\nmodel = "sellmeijer-2011"\n{STUDY}'
    flood = "Datum,time,Peil (cm)\n1995-01-28,06:00,0\n1995-01-29,07:00,300\n"
    found = load(study + '[columns]\nlevel = "Peil"\nignore = "Datum"\n', OURS, flood=flood)
    flood = found.sections[0].cross_sections[0].scenarios[0].physics.flood
    assert (flood.times, flood.levels) == ((0, 25 * 3600), (0, 3))


def test_measurements_take_own_headers_too(load):
    study = f'tables.measurements = "spots.csv"\nmodel = "sellmeijer-2011"\n{STUDY}'.replace(
        "aquifer_thickness = 20",
        'aquifer_thickness = { distribution = "lognormal", mean = 20, cov = 0.2 }',
    )
    spots = "Metrering (km);Dikte WVP (cm);Fout (cm)\n12,1;2400;50\n"
    with pytest.raises(StudyError, match=r'chainage = "Metrering \(km\)"'):
        load(study + COLUMNS, DUTCH, spots=spots)
    more = (
        'chainage = "Metrering"\naquifer_thickness = "Dikte WVP"\n"aquifer_thickness.sd" = "Fout"'
    )
    ours = "chainage,aquifer_thickness,aquifer_thickness.sd\n12100,24,0.5\n"

    def thickness(columns, table):
        section = load(study + columns, DUTCH, spots=table).sections[0]
        place = min(section.places, key=lambda each: abs(each.chainage - 12_100))
        scenario = section.cross_sections[place.cross_section].scenarios[0]
        return scenario.input("aquifer_thickness").distribution.isf(0.5)

    assert thickness(COLUMNS + more, spots) == thickness(COLUMNS, ours) > 21


@pytest.mark.parametrize(
    ("header", "key", "columns"),
    [
        ("Wanneer;Top (cm)", "", 'date = "Wanneer"\nlevel = "Top"'),
        ("Datum;Meting (cm)", "", 'name = "Datum"\nstation = "Meting"'),  # Waterinfo's format
        ("date;Top (cm)", ', column = "Top"', 'water_level = "Top"'),
    ],
)
def test_a_gauge_takes_own_headers_unless_its_format_or_its_keys_name_them(
    load, header, key, columns
):
    fitted = f'water_level = {{ distribution = "gumbel", file = "gauge.csv"{key} }}'
    study = re.sub(r"(?m)^water_level.*", fitted, STUDY) + f"[columns]\n{columns}"
    rows = "".join(f"\n{1990 + year}-01-20;{250 + 7 * year % 60}" for year in range(20))
    found = load(study, OURS, gauge=header + rows).sections[0].cross_sections[0].scenarios[0]
    assert 2.6 < found.input("water_level").distribution.isf(0.5) < 2.9


def test_an_entry_that_names_nothing_is_told(load):
    (warning,) = load(STUDY + '[columns]\nexit_level = "Sloot"\n', OURS).warnings
    assert "exit_level = 'Sloot'" in warning


@pytest.mark.parametrize(
    ("columns", "table", "cause"),
    [
        (COLUMNS, DUTCH.replace("112", "x"), r"column seepage_length \('Kwelweglengte \(m\)'\)"),
        (COLUMNS, DUTCH.replace("lengte (m)", "lengte (ft)"), r"unknown column 'Kwelweglengte"),
        (COLUMNS + 'exit_level = "k"', DUTCH, "as conductivity and exit_level; keep one"),
        (COLUMNS.replace("conductivity", '"conductivity [m/s]"'), DUTCH, "is in m/dag, but"),
        ("[columns]\nlength = 3", OURS, "length must be a header in quotes"),
        ("", "section,start_chainage,end_chainage\nA,12.0,12.4\n", "If they are in km"),
        ("", "section,start_chainage,end_chainage\nA,400,0\n", "must lie beyond"),
        ("", "section,end_chainage\nA,400\n", "needs a start_chainage"),
        ("", "section,length,start_chainage,end_chainage\nA,300,0,400\n", "length is 300 m, but"),
    ],
)
def test_each_slip_has_one_message(load, columns, table, cause):
    with pytest.raises(StudyError, match=cause) as refused:
        load(STUDY + columns, table)
    assert len(refused.value.problems) == 1


def test_gaps_and_overlaps_are_told(load):
    rows = "C,900,1200\nA,0,400\nB,450,1000\nD,1200.5,1300\n"
    gap, overlap = load(STUDY, f"section,start_chainage,end_chainage\n{rows}").warnings
    assert re.search(r"leave 50 m.*A and B \(50 m\)", gap)
    assert re.search(r"overlap by 100 m.*B and C \(100 m\)", overlap)


def test_a_study_file_may_give_start_and_end_in_km(load):
    section = '[[sections]]\nname = "A"\nstart_chainage = "12.3 km"\nend_chainage = "12.7 km"\n'
    assert load(SOIL + section, "").sections[0].length == 400
