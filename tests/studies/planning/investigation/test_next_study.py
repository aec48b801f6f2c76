"""The loop: a plan names spots, their readings are entered, and the study is planned again."""

import json

import pandas as pd
import pytest

from studies import StudyError, load_study, plan_study, plot_results, write_results

STUDY = """
name = "Invented"
model = "sellmeijer-2011"
priors = "measured"
requirement.annual_probability = 1e-2
longest_section = 300
field.spacing = 100
tables.measurements = "holes.csv"
map.file = "line.geojson"
[plan]
widening_cost = 60
tests = [
    { variable = "conductivity", cov = 0.3, cost = 9000, counts = [1] },
    { variable = "grain_size", sd = "0.02 mm", cost = 500, counts = [1], places = [450] },
]
[variables]
aquifer_thickness = 20
exit_level = 0
grain_size = { distribution = "lognormal", mean = "0.25 mm", cov = 0.15 }
seepage_length = 120
conductivity = { distribution = "lognormal", mean = "20 m/day", cov = 0.8 }
water_level = { distribution = "gumbel", location = 1.5, scale = 0.3 }
[[sections]]
name = "A"
length = 600
"""
HOLES = "name,chainage,conductivity [m/day],conductivity.cov\nT1,50,17,0.2\n=B2,60,21,0.25\n"
LINE = {
    "type": "FeatureCollection",
    "crs": {"type": "name", "properties": {"name": "EPSG:28992"}},
    "features": [
        {
            "type": "Feature",
            "properties": {"name": "A"},
            "geometry": {"type": "LineString", "coordinates": [[1e5, 4e5], [100600, 4e5]]},
        }
    ],
}


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    folder = tmp_path_factory.mktemp("first")
    for name, text in {
        "s.toml": STUDY,
        "holes.csv": HOLES,
        "line.geojson": json.dumps(LINE),
    }.items():
        (folder / name).write_text(text, "utf-8")
    return plan_study(load_study(folder / "s.toml"), explain=False)


def fill_in(folder, conductivity):
    file = folder / "investigation" / "measurements.csv"
    table = pd.read_csv(file)
    wanted = table["conductivity.cov"].notna() & table["conductivity [m/day]"].isna()
    table.loc[wanted, "conductivity [m/day]"] = conductivity
    table.to_csv(file, index=False)


def test_the_table_keeps_the_readings_and_has_a_row_for_each_test(first, tmp_path):
    write_results(first, tmp_path, report=False)
    table = pd.read_csv(tmp_path / "investigation" / "measurements.csv")
    tests = first.stretch_plan.investigation.tests
    assert list(table["chainage"]) == [50, 60, *(each.chainage for each in tests)]
    assert table["name"].is_unique
    assert not table["name"].str.startswith("=").any()
    assert table["grain_size.sd [mm]"].dropna().tolist() == [0.02]
    again = load_study(tmp_path / "investigation" / "study.toml")
    kept = [(r.name, r.value, r.cov) for r in again.field.measured[0].readings]
    assert kept == [(r.name, pytest.approx(r.value), r.cov) for r in first.measured[0].readings]
    assert not any(each.places for each in again.settings.plan.tests)


def test_good_readings_give_cheaper_works_and_fewer_tests(first, tmp_path):
    write_results(first, tmp_path, report=False)
    fill_in(tmp_path, 6)
    second = plan_study(load_study(tmp_path / "investigation" / "study.toml"), explain=False)
    before, after = first.stretch_plan, second.stretch_plan
    assert second.stretch.pf < first.stretch.pf
    assert after.cost < before.cost
    assert after.investigation.value < before.investigation.value


def test_the_search_keeps_away_from_what_was_measured(first):
    curve = first.stretch_plan.investigation.one_more[0]
    assert curve.values[0] < 0.5 * max(curve.values)
    assert min(each.chainage for each in first.stretch_plan.investigation.tests) > 100


def test_entered_readings_are_not_overwritten(first, tmp_path):
    write_results(first, tmp_path, report=False)
    write_results(first, tmp_path, report=False)
    fill_in(tmp_path, 6)
    with pytest.raises(StudyError, match=r"measurements.csv: was changed .* would be lost"):
        write_results(first, tmp_path, report=False)


def test_the_spots_are_in_the_plot_the_workbook_and_the_maps(first, tmp_path):
    write_results(first, tmp_path)
    east = [1e5 + each.chainage for each in first.stretch_plan.investigation.tests]
    assert len(plot_results(first, "investigation").axes) >= 2
    assert pd.read_csv(tmp_path / "tables" / "planned_tests.csv")["x"].tolist() == pytest.approx(
        east
    )
    assert "planned_tests" in pd.ExcelFile(tmp_path / "report.xlsx").sheet_names
    features = json.loads((tmp_path / "tests.geojson").read_text("utf-8"))["features"]
    assert [each["geometry"]["coordinates"][0] for each in features] == pytest.approx(east)
    assert "spot to test" in (tmp_path / "plots" / "map.svg").read_text("utf-8")
    pyogrio = pytest.importorskip("pyogrio")
    assert pyogrio.read_info(tmp_path / "results.gpkg", layer="tests")["features"] == len(east)
