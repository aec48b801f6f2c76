"""Which section a reading is of, and slips in a table of readings. All data are invented."""

import json
import math

import numpy as np
import pytest

from studies import load_study
from tests.studies.helpers import SOIL

STUDY = 'tables.measurements = "m.csv"\n' + SOIL
HEADER = "chainage,seepage_length,seepage_length.cov\n"


def section(name, length, mean=60, more=""):
    return (
        f'[[sections]]\nname = "{name}"\nlength = {length}\n'
        f"variables.seepage_length.mean = {mean}\n{more}\n"
    )


def kinds_of(study):
    return {each.kind for each in study.reading.findings if each.kind.startswith("readings")}


def expected_mean(study):
    """Of a lone reading: the mean of the distribution that it is scored in."""
    return study.field.measured[0].readings[0].predicted * math.sqrt(1.01)


@pytest.mark.parametrize(
    ("row", "mean", "kinds"),
    [
        ("B,150", 90, set()),
        (",300", 90, set()),
        ("B,100", 90, set()),
        ("A,100", 45, set()),
        (",100", 90, {"readings-on-border"}),
        (",99.5", 45, {"readings-on-border"}),
    ],
)
@pytest.mark.parametrize("has_points", [True, False])
def test_a_reading_is_scored_in_its_own_section(write, row, mean, kinds, has_points):
    first, second = (
        f'exit_points = [{{name = "p", chainage = {at}}}]' * has_points for at in (90, 450)
    )
    text = STUDY + section("A", 100, 45, first) + section("B", 400, 90, second)
    study = load_study(write(text, m_csv=f"section,{HEADER}{row},65,0.05\n"))
    assert expected_mean(study) == pytest.approx(mean)
    assert kinds_of(study) == kinds


def test_a_border_between_like_sections_needs_no_word(write):
    text = STUDY + section("A", 100) + section("B", 100, 62)
    assert not kinds_of(load_study(write(text, m_csv=HEADER + "100,65,0.05\n")))


def test_a_nearer_exit_point_across_the_border_is_named(write):
    first, second = (f'exit_points = [{{name = "p", chainage = {at}}}]' for at in (50, 305))
    text = STUDY + section("A", 300, 58, first) + section("B", 300, 85, second)
    study = load_study(write(text, m_csv=f"{HEADER}296,64,0.02\n"))
    assert kinds_of(study) == {"readings-between-points"}


@pytest.mark.parametrize("cut", ["", "longest_section = 200\n"])
@pytest.mark.parametrize(
    ("at", "mean", "kinds"), [(20, 45, set()), (180, 90, {"readings-between-points"})]
)
def test_exit_points_with_their_own_values(write, cut, at, mean, kinds):
    points = """exit_points = [
        {name = "a", chainage = 10},
        {name = "b", chainage = 250, variables.seepage_length.mean = 90}
    ]"""
    text = cut + STUDY + section("A", 400, 45, points)
    study = load_study(write(text, m_csv=f"{HEADER}{at},65,0.05\n"))
    assert expected_mean(study) == pytest.approx(mean)
    assert kinds_of(study) == kinds


@pytest.mark.parametrize(
    ("table", "kinds"),
    [
        (HEADER + "100,50,5\n", {"readings-percent"}),
        ("chainage,permeability_ratio,permeability_ratio.cov\n100,5e-4,1.5\n", set()),
        (HEADER + "0.1,50,0.1\n1.8,55,0.1\n", {"readings-in-km"}),
        (HEADER.replace("chainage", "chainage [m]") + "0.1,50,0.1\n", set()),
        (HEADER + "0.1 m,50,0.1\n", set()),
        (HEADER + "0,50,0.1\n", set()),
        (HEADER + "100,50,0.1\n" * 2, {"readings-repeated"}),
        (HEADER + "".join(f"100,5{n},0.1\n" for n in range(3)), set()),
        (HEADER + "".join(f"100,5{n},0.1\n" for n in range(6)), {"readings-crowded"}),
    ],
)
def test_a_likely_slip_is_told(write, table, kinds):
    assert kinds_of(load_study(write(STUDY + section("A", 2000), m_csv=table))) == kinds


