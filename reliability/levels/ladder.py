"""Where to sample: at the design point, and on a ladder from strong to very weak cases.

All of these points are sought together, as the time goes to starting the model, not to running it.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.special import ndtr

from distributions import Distribution
from distributions.parameters import Array

from .nearest import Descent
from .proposal import Proposal

_RADII = np.array([6.2, 4.7, 3.2, 1.6])  # each rung is the lowest level on such a sphere
_STRONG = 2.5  # the distance of the strong cases
_WIDE_STEP = 0.7  # smooths the kink where another part takes over
_FINE_STEP = 0.01
_PROBE_RADII = np.array([4.5, 3.0, 3.75, 5.25, 6.0, 7.5])  # along each axis, for heavy tails
_FEWEST_ROUNDS, _RUNG_ROUNDS, _MOST_ROUNDS = 3, 4, 7
_TOLERANCE = 0.06  # of the last move, after which the point is a few times closer still


@dataclass(frozen=True)
class Nearest:
    """`point` is near the design point, with the load's axis last; it is the one if `converged`."""

    point: Array
    gradient: Array
    converged: bool


@dataclass(frozen=True)
class Ladder(Nearest):
    proposal: Proposal


@cache
def _stencil(dimension: int) -> Array:
    return np.hstack([np.zeros((dimension, 1)), np.eye(dimension), -np.eye(dimension)])


def _slopes(levels: Array, step: Array | float) -> Array:
    """Central differences over the last axis, which follows `_stencil`."""
    size = levels.shape[-1] // 2
    slopes = (levels[..., 1 : size + 1] - levels[..., size + 1 :]) / (2 * step)
    return np.where(np.isfinite(slopes), slopes, 0)


def _unit(rows: Array, fallback: Array | float) -> Array:
    length = np.sqrt(np.vecdot(rows, rows))[:, None]
    return np.where(length > 0, rows / length, fallback)


def _strong_cases(levels: Array, slopes: Array) -> tuple[Array, list[int]]:
    """Any one part that is strong makes the whole so. The likeliest, with their shares."""
    steepness = np.sqrt(np.vecdot(slopes, slopes))
    needed = (np.fmax.reduce(levels + _STRONG * steepness) - levels) / steepness
    order = np.argsort(needed)[:3]
    order = order[: max(np.count_nonzero(needed[order] < _STRONG + 1.2), 1)]
    return (_STRONG - 0.3) * _unit(slopes[order], 0.0), [[8], [4, 4], [4, 2, 2]][len(order) - 1]


def _proposal(descent: Descent, rungs: Array, levels: Array, slopes: Array) -> Proposal:
    """`levels` and `slopes` are those of the parts at the origin."""
    system, parts = descent.points[:1, :-1], descent.points[1:, :-1]
    strong, strong_shares = _strong_cases(levels, slopes)
    centres = np.vstack([system, np.zeros_like(system), strong, rungs, parts])
    # Powers of 2 give each component a whole net of its own.
    origin = 4 if len(parts) else 8
    shares = [8, origin, *strong_shares, *(2 for _ in rungs), *(4 / len(parts) for _ in parts)]
    # The levels vary along few directions, and a net is most even in its first axes.
    leading = np.vstack([descent.gradient[:-1], slopes[np.argsort(-levels)], rungs])
    axes = np.linalg.qr(np.where(np.isfinite(leading), leading, 0).T, mode="complete")[0]
    return Proposal(centres, np.array(shares), axes)


def _with_other_regions(
    proposal: Proposal, probes: Array, levels: Array, load: Distribution, pf: float
) -> Proposal:
    """Add the probes that hold a real part of pf, and that few samples would come near."""
    failing = np.nan_to_num(load.sf(levels), nan=1.0)
    mass = failing * ndtr(-_PROBE_RADII)[:, None]
    best = mass.argmax(0), np.arange(mass.shape[1])
    points = probes[:, best[0], best[1]]
    neglected = proposal.weights(points, 1024) * failing[best] > 50 * pf
    chosen = np.flatnonzero(neglected & (mass[best] > 1e-3 * pf))
    if not chosen.size:
        return proposal
    chosen = chosen[np.argsort(-mass[best][chosen])[:4]]
    centres = np.vstack([proposal.centres, points.T[chosen]])
    return Proposal(centres, np.append(proposal.shares, np.full(len(chosen), 4)), proposal.axes)


@np.errstate(all="ignore")
def descend(level_at: Callable[[Array], Array], dimension: int, load: Distribution) -> Nearest:
    """The design point of a single part, where no sample is wanted."""
    descent, offsets = Descent(1, dimension, load), _FINE_STEP * _stencil(dimension)
    for _ in range(_MOST_ROUNDS + 1):
        levels = level_at(descent.points[:, :-1].T + offsets)[None]
        descent.advance(levels[..., 0], _slopes(levels, _FINE_STEP))
        if not descent.distance > _TOLERANCE:
            break
    return Nearest(descent.points[0], descent.gradient, descent.distance <= _TOLERANCE)


def climb(levels_at: Callable[[Array], Array], dimension: int, load: Distribution) -> Ladder:
    """`levels_at` takes points as columns and gives a row for each part; all parts must fail."""
    stencil, rung_count = _stencil(dimension), len(_RADII)
    probes = _PROBE_RADII[:, None] * stencil[:, None, 1:]
    with np.errstate(all="ignore"):
        first = levels_at(np.hstack([_WIDE_STEP * stencil, probes.reshape(dimension, -1)]))
        near = first[:, : stencil.shape[1]]
        probed = first[:, stencil.shape[1] :].max(0).reshape(probes.shape[1:])
        downhill = _unit(-_slopes(near.max(0), _WIDE_STEP)[None], 1 / np.sqrt(dimension))
        directions = downhill.repeat(rung_count, 0)
        descent = Descent(len(near), dimension, load)
        slopes = _slopes(near, _WIDE_STEP)
        descent.advance(near[:, :1], slopes[:, None])
        steps = np.repeat([_WIDE_STEP, _FINE_STEP], [rung_count, len(descent.points)])[:, None]
        offsets = steps * stencil[:, None]
        for round_number in range(1, _MOST_ROUNDS + 1):
            centres = np.vstack([_RADII[:, None] * directions, descent.points[:, :-1]])
            u = (centres.T[:, :, None] + offsets).reshape(dimension, -1)
            levels = levels_at(u).reshape(len(near), len(centres), -1)
            if round_number <= _RUNG_ROUNDS:
                on_rungs = levels[:, :rung_count].max(0)
                downhill = _unit(-_slopes(on_rungs, _WIDE_STEP), directions)
                directions = _unit(directions + downhill * (2 / round_number), directions)
                # A heavy tail can reach lower far out than the slope at the origin suggests.
                if round_number == 1 and (lower := probed[0] < on_rungs[1, 0]).any():
                    directions[:2] = stencil[:, 1 + np.where(lower, probed[0], np.inf).argmin()]
            at_points = levels[:, rung_count:]
            descent.advance(at_points[..., 0], _slopes(at_points, _FINE_STEP))
            if round_number >= _FEWEST_ROUNDS and not descent.distance > _TOLERANCE:
                break
        point, gradient = descent.points[0], descent.gradient
        proposal = _proposal(descent, _RADII[:, None] * directions, near[:, 0], slopes)
        pf = ndtr(gradient @ point / np.sqrt(gradient @ gradient))
        proposal = _with_other_regions(proposal, probes, probed, load, pf)
    return Ladder(point, gradient, descent.distance <= _TOLERANCE, proposal)
