"""Every distribution at huge and infinite arguments, and beyond its support."""

import chaospy
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import stats

import distributions as d

UNIT = d.Normal(mean=0, sd=1)
OURS = [
    d.Normal(mean=60, sd=20),
    d.Normal(mean=1e-11, cov=0.1),
    d.Normal(mean=3, sd=0),
    d.LogNormal(mean=2e-4, cov=0.5),
    d.LogNormal(mean=17, sd=100, shift=10),
    d.LogNormal(mean=3, sd=0),
    d.Gumbel(location=2, scale=0.35),
    d.Gumbel(location=2, scale=5),
    d.Gumbel(location=2, scale=0),
    *(d.GEV(location=2, scale=s, shape=xi) for xi in (-2, -0.2, 0, 0.2, 2) for s in (0.3, 3)),
    *(d.Weibull(scale=0.2, shape=shape, location=1) for shape in (0.3, 4)),
    *(d.Exponential(rate=rate, lower=1) for rate in (1e-3, 40)),
    *(d.StudentT(location=1, scale=s, dof=dof) for dof in (0.5, 1, 5, 300) for s in (0.1, 9)),
    d.LogStudentT(median=2e-4, log_scale=0.4, dof=3),
    d.Uniform(lower=1, upper=3),
    *(d.Triangular(lower=1, mode=mode, upper=3) for mode in (1, 1.5, 3)),
    *(d.Beta(a=a, b=b, lower=1, upper=3) for a, b in ((2, 5), (0.3, 0.5), (80, 3))),
    d.Constant(value=3),
    d.ExceedanceLine(levels=[1, 1.1, 9], probability=[0.3, 1e-3, 1e-9]),
    *(d.Weibull(scale=1, shape=2).with_moments(mean=3, sd=sd) for sd in (0, 0.1, 9)),
]
TRUNCATED = [
    d.Truncated(base, **bounds)
    for base in OURS
    for low, high in [base.from_standard(np.array([-1.0, 1.0])) + np.array([-1e-13, 1e-13])]
    for bounds in ({"lower": low}, {"upper": high}, {"lower": low, "upper": high})
] + [
    d.Truncated(UNIT, lower=40),
    d.Truncated(UNIT, lower=-1e300, upper=1e300),
    d.Truncated(d.Truncated(UNIT, lower=-2), upper=1),
]
ADAPTED = [
    d.from_scipy(stats.gamma(3)),
    d.from_scipy(stats.gumbel_r(2, 0.35)),
    d.from_scipy(stats.weibull_min(1.5)),
    d.from_scipy(stats.Normal(mu=1, sigma=0.2)),
    d.from_chaospy(chaospy.Gamma(3)),
    d.from_chaospy(chaospy.Normal(1, 0.2)),
    d.Truncated(d.from_scipy(stats.gamma(3)), lower=1),
]
SIZES = np.array([0, 5e-324, 1e-300, 1, 3, 9, 20, 30, 37, 38, 39, 1e3, 1e9, 1e154, 1e155, 1e300])
EDGES = np.concatenate([SIZES, [np.finfo(float).max, np.inf]])
ANYWHERE = st.lists(st.floats(allow_nan=False) | st.floats(-60, 60), max_size=30)


def assert_rises(values):
    assert not np.isnan(values).any()
    before, after = values[:-1], values[1:]
    falls = after < before
    assert_allclose(after[falls], before[falls], rtol=1e-13, atol=0)


def test_every_distribution_is_tried():
    public = (getattr(d, name) for name in d.__all__)
    families = {each for each in public if getattr(each, "__module__", "").count(".marginals.")}
    tried = {type(each) for each in OURS + TRUNCATED} | {d.from_scipy, d.from_chaospy}
    assert families <= tried


@settings(max_examples=8)
@given(ANYWHERE)
def test_probabilities_are_monotone_numbers_everywhere(drawn):
    x = np.unique([*drawn, *EDGES, *-EDGES])
    for marginal in OURS + TRUNCATED + ADAPTED:
        cdf, sf = marginal.cdf(x), marginal.sf(x)
        for values in (marginal.to_standard(x), cdf, -sf):
            assert_rises(values)
        assert (cdf[0], cdf[-1], sf[0], sf[-1]) == (0, 1, 1, 0), marginal


@settings(max_examples=8)
@given(ANYWHERE)
def test_values_are_monotone_numbers_everywhere(drawn):
    u = np.unique([*drawn, *EDGES, *-EDGES])
    for marginal in OURS + TRUNCATED:
        assert_rises(marginal.from_standard(u))
    for marginal in ADAPTED:  # NaN where the other library runs out of digits
        x = marginal.from_standard(u)
        assert_rises(x[~np.isnan(x) | (abs(u) < 5)])


def test_single_numbers_give_what_arrays_give():
    far = [-np.inf, -1e300, 1e300, np.inf]
    for marginal in OURS + TRUNCATED:
        for method in (marginal.to_standard, marginal.from_standard):
            assert_allclose([method(each) for each in far], method(far), rtol=1e-13)


def test_nan_stays_nan():
    for marginal in OURS + TRUNCATED:
        assert np.isnan(marginal.sf(np.nan)), marginal


def test_a_lower_bound_alone_keeps_the_upper_tail():
    length = d.Truncated(d.Normal(mean=60, sd=20), lower=10)
    x = np.array([5, 10, 60, 700, 1e300])
    assert_allclose(length.sf(x), stats.norm(60, 20).sf(np.maximum(x, 10)) / stats.norm.sf(-2.5))
    assert length.to_standard(2e9) == pytest.approx((2e9 - 60) / 20)


@pytest.mark.parametrize(("a", "b"), [(2, 5), (10, 2), (20, 3), (30, 0.3)])
def test_beta_inverts_down_to_the_smallest_probabilities(a, b):
    marginal, u = d.Beta(a=a, b=b), np.linspace(-36, 0, 800)
    assert_allclose(marginal.to_standard(marginal.from_standard(u)), u, atol=1e-9)
