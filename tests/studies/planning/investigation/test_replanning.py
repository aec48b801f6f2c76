"""What tests save in the study as it stands. The values are from entering drawn readings and
planning again, by a separate program or by the plan itself."""

import pytest

from studies import load_study, plan_study
from studies.results.text.recommendation import recommendation
from tests.studies.helpers import kinds

STUDY = """
{top}
model = "bligh"
requirement.annual_probability = 1e-3
field.correlation_length.seepage_length = 300
[variables]
seepage_length = {{ distribution = "lognormal", mean = {mean}, cov = 0.2 }}
bligh_ratio = {ratio}
water_level = {{ distribution = "gumbel", location = 2.0, scale = 0.25 }}
exit_level = 0
[[sections]]
name = "A"
length = {length}
{section}
[plan]
widening_cost = 100
{plan}
[[plan.tests]]
variable = "seepage_length"
cov = 0.05
cost = {cost}
{test}
"""
USUAL = {"top": "", "mean": 60, "ratio": 15, "length": 600, "section": "", "plan": ""}
USUAL |= {"cost": 5000, "test": ""}
FIELD = 'assembly = "field"\nfield.spacing = 75\n'
POINTS = """exit_points = [
    { name = "p", chainage = 100 },
    { name = "q", chainage = 500, variables.seepage_length = { mean = 130 } },
]"""


def planned(write, **keys):
    result = plan_study(load_study(write(STUDY.format(**USUAL | keys))), explain=False)
    return result, result.stretch_plan.investigation


def assert_saves(found, mean, error):
    assert found.saving == pytest.approx(mean, abs=2 * (error**2 + found.saving_error**2) ** 0.5)


def test_tests_that_would_make_the_works_dearer_wait_for_a_change_of_the_study(write):
    result, found = planned(write, length=3000)
    assert found.value > 5e6
    assert_saves(found, -2.59e6, 0.11e6)
    first, *others = recommendation(result)
    assert first.startswith('Set assembly = "field" and longest_section = 150 (metres), and plan')
    assert "expected to add about 2," in " ".join(others)
    assert "tests-save-less" in kinds(result)


def test_one_measure_for_a_long_section_of_a_field(write):
    result, found = planned(write, top=FIELD, length=1500)
    assert_saves(found, 1.52e6, 0.27e6)
    assert (found.needs_field, found.longest_section) == (False, 150)
    assert recommendation(result)[0].startswith("Carry out")
    assert "tests-save-less" in kinds(result)


def test_short_sections_of_a_field_keep_the_promise(write):
    result, found = planned(write, top=FIELD + "longest_section = 150")
    assert_saves(found, 898_000, 98_000)
    assert "tests-save-less" not in kinds(result)


def test_near_the_limit_half_is_saved_and_no_change_helps(write):
    result, found = planned(write, top=FIELD + "longest_section = 150", mean=95)
    assert_saves(found, 79_000, 0)
    assert (found.needs_field, found.longest_section) == (False, None)
    assert "tests-save-less" in kinds(result)


def test_a_section_that_counts_by_one_exit_point_saves_more_than_the_value(write):
    assert_saves(planned(write, section=POINTS)[1], 855_000, 19_000)


def test_readings_may_leave_no_plan(write):
    result, found = planned(write, plan="widening_limit = 35")
    assert found.no_plan_probability == pytest.approx(0.32, rel=0.2)
    assert "tests-may-leave-no-plan" in kinds(result)


@pytest.mark.parametrize(("places", "is_said"), [([300], False), ([100, 200, 400, 500], True)])
def test_two_kinds_of_test_at_their_ceiling(write, places, is_said):
    other = f'[[plan.tests]]\nvariable = "bligh_ratio"\ncov = 0.2\ncost = 1\nplaces = {places}'
    ratio = '{ distribution = "lognormal", mean = 15, cov = 0.2 }'
    result, _ = planned(write, ratio=ratio, test=f"places = {places[:-1] or [0]}\n{other}")
    assert ("tests-at-ceiling" in kinds(result)) == is_said


def test_places_that_look_like_kilometres(write):
    assert "test-places-in-km" in kinds(planned(write, test="places = [0.1, 0.45]")[0])
