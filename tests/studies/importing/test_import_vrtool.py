import csv
import re

import pytest
from scipy.stats import norm

from studies import StudyError, load_study, run_study
from studies.importing.tools import import_project
from tests.studies.helpers import stored
from tests.studies.projects import computed, imported, vrtool, vrtool_beta

PLAIN = [(1, {})]
SECTIONS = {
    "piping": PLAIN,
    "uplift": [(1, {"d_cover": 5, "l_achter": 8})],
    "screen": [(1, {"d_cover": 4, "l_achter": 8, "gamma_sat": 12, "kwelscherm": 1})],
    "no screen": [(1, {"d_cover": 4, "l_achter": 8, "gamma_sat": 12})],
    "bare": [(1, {"d_cover": 0, "gamma_sat": 0, "r_exit": None})],
    "stored": [(1, {"beta": 2.5})],
    "mixed": [(0.6, {}), (0.3, {"k": 5e-4, "dh_exit(t)": 0}), (0.1, {"beta": 3.1}), (0, {})],
}


def test_beta_in_each_year_is_that_of_the_check(tmp_path):
    result, notes = computed(tmp_path, vrtool(*((n, s, {}) for n, s in SECTIONS.items())))
    assert [each.name for each in result.sections] == list(SECTIONS)
    for section in result.sections:
        betas = {each.year: each.cross_section_beta for each in section.years}
        for year in (2025, 2040, 2075, 2125):
            pf = sum(w * norm.sf(vrtool_beta(own, year)) for w, own in SECTIONS[section.name])
            assert betas[year] == pytest.approx(norm.isf(pf), abs=1e-4), (section.name, year)
    assert [each.name for each in result.sections[-1].scenarios] == ["s0", "s1", "s2 (stored beta)"]
    for said in ("invented sand", "Overflow", "wbn", "flood_damage"):
        assert said in notes
    (caveat,) = (each for each in result.warnings if each in notes)
    assert re.search("invented sand.*section stored, scenario s2 of section mixed", caveat)


def test_a_stored_beta_cannot_be_run_as_if_it_were_a_sand(tmp_path):
    imported(tmp_path, vrtool(("A", SECTIONS["stored"], {})))
    for method in ("auto", "form"):
        with pytest.raises(StudyError):
            load_study(tmp_path / "out/study.toml", method=method)


def test_the_comments_lead_to_a_plan(sandboil, tmp_path):
    _, notes = imported(tmp_path, vrtool(("A", PLAIN, {}), ("B", [(1, {"d70": 3e-4})], {})))
    assert 'set method = "auto", and fill in [plan]' in notes
    study, table = tmp_path / "out/study.toml", tmp_path / "out/sections.csv"
    table.write_text(table.read_text().replace("grain_size", "grain_size.characteristic"))
    text = study.read_text("utf-8").replace('"semi-probabilistic"', '"auto"')
    text = re.sub(r"(?m)^# (\[plan\]$|widening_cost =|damage =)", r"\1", text).replace("...", "80")
    text = re.sub(r"(?m)^\w*model_factor.*", "", text)
    spread = 'grain_size = { distribution = "lognormal", cov = 0.12, quantile = 0.05 }'
    study.write_text(f"{text}{spread}\n", "utf-8")
    assert sandboil("plan", study, "--no-report", "--out", "planned").status == 0
    assert stored(tmp_path / "planned")["stretch_plan"]["cost"] > 0


