"""The design point of a parallel system often lies in a corner, where several parts are 0."""

from functools import cache
from itertools import product

import numpy as np

from distributions.parameters import Array

from ..problem import Problem
from ..systems import System

_MOST_PARTS = 7  # every set of parts is tried, so larger systems are searched as one kinked g


def parallel_parts(problem: Problem) -> list[Problem]:
    g = problem.g
    if isinstance(g, System) and g.is_parallel and len(g.components) <= _MOST_PARTS:
        return [problem.part(component) for component in g.components]
    return [problem]


@cache
def _subsets(size: int) -> Array:
    return np.array(list(product((0.0, 1.0), repeat=size))[1:])[:, None]


def corner_shares(excess: Array, coupling: Array) -> Array:
    """Multipliers of the linearised parts, up to a factor: the dual of the step's program.

    `excess` is each part's margin at the unconstrained optimum, with the problems on its last axis;
    `coupling` holds the products of their gradients, with the problems first.
    """
    size = np.sqrt(np.einsum("bmm->bm", coupling))
    scale = np.where(size > 0, 1 / size, 0)
    distance = np.nan_to_num(excess.T * scale)
    cosines = np.nan_to_num(coupling * scale[:, :, None] * scale[:, None])
    active = _subsets(len(excess))
    matrix = cosines * active[..., None] * active[..., None, :]
    matrix += np.eye(len(excess)) * (1 + 1e-9 - active[..., None])
    shares = np.linalg.solve(matrix, (distance * active)[..., None])[..., 0]
    value = np.where((shares >= 0).all(-1), (shares * distance).sum(-1), 0)
    best = shares[value.argmax(0), np.arange(len(distance))]
    # Where the optimum already fails every part, the way out is through the nearest.
    nearest = np.eye(len(excess))[np.where(size > 0, distance, -np.inf).argmax(1)]
    chosen = np.where(value.max(0)[:, None] > 0, best, nearest)
    return (chosen / chosen.sum(1, keepdims=True) * scale).T
