import chaospy
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import stats
from scipy.special import ndtr

import distributions as d

PAIRS = [
    (d.Normal(mean=3, sd=2), stats.norm(3, 2)),
    (d.LogNormal(mean=np.exp(0.125), cov=np.sqrt(np.expm1(0.25))), stats.lognorm(0.5)),
    (d.Gumbel(location=2, scale=0.35), stats.gumbel_r(2, 0.35)),
    (d.GEV(location=2, scale=0.3, shape=0.1), stats.genextreme(-0.1, 2, 0.3)),
    (d.GEV(location=2, scale=0.3, shape=0), stats.gumbel_r(2, 0.3)),
    (d.GEV(location=2, scale=0.3, shape=-0.03), stats.genextreme(0.03, 2, 0.3)),
    (d.Weibull(scale=2, shape=1.5), stats.weibull_min(1.5, scale=2)),
    (d.Exponential(rate=4), stats.expon(scale=0.25)),
    (d.StudentT(location=1, scale=2, dof=5), stats.t(5, 1, 2)),
    (d.from_scipy(stats.gamma(3)), stats.gamma(3)),
]
BOUNDED = [
    (d.Uniform(lower=1, upper=3), stats.uniform(1, 2)),
    (d.Triangular(lower=1, mode=1.5, upper=3), stats.triang(0.25, 1, 2)),
    (d.Triangular(lower=1, mode=1, upper=3), stats.triang(0, 1, 2)),
    (d.Beta(a=2, b=5, lower=1, upper=3), stats.beta(2, 5, 1, 2)),
    (d.Truncated(d.Normal(mean=0, sd=1), lower=-1, upper=2), stats.truncnorm(-1, 2)),
    (d.Truncated(d.Normal(mean=0, sd=1), lower=9), stats.truncnorm(9, np.inf)),
    (d.from_chaospy(chaospy.Gamma(3)), stats.gamma(3)),
]


@pytest.mark.parametrize(("ours", "theirs"), PAIRS + BOUNDED, ids=lambda x: type(x).__name__)
def test_agrees_with_scipy(ours, theirs):
    p = np.array([1e-5, 0.1, 0.5, 0.8, 0.9999])
    assert_allclose(ours.ppf(p), theirs.ppf(p), rtol=1e-8)
    assert_allclose(ours.cdf(theirs.ppf(p)), p, rtol=1e-7)
    assert_allclose([ours.mean, ours.sd], [theirs.mean(), theirs.std()], rtol=1e-6)
    assert stats.kstest(ours.sample(4000, seed=1), theirs.cdf).pvalue > 1e-3


@pytest.mark.parametrize(("ours", "theirs"), PAIRS, ids=lambda x: type(x).__name__)
def test_both_tails_are_accurate(ours, theirs):
    u = np.array([6.0, 9, 12, 15])
    assert_allclose(theirs.sf(ours.from_standard(u)), ndtr(-u), rtol=1e-8)
    assert_allclose(theirs.cdf(ours.from_standard(-u)), ndtr(-u), rtol=1e-8)


@given(st.floats(-20, 20), st.sampled_from([1e-19, 1e-11, 1.0, 1e12]))
def test_transforms_invert_at_any_scale(u, scale):
    for marginal in (
        d.Normal(mean=scale, cov=0.2),
        d.LogNormal(mean=scale, cov=0.5),
        d.LogNormal(mean=2 * scale, sd=0.3 * scale, shift=scale),
        d.Gumbel(mean=scale, sd=scale),
        d.Weibull(scale=scale, shape=2),
        d.Exponential(rate=1 / scale),
        d.StudentT(location=0, scale=scale, dof=4),
        d.Truncated(d.Gumbel(location=scale, scale=scale), lower=-1e3 * scale),
        d.ExceedanceLine(levels=scale * np.array([1, 2, 4]), probability=[0.3, 1e-3, 1e-9]),
    ):
        assert marginal.to_standard(marginal.from_standard(u)) == pytest.approx(u, abs=1e-7)


@pytest.mark.parametrize("sign", [-1, 1])
def test_bounded_tails_keep_their_digits_at_a_bound_of_zero(sign):
    ends = {"lower": min(0, -sign), "upper": max(0, -sign)}
    for marginal in (
        d.Uniform(**ends),
        d.Triangular(mode=-0.3 * sign, **ends),
        d.Beta(a=2, b=3, **ends),
    ):
        assert marginal.to_standard(marginal.from_standard(12 * sign)) == pytest.approx(12 * sign)


def test_known_means():
    assert d.Gumbel(location=2, scale=0.35).mean == pytest.approx(2.202025, abs=1e-6)
    far = d.Truncated(d.Normal(mean=50, sd=1), lower=3, upper=4)
    assert far.mean == pytest.approx(3.97828, abs=1e-5)
    shifted = d.LogNormal(mean=17, sd=1, shift=10).sample(200_000, seed=1)
    assert (shifted.mean(), shifted.std()) == pytest.approx((17, 1), abs=0.01)
    assert shifted.min() > 10


def test_gumbel_beyond_the_last_float_probability():
    assert d.Gumbel(location=0, scale=1).from_standard(50) == pytest.approx(1254.8314, abs=1e-3)


def test_exceedance_line_from_frequency_above_one_to_1e_16():
    frequency = np.array([5.86, 0.7, 1e-3, 1e-16])
    line = d.ExceedanceLine(levels=[0, 1, 2, 5], frequency=frequency)
    assert_allclose(line.sf([0, 1, 2, 5]), -np.expm1(-frequency), rtol=1e-10)
    beta = line.to_standard([2, 3.5, 5, 8])
    assert_allclose(np.diff(beta), (beta[2] - beta[0]) * np.array([0.5, 0.5, 1]))


def test_adapters_give_nan_where_their_library_runs_out_of_digits():
    assert np.isnan(d.from_chaospy(chaospy.Normal()).from_standard(9))
    assert d.from_scipy(stats.Normal(mu=1, sigma=2)).from_standard(12) == pytest.approx(25)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: d.Normal(mean=1, sd=-1), "sd must be 0 or more"),
        (lambda: d.Normal(mean=np.nan, sd=1), "finite"),
        (lambda: d.Normal(mean=1, sd=1, cov=1), "exactly one"),
        (lambda: d.LogNormal(mean=-1, sd=1), "above"),
        (lambda: d.Gumbel(location=1, mean=1, scale=1), "exactly one"),
        (lambda: d.Uniform(lower=2, upper=1), "below upper"),
        (lambda: d.Triangular(lower=0, mode=2, upper=1), "mode"),
        (lambda: d.Truncated(d.Uniform(lower=0, upper=1), lower=2), "no probability"),
        (lambda: d.ExceedanceLine(levels=[1, 2], probability=[0.1, 0.2]), "level 2 must be"),
        (lambda: d.ExceedanceLine(levels=[1, 2], probability=[5, 0.2]), "frequency"),
        (lambda: d.from_scipy(stats.poisson(2)), "continuous"),
    ],
)
def test_impossible_parameters_are_refused(build, message):
    with pytest.raises(ValueError, match=message):
        build()