def test_sections_left_out_take_their_allowance_along(tmp_path):
    tables = vrtool(
        ("A", PLAIN, {"in_analysis": 1, "sensitive_fraction_piping": 1}),
        ("B", [(1, {"k": None})], {"in_analysis": 0}),
        ("C", [], {}),
        ("D", PLAIN, {"sensitive_fraction_piping": 0}),
        ("E", PLAIN, {}),
    )
    result, notes = computed(tmp_path, tables)
    factors = {each.name: each.length_factor for each in result.sections}
    assert factors == pytest.approx({"A": 3, "D": 1, "E": 1.2})
    assert result.name == "project (only 3 of 5 sections)"
    assert result.stretch.required_pf == pytest.approx(2e-4 * 2700 / 9000)
    assert result.sections[0].required_cross_section_pf == pytest.approx(2e-4 / 13)
    assert "counts as one cross-section" in notes
    first, second = (each for each in result.warnings if each in notes)
    assert re.search(r"its in_analysis is 0.*section B \(900 m\)", first)
    assert re.search(r"it has no piping scenario.*section C \(900 m\)", second)


def test_optional_columns_may_be_missing(tmp_path):
    levels = [{"section_data_id": 1, "water_level": 3 + 0.4 * b, "beta": b} for b in (1, 3, 5)]
    section = ("A", [(None, {"dh_exit(t)": None, "kwelscherm": ""})], {})
    tables = vrtool(section, DikeTrajectInfo=[{"p_max": 1e-3}], WaterlevelData=levels)
    result, notes = computed(tmp_path, tables)
    expected = vrtool_beta({"dh_exit(t)": 0}, 2023)
    assert result.sections[0].years[-1].cross_section_beta == pytest.approx(expected, abs=1e-4)
    assert result.stretch.required_pf == pytest.approx(0.24e-3)
    assert "no omega_piping" in notes


def test_lines_that_cross_in_the_first_year_leave_out_only_their_section(tmp_path):
    tables = vrtool(("A", PLAIN, {}), ("B", PLAIN, {}))
    rows = ((2050, 3.9, 1), (2050, 4, 5), (2060, 3, 1), (2060, 4, 5))
    tables["WaterlevelData"] = [r for r in tables["WaterlevelData"] if r["section_data_id"] == 1]
    tables["WaterlevelData"] += [
        {"section_data_id": 2, "year": y, "water_level": h, "beta": b} for y, h, b in rows
    ]
    study, _ = imported(tmp_path, tables)
    assert ([each.name for each in study.sections], study.settings.years.end) == (["A"], 2125)
    assert "the lines of B cross" in study.warnings[0]


def test_the_years_end_before_the_lines_cross(tmp_path):
    rows = ((2025, 3, 1), (2025, 4, 5), (2050, 3.6, 1), (2050, 4, 5))
    levels = [{"section_data_id": 1, "year": y, "water_level": h, "beta": b} for y, h, b in rows]
    study, notes = imported(tmp_path, vrtool(("A", PLAIN, {}), WaterlevelData=levels))
    assert study.settings.years.end == 2066
    assert "end in 2066" in notes


@pytest.mark.parametrize(
    ("scenarios", "columns", "said"),
    [
        ([(0.5, {}), (0.5, {"d70": 0.25})], {}, "scenario s1 of section B, d70: 0.25 m is outside"),
        ([(1, {"d70": 0.9, "l_voor": 0, "l_achter": 2})], {}, "d70: 0.9 m is outside"),
        ([(1, {"k": "fast"})], {}, "'fast' is not a number"),
        ([(60, {}), (40, {})], {}, "sum to 100"),
        (PLAIN, {"sensitive_fraction_piping": 40}, "must be from 0 to 1"),
        (PLAIN, {"section_length": "long"}, "'long' is not a number"),
    ],
)
def test_a_faulty_section_is_left_out_and_named(tmp_path, scenarios, columns, said):
    study, _ = imported(tmp_path, vrtool(("A", PLAIN, {}), ("B", scenarios, columns)))
    assert (study.name, len(study.sections)) == ("project (only 1 of 2 sections)", 1)
    (caveat,) = study.warnings
    assert caveat.startswith("Section B (")
    assert said in caveat
    assert str(tmp_path) not in caveat


