"""The guard against missed regions. The ladder climbs towards one, and a model can have several.

Probes along each axis, and far out in all directions, cost one call of the model. Only where some
of them fail away from the proposal does the general search for design points run.
"""

from functools import cache

import numpy as np
from scipy.special import ndtr

from distributions import Distribution
from distributions.parameters import Array

from ..options import generator
from ..problem import Problem
from ..results import Result
from ..sampling.regions import explore, first_region
from .ladder import Ladder, LevelsAt, stencil
from .proposal import Proposal

_AXIS_RADII = np.array([3.0, 3.75, 4.5, 5.25, 6.0, 7.5])  # a heavy tail fails along its own axis
_WIDE_PROBES = 384
_WIDE_RADII = (2.5, 7.5)  # between which those lie, evenly
_SEARCH_PROBES = 750  # of the general search, for each of its two spreads
_NEGLECTED = 50  # times pf: a sample that would weigh this much is drawn too seldom
_REAL_SHARE = 1e-3  # of pf, that a region beyond a probe must be able to hold
_MOST_PROBES_JOINED = 4


@cache
def _probes(dimension: int) -> tuple[Array, Array]:
    """Points as (coordinate, probe), and their distances from the origin. Always the same."""
    directions = generator(0).standard_normal((dimension, _WIDE_PROBES))
    wide = directions / np.linalg.norm(directions, axis=0) * np.linspace(*_WIDE_RADII, _WIDE_PROBES)
    on_axes = (_AXIS_RADII[:, None] * stencil(dimension)[:, None, 1:]).reshape(dimension, -1)
    points = np.hstack([on_axes, wide])
    return points, np.linalg.norm(points, axis=0)


@np.errstate(all="ignore")
def neglected_probes(levels_at: LevelsAt, ladder: Ladder, load: Distribution) -> Array:
    """The probes that may hold a real part of pf where few samples would come, as rows.

    Those that could hold the most come first.
    """
    points, distances = _probes(len(ladder.point) - 1)
    pf = ndtr(ladder.gradient @ ladder.point / np.linalg.norm(ladder.gradient))
    pf = np.nan_to_num(pf)  # without a design point, any probe that fails is news
    failing = np.nan_to_num(load.sf(levels_at(points).max(0)), nan=1.0)
    beyond = failing * ndtr(-distances)
    is_neglected = ladder.proposal.weights(points) * failing > _NEGLECTED * pf
    found = np.flatnonzero(is_neglected & (beyond > _REAL_SHARE * pf))
    return points.T[found[np.argsort(-beyond[found])]]


def with_other_regions(
    proposal: Proposal, probes: Array, problem: Problem, load: str, rng: np.random.Generator
) -> tuple[Proposal, Result | None]:
    """The proposal with half of its points moved to the `probes` and to the regions of `problem`.

    Also FORM's result for the nearest of those regions, if the search found any.
    """
    centres, names = probes[:_MOST_PROBES_JOINED], problem.inputs.random_names
    regions = first_region(problem)
    if regions.origin_margin > 0:
        regions = explore(problem, rng, regions, regions.other_points, _SEARCH_PROBES)
    others = [index for index, name in enumerate(names) if name != load]
    centres = np.vstack([regions.centres[:, others], centres])
    return proposal.joined(centres), next(iter(regions.as_results(problem)), None)
