import numpy as np
import pytest
from numpy.testing import assert_allclose

from distributions import Gumbel, Joint, LogNormal, Normal, StudentT, Uniform

STANDARD = Normal(mean=0, sd=1)


def test_samples_have_the_pearson_correlation_asked_for():
    marginals = {
        "a": LogNormal(mean=1e-11, cov=0.6),
        "b": Gumbel(mean=3, sd=1),
        "c": Uniform(lower=0, upper=1),
    }
    joint = Joint(marginals, correlation={("a", "b"): 0.6, ("c", "b"): -0.5})
    matrix = np.corrcoef(list(joint.sample(400_000, seed=1).values()))
    assert_allclose(matrix[[0, 1, 0], [1, 2, 2]], [0.6, -0.5, 0], atol=0.005)


def test_nataf_matches_the_lognormal_closed_form_for_a_batch():
    cov = np.array([0.1, 0.8, 2.0])
    marginals = {"a": LogNormal(mean=1, cov=cov), "b": LogNormal(mean=2, cov=0.5)}
    exact = np.log1p(0.4 * cov * 0.5) / np.sqrt(np.log1p(cov**2) * np.log1p(0.25))
    assert_allclose(Joint(marginals, correlation={("a", "b"): 0.4}).cholesky[:, 1, 0], exact)


def test_correlated_transform_inverts():
    joint = Joint(
        {"a": LogNormal(mean=1, cov=1), "k": 2, "b": Gumbel(mean=3, sd=1)},
        correlation={("a", "b"): 0.5},
    )
    u = np.array([[-12.0, 0.3], [9, -4]])
    assert_allclose(joint.to_standard(joint.from_standard(u)), u)
    assert joint.random_names == ("a", "b")


@pytest.mark.parametrize(
    ("correlation", "message"),
    [
        ({("a", "b"): 0.9, ("b", "c"): 0.9, ("a", "c"): -0.9}, "not positive definite"),
        ({("a", "z"): 0.1}, "unknown variable"),
        ({("a", "b"): 1.2}, "between -1 and 1"),
        ({("a", "b"): 0.1, ("b", "a"): 0.2}, "twice"),
        ({("a", "skewed"): -0.9}, "can only correlate between"),
        ({("a", "wild"): 0.2}, "finite sd"),
    ],
)
def test_impossible_correlations_are_refused(correlation, message):
    marginals = dict.fromkeys("abc", STANDARD)
    marginals |= {
        "skewed": LogNormal(mean=1, cov=3),
        "wild": StudentT(location=0, scale=1, dof=2),
    }
    with pytest.raises(ValueError, match=message):
        Joint(marginals, correlation=correlation)


def test_a_subclass_keeps_its_own_map():
    class Capped(Normal):
        def from_standard(self, u):
            return np.minimum(super().from_standard(u), 1)

    assert Joint({"x": Capped(mean=0, sd=1)}).from_standard([3.0]) == {"x": 1}
