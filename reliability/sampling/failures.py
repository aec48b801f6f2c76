"""A weighted sample of the cases that fail, for questions about where the probability lies."""

import numpy as np

from distributions.parameters import Array

from ..problem import Problem
from ..results import Result
from .mixture import Mixture


def proposal_of(problem: Problem, result: Result) -> Mixture:
    """The density that the engine fitted, or else one around its design point."""
    if result._proposal is not None:
        return result._proposal
    if result.design_point and 0 < result.beta < np.inf:
        centre = problem.inputs.to_standard(result.design_point)
        if np.isfinite(centre).all():
            return Mixture.around(centre[None]).guarded
    return Mixture.around(np.zeros((1, problem.dimension)))


def sample_failures(
    problem: Problem, proposal: Mixture, rng: np.random.Generator, size: int
) -> tuple[Array, Array]:
    """The failing ones of `size` points, and their shares of pf."""
    u = proposal.draw(rng, size)
    u = u[:, problem.at(u) < 0]
    log_weights = proposal.log_weights(u)
    weights = np.exp(log_weights - log_weights.max(initial=-np.inf))
    return u, weights / weights.sum()
