"""The sample of critical levels, against closed forms and the general engines."""

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.special import ndtr
from scipy.stats import norm, qmc

from distributions import Gumbel, Joint, LogNormal, Normal, StudentT, Uniform
from reliability import LimitStateError, analyze, critical_levels, form
from reliability.levels.nets import generator_columns, normal_nets
from reliability.levels.proposal import Proposal
from tests.problems import one_section

# The level a + b is normal, with mean 5 and sd 0.5.
LINEAR = Joint(
    {"a": Normal(mean=3, sd=0.3), "s": Normal(mean=2, sd=0.5), "b": Normal(mean=2, sd=0.4)}
)


def margin(a, b, s):
    return a + b - s


def linear(seed=1, **options):
    return critical_levels(margin, LINEAR, load="s", level=lambda a, b: a + b, seed=seed, **options)


def within_error(result, pf):
    return abs(result.pf - pf) < 4 * result.cov * pf and result.cov <= 0.02


def test_the_stored_nets_are_scipys():
    assert (generator_columns(33)[:, :32] == generator_columns(32)).all()
    ours = ndtr(normal_nets(np.random.default_rng(1), 5, 256)[:, 0]).T
    assert qmc.discrepancy(ours) < 1.5 * qmc.discrepancy(qmc.Sobol(5, seed=1).random(256))


def test_the_root_search_gives_the_thesis_example_and_its_design_point():
    g, inputs = one_section()
    found = critical_levels(g, inputs, load="water_level", seed=1).probability()
    assert within_error(found, 1.064925e-5)
    assert dict(found.alpha) == pytest.approx(dict(form(g, inputs).alpha), abs=0.005)


@pytest.mark.parametrize("mean", [-3, 2, 4.5, 7.5])
def test_any_load(mean):
    found = linear().probability(Normal(mean=mean, sd=0.8))
    beta = (5 - mean) / np.hypot(0.5, 0.8)
    assert within_error(found, ndtr(-beta))
    assert found.beta == pytest.approx(beta, abs=0.02)


def test_intervals_cover():
    pf = ndtr(-3 / np.sqrt(0.5))
    ends = np.array([linear(seed).probability().interval for seed in range(150)])
    assert np.mean((ends[:, 0] < pf) & (pf < ends[:, 1])) >= 0.9


def test_fragility_from_beta_minus_3_to_6():
    beta = np.linspace(6, -3, 19)
    curve = linear().fragility(5 - 0.5 * beta)
    assert curve.beta == pytest.approx(beta, abs=0.03)
    assert np.mean((curve.interval[0] < ndtr(-beta)) & (ndtr(-beta) < curve.interval[1])) > 0.7
    beyond = linear().fragility([-10, 3])
    assert beyond.pf[0] == 0 < beyond.interval[1][0]
    assert "too few samples" in beyond.warnings[0]


@pytest.mark.parametrize("survived", [3, 4.5, 6.5])
def test_a_survived_load(survived):
    updated = linear().given(lambda critical_level: critical_level > survived)
    chance = norm.sf(survived, 5, 0.5)
    both = quad(lambda x: norm.pdf(x, 5, 0.5) * norm.sf(x, 2, 0.5), survived, 10, epsabs=0)[0]
    assert within_error(updated.probability(), both / chance)
    assert updated.evidence == pytest.approx(chance, rel=0.05)


def test_a_sharp_reading_draws_more_samples():
    before = linear(target_cov=0.005)
    after = before.given(lambda a: np.exp(-0.5 * ((a - 2.4) / 0.003) ** 2))
    assert len(after.levels) > len(before.levels)
    assert within_error(after.probability(), ndtr(-2.4 / np.hypot(0.4, 0.5)))
    assert np.mean(after.weights * after.levels) == pytest.approx(4.4, abs=0.03)


@pytest.mark.parametrize(
    "changes",
    [
        {"a": StudentT(location=3, scale=0.02, dof=3)},
        {"s": Uniform(lower=1, upper=3)},
        {"a": LogNormal(mean=30, cov=0.2), "s": Gumbel(location=2, scale=0.2)},
    ],
)
def test_heavy_tails_bounded_loads_and_very_safe_cases(changes):
    inputs = LINEAR.replace(**changes)
    ours = critical_levels(margin, inputs, load="s", seed=1).probability()
    other = analyze(margin, inputs, seed=1)
    assert ours.pf == pytest.approx(other.pf, rel=4 * np.hypot(ours.cov, other.cov), abs=0)
    assert ours.converged


