"""Polynomials in the dimensionless groups that stand in for the solver when sampling.

`python -m limitstates.solver.rebuild` fits them to the solver and writes `fast_path.json`.
"""

import json
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

import numpy as np

from ..arrays import Array
from .critical import eroded_share
from .groups import Groups, Scheme

TABLE = Path(__file__).with_name("fast_path.json")
LOAD_OFFSET, BOIL_OFFSET = 0.3, 0.003
_BLEND = 0.06  # of a patch's half-width
_BLOCK = 1024  # keeps the products in the processor's cache


def scheme_name(scheme: Scheme) -> str:
    return ("finite" if scheme.finite else "deep") + ("-boil" if scheme.boil else "")


def coordinates(groups: Groups, scheme: Scheme) -> dict[str, Array]:
    """Functions of the groups in which ln H is close to a polynomial of low degree."""
    share = eroded_share(groups, scheme)
    scale = groups.scale / np.cbrt(share)
    found = {"scale": np.log(scale), "lift": groups.lift / (2 + groups.lift)}
    if scheme.finite:
        found["depth"] = -np.log(1 + 1 / groups.depth)
    if scheme.boil:
        found["friction"] = groups.friction / (1 + groups.friction)
        found["load"] = np.log(scale * groups.looseness + LOAD_OFFSET)
        found["boil"] = np.log(np.sqrt(groups.grain / (share * scale)) + BOIL_OFFSET)
    return found


def products(points: Array, orders: Array) -> Array:
    """Products of Chebyshev polynomials: a row for each row of `orders`, a column a point."""
    table = np.empty((max(orders.max(), 1) + 1, *points.shape))
    table[0], table[1], twice = 1, points, 2 * points
    for order in range(2, len(table)):
        np.multiply(twice, table[order - 1], out=table[order])
        table[order] -= table[order - 2]
    result = table[orders[:, 0], 0]
    for axis in range(1, len(points)):
        result *= table[orders[:, axis], axis]
    return result


@dataclass(frozen=True)
class Patch:
    """ln(H/(L G tan θ̂)) on one box of the coordinates."""

    lower: Array
    upper: Array
    orders: Array
    coefficients: Array

    @cached_property
    def _bilinear(self) -> tuple[int, Array, Array, Array]:
        """The sum as left·M·right over two halves of the coordinates, so BLAS does the work."""
        half = len(self.lower) // 2
        left, row = np.unique(self.orders[:, :half], axis=0, return_inverse=True)
        right, column = np.unique(self.orders[:, half:], axis=0, return_inverse=True)
        matrix = np.zeros((len(left), len(right)))
        matrix[row.ravel(), column.ravel()] = self.coefficients
        return half, left, right, matrix

    def normalise(self, points: Array) -> Array:
        middle, radius = (self.upper + self.lower) / 2, (self.upper - self.lower) / 2
        return (points - middle[:, None]) * (1 / radius[:, None])

    def log_head(self, normalised: Array) -> Array:
        half, left, right, matrix = self._bilinear
        result = np.empty(normalised.shape[1])
        for begin in range(0, len(result), _BLOCK):
            block = normalised[:, begin : begin + _BLOCK]
            result[begin : begin + _BLOCK] = np.einsum(
                "ij,ij->j", products(block[:half], left), matrix @ products(block[half:], right)
            )
        return result


@cache
def _patches(name: str) -> tuple[Patch, ...]:
    stored = json.loads(TABLE.read_text(encoding="utf-8"))[name]
    return tuple(Patch(**{key: np.array(part) for key, part in p.items()}) for p in stored)


def approximate(groups: Groups, scheme: Scheme) -> tuple[Array, Array]:
    """The patches' part of ln(H/(L G tan θ̂)), and the weight left for the direct solver.

    Each patch fades out towards its upper faces, where real cases leave it, so that FORM and SORM
    meet no step.
    """
    points = np.array(list(coordinates(groups, scheme).values()))
    total, left = np.zeros(points.shape[1]), np.ones(points.shape[1])
    index: Array | slice = slice(None)
    for patch in _patches(scheme_name(scheme)):
        x = patch.normalise(points[:, index])
        room = np.clip((1 - x.max(0)) / _BLEND, 0, 1)
        weight = np.where(x.min(0) >= -1, room * room * (3 - 2 * room), 0) * left[index]
        total[index] += np.where(weight > 0, weight * patch.log_head(np.clip(x, -1, 1)), 0)
        left[index] -= weight
        index = np.flatnonzero(left != 0)
        if not index.size:
            break
    return total, left
