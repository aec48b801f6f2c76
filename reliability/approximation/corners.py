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
def _subsets(size: int) -> tuple[Array, Array, Array]:
    """For each set of active parts: its mask, that of its matrix, and the diagonal to add."""
    active = np.array(list(product((0.0, 1.0), repeat=size))[1:])[:, None, :, None]
    return active, active * active.mT, np.eye(size) * (1 + 1e-9 - active)


def _or_zero(values: Array) -> Array:
    return np.where(np.isfinite(values), values, 0)


def corner_shares(excess: Array, coupling: Array) -> Array:
    """Multipliers of the linearised parts, up to a factor: the dual of the step's program.

    `excess` is each part's margin at the unconstrained optimum, with the problems on its last axis;
    `coupling` holds the products of their gradients, with the problems first.
    """
    size = np.sqrt(coupling.diagonal(0, 1, 2))
    scale = _or_zero(1 / size)
    distance = _or_zero(excess.T * scale)
    cosines = _or_zero(coupling * scale[:, :, None] * scale[:, None])
    active, pairs, diagonal = _subsets(len(excess))
    shares = np.linalg.solve(cosines * pairs + diagonal, distance[..., None] * active)[..., 0]
    value = np.vecdot(shares, distance) * (shares.min(-1) >= 0)
    picked = value.argmax(0), np.arange(len(distance))
    chosen = shares[picked]
    if np.count_nonzero(inside := ~(value[picked] > 0)):
        # Where the optimum already fails every part, the way out is through the nearest.
        nearest = np.where(size > 0, distance, -np.inf).argmax(1)
        chosen[inside] = np.eye(len(excess))[nearest[inside]]
    return (chosen / chosen.sum(1, keepdims=True) * scale).T
