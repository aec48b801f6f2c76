"""Where to sample: at the design point, and on a ladder from strong to very weak points.

A rung of the ladder is the point with the lowest level on a sphere around the origin. The rungs
make the fragility curve good over its whole range; the design point alone serves only near pf.
All of these points are sought together, as the time goes to starting the model, not to running it.
The numbers below were tuned on the 118 scenarios of the Dutch trajectory 38-1.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np

from distributions import Distribution
from distributions.parameters import Array

from .nearest import Descent
from .proposal import Proposal

# Takes points as (coordinate, point), and gives the level of each part as (part, point).
LevelsAt = Callable[[Array], Array]

_RUNG_RADII = np.array([6.2, 4.7, 3.2, 1.6])  # unit normals this far apart still overlap
_WIDE_STEP = 0.7  # of a rung's slopes, which smooths the kink where another part takes over
_FINE_STEP = 0.01  # of a design point's slopes
_FEWEST_ROUNDS, _MOST_ROUNDS = 3, 7
_RUNG_ROUNDS = 4  # after which the rungs hardly move
_FIRST_PULL = 2.0  # of the slope on a rung's direction, which has length 1
_TOLERANCE = 0.06  # of the last move, after which the point is a few times closer still
_HEAVY_TAIL_RADIUS = 4.5  # at which each axis is tried as a start for the two outer rungs

_STRONG = 2.5  # the standard deviations by which a strong point lies above the median
_STRONG_RADIUS = 2.2  # at which they are sampled: a little inside, to overlap with the origin
_FURTHEST_STRONG = 3.7  # a part that must go further to make the whole strong is not sampled

# The shares of the points, out of 32. Powers of 2 give each component a whole net of its own.
_DESIGN_POINT_SHARE, _RUNG_SHARE = 8, 2
_ORIGIN_SHARE = 8  # of which the parts' own design points take half, if there are several
_STRONG_SHARES = {1: [8], 2: [4, 4], 3: [4, 2, 2]}  # by the number of strong points


@dataclass(frozen=True)
class Nearest:
    """A point near the design point, with the load's coordinate last; the one, if `converged`."""

    point: Array
    gradient: Array
    converged: bool


@dataclass(frozen=True)
class Ladder(Nearest):
    """The design point, and a proposal that covers it, the rungs and the strong points."""

    proposal: Proposal


@cache
def stencil(dimension: int) -> Array:
    """The origin, then a unit step up each axis, then one down each, as (coordinate, point)."""
    return np.hstack([np.zeros((dimension, 1)), np.eye(dimension), -np.eye(dimension)])


def _slopes(levels: Array, step: Array | float) -> Array:
    """Central differences over the last axis, which follows `stencil`. 0 where there is none."""
    size = levels.shape[-1] // 2
    slopes = (levels[..., 1 : size + 1] - levels[..., size + 1 :]) / (2 * step)
    return np.where(np.isfinite(slopes), slopes, 0)


def _unit(rows: Array, fallback: Array | float) -> Array:
    """These rows scaled to length 1, with `fallback` for a row of zeros."""
    length = np.sqrt(np.vecdot(rows, rows))[:, None]
    return np.where(length > 0, rows / length, fallback)


def _strong_points(levels: Array, slopes: Array) -> Array:
    """Centres for the likeliest ways to be strong, as rows. One strong part makes the whole so."""
    steepness = np.sqrt(np.vecdot(slopes, slopes))
    strong_level = np.fmax.reduce(levels + _STRONG * steepness)
    distances = (strong_level - levels) / steepness
    nearest = np.argsort(distances)[: max(_STRONG_SHARES)]
    count = max(np.count_nonzero(distances[nearest] < _FURTHEST_STRONG), 1)
    return _STRONG_RADIUS * _unit(slopes[nearest[:count]], 0.0)


