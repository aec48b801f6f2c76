"""The equations that a report prints are those that its study ran."""

from tests.studies.helpers import SOIL, quick, replaced

SECTION = "[[sections]]\nname = 'A'\nlength = 300"
COVER = {"cover_thickness": 2, "cover_unit_weight": 16, "response_factor": 0.7}


def equations(write, head, **variables):
    result = quick(write(replaced(f"{head}\n{SOIL}", aquifer_thickness=20, **variables) + SECTION))
    return {each.mechanism: each.equation for each in result.equations}


def test_own_constants_and_a_polder_level(write):
    head = 'model = "sellmeijer-2011"\nmechanisms = ["uplift", "piping"]'
    found = equations(write, head, polder_level=0.5, cover_credit=0.1, rolling_angle=35, **COVER)
    assert "max(exit_level, polder_level) − cover_credit · cover_thickness)" in found["piping"]
    assert "rolling_angle stands in place of 37°" in found["piping"]
    assert "polder_level − (max(exit_level, polder_level) − polder_level)/r" in found["uplift"]


def test_the_bedding_angle_of_the_measured_priors(write):
    piping = equations(write, 'model = "full-solver-finite"\npriors = "measured"')["piping"]
    assert "tan θ̂ = tan(reference_bedding_angle)" in piping
    assert "polder_level" not in piping
