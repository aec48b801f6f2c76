import csv
import math

import pytest

from studies import StudyError, load_study, run_study
from studies.importing.tools import import_project
from tests.studies.projects import (
    RIVER,
    computed,
    curve,
    geoprob,
    geoprob_beta,
    given,
    imported,
    line,
)


def correlated(*pairs):
    columns = ("parameter_a", "parameter_b", "correlation")
    return {"correlatie_invoer": [dict(zip(columns, pair, strict=True)) for pair in pairs]}


PROJECTS = {
    "wbi": geoprob("wbi"),
    "moria": geoprob("moria"),
    "model4a": geoprob("model4a"),
    "exit under water": geoprob("wbi", given("polderpeil", 0.4, "normal", sd=0.1)),
    "sand at the surface": geoprob("wbi", given("top_zand", -0.1, "normal", cov=2)),
    "random weights": geoprob(
        "wbi",
        given("gamma_korrel", 26, "log_normal", sd=3),
        given("gamma_water", 10, "normal", sd=0.2),
    ),
    "random grain weight": geoprob("wbi", given("gamma_korrel", 26, "log_normal", cov=0.15)),
    "random entry": geoprob("moria", given("L_intrede", 60, "log_normal", sd=6)),
    "random toe": geoprob("model4a", given("L_but", 35, "normal", sd=5)),
    "bare foreland": geoprob("model4a", given("c_voorland", 1e-6)),
    "normal factor": geoprob("wbi", given("modelfactor_p", 1, "normal", sd=0.1)),
    "correlated normal factors": geoprob(
        "wbi",
        *(given(f"modelfactor_{end}", 1, "normal", sd=0.2) for end in ("p", "ml")),
        **correlated(("modelfactor_p", "modelfactor_ml", 0.6)),
    ),
    "skewed lengths": geoprob(
        "moria",
        given("L_but", 20, "log_normal", cov=0.1),
        given("L_intrede", 90, "log_normal", cov=0.5),
        given("lambda_voorland", 120),
    ),
    "lengths that cross": geoprob("moria", given("L_intrede", 40, "normal", sd=15)),
    "exit at the outer toe": geoprob("moria", given("L_but", 0), given("lambda_voorland", 90)),
    "exit within the base": geoprob("model4a", given("L_bit", -1)),
    "normal level": geoprob("wbi", given("buitenwaterstand", 3.2, "normal", sd=0.5)),
    "correlations": geoprob(
        "wbi",
        **correlated(
            ("d70", "k_wvp", -0.8),
            ("modelfactor_p", "modelfactor_3d", 0.9),
            ("modelfactor_aniso", "L_kwelweg", 0.7),
            ("kD_wvp", "c_voorland", 0.5),
        ),
    ),
    "correlated level": geoprob(
        "wbi",
        **correlated(("buitenwaterstand", "polderpeil", 0.5), ("buitenwaterstand", "mv_exit", 0.7)),
    ),
}


@pytest.mark.parametrize("name", PROJECTS)
def test_beta_is_that_of_the_projects_equations(tmp_path, name):
    result, _ = computed(tmp_path, PROJECTS[name])
    (point,) = result.sections[0].exit_points
    assert point.name == "10"
    assert point.beta == pytest.approx(geoprob_beta(PROJECTS[name]), abs=0.04)


def test_a_hinterland_without_resistance_is_followed_with_a_warning(tmp_path):
    at_toe = given("L_bit", 0)
    result, _ = computed(tmp_path, geoprob("model4a", at_toe, given("c_achterland", 0)))
    expected = geoprob_beta(geoprob("model4a", at_toe, given("c_achterland", 0.035)))
    assert result.sections[0].exit_points[0].beta == pytest.approx(expected, abs=0.04)
    assert any("c_achterland of nearly 0" in each for each in result.warnings)


def scenarios_of(study):
    return {
        (point.name, scenario.name): scenario
        for section in study.sections
        for point in section.cross_sections
        for scenario in point.scenarios
    }