def _proposal(descent: Descent, rungs: Array, levels: Array, slopes: Array) -> Proposal:
    """A mixture around all points found. `levels` and `slopes` are the parts' at the origin."""
    system, parts = descent.points[:1, :-1], descent.points[1:, :-1]
    strong = _strong_points(levels, slopes)
    origin_share = _ORIGIN_SHARE / 2 if len(parts) else _ORIGIN_SHARE
    centres = np.vstack([system, np.zeros_like(system), strong, rungs, parts])
    shares = [
        _DESIGN_POINT_SHARE,
        origin_share,
        *_STRONG_SHARES[len(strong)],
        *(_RUNG_SHARE for _ in rungs),
        *(origin_share / len(parts) for _ in parts),
    ]
    # The levels vary along few directions, and a net is most even in its first axes.
    leading = np.vstack([descent.gradient[:-1], slopes[np.argsort(-levels)], rungs])
    axes = np.linalg.qr(np.where(np.isfinite(leading), leading, 0).T, mode="complete")[0]
    return Proposal(centres, np.array(shares), axes)


@np.errstate(all="ignore")
def descend(level_at: LevelsAt, dimension: int, load: Distribution) -> Nearest:
    """The design point of a single part, where no sample is wanted."""
    descent, offsets = Descent(1, dimension, load), _FINE_STEP * stencil(dimension)
    for _ in range(_MOST_ROUNDS + 1):
        levels = level_at(descent.points[:, :-1].T + offsets)[None]
        descent.advance(levels[..., 0], _slopes(levels, _FINE_STEP))
        if not descent.last_move > _TOLERANCE:
            break
    return Nearest(descent.points[0], descent.gradient, descent.last_move <= _TOLERANCE)


@np.errstate(all="ignore")
def climb(levels_at: LevelsAt, dimension: int, load: Distribution) -> Ladder:
    """The design point and the ladder of a system that fails when all of its parts do."""
    steps, rung_count = stencil(dimension), len(_RUNG_RADII)
    along_axes = steps[:, 1:]
    first = levels_at(np.hstack([_WIDE_STEP * steps, _HEAVY_TAIL_RADIUS * along_axes]))
    near_origin, far_out = first[:, : steps.shape[1]], first[:, steps.shape[1] :].max(0)
    slopes = _slopes(near_origin, _WIDE_STEP)
    downhill = _unit(-_slopes(near_origin.max(0), _WIDE_STEP)[None], 1 / np.sqrt(dimension))
    directions = downhill.repeat(rung_count, 0)  # (rung, coordinate)
    descent = Descent(len(near_origin), dimension, load)
    descent.advance(near_origin[:, :1], slopes[:, None])
    step_sizes = np.repeat([_WIDE_STEP, _FINE_STEP], [rung_count, len(descent.points)])
    offsets = step_sizes[:, None] * steps[:, None]  # (coordinate, centre, step)
    for round_number in range(1, _MOST_ROUNDS + 1):
        centres = np.vstack([_RUNG_RADII[:, None] * directions, descent.points[:, :-1]])
        points = (centres.T[:, :, None] + offsets).reshape(dimension, -1)
        levels = levels_at(points).reshape(len(near_origin), len(centres), -1)
        on_rungs, at_points = levels[:, :rung_count].max(0), levels[:, rung_count:]
        if round_number <= _RUNG_ROUNDS:
            downhill = _unit(-_slopes(on_rungs, _WIDE_STEP), directions)
            pull = _FIRST_PULL / round_number  # which weakens, so that a rung settles
            directions = _unit(directions + pull * downhill, directions)
        # A heavy tail can reach lower far out than the slope at the origin suggests.
        at_second_rung = on_rungs[1, 0]  # which lies as far out as those points
        if round_number == 1 and (lower := far_out < at_second_rung).any():
            directions[:2] = along_axes[:, np.where(lower, far_out, np.inf).argmin()]
        descent.advance(at_points[..., 0], _slopes(at_points, _FINE_STEP))
        if round_number >= _FEWEST_ROUNDS and not descent.last_move > _TOLERANCE:
            break
    proposal = _proposal(descent, _RUNG_RADII[:, None] * directions, near_origin[:, 0], slopes)
    return Ladder(descent.points[0], descent.gradient, descent.last_move <= _TOLERANCE, proposal)
