"""The fast path's inputs: logarithms of the groups, inside a box that holds any soil."""

from typing import NamedTuple

import numpy as np

from ..arrays import Array, Value
from .groups import HALF_SHARE_DEPTH, Groups, Scheme, eroded_share

FLUIDISING_LOAD = 1.5  # c̄ (1 + e) tan θ̂
_LIFT_OFFSET, _BOIL_OFFSET = 0.5, 0.003  # keep a logarithm finite at 0


class Box(NamedTuple):
    """The lowest and highest value of each quantity."""

    scale: tuple[float, float]  # c̄ of the part that erodes
    lift: tuple[float, float]
    depth: tuple[float, float]
    friction: tuple[float, float]
    looseness: tuple[float, float]
    boil: tuple[float, float]  # grows as the boil's width over ℓ

    def corners(self, scheme: Scheme) -> Array:
        """In coordinates: a row each, with the lower and the upper end."""
        scale, lift, depth, friction, looseness, boil = np.array(self)
        share = depth / (depth + HALF_SHARE_DEPTH)
        return _logarithms(scheme, scale, lift, share, friction, looseness, boil)


DOMAIN = Box((1e-3, 8), (0, 6), (1e-3, 1e9), (0.15, 1.8), (0.15, 16), (0, 0.25))


def _logarithms(scheme: Scheme, *quantities: Value) -> Array:
    scale, lift, share, friction, looseness, boil = quantities
    rows = [scale, lift + _LIFT_OFFSET]
    if scheme.finite:
        rows.append(share)
    if scheme.boil:
        rows += [friction, looseness, boil + _BOIL_OFFSET]
    stacked = np.array(rows)
    return np.log(stacked, out=stacked)


def coordinates(groups: Groups, scheme: Scheme) -> Array:
    """A row for each quantity of a `Box` that the scheme has, and a column for each case."""
    share = eroded_share(groups, scheme)
    scale = groups.scale * np.exp(np.log(share) * (-1 / 3))
    boil = np.sqrt(groups.grain / share * (1 + 1 / scale)) if scheme.boil else 0.0
    return _logarithms(scheme, scale, groups.lift, share, groups.friction, groups.looseness, boil)


def groups_at(points: Array, scheme: Scheme) -> Groups:
    """The inverse of `coordinates`."""
    scale, lift, *rest = np.exp(points)
    share = depth = friction = looseness = grain = np.ones_like(scale)
    if scheme.finite:
        share = rest.pop(0)
        depth = HALF_SHARE_DEPTH * share / (1 - share)
    if scheme.boil:
        friction, looseness, boil = rest
        grain = (boil - _BOIL_OFFSET) ** 2 * share / (1 + 1 / scale)
    return Groups(scale * np.cbrt(share), lift - _LIFT_OFFSET, friction, looseness, grain, depth)


def roughness(points: Array, scheme: Scheme) -> Array:
    """How far a case lies among those whose head jumps about with the grid; 0 for real dikes."""
    scale, lift = points[:2]
    beyond = [scale - np.log(2), lift - np.log(2 + _LIFT_OFFSET)]
    if scheme.boil:
        friction, looseness = points[-3:-1]
        thinness = points[2] / 6 if scheme.finite else 0.0  # a thin aquifer feeds the boil less
        overload = scale + thinness + looseness - np.log(FLUIDISING_LOAD)
        steep_boil = 1 + 1.5 * np.maximum(friction - np.log(0.9), 0)
        beyond += [overload * steep_boil, 1.5 * (looseness - np.log(5))]
        beyond.append(2.5 * (friction - np.log(1.1)))
    return np.linalg.norm(np.maximum(beyond, 0), axis=0)