def test_products_and_correlations_keep_their_moments(tmp_path):
    pairs = correlated(("modelfactor_p", "modelfactor_3d", 1), ("d70", "k_wvp", 0.6))
    study, _ = imported(tmp_path, geoprob(**pairs))
    factor = study.sections[0].scenarios[0].input("model_factor").distribution
    # The two that are fully correlated make a square, with a mean of 1 + cov².
    assert factor.mean == pytest.approx(1.01 * 1.15 * 1.1)
    assert 1 + (factor.sd / factor.mean) ** 2 == pytest.approx(1.01**4 * (1 + 1 / 121))
    (found,) = study.settings.correlations
    pearson = math.expm1(0.6 * math.sqrt(math.log(1.0225) * math.log(1.16))) / (0.15 * 0.4)
    assert found.variables == ("grain_size", "conductivity")
    assert found.coefficient == pytest.approx(pearson, abs=1e-5)


def test_the_gis_table_serves_where_nothing_else_does(tmp_path):
    joined = [given("mv_exit", 0.7, at=("uittredepunt", 10, ""))]
    newer = [{"metadata_type": "model", "metadata_value": "wbi"}]
    changes = given("mv_exit", "", ""), given("eta", "", "")
    tables = geoprob("", *changes, gis_join_parameter_invoer=joined, geoprob_pipe_metadata=newer)
    study, notes = imported(tmp_path, tables)
    assert study.sections[0].scenarios[0].input("ground_level").position == 0.7
    assert "Where eta is not given, it is taken as 0.25." in notes


@pytest.mark.parametrize(
    ("mean", "cov", "sd", "taken", "said"),
    [
        (-3, 0, 0.5, 0, "the variation is taken"),
        (-3, 0.1, 0.5, 0.3, "the variation is taken"),
        (0, 0.1, 0.5, 0, "no spread at a mean of 0"),
        (0, 0.1, None, 0, "no spread at a mean of 0"),
    ],
)
def test_two_spreads_in_one_row(tmp_path, mean, cov, sd, taken, said):
    study, notes = imported(
        tmp_path, geoprob("wbi", given("top_zand", mean, "normal", cov=cov, sd=sd))
    )
    level = study.sections[0].scenarios[0].input("sand_top_level")
    assert level.distribution.sd == pytest.approx(taken)
    assert said in notes


def test_a_gis_value_that_loses_is_listed(tmp_path):
    levels = {"polderpeil": 3.5, "mv_exit": 0, "top_zand": "deep"}
    joined = [given(name, level, at=("uittredepunt", 10, "")) for name, level in levels.items()]
    study, notes = imported(tmp_path, geoprob(gis_join_parameter_invoer=joined))
    assert study.sections[0].scenarios[0].input("polder_level").position == -0.3
    assert "GIS table's polderpeil is not used" in notes
    assert "3.5 gives way to -0.3 at exit point 10" in notes
    assert "mv_exit" not in notes


