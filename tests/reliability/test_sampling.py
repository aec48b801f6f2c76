import threading

import numpy as np
import pytest
from pytest import approx  # noqa: PT013
from scipy.special import ndtr

from distributions import Gumbel, Joint, Normal, Uniform
from limitstates import LimitState
from reliability import (
    LimitStateError,
    analyze,
    form,
    importance_sampling,
    monte_carlo,
    parallel,
    series,
    sorm,
    subset_simulation,
)
from tests.problems import AWKWARD, STANDARD, normals, one_section

SAMPLERS = [monte_carlo, importance_sampling, subset_simulation, analyze]
ENGINES = [form, sorm, *SAMPLERS]


def run(engine, g, inputs):
    return engine(g, inputs, **({"seed": 1} if engine in SAMPLERS else {}))


@pytest.mark.parametrize("name", STANDARD | AWKWARD)
def test_analyze_is_right_by_default(name):
    g, inputs, truth = (STANDARD | AWKWARD)[name]
    result = analyze(g, inputs, seed=1)
    assert result.converged
    assert result.pf == approx(truth, rel=0.1)
    assert result.method in [attempt.method for attempt in result.attempts]


@pytest.mark.parametrize("engine", SAMPLERS)
def test_one_section_within_three_standard_errors(engine):
    result = run(engine, *one_section())
    assert abs(result.pf - 1.064925e-5) < 3 * result.cov * result.pf
    assert result.pf == run(engine, *one_section()).pf


@pytest.mark.parametrize(
    ("engine", "options"),
    [(subset_simulation, {"samples": 3000}), (importance_sampling, {"samples": 4000})],
)
def test_reported_cov_matches_the_scatter_over_seeds(engine, options):
    results = [engine(*one_section(), seed=seed, **options) for seed in range(100)]
    pf = np.array([result.pf for result in results])
    assert np.mean([result.cov for result in results]) == approx(pf.std() / pf.mean(), rel=0.2)
    assert np.mean([r.interval[0] < 1.064925e-5 < r.interval[1] for r in results]) > 0.88


def test_monte_carlo_is_the_same_on_any_number_of_threads():
    g, inputs = one_section(seepage_length=25)
    results = [monte_carlo(g, inputs, target_cov=0.01, seed=0, threads=n) for n in (1, 2, 5)]
    results.append(monte_carlo(lambda **x: g(**x), inputs, target_cov=0.01, seed=0, threads=2))
    assert len({(result.pf, result.evaluations, result.history) for result in results}) == 1


def test_only_a_g_marked_thread_safe_leaves_the_calling_thread():
    seen = set()

    def plain(x):
        seen.add(threading.get_ident())
        return 2 - x

    def marked(x):
        return plain(x)

    def stays_here(g):
        seen.clear()
        result = monte_carlo(g, normals("x"), samples=10**5, seed=1, threads=2)
        assert (result.pf, result.evaluations) == (approx(ndtr(-2), rel=0.06), 10**5)
        return seen == {threading.get_ident()}

    marked.thread_safe = True
    assert stays_here(plain)
    assert stays_here(series(marked, plain))
    assert not stays_here(marked)
    assert not stays_here(series(marked, parallel(marked, marked)))


@pytest.mark.parametrize("model", ["design-formula", "full-solver"])
def test_our_limit_states_are_thread_safe(model):
    class Custom(LimitState):
        pass

    g, inputs = one_section(model, seepage_length=25)
    assert parallel(g, g).thread_safe
    assert not Custom(model).thread_safe
    alone, shared = (monte_carlo(g, inputs, samples=10**5, seed=1, threads=n) for n in (1, 4))
    assert alone.pf == shared.pf > 0


def test_nan_on_another_thread_is_the_same_error():
    g, inputs = one_section(seepage_length=Normal(mean=60, sd=15))
    messages = set()
    for threads in (1, 3):
        with pytest.raises(LimitStateError, match="NaN") as error:
            monte_carlo(g, inputs, seed=1, threads=threads)
        messages.add(str(error.value))
    assert len(messages) == 1


@pytest.mark.parametrize("engine", SAMPLERS)
def test_options_are_honoured(engine):
    g, inputs = lambda x, y: 3 - x - 0.1 * y**2, normals("x", "y")
    assert engine(g, inputs, target_cov=0.015, seed=1).cov <= 0.015
    assert engine(g, inputs, seed=1).pf != engine(g, inputs, seed=2).pf
    fresh = engine(g, inputs)
    assert engine(g, inputs, seed=fresh.options["seed"]).pf == fresh.pf
    with pytest.raises(ValueError, match="target_cov"):
        engine(g, inputs, target_cov=5)