def test_a_bare_sd_has_the_unit_of_its_reading(write):
    table = "chainage,grain_size [mm],grain_size.sd\n50,0.17,0.01\n"
    study = load_study(write(STUDY + section("A", 100), m_csv=table))
    assert study.field.measured[0].readings[0].sd == pytest.approx(1e-5)
    assert "is read in mm like grain_size" in study.warnings[0]


def on_a_map(system, **lines):
    features = [
        {
            "type": "Feature",
            "properties": {"section": name},
            "geometry": {"type": "LineString", "coordinates": np.array(line).tolist()},
        }
        for name, line in lines.items()
    ]
    crs = {"type": "name", "properties": {"name": system}}
    return json.dumps({"type": "FeatureCollection", "crs": crs, "features": features})


def by_coordinates(*points):
    return HEADER.replace("chainage", "x,y") + "".join(f"{x},{y},55,0.1\n" for x, y in points)


def test_a_line_drawn_backwards(write, refusal):
    text = 'map.file = "m.geojson"\n' + STUDY + section("A", 500)
    text += section("B", 500, more="start_chainage = 700")
    first, second = [[1000, 0], [1500, 0]], [[1700, 0], [1700, 500]]
    table, grid = by_coordinates((1720, 100)), "EPSG:28992"
    study = load_study(write(text, m_csv=table, m_geojson=on_a_map(grid, A=first, B=second)))
    assert study.field.measured[0].readings[0].chainage == pytest.approx(800)
    assert "A (1000, 0), B (1700, 0)" in " ".join(study.warnings)
    for lines in ({"A": first, "B": second[::-1]}, {"A": first[::-1], "B": second}):
        assert "direction of the chainage" in refusal(text, m_geojson=on_a_map(grid, **lines))


@pytest.mark.parametrize(
    ("system", "origin", "metres"),
    [("EPSG:2226", (6.7e6, 1.97e6), 0.3048), ("EPSG:3857", (5.5e5, 6.8e6), 0.616)],
)
def test_a_map_whose_unit_is_no_metre(write, system, origin, metres):
    line, points = (
        origin + np.array(each) / metres
        for each in ([[0, 0], [1000, 0]], [[300, 180], [600, 220], [1020, 0], [1040, 0]])
    )
    text = 'map.file = "m.geojson"\n' + STUDY + section("A", 1000)
    files = {"m_csv": by_coordinates(*points), "m_geojson": on_a_map(system, A=line)}
    study = load_study(write(text, **files))
    assert [r.chainage for r in study.field.measured[0].readings] == pytest.approx([300, 1000])
    (note,) = (each for each in study.reading.findings if each.kind == "readings-projected")
    assert note.numbers["farthest"] == pytest.approx(180, rel=0.01)


@pytest.mark.parametrize(
    ("before", "length", "kinds"),
    [
        (STUDY, 1200, {"readings-reach-far"}),
        (STUDY + section("without scenarios", 200), 1000, {"readings-reach-far"}),
        (STUDY, 500, set()),
        ("field.correlation_length.seepage_length = 300\n" + STUDY, 1200, set()),
    ],
)
def test_readings_that_rule_out_a_scenario_far_away(write, before, length, kinds):
    scenarios = """scenarios = [
        {name = "sheet", weight = 0.85},
        {name = "channel", weight = 0.15, variables.seepage_length.mean = 36},
    ]"""
    text = before + section("A", length, 60, scenarios)
    table = HEADER + "20,60,0.03\n80,61,0.03\n140,60,0.03\n"
    assert kinds_of(load_study(write(text, m_csv=table))) == kinds
