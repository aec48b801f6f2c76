import numpy as np
import pytest
from scipy import stats

from distributions import GEV, Gumbel, fit_extremes, fit_sample


def test_gumbel_fit_matches_scipy_and_its_known_standard_error():
    maxima = Gumbel(location=1002, scale=0.3).sample(400, seed=1)
    fit = fit_extremes(maxima)
    assert list(fit.parameters.values()) == pytest.approx(stats.gumbel_r.fit(maxima), abs=1e-6)
    assert fit.standard_errors["location"] == pytest.approx(1.0529 * 0.3 / 20, rel=0.1)


def test_return_level_intervals_cover_the_truth():
    truth = GEV(location=2, scale=0.3, shape=0.05)
    fits = [fit_extremes(truth.sample(150, seed=seed), family="gev") for seed in range(60)]
    rows = [fit.return_levels(50).iloc[0] for fit in fits]
    assert np.mean([row.lower < truth.isf(1 / 50) < row.upper for row in rows]) > 0.85


@pytest.mark.parametrize("maxima", [[1, 2, 3], [2.0] * 20, [*range(20), np.nan]])
def test_unusable_maxima_are_refused(maxima):
    with pytest.raises(ValueError, match=r"years|equal|finite"):
        fit_extremes(maxima)


def test_small_sample_predicts_a_new_point_and_the_mean_as_often_as_it_claims():
    samples = np.random.default_rng(1).lognormal(0, 0.5, (3000, 5))
    point = [row[4] < fit_sample(row[:4]).ppf(0.05) for row in samples]
    mean = [fit_sample(row[:4], target="mean").ppf(0.05) > 1 for row in samples]
    assert (np.mean(point), np.mean(mean)) == pytest.approx((0.05, 0.05), abs=0.012)