@pytest.mark.parametrize("budget", [500, 3000, 20_000])
@pytest.mark.parametrize("name", ["RP63", "RP111", "RP54", "R-S", "pass or fail only"])
def test_analyze_keeps_to_its_budget_and_admits_a_missed_target(name, budget):
    g, inputs, _ = (STANDARD | AWKWARD)[name]
    result = analyze(g, inputs, target_cov=0.002, max_evaluations=budget, seed=1)
    assert result.evaluations <= budget
    assert not result.converged
    assert result.warnings


@pytest.mark.parametrize("engine", ENGINES)
def test_the_origin_may_fail(engine):
    result = run(engine, lambda x: x - 0.8, Joint({"x": Uniform(lower=0, upper=1)}))
    assert result.pf == approx(0.8, abs=0.008)
    assert result.beta < 0


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    ("g", "truth"),
    [
        (lambda x: 1 + x**2, 0),
        (lambda x: np.exp(x), 0),
        (lambda x: -1 - x**2, 1),
        (lambda x: 2.0, 0),
        (lambda x: 0 * x, 0),
        (lambda x: -2.0, 1),
        (lambda x: np.maximum(3 - x, 1), 0),
    ],
)
def test_degenerate_limit_states_end_with_a_true_statement(engine, g, truth):
    result = run(engine, g, normals("x"))
    assert result.evaluations <= 1_100_000
    if engine in SAMPLERS:
        assert result.pf == truth
        assert result.interval[0] <= truth <= result.interval[1]
        assert result.interval[0] < result.interval[1]
    else:
        assert np.isnan(result.pf)
    assert result.warnings


@pytest.mark.parametrize("engine", ENGINES)
def test_without_uncertainty_pf_is_0_or_1(engine):
    for value in (0, 1):
        assert run(engine, lambda x: 0.5 - x, Joint({"x": Normal(mean=value, sd=0)})).pf == value


@pytest.mark.parametrize("engine", ENGINES)
def test_nan_is_never_safe(engine):
    def g(x):
        return np.where(x > 2.5, np.nan, 3 - x)

    if engine in SAMPLERS:
        with pytest.raises(LimitStateError, match=r"NaN at .* x="):
            run(engine, g, normals("x"))
    else:
        assert "NaN" in " ".join(engine(g, normals("x")).warnings)
        assert not engine(g, normals("x")).converged


def test_nan_away_from_the_design_point_is_found():
    with pytest.raises(LimitStateError):
        analyze(lambda x, y: np.where(y > 4, np.nan, 4 - x), normals("x", "y"), seed=1)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("g", [lambda x, y: x < y, lambda x, y: np.min([3 - x, 3 - y])])
def test_a_g_that_is_no_array_of_margins_is_refused(engine, g):
    with pytest.raises(LimitStateError, match="g must return"):
        run(engine, g, normals("x", "y"))


@pytest.mark.parametrize("engine", ENGINES)
def test_scale_changes_nothing(engine):
    def result(factor, unit):
        inputs = Joint({"r": Normal(mean=7 * unit, sd=unit), "s": Gumbel(mean=3, sd=0.6)})
        return run(engine, lambda r, s: factor * (r / unit - s), inputs).pf

    assert [result(1e-8, 1), result(1, 1e-11)] == approx([result(1, 1)] * 2, rel=1e-5)


@pytest.mark.parametrize("engine", [form, sorm, importance_sampling, analyze])
def test_fixed_and_unused_variables_have_no_importance(engine):
    inputs = normals("x", "y", "unused").replace(fixed=Normal(mean=3, sd=0))
    alpha = run(engine, lambda x, y, fixed: fixed - x * y, inputs).alpha
    assert alpha["unused"] == alpha["fixed"] == 0
    assert abs(alpha["x"]) == approx(np.sqrt(0.5), abs=0.01)


@pytest.mark.parametrize("engine", [importance_sampling, analyze])
@pytest.mark.parametrize("beta", [5, 9, 12])
def test_one_gumbel_load_far_in_the_tail(engine, beta):
    load = Gumbel(location=2, scale=0.35)
    result = run(engine, lambda h: load.from_standard(beta) - h, Joint({"h": load}))
    assert result.pf == approx(ndtr(-beta), rel=0.06, abs=0)
