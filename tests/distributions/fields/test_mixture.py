"""A mixture given news of its score, against plain draws."""

import pickle

import numpy as np
import pytest
from scipy.special import ndtr, ndtri

from distributions import Constant, LogNormal, Normal, Uniform
from distributions.fields.mixture import Mixture
from distributions.fields.warped import Warped

MIXTURES = {
    "apart": Mixture([LogNormal(mean=4, cov=0.15), LogNormal(mean=1, cov=0.15)], [0.95, 0.05]),
    "nested": Mixture([Normal(mean=3, sd=1), Normal(mean=2.5, sd=0.1)], [0.6, 0.4]),
    "bounded": Mixture([Uniform(lower=1, upper=3), Uniform(lower=2, upper=5)], [0.3, 0.7]),
    "constant": Mixture([LogNormal(mean=2, cov=0.4), Constant(value=1.5)], [0.8, 0.2]),
}


@pytest.mark.parametrize(("mean", "sd"), [(-1.3, 0.6), (0.4, 0.9), (-0.7, 0.05), (0, 1)])
@pytest.mark.parametrize("name", MIXTURES)
def test_parts_and_weights_are_those_of_reweighted_draws(name, mean, sd):
    mixture, count = MIXTURES[name], 400_000
    sizes = np.round(count * mixture.weights).astype(int)
    draws = [p.ppf((np.arange(n) + 0.5) / n) for p, n in zip(mixture.parts, sizes, strict=True)]
    ranks = np.argsort(np.argsort(np.concatenate(draws)))
    scores = ndtri((ranks + 0.5) / count)
    ratios = np.exp(0.5 * scores**2 - 0.5 * ((scores - mean) / sd) ** 2) / sd
    warps, log_factors = mixture.given(mean, sd)
    for index, own in enumerate(np.split(ratios, np.cumsum(sizes)[:-1])):
        weight = mixture.weights[index] * np.exp(log_factors[index])
        assert weight == pytest.approx(own.sum() / count, rel=0.01, abs=1e-6)
        if weight > 1e-3:
            levels = np.array([0.01, 0.3, 0.5, 0.9])
            expected = draws[index][np.searchsorted(np.cumsum(own) / own.sum(), levels)]
            found = Warped(mixture.parts[index], warps[index]).ppf(levels)
            assert found == pytest.approx(expected, rel=0.01)


def test_far_tails_keep_their_probability():
    mixture, mean, sd = MIXTURES["apart"], -0.8, 0.7
    warps, log_factors = mixture.given(mean, sd)
    weights = mixture.weights * np.exp(log_factors)
    parts = [Warped(*pair) for pair in zip(mixture.parts, warps, strict=True)]
    for value in (0.5, 0.6):
        expected = ndtr((mixture.score(value) - mean) / sd)
        assert expected < 1e-5
        assert weights @ [each.cdf(value) for each in parts] == pytest.approx(expected, rel=0.01)


def test_one_part_is_the_quantile_at_the_shifted_score():
    base, u = LogNormal(mean=4, cov=0.15), np.array([-20, -3, 0, 9])
    (warp, _), log_factors = Mixture([base, base], [0.5, 0.5]).given(0.5, 0.3)
    assert Warped(base, warp).from_standard(u) == pytest.approx(base.from_standard(0.5 + 0.3 * u))
    assert log_factors.tolist() == [0, 0]


def test_a_warped_distribution_inverts_and_pickles_small():
    mixture, u = MIXTURES["apart"], np.array([-np.inf, -11, -2.05, 0, 3.33, 10, np.inf])
    data = pickle.dumps(Warped(mixture.parts[0], mixture.given(0.5, 0.5)[0][0]))
    warped = pickle.loads(data)
    assert warped.to_standard(warped.from_standard(u)) == pytest.approx(u)
    assert len(data) < 2500


@pytest.mark.parametrize("name", ["apart", "nested", "bounded"])
def test_value_inverts_score(name):
    scores = np.array([-2.5, -1, 0, 1.645])
    assert MIXTURES[name].score(MIXTURES[name].value(scores)) == pytest.approx(scores, abs=0.01)
