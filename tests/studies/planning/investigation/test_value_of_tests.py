"""What tests are worth, against quadrature and against values from a separate prototype."""

from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import minimize_scalar
from scipy.special import ndtr, ndtri
from scipy.stats import gumbel_r, norm

from studies import StudyError, load_study, plan_study, run_study
from tests.studies.helpers import kinds, replaced

KNOWN = Path(__file__).parents[3] / "fixtures" / "known"
STUDY = """
model = "bligh"
requirement.annual_probability = 1e-3
requirement.piping_share = 0.24
[plan]
widening_cost = 100
widening_step = 5
tests = [{ variable = "bligh_ratio", cov = 0.2, cost = 0, counts = [3], places = [100, 300, 500] }]
damage = 1e8
[variables]
bligh_ratio = { distribution = "lognormal", mean = 12, cov = 0.15 }
model_factor = 1
seepage_length = 120
exit_level = -4.5
water_level = { distribution = "gumbel", location = 2.0, scale = 0.35 }
[[sections]]
name = "A"
length = 600
"""
POINTS = """exit_points = [
    { name = "near", variables = { seepage_length = 20, exit_level = 2.3 } },
    { name = "far" },
]"""
SD = np.sqrt(np.log1p(0.15**2))
U = np.linspace(-7, 7, 1401)
WATER = gumbel_r(2, 0.35).sf


def planned(write, text, explain=False):
    return plan_study(load_study(write(text)), explain=explain)


def investigation(write, text):
    return planned(write, text).stretch_plan.investigation


def only_campaign(result):
    (campaign,) = (each for each in result.plan[0].campaigns if each.count)
    return campaign


def pf_given(u, length, exit_level, water):
    return water(exit_level + length / (12 * np.exp(SD * u - SD**2 / 2)))


def by_quadrature(length, exit_level, water, damage, scenarios=((1, 0.0),)):
    """The value of STUDY's three tests. `scenarios` are weights, and extra seepage lengths."""
    spots, places = np.array([100, 300, 500]), np.arange(12.5, 300, 25)  # the rest mirror these
    with_field = 0.8 * np.exp(-(((spots[:, None] - places) / 300) ** 2))
    between = 0.8 * np.exp(-(((spots[:, None] - spots) / 300) ** 2))
    between += (0.2 + np.log1p(0.2**2) / SD**2) * np.eye(3)
    shares = (with_field * np.linalg.solve(between, with_field)).sum(0)
    extras, discounted = np.arange(0, 200, 5)[:, None], damage * (1.03 ** -np.arange(100)).sum()
    pf = sum(w * pf_given(U, length + more + extras, exit_level, water) for w, more in scenarios)
    news = np.linspace(-6, 6, 121)

    def least_cost(shares):
        weights = [norm.pdf(U, np.sqrt(r2) * news[:, None], np.sqrt(1 - r2)) for r2 in shares]
        hazard = np.array([1.8 * pf @ each.T / each.sum(1) for each in weights])

        def dual(log_price):
            least = (60_000 * extras + (discounted + np.exp(log_price)) * hazard).min(1)
            return np.exp(log_price) * 2.4e-4 - np.average(least, 1, norm.pdf(news)).mean()

        return -minimize_scalar(dual, bounds=(5, 25), options={"xatol": 1e-7}).fun

    return least_cost([0]) - least_cost(shares)


@pytest.mark.parametrize("damage", [0, 1e8, 1e10])
def test_a_variable_that_decides_alone(write, damage):
    result = planned(write, STUDY.replace("damage = 1e8", f"damage = {damage}" * bool(damage)))
    value = result.stretch_plan.investigation.value
    assert value == pytest.approx(by_quadrature(120, -4.5, WATER, damage), rel=0.02)
    assert only_campaign(result).value_of_information == pytest.approx(value)


def test_its_outlook(write):
    (outlook,) = planned(write, STUDY, explain=True).sections[0].outlook
    betas = -ndtri(pf_given(ndtri([0.95, 0.5, 0.05]), 120, -4.5, WATER))
    found = outlook.beta_low, outlook.beta_median, outlook.beta_high
    assert found == pytest.approx(betas, abs=0.02)


def test_a_fixed_water_level(write):
    text = replaced(STUDY, seepage_length=50, exit_level=0, water_level=3.5)
    campaign = only_campaign(planned(write, text))
    expected = by_quadrature(50, 0, lambda level: level < 3.5, 1e8)
    assert campaign.value_of_information == pytest.approx(expected, rel=0.02)
    assert campaign.mean_pf == pytest.approx(ndtr(-(np.log(50 / 42) + SD**2 / 2) / SD), rel=0.01)


def test_scenarios_that_the_test_cannot_tell_apart(write):
    scenarios = """scenarios = [
        { name = "short", weight = 0.2, variables = { seepage_length = 105 } },
        { name = "long", weight = 0.8 },
    ]"""
    expected = by_quadrature(120, -4.5, WATER, 1e8, [(0.2, -15), (0.8, 0)])
    assert investigation(write, STUDY + scenarios).value == pytest.approx(expected, rel=0.02)


