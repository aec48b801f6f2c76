"""A row of correlated members, against the multivariate normal itself."""

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.stats import norm

from reliability.chain import NEIGHBOURS, Chain, Link, Member, new_failures


@pytest.mark.parametrize("rho", [-0.5, 0.0, 0.7, 0.995])
@pytest.mark.parametrize(
    ("own", "other"), [(3, 3), (4.5, 2), (2, 4.5), (-1, 0.5), (0, 1), (-1, -2)]
)
def test_new_failures_against_quadrature(own, other, rho):
    def density(z):
        return norm.pdf(z) * norm.cdf((other - rho * z) / np.sqrt(1 - rho**2))

    right = quad(density, own, own + 12, points=[own + 0.1, own + 1], epsabs=0)[0]
    found = new_failures(norm.sf(own), norm.sf(other), rho)
    assert found == pytest.approx(right, rel=1e-6, abs=1e-15)


def row(members, length, spacing=25):
    gaps = spacing * np.arange(1, NEIGHBOURS + 1)
    correlations = np.exp(-((gaps[:, None] / length) ** 2)) * np.ones(len(members[0].direction))
    return -np.expm1(Chain().add(Link(each, correlations) for each in members)).item()


def member(beta, direction=(1.0,)):
    return Member(np.array([norm.sf(beta)]), (0,), np.array(direction))


def simulated(betas, fields, length, spacing=25):
    x = spacing * np.arange(len(betas))
    values, vectors = np.linalg.eigh(np.exp(-(((x[:, None] - x) / length) ** 2)))
    draws = np.random.default_rng(1).standard_normal((2, 100_000, len(x)))
    z = (draws @ (vectors * np.sqrt(values.clip(0))).T)[fields, :, np.arange(len(x))]
    return (np.array(betas)[:, None] < z).any(0).mean()


def test_a_smooth_row():
    assert row([member(2.5)] * 40, 300) == pytest.approx(
        simulated([2.5] * 40, [0] * 40, 300), rel=0.06
    )


def test_members_that_alternate_are_each_joined_to_their_own_kind():
    members = [member(2.5, (1, 0)), member(2.7, (0, 1))] * 20
    assert row(members, 300) == pytest.approx(
        simulated([2.5, 2.7] * 20, [0, 1] * 20, 300), rel=0.06
    )


def test_the_limits_of_no_and_of_full_correlation():
    pf = norm.sf(3)
    assert row([member(3)] * 10, 1e-3) == pytest.approx(1 - (1 - pf) ** 10)
    assert row([member(3)] * 10, 1e12) == pytest.approx(pf, rel=1e-4)
