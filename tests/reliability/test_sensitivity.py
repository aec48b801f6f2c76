import numpy as np
import pytest
from pytest import approx  # noqa: PT013
from scipy.integrate import quad
from scipy.special import ndtr
from scipy.stats import norm

from distributions import Joint, LogNormal, Normal, Uniform
from reliability import (
    LimitStateError,
    beta_derivatives,
    chaos_sobol,
    failure_indices,
    form,
    shapley,
    sobol,
)
from reliability.sensitivity.expansion import basis_at, least_squares
from tests.problems import normals, one_section

ANGLES = Joint(dict.fromkeys("xyz", Uniform(lower=-np.pi, upper=np.pi)))


def ishigami(x, y, z):
    return np.sin(x) + 7 * np.sin(y) ** 2 + 0.1 * z**4 * np.sin(x)


@pytest.mark.parametrize("engine", [sobol, chaos_sobol])
@pytest.mark.parametrize("scale", [1, 1e-12])
def test_ishigami(engine, scale):
    result = engine(lambda x, y, z: scale * (1e3 + ishigami(x, y, z)), ANGLES, seed=0)
    assert list(result.first.values()) == approx([0.3139, 0.4424, 0], abs=0.005)
    assert list(result.total.values()) == approx([0.5576, 0.4424, 0.2437], abs=0.005)
    grouped = engine(ishigami, ANGLES, groups={"xz": ["x", "z"]}, seed=0)
    assert grouped.first == approx({"xz": 0.5576, "y": 0.4424}, abs=0.005)


@pytest.mark.parametrize("engine", [sobol, chaos_sobol])
def test_one_section(engine):
    first = list(engine(*one_section(), seed=1).first.values())
    assert first == approx([0.4293, 0.2787, 0.1715, 0.0425, 0.0661, 0, 0, 0], abs=0.005)


def test_sobol_intervals_cover_the_truth_and_seed_0_is_a_seed():
    runs = [sobol(ishigami, ANGLES, samples=2048, seed=seed) for seed in range(60)]
    assert (
        np.mean([r.first_interval["x"][0] < 0.3139 < r.first_interval["x"][1] for r in runs]) > 0.85
    )
    assert runs[0].first == sobol(ishigami, ANGLES, samples=2048, seed=0).first


def test_max_degree_caps_the_expansion():
    def error(**options):
        return chaos_sobol(ishigami, ANGLES, seed=1, **options).validation_error

    assert error(max_degree=4) == error(degree=4) > 1000 * error()
    with pytest.raises(ValueError, match="not both"):
        error(degree=2, max_degree=4)
    with pytest.raises(ValueError, match="max_degree must be"):
        error(max_degree=0)


@pytest.mark.parametrize(("dimension", "degree"), [(12, 2), (3, 4), (3, 6), (2, 8), (1, 12)])
def test_the_quick_fit_is_least_squares_however_ill_conditioned(dimension, degree):
    u = np.random.default_rng(1).standard_normal((dimension, 512))
    basis, values = basis_at(u, [False] * dimension, degree), np.sin(u).prod(0) + abs(u[0])
    exact = np.linalg.lstsq(basis.T, values, rcond=None)[0]
    assert least_squares(basis, values) == approx(exact, rel=1e-10, abs=1e-11)


def test_a_poor_expansion_says_so():
    result = chaos_sobol(ishigami, ANGLES, degree=2, seed=1)
    assert result.validation_error > 0.3
    assert "misses" in result.warnings[0]


@pytest.mark.parametrize("engine", [sobol, chaos_sobol, failure_indices, shapley])
def test_nan_is_an_error_and_a_constant_g_a_warning(engine):
    with pytest.raises(LimitStateError, match="NaN"):
        engine(lambda x: np.sqrt(2 - x) - 0.1, normals("x"), seed=1)
    assert engine(lambda x: 1.0, normals("x"), seed=1).warnings


@pytest.mark.parametrize("engine", [sobol, chaos_sobol, failure_indices, shapley])
def test_fixed_and_unused_variables_have_no_importance(engine):
    inputs = normals("x", "y", "unused").replace(fixed=Normal(mean=3, sd=0))
    table = engine(lambda x, y, fixed: fixed - x - 0.1 * y**2, inputs, seed=1).to_frame()
    assert table.loc[["unused", "fixed"]].abs().to_numpy().max() < 1e-12
    assert table.loc["x"].min() > 0.1


def test_correlated_inputs_need_a_group_or_shapley():
    inputs = Joint(normals("x", "y", "z").marginals, correlation={("y", "z"): 0.7})

    def g(x, y, z):
        return x + y + 2 * z

    with pytest.raises(ValueError, match="shapley"):
        sobol(g, inputs)
    grouped = sobol(g, inputs, groups={"yz": ["y", "z"]}, seed=1)
    assert grouped.first["yz"] == approx(7.8 / 8.8, abs=0.003)
    shared = 2 * 0.7 + 0.7**2 * (4 - 1) / 2
    exact = np.array([1, 1 + shared, 4 + 2.8 - shared]) / 8.8
    assert list(shapley(g, inputs, seed=1).effect.values()) == approx(exact, abs=0.005)


def test_shapley_with_many_variables():
    names = "abcdefghij"
    effect = shapley(
        lambda **x: sum(i * x[n] for i, n in enumerate(names)), normals(*names), seed=1
    )
    assert list(effect.effect.values()) == approx(np.arange(10) ** 2 / 285, abs=0.01)


@pytest.mark.parametrize("beta", [4.75, 1.0, -2.0])
def test_failure_indices_match_the_linear_closed_form(beta):
    pf = ndtr(-beta)

    def closed(share):
        """The index of variables that hold this share of alpha squared."""

        def integrand(u):
            return norm.pdf(u) * ndtr((np.sqrt(share) * u - beta) / np.sqrt(1 - share)) ** 2

        return (quad(integrand, -12, 12, epsabs=0, points=[5])[0] - pf**2) / (pf * (1 - pf))

    result = failure_indices(
        lambda x, y, z: beta - 0.8 * x - 0.48 * y - 0.36 * z,
        normals("x", "y", "z"),
        samples=2**16,
        seed=1,
    )
    for name, share in (("x", 0.64), ("y", 0.48**2), ("z", 0.36**2)):
        assert result.total[name] == approx(1 - closed(1 - share), abs=0.015)
    assert result.first["x"] == approx(closed(0.64), rel=0.12)


def test_the_water_level_governs_failure_though_not_the_variance():
    total = failure_indices(*one_section(), seed=1).total
    assert max(total, key=total.get) == "water_level"


def test_beta_derivatives():
    inputs = Joint({"r": Normal(mean=9, sd=0.8), "s": Normal(mean=3, sd=0.6), "c": 1})
    result = beta_derivatives(lambda r, s, c: r - s - c, inputs)
    assert result.mean == approx({"r": 1, "s": -1, "c": -1}, abs=1e-4)
    assert result.sd == approx({"r": -4, "s": -3, "c": 0}, abs=1e-3)
    ratio = LogNormal(mean=[5.01e-4, 4.99e-4], sd=2.5e-4)
    up, down = form(*one_section(permeability_ratio=ratio)).beta
    slope = beta_derivatives(*one_section()).mean["permeability_ratio"]
    assert slope == approx((up - down) / 2e-6, rel=1e-3)