@pytest.mark.parametrize("changes", [{"d70": 0.9}, {"r_exit": -0.2}])
def test_what_vrtool_rules_out_gets_its_cap_and_a_caveat(tmp_path, changes):
    result, _ = computed(tmp_path, vrtool(("A", [(1, changes)], {})))
    (section,) = result.sections
    assert [each.cross_section_beta for each in section.years] == pytest.approx(
        [8] * len(section.years)
    )
    assert section.scenarios[0].name == "s0 (ruled out)"
    assert any("meant to be safe" in each for each in result.warnings)


def test_a_section_keeps_its_chainage_when_the_one_before_is_left_out(tmp_path):
    tables = vrtool(("A", [], {}), ("B", PLAIN, {"meas_start": 900, "meas_end": 1800}))
    assert imported(tmp_path, tables)[0].sections[0].start == 900


def test_weights_that_sum_to_two_are_scaled_with_a_caveat(tmp_path):
    study, _ = imported(tmp_path, vrtool(("A", [(1, {}), (1, {"k": 3e-4})], {})))
    assert [each.weight for each in study.sections[0].scenarios] == [0.5, 0.5]
    assert "as in VRTOOL, the section is less safe" in study.warnings[0]


def test_an_old_database_is_read_as_vrtool_migrates_it(tmp_path):
    tables = vrtool(("A", PLAIN, {}))
    tables["Parameter"] = tables.pop("ComputationScenarioParameter")
    del tables["SectionData"][0]["sensitive_fraction_piping"]
    result, _ = computed(tmp_path, tables)
    assert result.sections[0].beta == pytest.approx(vrtool_beta({}, 2025), abs=1e-4)
    assert any("older than the column" in each for each in result.warnings)


@pytest.mark.parametrize(
    ("file", "beta", "within"),
    [
        ("no-piping-d70.db", 7.99, 0.025),  # VRTOOL loses digits at its cap of 8
        ("negative-r_exit-vrtool.db", 7.978, 0.025),
        ("old-schema-length-effect.db", 3.511, 0.001),
        ("interpolation.db", 7.526, 0.001),
    ],
)
def test_sections_of_real_databases(shared, tmp_path, file, beta, within):
    done = import_project(shared / "inputs/release-1.1/dutch-tools" / file, tmp_path)
    (section,) = run_study(done.study, explain=False).sections
    assert section.beta == pytest.approx(beta, abs=within)


def test_a_whole_real_trajectory(shared, tmp_path):
    done = import_project(shared / "data/dutch-tools/vrtool/38-1.db", tmp_path)
    assert len(done.study.sections) == 60


@pytest.mark.parametrize(
    ("tables", "said"),
    [
        (vrtool(("A", PLAIN, {}), WaterlevelData=None), "the table WaterlevelData is missing"),
        (vrtool(("A", [(1, {"k": None})], {})), "scenario s0 of section A: k is missing"),
        (vrtool(("A", [(1, {"k": 20})], {})), "section A, k: 20 m/s is outside"),
        (vrtool(("A", [(1, {"kwelscherm": 2})], {})), "'2' is neither 0 nor 1"),
        (vrtool(("A", PLAIN, {"in_analysis": 0})), "has no section with a piping calculation"),
        (vrtool(("A", PLAIN, {}), DikeTrajectInfo=[{"p_max": 300}]), "column p_max"),
    ],
)
def test_a_faulty_database_is_refused(tmp_path, tables, said):
    with pytest.raises(StudyError) as caught:
        imported(tmp_path, tables)
    assert said in str(caught.value)


def test_the_real_database(shared, tmp_path):
    done = import_project(shared / "data/dutch-tools/vrtool/31-1.db", tmp_path)
    result = run_study(load_study(done.path), explain=False)
    with (shared / "reference/vrtool-31-1.csv").open() as stream:
        known = {(r["section"], int(r["year"])): float(r["beta"]) for r in csv.DictReader(stream)}
    found = {(s.name, y.year): y.cross_section_beta for s in result.sections for y in s.years}
    assert {key: found[key] for key in known} == pytest.approx(known, abs=0.001)
    assert result.sections[0].required_cross_section_beta == pytest.approx(4.82, abs=0.005)
