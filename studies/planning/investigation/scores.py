"""What a test reads at a place, as the normal score in which the field is stated."""

from collections.abc import Sequence

import numpy as np
from scipy.special import ndtr, ndtri

from limitstates.arrays import Array
from reliability.conditional.information import reading_noise

from ...assessment.explain.if_measured import CELLS, PRIOR_MASS, Measurable
from ...study.keys import SiteTest

Weighted = Sequence[tuple[float, Measurable]]  # the scenarios that have it, by their prior weights

_TINY = np.finfo(float).tiny
_SAYS_NOTHING = 1e3  # the error in score of a test that cannot tell the values apart


def _standard(measurable: Measurable, values: Array) -> Array:
    """These values as standard ones of one scenario. One that is certain lies mid-way its step."""
    if measurable.is_certain:
        return CELLS[-1] * np.sign(values - measurable.values[0])
    return np.interp(values, measurable.values, CELLS)


def score_of(scenarios: Weighted, values: Array) -> Array:
    """Φ⁻¹(F(value)), with F mixed over the scenarios."""
    weights = np.array([weight for weight, _ in scenarios])
    standard = np.array([_standard(each, values) for _, each in scenarios])
    below, above = (weights @ ndtr(each) / weights.sum() for each in (standard, -standard))
    return np.where(below < above, ndtri(below), -ndtri(above))


def error_of(test: SiteTest, scenarios: Weighted) -> float:
    """τ: half the change in score over ± one sd of the test, at the median of what it may read."""
    uncertain = [(weight, each) for weight, each in scenarios if not each.is_certain]
    mass = np.concatenate([weight * PRIOR_MASS for weight, _ in uncertain])
    values = np.concatenate([each.values for _, each in uncertain])
    scatter = max(each.scatter for _, each in uncertain)
    noise = float(np.hypot(reading_noise(test.sd, test.cov, 1), scatter))
    is_relative = test.cov is not None
    scale = np.log(np.maximum(values, _TINY)) if is_relative else values
    spread = np.sqrt(np.cov(scale, aweights=mass, ddof=0))
    # A step that is wider than the distribution would leave the cells, so it is scaled up after.
    if not (step := min(noise, 2 * spread)):
        return _SAYS_NOTHING
    low, high = (np.exp(each) if is_relative else each for each in (scale - step, scale + step))
    errors = (score_of(scenarios, high) - score_of(scenarios, low)) / 2 * noise / step
    order = np.argsort(errors)
    return float(errors[order][mass[order].cumsum().searchsorted(mass.sum() / 2)])
