"""The design point of a parallel system often lies in a corner, where several parts are 0."""

from functools import cache
from itertools import product

import numpy as np

from distributions.parameters import Array

from ..problem import Problem
from ..systems import System
from .columns import choose, every, or_zero

_MOST_PARTS = 7  # every set of parts is tried, so larger systems are searched as one kinked g


def parallel_parts(problem: Problem) -> list[Problem]:
    g = problem.g
    if isinstance(g, System) and g.is_parallel and len(g.components) <= _MOST_PARTS:
        return [problem.part(component) for component in g.components]
    return [problem]


@cache
def _subsets(size: int) -> tuple[Array, Array, Array]:
    """For each set of active parts: its mask, that of its matrix, and the diagonal to add."""
    active = np.array(list(product((0.0, 1.0), repeat=size))[1:])[:, :, None]
    return active, active * active.mT, np.eye(size) * (1 + 1e-9 - active)


def corner_shares(excess: Array, coupling: Array) -> Array:
    """Multipliers of the linearised parts, up to a factor: the dual of the step's program.

    `excess` is each part's margin at the unconstrained optimum, with the problems on its last axis;
    `coupling` holds the products of their gradients, with the problems first.
    """
    size = np.sqrt(coupling.diagonal(0, -2, -1))
    scale = or_zero(1 / size)
    distance = or_zero(excess.T * scale)
    cosines = or_zero(coupling * (scale[..., None] * scale[..., None, :]))
    active, pairs, diagonal = _subsets(len(excess))
    matrices = cosines[..., None, :, :] * pairs + diagonal
    shares = np.linalg.solve(matrices, distance[..., None, :, None] * active)[..., 0]
    value = (shares @ distance[..., None])[..., 0] * (shares.min(-1) >= 0)
    picked = value.argmax() if value.ndim == 1 else (np.arange(len(value)), value.argmax(1))
    chosen = shares[picked].T
    if not every(outside := value[picked] > 0):
        # Where the optimum already fails every part, the way out is through the nearest.
        nearest = np.where(size > 0, distance, -np.inf).argmax(-1)
        chosen = choose(outside, chosen, np.eye(len(excess))[:, nearest])
    return chosen / chosen.sum(0) * scale.T
