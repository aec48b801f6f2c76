"""Slips that show only when a study's sections and exit points are seen together."""

import pytest

from studies import load_study
from tests.studies.helpers import SOIL, replaced

TABLES = '[tables]\nsections = "sections.csv"\nexit_points = "points.csv"\n'
METRES = "section,length\nA,500\nB,750"
POINTS = "section,exit_point,chainage\nA,1,300\nB,2,950"


@pytest.mark.parametrize(
    ("sections", "said"),
    [
        ("section,length\nA,0.5\nB,12", "at most 12 m long: A, B"),
        ("section,length\nA,500\nB,0.75", "at most 0.75 m long: B"),
        ("section,start_chainage,length\nA,12.4,500\nB,12.9,750", "'start_chainage [km]'"),
    ],
)
def test_unmarked_kilometres_open_with_a_warning(write, sections, said):
    points = "section,exit_point\nA,1"
    study = load_study(write(TABLES + SOIL, sections_csv=sections, points_csv=points))
    (warning,) = study.warnings
    assert said in warning


@pytest.mark.parametrize("sections", [METRES, "section,length [km]\nA,0.5\nB,0.75"])
def test_sound_lengths_get_no_warning(write, sections):
    assert not load_study(write(TABLES + SOIL, sections_csv=sections, points_csv=POINTS)).warnings


def test_a_value_that_every_exit_point_replaces_is_named(write):
    sections = "section,length,seepage_length\nA,500,40\nB,750,40"
    points = "section,exit_point,seepage_length\nA,1,130\nB,2,130\nB,3,"
    study = load_study(write(TABLES + SOIL, sections_csv=sections, points_csv=points))
    (warning,) = study.warnings
    assert warning.startswith("The seepage_length of these sections is not used")
    assert "its own: A." in warning


def test_a_gap_is_asked_for_in_the_form_that_the_other_rows_have(refusal):
    points = "section,exit_point,ground_level\nA,1,0.5\nB,2,"
    study = TABLES + replaced(SOIL, exit_level=None)
    assert "line 3: ground_level is missing" in refusal(
        study, sections_csv=METRES, points_csv=points
    )


def test_a_block_pasted_twice_is_not_blamed_on_quotes(refusal):
    assert "stands twice; merge the two" in refusal(f"[columns]\n{SOIL}\n[columns]")


def told(study, kind):
    return [each.sentence() for each in study.reading.findings if each.kind == kind]


@pytest.mark.parametrize(
    ("of_sections", "of_points", "count"),
    [(",", "75,110", 1), (",80", "75,", 1), (",", "75,", 0), ("70,80", ",", 0)],
)
def test_a_mean_that_exit_points_leave_no_place_is_named(write, of_sections, of_points, count):
    sections = "section,length,seepage_length\nA,500,{}\nB,750,{}".format(*of_sections.split(","))
    points = "section,exit_point,seepage_length\nA,1,{}\nB,2,{}".format(*of_points.split(","))
    study = load_study(write(TABLES + SOIL, sections_csv=sections, points_csv=points))
    assert ["under [variables] is used nowhere" in each for each in study.warnings] == [
        True
    ] * count


@pytest.mark.parametrize("scenario", ["", "leaky"])
def test_a_scenario_that_exit_points_overrule_is_named(write, scenario):
    scenarios = "section,scenario,weight,seepage_length\nA,tight,0.7,\nA,leaky,0.3,35\nB,base,1,"
    points = f"section,exit_point,scenario,seepage_length\nA,1,,\nA,1,{scenario},75"
    points = points if scenario else points.replace("A,1,,\n", "")
    text = TABLES + 'scenarios = "s.csv"\n' + SOIL
    study = load_study(write(text, sections_csv=METRES, points_csv=points, s_csv=scenarios))
    (warning,) = told(study, "replaced-at-exits")
    assert "these scenarios" in warning
    assert "its own: A / leaky." in warning


GROUND = "section,exit_point,ground_level,exit_level\nA,1,0.5,{0}\nB,2,0.7,{0}"


def test_the_spread_of_an_exit_level_is_sent_to_the_ground_level(refusal):
    study = TABLES + replaced(SOIL, exit_level='{ distribution = "normal", sd = 0.1 }')
    said = refusal(study, sections_csv=METRES, points_csv=GROUND.format(""))
    assert said.count("give this spread to ground_level") == 1


@pytest.mark.parametrize(("own", "count"), [("", 1), ("-0.5", 0)])
def test_an_exit_level_that_displaces_the_points_ground_is_named(write, own, count):
    text = TABLES + replaced(SOIL, exit_level=2)
    study = load_study(write(text, sections_csv=METRES, points_csv=GROUND.format(own)))
    assert len(told(study, "displaced")) == count
    level = study.sections[0].cross_sections[0].scenarios[0].input("exit_level")
    assert level.position == float(own or 2)
