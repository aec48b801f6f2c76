"""Polynomials in the dimensionless groups that stand in for the solver when sampling.

`python -m limitstates.solver.rebuild` fits them to the solver and writes `fast_path.json`.
"""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

import numpy as np

from ..arrays import Array
from .critical import eroded_share
from .groups import Groups, Scheme
from .polynomial import Polynomial

TABLE = Path(__file__).with_name("fast_path.json")
LOAD_OFFSET, BOIL_OFFSET = 0.3, 0.003
_BLEND = 0.06  # of a patch's half-width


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


@dataclass(frozen=True)
class Patch:
    """ln(H/(L G tan θ̂)) on one box of the coordinates."""

    lower: Array
    upper: Array
    orders: Array
    coefficients: Array

    @cached_property
    def log_head(self) -> Polynomial:
        """Of normalised points."""
        return Polynomial(self.orders, self.coefficients)

    def normalise(self, rows: Sequence[Array]) -> Array:
        middle, radius = (self.upper + self.lower) / 2, (self.upper - self.lower) / 2
        points = np.array(rows)
        points -= middle[:, None]
        points *= 1 / radius[:, None]
        return points


@cache
def _patches(name: str) -> tuple[Patch, ...]:
    stored = json.loads(TABLE.read_text(encoding="utf-8"))[name]
    return tuple(Patch(**{key: np.array(part) for key, part in p.items()}) for p in stored)


def approximate(groups: Groups, scheme: Scheme) -> tuple[Array, Array]:
    """The patches' part of ln(H/(L G tan θ̂)), and the weight left for the direct solver.

    Each patch fades out towards its upper faces, where real cases leave it, so that FORM and SORM
    meet no step.
    """
    rows = list(coordinates(groups, scheme).values())
    total, left = np.zeros(len(rows[0])), np.ones(len(rows[0]))
    index: Array | slice = slice(None)
    for patch in _patches(scheme_name(scheme)):
        x = patch.normalise([row[index] for row in rows])
        room = np.clip((1 - x.max(0)) / _BLEND, 0, 1)
        weight = np.where(x.min(0) >= -1, room * room * (3 - 2 * room), 0) * left[index]
        total[index] += np.where(weight > 0, weight * patch.log_head(x.clip(-1, 1, out=x)), 0)
        left[index] -= weight
        index = np.flatnonzero(left != 0)
        if not index.size:
            break
    return total, left
