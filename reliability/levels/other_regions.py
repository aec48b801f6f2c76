"""The ladder climbs towards one region of failure, and a general g can have several."""

import numpy as np

from distributions import Joint

from ..problem import Margin, Problem
from ..sampling.regions import explore, first_region
from .proposal import Proposal
from .root_search import Levels
from .sampler import Sampler

_PROBES = 750
_SHARE_OF_BUDGET = 0.3


def with_every_region(sampler: Sampler[Levels], g: Margin, inputs: Joint, load: str) -> Proposal:
    """The ladder's proposal, with half of its points moved to the regions that probes find."""
    proposal = sampler.ladder.proposal
    if not sampler.dimension or load not in inputs.random_names:
        return proposal
    problem = Problem(g, inputs, budget=_SHARE_OF_BUDGET * sampler.budget)
    regions = first_region(problem)
    if regions.origin_margin > 0:
        regions = explore(problem, sampler.rng, regions, regions.other_points, _PROBES)
    sampler.evaluations += problem.evaluations
    if len(regions.centres) < 2:
        return proposal
    return proposal.joined(np.delete(regions.centres, inputs.random_names.index(load), axis=1))