def test_a_nan_that_the_evidence_rules_out_does_not_count():
    inputs = Joint({"r": Normal(mean=7, sd=0.8), "s": Normal(mean=3, sd=0.6)})
    found = critical_levels(lambda r, s: np.where(r < 2.2, np.nan, r - s), inputs, load="s", seed=1)
    both = quad(lambda r: norm.pdf(r, 7, 0.8) * norm.sf(r, 3, 0.6), 6.5, 12, epsabs=0)[0]
    after = found.given(lambda critical_level: critical_level > 6.5).probability()
    assert within_error(after, both / norm.sf(6.5, 7, 0.8))


def test_what_it_refuses():
    with pytest.raises(LimitStateError, match="not monotone"):
        critical_levels(lambda a, s: a - (s - 2) ** 2, LINEAR, load="s")
    with pytest.raises(LimitStateError, match="NaN"):
        critical_levels(lambda a, s: 5 + np.sqrt(a - 2.5) - s, LINEAR, load="s").probability()
    with pytest.raises(ValueError, match="correlated"):
        critical_levels(margin, Joint(LINEAR.marginals, correlation={("a", "s"): 0.3}), load="s")
    with pytest.raises(ValueError, match="no sample agrees"):
        linear().given(lambda critical_level: critical_level > 100)


def test_a_missed_target_and_a_load_beyond_the_search_are_said():
    short = linear(target_cov=1e-5, max_evaluations=10_000).probability()
    assert not short.converged
    assert "short of" in short.warnings[0]
    bounded = critical_levels(margin, LINEAR, load="s", bounds=(0, 4), seed=1)
    with pytest.raises(ValueError, match="wider bounds"):
        bounded.probability()


def test_questions_about_levels_that_the_load_cannot_reach():
    inputs = Joint({"r": Normal(mean=5, sd=1), "s": Uniform(lower=0, upper=3)})
    narrow = critical_levels(lambda r, s: r - s, inputs, load="s", seed=1)
    for likelihood in (
        lambda critical_level: critical_level < 4,
        lambda critical_level: critical_level > 4,
    ):
        with pytest.raises(ValueError, match="wider bounds"):
            narrow.given(likelihood)
    with pytest.raises(ValueError, match="wider bounds"):
        narrow.probability(Normal(mean=4, sd=1))
    assert narrow.given(lambda critical_level: critical_level > 2).evidence > 0.99
    wide = critical_levels(lambda r, s: r - s, inputs, load="s", bounds=(-5, 15), seed=1)
    assert within_error(wide.probability(Normal(mean=4, sd=1)), ndtr(-(0.5**0.5)))


@pytest.mark.parametrize("without", [None, np.array([[0.6, 0.8, 0.0]])])
def test_the_weights_of_a_squeezed_proposal_give_the_standard_normal(without):
    squeeze = np.array([[0.99, 0, 0], [0, 0.6, 0.6]])
    plain = Proposal(np.zeros((1, 3)), np.ones(1), np.eye(3))
    proposal = plain.joined(np.array([[1.0, -1, 0.5]]), [squeeze]).joined(np.ones((1, 3)))
    u = proposal.draw(np.random.default_rng(1), 8192)
    weights, along = proposal.weights(u, 8192, without=without), np.array([0.8, -0.6, 0]) @ u
    assert weights.mean() == pytest.approx(1, abs=0.005)
    assert np.mean(weights * (along > 1.3)) == pytest.approx(ndtr(-1.3), rel=0.01)


def test_several_regions_of_failure():
    unit = Normal(mean=0, sd=1)
    two = Joint({"a": unit, "b": unit, "s": Normal(mean=0, sd=0.5)})
    pf = quad(lambda a: norm.pdf(a) * ndtr(-10 / np.hypot(a, 0.5)), -12, 12, points=[-3, 3])[0]
    found = critical_levels(lambda a, b, s: 10 - a * b - s, two, load="s", seed=1)
    assert within_error(found.probability(), pf)
    ten = Joint({"s": Normal(mean=0, sd=0.3)} | {f"x{i}": unit for i in range(10)})
    found = critical_levels(
        lambda s, **x: 5 + np.min(list(x.values()), axis=0) - s, ten, load="s", seed=0
    )
    assert within_error(found.probability(), 10 * ndtr(-5 / np.hypot(1, 0.3)))
