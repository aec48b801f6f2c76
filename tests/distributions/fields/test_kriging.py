"""Kriging against the dense textbook formulas."""

import math

import numpy as np
import pytest

from distributions.fields.kernel import Kernel
from distributions.fields.kriging import Kriging, Readings
from distributions.fields.left_out import LeftOut, roughened

KERNELS = [
    Kernel(200, 0, 0.2),
    Kernel(200, 0.5, 0.2),
    Kernel(150, 0, 0),
    Kernel(3000, 0.1, 0.6),
    Kernel(math.inf, 0, 0.2),
]
CORRELATIONS = [np.eye(1), np.array([[1, 0.7, 0], [0.7, 1, -0.3], [0, -0.3, 1]])]


def shape(kernel, first, second, *, read):
    decay = np.exp(-(((first[:, None] - second) / kernel.length) ** 2))
    local = kernel.local_share if read and math.isfinite(kernel.length) else 0
    return kernel.regional_share + (1 - kernel.regional_share) * (1 - local) * decay


def case(kernel, correlation):
    rng, count = np.random.default_rng(1), 400
    at = rng.uniform(0, 30_000, count)
    at[1] = at[0]
    which = rng.integers(min(2, len(correlation)), size=count)
    readings = Readings.of(at, rng.normal(size=count), rng.uniform(0.05, 0.5, count), which)
    matrix = correlation[np.ix_(which, which)] * shape(kernel, at, at, read=True)
    np.fill_diagonal(matrix, 1 + readings.errors**2)
    return Kriging(kernel, readings, correlation), readings, np.linalg.inv(matrix)


@pytest.mark.parametrize("correlation", CORRELATIONS)
@pytest.mark.parametrize("kernel", KERNELS)
def test_the_banded_solution_is_the_dense_one(kernel, correlation):
    kriging, readings, inverse = case(kernel, correlation)
    at = np.append(np.random.default_rng(2).uniform(-2000, 32_000, 299), 1e6)
    near = shape(kernel, readings.positions, at, read=True)
    links = [row[readings.variables, None] * near for row in correlation]
    means, covariances = kriging.moments(at)
    for one, link in enumerate(links):
        assert means[:, one] == pytest.approx(link.T @ inverse @ readings.scores, abs=1e-7)
        for other, second in enumerate(links):
            expected = correlation[one, other] - np.sum(link * (inverse @ second), 0)
            assert covariances[:, one, other] == pytest.approx(expected, abs=1e-8)
    assert kriging.far_moments()[0] == pytest.approx(means[-1])
    assert kriging.far_moments()[1] == pytest.approx(covariances[-1])

    last, told = len(links) - 1, links[-1].T @ inverse @ links[-1]
    for read in (True, False):
        dense = shape(kernel, at, at, read=read) - told
        found = kriging.covariance(at[:40], at, last, read=read)
        np.testing.assert_allclose(found, dense[:40], atol=1e-8)
    order, sd = np.argsort(at), np.sqrt(np.diag(dense))
    for lag in (0, 1, 50):
        one, other = order[lag:], order[: len(at) - lag]
        found = kriging.correlation_between(at[one], at[other], last)
        assert found == pytest.approx(dense[one, other] / sd[one] / sd[other], abs=1e-6)

    predicted, spread = kriging.left_out()
    precision = np.diag(inverse)
    assert spread == pytest.approx(precision**-0.5)
    expected = readings.scores - inverse @ readings.scores / precision
    assert predicted == pytest.approx(expected, abs=1e-6)


def test_without_readings_it_is_the_prior():
    kriging = Kriging(Kernel(100, 0.25, 0.2))
    means, covariances = kriging.moments([0, 50])
    assert (means.tolist(), covariances.ravel().tolist()) == ([[0], [0]], [1, 1])
    assert kriging.correlation_between(0, 100) == pytest.approx(0.25 + 0.75 / math.e)
    assert kriging.covariance([0], [0], read=True)[0, 0] == pytest.approx(0.25 + 0.75 * 0.8)


def test_two_exact_readings_at_one_spot_are_averaged():
    kriging = Kriging(Kernel(100), Readings.of([5, 5], [1, 2], 0))
    assert kriging.moments([5])[0][0, 0] == pytest.approx(1.5)


@pytest.mark.parametrize(("length", "nugget"), [(200, 0.1), (100, 0.3), (400, 0.2), (60, 0.0)])
def test_the_band_holds_on_rough_ground(length, nugget):
    """An exponential field with a nugget, read every 50 m and judged between the readings."""
    rng, at = np.random.default_rng(3), np.arange(0, 40_000, 12.5)
    keep, steps = math.exp(-12.5 / length), rng.normal(size=len(at))
    for index in range(1, len(at)):
        steps[index] = keep * steps[index - 1] + math.sqrt(1 - keep**2) * steps[index]
    truth = math.sqrt(1 - nugget) * steps + math.sqrt(nugget) * rng.normal(size=len(at))
    readings = Readings.of(at[::4], truth[::4] + 0.1 * rng.normal(size=len(at) // 4), 0.1)
    kriging = roughened(Kriging(Kernel(200, 0, 0.2), readings))
    means, covariances = kriging.moments(at[1::2])
    inside = np.abs(truth[1::2] - means[:, 0]) < 1.645 * np.sqrt(covariances[:, 0, 0])
    assert inside.mean() >= 0.85
    assert LeftOut.of(kriging).scatter <= 1.1


@pytest.mark.parametrize(("count", "gap", "share"), [(7, 50, 0.2), (8, 250, 0.2), (8, 50, 0.8)])
def test_the_local_share_rises_only_with_eight_neighbours(count, gap, share):
    readings = Readings.of(gap * np.arange(count), 2 * (-1) ** np.arange(count), 0.1)
    assert roughened(Kriging(Kernel(200, 0, 0.2), readings)).kernel.local_share == share