THREE_SECTIONS = {
    "vakindeling": [
        {"geom": line(x, x + 300, heights=True), "id": key, "m_start": x, "m_end": x + 300}
        for key, x in ((2, 400), (1, 100), (3, 700))
    ],
    "uittredepunten": [
        {"uittredepunt_id": point, "vak_id": float(point // 10), "metrering": 15 * point + 110}
        for point in (10, 11, 12, 20, 21)
    ],
    "scenario_invoer": [
        {"vak_id": key, "naam": name, "kans": weight}
        for key in (1, 2)
        for name, weight in (("a", 0.7), ("b", 0.3))
    ],
}


def test_the_first_matching_row_wins_whole(tmp_path):
    rows = [
        given("D_wvp", 11, at=("vak", "1.0", "")),
        given("D_wvp", 12, "normal", sd=1, at=("vak", 1.0, "b")),
        given("D_wvp", 13, "log_normal", cov=0.1, at=("uittredepunt", 11.0, None)),
        given("D_wvp", 99, at=("uittredepunt", 11, None)),
        given("D_wvp", 14, at=("uittredepunt", 12, "")),
        given("D_wvp", 15, "log_normal", sd=2, at=("uittredepunt", 12.0, "a")),
        given("D_wvp", 16, at=("uittredepunt", 21, "b")),
        given("D_wvp", 98, at=("uittredepunt", 77, "")),
        given("D_wvp", "", "", at=("uittredepunt", 20, "")),
    ]
    joined = [given("D_wvp", 97, at=("uittredepunt", 20, ""))]
    tables = geoprob("wbi", *rows, gis_join_parameter_invoer=joined, **THREE_SECTIONS)
    study, notes = imported(tmp_path, tables)
    depths = {k: s.input("aquifer_thickness").distribution for k, s in scenarios_of(study).items()}
    assert {"".join(k): (round(d.mean, 6), round(d.sd, 6)) for k, d in depths.items()} == {
        **{"10a": (11, 0), "10b": (12, 1), "11a": (13, 1.3), "11b": (13, 1.3)},
        **{"12a": (15, 2), "12b": (14, 0), "20a": (25, 3), "20b": (25, 3)},
        **{"21a": (25, 3), "21b": (16, 0)},
    }
    assert [each.weight for each in study.sections[0].scenarios] == [0.7, 0.3]
    assert "D_wvp of uittredepunt 77" in notes
    assert "the first is taken" in notes


def test_a_part_of_the_trajectory_gets_its_part_of_the_allowance(tmp_path):
    norms = {
        "ondergrens": "1000",
        "signaleringswaarde": 3000,
        "w": 0.3,
        "is_bovenrivierengebied": "0",
    }
    result, notes = computed(tmp_path, geoprob(metadata=norms, **THREE_SECTIONS))
    assert [each.name for each in result.sections] == ["1", "2"]
    assert result.name == "invented (only 2 of 3 sections)"
    assert any("section 3 (300 m)" in each and each in notes for each in result.warnings)
    assert result.stretch.required_pf == pytest.approx(0.3e-3 * 600 / 2000)
    limit = 0.3e-3 / (1 + 0.4 * 2000 / 300)
    assert result.sections[0].required_cross_section_pf == pytest.approx(limit)
    assert [each.distance for each in result.sections[1].exit_points] == [10, 25]
    study = load_study(tmp_path / "out/study.toml")
    assert study.settings.requirement.signal_probability == pytest.approx(1 / 3000)
    assert study.lines.crs_name == "EPSG:28992"
    assert study.lines.lines["2"] == [[[150400, 420000], [150700, 420000]]]


def test_an_exit_point_outside_its_section_is_named_and_the_others_are_drawn(tmp_path):
    points = [
        {"uittredepunt_id": k, "vak_id": 1, "metrering": m} for k, m in enumerate((900, 40, ""))
    ]
    study, _ = imported(tmp_path, geoprob(uittredepunten=points))
    assert [each.distance for each in study.sections[0].cross_sections] == [None, 40, None]
    (warning,) = study.warnings
    assert "from chainage 0 to 600" in warning
    assert "not drawn: 0 (chainage 900). Correct" in warning


def test_one_faulty_exit_point_leaves_out_its_whole_section_and_no_other(tmp_path):
    wrong = given("d70", 0.25, at=("uittredepunt", 11, "b"))
    study, _ = imported(tmp_path, geoprob("wbi", wrong, **THREE_SECTIONS))
    assert [each.name for each in study.sections] == ["2"]
    assert any("exit point 11, scenario b, d70: 0.25 m" in each for each in study.warnings)


def test_an_exit_point_of_no_section_is_a_caveat(tmp_path):
    points = [{"uittredepunt_id": key, "vak_id": key} for key in (1, 5)]
    study, _ = imported(tmp_path, geoprob(uittredepunten=points))
    (caveat,) = study.warnings
    assert caveat.endswith("This concerns exit point 5.")


def test_a_negative_response_is_marked_and_not_taken_as_safe(tmp_path):
    study, _ = imported(tmp_path, geoprob("moria", given("r_exit", -0.5, "normal", sd=0.05)))
    assert study.sections[0].scenarios[0].input("response_factor").position == 1
    assert study.warnings[0].startswith("TO SETTLE: the project's r_exit of -0.5")


def test_numbers_are_written_as_a_person_would(tmp_path):
    points = [{"uittredepunt_id": key, "vak_id": 1} for key in (1, 2)]
    level = given("mv_exit", 4.989999771118164, at=("uittredepunt", 1, ""))
    imported(tmp_path, geoprob("wbi", level, uittredepunten=points))
    rows = (tmp_path / "out/exit-points.csv").read_text().splitlines()
    assert rows[1:] == ["1,1,4.99,,,", "1,2,,normal,0,0.3"]


def test_lines_come_from_both_tables_and_from_files(tmp_path):
    (tmp_path / "frag_csv_files").mkdir()
    rows = "".join(f"{level + 2},{chance}\n" for level, chance in RIVER)
    (tmp_path / "frag_csv_files/own.csv").write_text(f"waarde,kans\n0,3.5\n{rows}20,1e-17\n")
    others = [
        {"fragility_values_ref": name, "waarde": level + 1, "kans": chance}
        for name in ("river", "hrd")
        for level, chance in [*RIVER, (2.9, 0.5)]
    ]
    changes = [
        curve("hrd", at=("vak", 1, "b")),
        curve("own.csv", at=("uittredepunt", 11, "")),
        given("buitenwaterstand", 6, at=("uittredepunt", 21, "a")),
    ]
    tables = geoprob("wbi", *changes, fragility_values_invoer_hrd=others, **THREE_SECTIONS)
    study, notes = imported(tmp_path, tables)
    medians = {
        "".join(k): s.input("water_level").distribution.median
        for k, s in scenarios_of(study).items()
    }
    assert medians == pytest.approx(
        dict.fromkeys(medians, 3) | {"10b": 4, "12b": 4, "11a": 5, "11b": 5, "21a": 6}
    )
    assert "at least as likely" in notes


@pytest.mark.parametrize(
    ("tables", "said"),
    [
        (geoprob("wbi", given("gamma_korrel", 16.5)), "subtracts the water again"),
        (geoprob("wbi", given("r_exit", 0.5, "normal", sd=0.2)), "taken as nearly 0"),
        (geoprob("wbi", given("r_exit", 0)), "response_factor of 0"),
        (geoprob("wbi", given("r_exit", 0.5) | {"maximum": 1}), "minimum or maximum"),
        (geoprob("wbi", given("c_voorland", 1, "weibull")), "wbi does not use"),
        (geoprob("model4a", given("L_achterland", 4)), "beyond L_achterland"),
        (geoprob("model4a", given("L_achterland", 0)), "L_achterland of nearly 0"),
        (geoprob("model4a", given("L_but", 0)), "at the outer toe. This concerns exit point 10"),
        (PROJECTS["exit within the base"], "negative L_bit"),
        (geoprob("model4a", given("L_bit", 35)), "L_but equals L_bit"),
        (geoprob(scenario_invoer=[{"vak_id": 1, "naam": "s", "kans": 0.5}]), "pf by 2."),
        (geoprob(scenario_invoer=[{"vak_id": 9, "naam": "s", "kans": 1}]), "named base"),
        (geoprob(vakindeling=[{"id": 1, "m_start": 0, "m_end": 99}]), "not on the map"),
        (geoprob(dijktraject=[{"geom": b"GP\0"}]), "limits are too lax"),
        (PROJECTS["correlated normal factors"], "normal factors are carried only roughly"),
        (PROJECTS["skewed lengths"], "This concerns seepage_length with foreland_length."),
        (PROJECTS["correlations"], "c_voorland and kD_wvp does nothing"),
        (PROJECTS["random toe"], "follow wholly from others"),
    ],
)
def test_what_is_not_exact_is_said(tmp_path, tables, said):
    assert said in imported(tmp_path, tables)[1]
    comments = (tmp_path / "out/study.toml").read_text("utf-8").replace("\n#   ", " ")
    assert said in comments


@pytest.mark.parametrize(
    ("tables", "said"),
    [
        (geoprob(uittredepunten=None), "the table uittredepunten is missing"),
        (geoprob(geoprob_pipe_metadata=None), "the table geoprob_pipe_metadata is missing"),
        (geoprob(scenario_invoer=[{"vak_id": 1, "naam": "s"}]), "has no column kans"),
        (geoprob("modflow"), "unknown geohydrologisch_model 'modflow'"),
        (geoprob("wbi", given("d70", 2e-4, "gumbel")), "unknown distribution 'gumbel' for d70"),
        (geoprob("wbi", given("d70", 0.25)), "exit point 10, scenario s, d70: 0.25 m is outside"),
        (geoprob("wbi", given("d70", "fine")), "column mean: 'fine' is not a number"),
        (geoprob("wbi", given("d70", 2e-4, "normal")), "needs a variation or deviation"),
        (geoprob("wbi", given("d70", "", "")), "d70 has no row"),
        (
            geoprob("moria", given("L_but", 0), given("L_intrede", 0)),
            "10, scenario s, L_but: at the outer",
        ),
        (geoprob("model4a", given("L_but", 0), given("c_voorland", 0)), "no seepage path"),
        (geoprob("moria", given("L_but", -4)), "exit point 10, scenario s, L_but"),
        (geoprob("model4a", given("c_achterland", -1)), "exit point 10, scenario s, c_achterland"),
        (geoprob("wbi", curve("lost")), "'lost' is in neither"),
        (geoprob("wbi", curve("lost.csv")), "lost.csv does not exist"),
        (geoprob(uittredepunten=[{"uittredepunt_id": 1, "vak_id": 5}]), "not in vakindeling"),
        (geoprob(scenario_invoer=[{"vak_id": 1, "naam": "s", "kans": 100}]), "sum to 100"),
        (geoprob(metadata={"ondergrens": 1000, "w": 24}), "as a study: study.toml, requirement"),
    ],
)
def test_a_faulty_project_is_refused_and_nothing_is_written(tmp_path, tables, said):
    with pytest.raises(StudyError) as caught:
        imported(tmp_path, tables)
    assert said in str(caught.value)
    assert not (tmp_path / "out").exists()


def test_the_real_project(shared, tmp_path):
    (source,) = (shared / "data/dutch-tools/geoprob").glob("*.gpkg")
    result = run_study(load_study(import_project(source, tmp_path).path), explain=False)
    with (shared / "reference/geoprob-224.csv").open() as stream:
        known = {
            (r["section_id"], r["exit_point"]): float(r["beta"]) for r in csv.DictReader(stream)
        }
    found = {(s.name, point.name): point.beta for s in result.sections for point in s.exit_points}
    assert found == pytest.approx(known, abs=0.04)


@pytest.mark.parametrize(
    ("geom", "size"), [(line(1700, 1900), "200 m"), (None, "of unknown length")]
)
def test_a_section_without_an_end_is_not_as_long_as_its_chainage(tmp_path, geom, size):
    sound = {"geom": line(0, 600), "id": 1, "m_start": 0, "m_end": 600}
    faulty = {"geom": geom, "id": 2, "m_start": 1700, "m_end": None}
    study, _ = imported(tmp_path, geoprob(vakindeling=[sound, faulty]))
    assert any(f"section 2 ({size})" in each for each in study.warnings)
    assert "trajectory_length = 2000" in (tmp_path / "out/study.toml").read_text("utf-8")