def test_good_news_leaves_another_exit_point_failing(write):
    result = planned(write, STUDY + POINTS, explain=True)
    assert only_campaign(result).pass_probability < 1e-3
    assert result.sections[0].outlook[0].verdict_change < 1e-3
    assert "tests-without-places" in kinds(result)


SHORT = (KNOWN / "value-of-information.toml").read_text("utf-8").split("damage")[0]
LONG = SHORT.replace("length = 300", "length = 1500").replace("length = 40", "length = 35")
TESTS = 'tests = [{{ variable = "permeability_ratio", cov = 0.5, cost = 20000, places = {} }}]\n'
THREE = TESTS.format([250, 750, 1250])


def test_three_tests_on_a_long_section(write):
    result = planned(write, LONG + THREE)
    found, three = result.stretch_plan.investigation, result.stretch_plan.campaigns[1]
    assert (found.cost, three.count) == (60_000, 3)
    assert [(t.section, t.chainage) for t in found.tests] == [("A", 250), ("A", 750), ("A", 1250)]
    assert (found.cost_without_tests, found.value) == pytest.approx((2_282_000, 361_000), rel=0.02)
    assert three.value_of_perfect_information == pytest.approx(1_014_000, rel=0.02)
    (curve,) = found.one_more
    assert np.interp(750, curve.chainages, curve.values) == pytest.approx(157_000, rel=0.02)


@pytest.mark.parametrize(
    ("before", "after", "expected"),
    [
        ("", TESTS.format([750] * 3), 270_000),
        ("field.local_share.permeability_ratio = 0", THREE, 549_000),
        ("field.regional_share.permeability_ratio = 1", THREE, 777_000),
        ("", THREE + "damage = 2e9", 658_000),
        ("longest_section = 500", THREE, 361_000),
    ],
)
def test_what_else_they_are_worth(write, before, after, expected):
    found = investigation(write, f"{before}\n{LONG}{after}")
    assert found.value == pytest.approx(expected, rel=0.02)


@pytest.mark.parametrize("assembly", ["shared", "field"])
def test_another_assembly_counts_as_independent_pieces_with_more_room(write, assembly):
    text = f'assembly = "{assembly}"\n{LONG}{THREE}'
    plan = planned(write, text).stretch_plan
    works = f'[[works]]\nsection = "A"\nwidening = {plan.measures[0].size}\n'
    built = run_study(load_study(write(text + works)), explain=False).stretch
    allowed = 1e-3 * built.independent_pf / built.pf
    expected = investigation(write, LONG.replace("= 1e-3", f"= {allowed}") + THREE)
    assert plan.investigation.value == pytest.approx(expected.value, rel=0.02)
    costs = plan.investigation.cost_without_tests, expected.cost_without_tests
    assert costs[0] == pytest.approx(costs[1], rel=0.02)


def test_the_search_finds_a_campaign_that_is_worth_the_same_when_it_is_given(write):
    found = investigation(write, LONG + TESTS.format([]))
    assert found.value - found.cost == pytest.approx(381_000, rel=0.03)
    given = investigation(write, LONG + TESTS.format([each.chainage for each in found.tests]))
    assert given.value == pytest.approx(found.value)


def test_tests_are_worthless_where_the_stretch_passes(write):
    result = planned(write, LONG.replace("length = 35", "length = 80") + TESTS.format([]))
    found = result.stretch_plan.investigation
    assert (result.stretch.verdict, found.value, found.tests, found.files) == ("pass", 0, (), {})
    assert {each.value_of_information for each in result.plan[0].campaigns} == {0}


def test_no_tests_are_advised_where_no_works_are_enough(write):
    result = planned(write, LONG + "widening_limit = 5\n" + TESTS.format([]))
    assert {"no-plan", "tests-without-plan"} <= kinds(result)
    assert result.stretch_plan.investigation.tests == ()


def test_no_test_saves_more_than_a_cheap_filter_costs(write):
    result = planned(write, LONG + THREE + "filter = { failure_probability = 1e-4, cost = 300 }")
    best = result.stretch_plan.campaigns[0]
    assert 0 < best.value_of_information < best.value_of_perfect_information < 1500 * 300


def test_two_variables_together_are_worth_what_one_is_that_holds_both(write):
    """Bligh's rule knows only the ratio of these two, which are made alike in their logarithms."""
    lognormal = '{{ distribution = "lognormal", median = {}, cov = {} }}'.format
    test = '{{ variable = "{}", cov = {}, cost = 0, places = [300] }}'.format
    head = "field.correlation_length.seepage_length = 300\n" + STUDY.split("tests =")[0]
    tail = STUDY.split("damage = 1e8")[1]
    wide = np.sqrt(1.01**2 - 1)
    two = replaced(tail, bligh_ratio=lognormal(12, 0.1), seepage_length=lognormal(120, 0.1))
    both = f"tests = [{test('bligh_ratio', 0.1)}, {test('seepage_length', 0.1)}]"
    one = f"tests = [{test('bligh_ratio', wide)}]" + replaced(tail, bligh_ratio=lognormal(12, wide))
    expected = investigation(write, head + one).value
    assert investigation(write, head + both + two).value == pytest.approx(expected, rel=0.03)


