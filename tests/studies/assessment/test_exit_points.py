"""Exit points, named lines, and a study of part of a trajectory."""

import pytest
from scipy.special import ndtr, ndtri

from studies import load_study
from tests.studies.helpers import KNOWN, PLAIN, REQUIREMENT, kinds, quick

# Bligh's head is L/18, so pf follows from the line alone.
POINTS = """
model = "bligh"
tables = { exit_points = "points.csv", water_levels = "lines.csv" }
[variables]
model_factor = 1
exit_level = 0
[[sections]]
name = "Lead"
length = 100
water_level_line = "low"
variables.seepage_length = 180
[[sections]]
name = "A"
length = 300
water_level_line = "low"
scenarios = [
    { name = "long", weight = 0.75, variables.seepage_length = 90 },
    { name = "short", weight = 0.25, variables.seepage_length = 72 },
]
"""
LINES = "line,level,beta\nlow,0,0\nlow,5,5\nhigh,1,0\nhigh,6,5\n"
HEADER = "section,exit_point,scenario,chainage,water_level_line,exit_level\n"


def test_three_exit_points():
    (section,) = quick(KNOWN / "exit-points.toml").sections
    expected = [
        (-1.458, -2.218, 1.036, 1.050),
        (2.730, 2.103, 2.332, 3.029),
        (1.409, 0.622, 3.006, 3.079),
    ]
    for point, betas in zip(section.exit_points, expected, strict=True):
        alone = [point.scenarios[0].mechanism_beta[name] for name in ("uplift", "heave", "piping")]
        assert [*alone, point.beta] == pytest.approx(betas, abs=0.02)
    assert (section.governing_exit_point, section.cross_section_pf) == (
        "ditch",
        section.exit_points[0].pf,
    )


def test_each_point_is_computed_in_each_scenario_with_its_own_line(write):
    rows = "A,p,,150,high,\nA,q,,380,,\nA,q,short,,,-2\n"
    lead, section = quick(write(POINTS, points_csv=HEADER + rows, lines_csv=LINES)).sections
    p, q = section.exit_points
    assert p.pf == pytest.approx(0.75 * ndtr(-4) + 0.25 * ndtr(-3))
    assert q.pf == pytest.approx(0.75 * ndtr(-5) + 0.25 * ndtr(-2)) == section.cross_section_pf
    assert (p.distance, q.distance, lead.exit_points) == (50, 280, ())


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("A,p,,1,,\nA,P,,2,,\n", "is also at"),
        ("A,p,shrot,1,,\n", "did you mean 'short'"),
        ("A,p,,1,hihg,\n", "did you mean 'high'"),
        ("B,p,,1,,\n", "not among the sections"),
    ],
)
def test_what_is_refused(refusal, rows, message):
    assert message in refusal(POINTS, points_csv=HEADER + rows, lines_csv=LINES)


def test_a_line_that_nothing_names_is_said(write):
    study = load_study(write(POINTS, points_csv=HEADER + "A,p,,1,,\n", lines_csv=LINES))
    assert any("names these lines: high" in each for each in study.warnings)


def test_an_observation_belongs_to_its_exit_point(write, refusal):
    text, table = (KNOWN / "exit-points.toml").read_text(), (KNOWN / "exit-points.csv").read_text()
    text, seen = (
        text.replace("exit-points.csv", "points.csv"),
        'observations = [{ kind = "boil", water_level = 3',
    )
    assert "say where it was seen" in refusal(f"{text}{seen} }}]", points_csv=table)
    survived = quick(write(f"{text}survived_level = 3", points_csv=table)).sections[0]
    boiled = quick(write(f'{text}{seen}, exit_point = "toe" }}]', points_csv=table)).sections[0]
    assert boiled.exit_points[1].pf > 3 * survived.exit_points[1].pf
    assert boiled.exit_points[2].pf == pytest.approx(survived.exit_points[2].pf, rel=0.05)


def test_part_of_a_trajectory_gets_its_part_of_the_allowance(write, refusal):
    result = quick(write(f"{PLAIN}sensitive_fraction = 0\n{REQUIREMENT}trajectory_length = '3 km'"))
    assert result.stretch.required_pf == pytest.approx(2.4e-5)
    assert result.sections[0].required_cross_section_beta == pytest.approx(-ndtri(2.4e-4 / 10))
    assert "shorter than the sections" in refusal(f"{PLAIN}{REQUIREMENT}trajectory_length = 3")


def test_sections_that_all_pass_can_fail_together(write):
    entry = '[[sections]]\nname = "{}"\nlength = 10\n'
    text = 'model = "bligh"\n[variables]\nseepage_length = 90\nexit_level = 0\nmodel_factor = 1\n'
    text += 'water_level = { distribution = "normal", mean = 1.3, sd = 1 }\n'
    assert "sum-fails" in kinds(
        quick(write(text + "".join(map(entry.format, "ABC")) + REQUIREMENT))
    )


def test_the_curve_for_other_tools_takes_the_weakest_point_at_each_level(write):
    result = quick(
        write("""
model = "bligh"
[variables]
model_factor = 1
exit_level = 0
water_level = { distribution = "gumbel", location = 1, scale = 0.3 }
[[sections]]
name = "A"
length = 300
[[sections.exit_points]]
name = "ditch"
variables.seepage_length = { distribution = "normal", mean = 126, sd = 18 }
variables.exit_level = { distribution = "normal", mean = 0, sd = 1 }
[[sections.exit_points]]
name = "toe"
variables.seepage_length = { distribution = "normal", mean = 108, sd = 5.4 }
""")
    )
    assert result.sections[0].governing_exit_point == "ditch"
    curve = result.to_frame("fragility_exchange").set_index("hydraulicload")["failure_probability"]
    expected = ndtr(-3 / 2**0.5), ndtr(0.5 / 0.3)
    assert (curve[4.0], curve[6.5]) == pytest.approx(expected, rel=0.05)
