import numpy as np
import pytest
from numpy.testing import assert_allclose
from pytest import approx  # noqa: PT013
from scipy.special import ndtr

from distributions import Gumbel, Joint, LogNormal, Normal
from reliability import (
    FragilityCurve,
    form,
    fragility,
    preposterior,
    solve_parameter,
    update_on_survival,
)
from tests.problems import normals, one_section

LOAD = Gumbel(location=4 + 0.4 * np.log(-np.log(0.99)), scale=0.4)  # P(h > 4) = 0.01


def test_fragility_integrates_to_the_whole_problem():
    g, inputs = one_section()
    curve = fragility(g, inputs, variable="water_level", values=np.linspace(-1, 12, 53))
    assert curve.pf[0] == 0
    assert np.all(np.diff(curve.pf) >= 0)
    total = curve.integrate(inputs.marginals["water_level"])
    assert total.pf == approx(1.064925e-5, rel=0.05)
    assert total.warnings == ()


def test_a_step_integrates_to_the_probability_of_passing_it():
    table = FragilityCurve.from_probabilities(values=[0, 4, 4, 9], pf=[0, 0, 1, 1])
    solved = fragility(lambda h: 4 - h, Joint({"h": LOAD}), variable="h", values=[1.3, 3.7, 6])
    for curve in (table, solved):
        assert curve.integrate(LOAD).pf == approx(0.01, rel=1e-6)


def test_a_short_curve_warns():
    curve = FragilityCurve.from_probabilities(values=[1, 2], pf=[1e-6, 1e-4])
    assert "beyond the curve" in curve.integrate(LOAD).warnings[0]


def test_fragility_conditions_the_correlated_variables():
    inputs = Joint(normals("r", "s").marginals, correlation={("r", "s"): 0.6})
    curve = fragility(lambda r, s: 4 + r - s, inputs, variable="s", values=[0, 2])
    assert_allclose(curve.beta, [4 / 0.8, 3.2 / 0.8], rtol=1e-6)


@pytest.mark.parametrize("method", ["auto", "form", "sorm", "importance-sampling"])
def test_survived_load(method):
    result = update_on_survival(
        *one_section(), variable="water_level", survived=4.5, method=method, seed=1
    )
    assert result.pf == approx(6.056e-6, rel=0.05 if method != "form" else 0.1)


def test_an_unlikely_survival_is_exact_and_warns():
    result = update_on_survival(
        lambda r, s: r - s, normals("r", "s"), variable="s", survived=3, seed=1
    )
    assert result.pf == approx(ndtr(-3) / 2, rel=0.07)
    assert result.survival_probability == approx(ndtr(-3), rel=0.04)
    assert "doubt" in result.warnings[-1]


@pytest.mark.parametrize(("method", "tolerance"), [("form", 1e-5), ("auto", 0.02)])
def test_solve_parameter(method, tolerance):
    def inputs(mean):
        return one_section(seepage_length=LogNormal(mean=mean, cov=0.1))[1]

    g = one_section()[0]
    mean, result = solve_parameter(
        g, inputs, target_beta=5, bounds=(30, 200), method=method, seed=1
    )
    assert result.beta == approx(5, abs=tolerance)
    assert form(g, inputs(mean)).beta == approx(5, abs=tolerance)
    with pytest.raises(ValueError, match="widen the bounds"):
        solve_parameter(g, inputs, target_beta=5, bounds=(30, 40), method="form")


LINEAR = Joint(
    {"r": Normal(mean=9, sd=1.5), "s": Normal(mean=3, sd=1), "idle": Normal(mean=0, sd=1)}
)


@pytest.mark.parametrize(("sd", "count"), [(2.0, 1), (2.0, 6), (0.2, 3)])
def test_preposterior_matches_the_linear_gaussian_closed_form(sd, count):
    learnt = 1.5**4 / (1.5**2 + sd**2 / count)
    left = np.sqrt(3.25 - learnt)
    beta = Normal(mean=6 / left, sd=np.sqrt(learnt) / left)
    outcome = preposterior(lambda r, s: r - s, LINEAR, variable="r", sd=sd, count=count)
    assert outcome.mean_pf == approx(ndtr(-6 / np.sqrt(3.25)), rel=0.002)
    assert_allclose(
        outcome.beta_quantile([0.05, 0.5, 0.95]), beta.ppf([0.05, 0.5, 0.95]), atol=0.005
    )
    assert outcome.pass_probability(4.2) == approx(beta.sf(4.2), abs=0.002)


def test_measuring_an_unused_variable_tells_nothing():
    outcome = preposterior(lambda r, s: r - s, LINEAR, variable="idle", sd=0.1)
    assert_allclose(outcome.pf, ndtr(-6 / np.sqrt(3.25)), rtol=1e-6)
    assert outcome.pass_probability(3.4) == 0