def test_a_piezometer_is_worth_what_a_test_of_the_response_factor_is(write):
    text = replaced(
        f'mechanisms = ["uplift", "piping"]\n{LONG}',
        cover_thickness=3.5,
        cover_unit_weight=18,
        response_factor='{ distribution = "uniform", lower = 0.4, upper = 0.8 }',
    )
    tests = """damage = 1e9
    tests = [
        { variable = "head", water_level = 2, sd = 0.1, cost = 1, counts = [1], places = [750] },
        { variable = "response_factor", sd = 0.05, cost = 1, counts = [1], places = [750] },
    ]"""
    plan = planned(write, text + tests).stretch_plan
    first, second = (each.value_of_information for each in plan.campaigns)
    assert first == pytest.approx(second, rel=1e-3)
    assert first > 10_000
    assert plan.investigation.value == pytest.approx(first, rel=0.01)  # and not twice that


@pytest.mark.parametrize("mean", [12, 12.001])
def test_restating_an_inherited_value_changes_nothing(write, mean):
    points = '\nexit_points = [{{ name = "p" }}, {{ name = "q", variables = {{ {} }} }}]'.format
    inherited = investigation(write, STUDY + points("seepage_length = 123"))
    restated = points(f"seepage_length = 123, bligh_ratio = {{ mean = {mean} }}")
    assert investigation(write, STUDY + restated).value == pytest.approx(inherited.value, rel=1e-3)


def test_what_cannot_be_tested_is_said_and_never_advised(write):
    tests = """tests = [
        { variable = "bedding_angle", sd = 1, cost = 1, counts = [1] },
        { variable = "exit_level", sd = 0.1, cost = 1, counts = [1] },
        { variable = "porosity", cov = 0.1, cost = 1, counts = [1] },
    ]"""
    result = planned(write, LONG + tests, explain=True)
    assert {"test-not-advised", "test-of-constant", "worthless-test"} <= kinds(result)
    assert result.stretch_plan.investigation.tests == ()
    assert {each.variable for each in result.sections[0].outlook} == {
        "permeability_ratio",
        "grain_size",
    }


def test_the_spread_of_beta_matches_the_linear_gaussian_case(write):
    text = replaced(
        STUDY.replace('"bligh_ratio", cov = 0.2', '"exit_level", sd = 0.3'),
        bligh_ratio=18,
        seepage_length=54,
        exit_level='{ distribution = "normal", mean = 0, sd = 0.4 }',
        water_level='{ distribution = "normal", mean = 1.5, sd = 0.3 }',
    )
    result = planned(write, f"field.regional_share.exit_level = 1\n{text}")
    campaign, target = only_campaign(result), result.sections[0].required_cross_section_beta
    # g has mean 1.5 m; the readings move that mean by `news` and leave an sd of `left`.
    news = 0.4**2 / np.sqrt(0.4**2 + 0.3**2 / 3)
    left = np.sqrt(0.5**2 - news**2)
    spread = (campaign.beta_low, campaign.beta_median, campaign.beta_high)
    assert spread == pytest.approx((1.5 + news * norm.ppf([0.05, 0.5, 0.95])) / left, abs=0.01)
    assert campaign.pass_probability == pytest.approx(ndtr((1.5 - target * left) / news), abs=0.003)
    assert campaign.mean_pf == pytest.approx(result.sections[0].cross_section_pf, rel=1e-3)


def test_a_place_off_the_dike_is_refused(write):
    with pytest.raises(StudyError, match=r"plan.tests: the place 1600 lies in no section"):
        load_study(write(LONG + TESTS.format([1600])))


def test_news_of_the_scenarios_is_what_a_reading_then_brings(write):
    """A test that is as good as exact reads the 5% and 95% values of the mixed distribution."""
    text = STUDY.replace("length = 600", "length = 25").replace(
        "cov = 0.2, cost = 0, counts = [3], places = [100, 300, 500]",
        "cov = 1e-4, cost = 0, counts = [1]",
    )
    text += """scenarios = [
        { name = "fine", weight = 0.3, variables = { bligh_ratio = { mean = 16 } } },
        { name = "coarse", weight = 0.7 },
    ]"""
    campaign = only_campaign(planned(write, text))
    values = np.linspace(5, 30, 2000)
    scores = (np.log(values[:, None] / [16, 12]) + SD**2 / 2) / SD
    readings = np.interp([0.95, 0.05], ndtr(scores) @ [0.3, 0.7], values)
    for reading, promised in zip(readings, (campaign.beta_low, campaign.beta_high), strict=True):
        study = write(f'tables.measurements = "read.csv"\n{text}')
        table = f"chainage,bligh_ratio,bligh_ratio.cov\n12.5,{reading},1e-4\n"
        (study.parent / "read.csv").write_text(table, "utf-8")
        found = run_study(load_study(study), explain=False).sections[0].cross_section_beta
        assert found == pytest.approx(promised, abs=0.03)
