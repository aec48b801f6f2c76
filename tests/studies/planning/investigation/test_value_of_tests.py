"""What a test is worth where one variable is all that is uncertain, against quadrature."""

import numpy as np
import pytest
from scipy.special import ndtr, ndtri
from scipy.stats import gumbel_r

from studies import load_study, plan_study
from tests.studies.helpers import kinds, replaced

STUDY = """
model = "bligh"
requirement.annual_probability = 1e-3
[plan]
widening_cost = 100
widening_step = 5
tests = [{ variable = "bligh_ratio", cov = 0.2, cost = 0, counts = [3] }]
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
U = np.linspace(-7, 7, 2801)


def planned(write, text):
    result = plan_study(load_study(write(text)))
    (campaign,) = (each for each in result.plan[0].campaigns if each.count)
    return result, campaign


def pf_given(u, length, exit_level, water):
    return water(exit_level + length / (12 * np.exp(SD * u - SD**2 / 2)))


def by_quadrature(points, water):
    """The value of three tests, with the worst point deciding after each reading."""
    prior = np.exp(-(U**2) / 2)
    noise = np.sqrt(np.log1p(0.2**2) / 3) / SD
    joint = prior * np.exp(-(((np.linspace(-8, 8, 321)[:, None] - U) / noise) ** 2) / 2)
    extras, damage = np.arange(0, 200, 5)[:, None], 1e8 * (1.03 ** -np.arange(100)).sum()

    def least_loss(weights):
        pf = [pf_given(U, length + extras, level, water) @ weights.T for length, level in points]
        hazard = -1.8 * np.log1p(-np.minimum(np.max(pf, axis=0) / weights.sum(1), 1 - 1e-12))
        return (60_000 * extras + damage * hazard).min(0)

    return least_loss(prior[None])[0] - np.average(least_loss(joint), weights=joint.sum(1))


def test_a_variable_that_decides_alone(write):
    result, campaign = planned(write, STUDY)
    water = gumbel_r(2, 0.35).sf
    expected = by_quadrature([(120, -4.5)], water)
    assert campaign.value_of_information == pytest.approx(expected, rel=0.01)
    (outlook,) = result.sections[0].outlook
    betas = -ndtri(pf_given(ndtri([0.95, 0.5, 0.05]), 120, -4.5, water))
    found = outlook.beta_low, outlook.beta_median, outlook.beta_high
    assert found == pytest.approx(betas, abs=0.02)


def test_a_fixed_water_level(write):
    text = replaced(STUDY, seepage_length=50, exit_level=0, water_level=3.5)
    _, campaign = planned(write, text)
    expected = by_quadrature([(50, 0)], lambda level: level < 3.5)
    assert campaign.value_of_information == pytest.approx(expected, rel=0.02)
    assert campaign.mean_pf == pytest.approx(ndtr(-(np.log(50 / 42) + SD**2 / 2) / SD), rel=0.01)


def test_good_news_leaves_another_exit_point_failing(write):
    result, campaign = planned(write, STUDY + POINTS)
    expected = by_quadrature([(20, 2.3), (120, -4.5)], gumbel_r(2, 0.35).sf)
    assert campaign.value_of_information == pytest.approx(expected, rel=0.01)
    assert campaign.pass_probability < 1e-3
    assert result.sections[0].outlook[0].verdict_change < 1e-3


def test_outcomes_that_no_allowed_widening_mends_are_said(write):
    text = STUDY.replace("damage = 1e8", "widening_limit = 25")
    assert "nothing-passes" in kinds(planned(write, text)[0])
