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
