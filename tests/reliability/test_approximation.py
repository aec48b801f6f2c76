import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from pytest import approx  # noqa: PT013
from scipy.integrate import quad
from scipy.special import ndtr
from scipy.stats import norm

from distributions import ExceedanceLine, Gumbel, Joint, LogNormal, Normal, Truncated
from reliability import form, parallel, series, sorm
from tests.problems import normals, one_section


def test_one_section():
    result = form(*one_section())
    assert result.beta == approx(4.249449, abs=2e-6)
    assert list(result.alpha.values())[:5] == approx(
        [-0.4240, 0.3162, -0.2686, 0.1339, -0.7938], abs=1e-4
    )
    assert one_section()[0](**result.design_point) == approx(0, abs=1e-6)
    second = sorm(*one_section())
    assert (second.breitung, second.hohenbichler, second.tvedt) == approx(
        (1.062946e-5, 1.062526e-5, 1.062515e-5), rel=2e-5
    )
    assert result.warnings == second.warnings == ()
    assert second.to_frame().loc[0, "tvedt"] == second.pf


@pytest.mark.parametrize("method", [form, sorm])
def test_a_batch_equals_its_problems_one_by_one(method):
    def problem(length, cov, rho):
        g, inputs = one_section(
            seepage_length=length,
            permeability_ratio=Truncated(LogNormal(mean=5e-4, cov=cov), upper=1.0),
        )
        pair = ("permeability_ratio", "grain_size")
        return g, Joint(inputs.marginals, correlation={pair: rho})

    lengths, covs = np.array([[8.0], [60], [300]]), np.array([0.2, 0.9])
    batch = method(*problem(lengths, covs, covs / 2))
    singles = [method(*problem(x, cov, cov / 2)) for x in lengths[:, 0] for cov in covs]
    assert batch.beta.shape == (3, 2)
    assert batch.beta[0, 0] < 0
    assert_allclose(batch.beta.ravel(), [one.beta for one in singles], atol=1e-7)
    assert_allclose(
        batch.alpha["grain_size"].ravel(), [one.alpha["grain_size"] for one in singles], atol=1e-6
    )
    assert len(batch.to_frame()) == 6


@pytest.mark.parametrize(
    "g",
    [
        lambda x, y, c: c - x * y,
        lambda x, y, c: c - x + 0.4 * (y - 0.3) ** 2,
        parallel(lambda x, c: c - x, lambda x, y: 3 - y + 0.1 * x**2, lambda x, y: 1 - x - y),
        parallel(lambda x, y, c: c - x * y, lambda x: 1 - x),
    ],
    ids=["saddle", "curved", "corner", "saddle in a system"],
)
def test_a_problem_takes_the_same_steps_alone_as_in_a_batch(g):
    constants = [2.0, 3.0, 4.5]
    batch = form(g, normals("x", "y").replace(c=constants))
    singles = [form(g, normals("x", "y").replace(c=c)) for c in constants]
    assert batch.converged.all()
    assert_allclose(batch.beta, [one.beta for one in singles], atol=1e-8)
    assert batch.evaluations == sum(one.evaluations for one in singles)


def test_one_bad_problem_does_not_spoil_its_batch():
    inputs = Joint({"x": Normal(mean=0, sd=1), "c": [4.0, -1.0, 9.0]})
    result = form(lambda x, c: np.sqrt(c) - x, inputs)
    assert_allclose(result.beta, [2, np.nan, 3])
    assert result.converged.tolist() == [True, False, True]
    assert "1 of 3 problems" in result.warnings[0]


@given(st.floats(5, 400), st.floats(1.01, 2))
def test_beta_rises_with_seepage_length(length, factor):
    short, long = form(*one_section(seepage_length=[length, factor * length])).beta
    assert short < long


@pytest.mark.parametrize("beta", [5, 9, 12, 25])
def test_one_gumbel_load_far_in_the_tail(beta):
    load = Gumbel(location=2, scale=0.35)
    level = 2 - 0.35 * np.log(-np.log1p(-ndtr(-beta)))
    for method in (form, sorm):
        assert method(lambda h: level - h, Joint({"h": load})).beta == approx(beta, abs=1e-6)


def test_sorm_when_the_origin_fails():
    result = sorm(lambda x, y: -1 - x + 0.1 * y**2, normals("x", "y"))
    assert result.beta < 0
    assert result.pf == approx(0.8137, abs=0.002)
    assert result.alpha["x"] == approx(-1)


def test_sorm_refuses_a_point_that_is_no_minimum():
    result = sorm(lambda x, y: 3 - x - 0.5 * y**2, normals("x", "y"))
    assert result.warnings
    assert not result.converged or result.form_beta == approx(np.sqrt(5), abs=1e-3)


def test_correlated_lognormals_match_the_closed_form_in_any_order():
    r, s = LogNormal(mean=7, cov=0.3), LogNormal(mean=2, cov=0.5)
    zr, zs = np.log1p(0.09), np.log1p(0.25)
    exact = (np.log(3.5) - zr / 2 + zs / 2) / np.sqrt(zr + zs - 2 * np.log1p(0.6 * 0.15))
    results = [
        form(lambda r, s: r - s, Joint(order, correlation={("r", "s"): 0.6}))
        for order in ({"r": r, "s": s}, {"s": s, "r": r})
    ]
    for result in results:
        assert result.beta == approx(exact, abs=1e-6)
        assert result.alpha == approx(
            {"r": np.sqrt(zr / (zr + zs)), "s": -np.sqrt(zs / (zr + zs))}, abs=1e-4
        )


def test_a_design_point_on_a_kink_of_the_exceedance_line():
    line = ExceedanceLine(levels=[0, 3, 3.5], beta=[0, 3, 5])
    inputs = Joint({"h": line, "r": Normal(mean=5, sd=1)})
    result = sorm(lambda h, r: r - h, inputs)
    assert result.form_beta == approx(np.sqrt(12.5), abs=1e-3)
    result = sorm(lambda h, r: r + 2 - h, inputs)
    assert result.form_beta == approx(5, abs=1e-3)
    assert "kink" in result.warnings[0]


def test_a_level_start_is_left():
    assert form(lambda x, y: 3 - x * y, normals("x", "y")).beta == approx(np.sqrt(6), abs=1e-5)


def test_the_iteration_limit_is_honoured():
    result = form(*one_section(), max_iterations=1)
    assert not result.converged
    assert np.isnan(result.pf)
    assert "did not converge" in repr(result)


@pytest.mark.parametrize(("rho", "b"), [(0.0, 3.0), (0.8, 5.0), (-0.6, -1.0), (0.5, -6.0)])
@pytest.mark.parametrize("method", [form, sorm])
def test_systems_of_planes_are_exact(method, rho, b):
    root = np.sqrt(1 - rho**2)
    parts = (lambda x: 4 - x, lambda x, y: b - rho * x - root * y)
    both = quad(lambda x: norm.pdf(x) * ndtr((rho * x - b) / root), 4, 12, epsabs=0)[0]
    assert method(parallel(*parts), normals("x", "y")).pf == approx(both, rel=0.005)
    either = ndtr(-4) + ndtr(-b) - both
    assert method(series(*parts), normals("x", "y")).pf == approx(either, rel=0.005)
