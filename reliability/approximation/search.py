"""The search for design points: sequential quadratic programming on all problems at once.

Arrays have the variables on the first axis and the problems on the last. The steps are those of
Hasofer, Lind, Rackwitz and Fiessler as long as they shrink quickly. Where they do not, a BFGS
estimate of the curvature stops the zigzag that they show on a curved surface or a kink.

For one problem the time goes to starting numpy calls, so the loop makes as few as it can.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cache

import numpy as np

from distributions import Joint
from distributions.parameters import Array

from ..problem import Problem, evaluate
from .corners import corner_shares, parallel_parts

FURTHEST = 38.0  # Φ(−38) is the last probability that a float can hold
_DIFFERENCE = 1e-5
_LONGEST_STEP = 6.0
_PENALTY = 10.0
_QUICK = 0.25  # the ratio of successive steps below which curvature is not worth learning


class Outcome:
    """Plain integers, because numpy is slow to convert an enum."""

    SMOOTH = 0
    KINK = 1
    UNDEFINED = 2
    FLAT = 3
    TOO_FAR = 4
    UNFINISHED = 5


@dataclass(frozen=True)
class Search:
    point: Array
    gradient: Array
    start_margin: Array
    outcome: Array
    met_nan: Array

    @property
    def converged(self) -> Array:
        return self.outcome <= Outcome.KINK


@dataclass
class _State:
    """The problems that are still running. A parallel system has a margin for each part."""

    index: Array
    u: Array
    margins: Array
    gradients: Array
    steepness: Array
    inverse_hessian: Array
    is_curved: Array  # where the inverse Hessian is no longer the identity
    radius: Array
    last_length: Array

    def keep(self, mask: Array) -> "_State":
        return _State(*(getattr(self, part.name)[..., mask] for part in fields(self)))

    def unbend(self, vector: Array) -> Array:
        if not np.count_nonzero(self.is_curved):
            return vector
        return np.einsum("ijb,jb->ib", self.inverse_hessian, vector)


def dot(a: Array, b: Array) -> Array:
    """Over the axis of the variables. vecdot starts sooner, and einsum runs faster."""
    return np.vecdot(a.mT, b.mT) if b.size < 400 else np.einsum("...ib,...ib->...b", a, b)


def _all(mask: Array) -> bool:
    return np.count_nonzero(mask) == mask.size


def _largest(parts: Array) -> Array:
    return parts[0] if len(parts) == 1 else parts.max(0)


def _blend(shares: Array | None, parts: Array) -> Array:
    return parts[0] if shares is None else np.einsum("mb,m...b->...b", shares, parts)


@cache
def _stencil(size: int) -> Array:
    return _DIFFERENCE * np.eye(size, size + 1, 1)[:, :, None]


def linearise(parts: Sequence[Problem], u: Array, inputs: Joint) -> tuple[Array, Array]:
    """Each part's g and its gradient in u, where every variable has the same scale."""
    values = evaluate(parts, u[:, None] + _stencil(len(u)), inputs)
    return values[:, 0], (values[:, 1:] - values[:, :1]) / _DIFFERENCE


def part_of(inputs: Joint, index: Array) -> Joint:
    return inputs._select(index) if inputs.batch_shape else inputs


def _is_sound(margins: Array, steepness: Array) -> Array:
    """Whether the part that governs has a slope, and none is infinite."""
    governing = steepness if len(margins) == 1 else steepness * (margins == margins.max(0))
    return (_largest(governing) > 0) & (_largest(steepness) < np.inf)


def _begin(problem: Problem, parts: Sequence[Problem], start: Array) -> tuple[_State, Array]:
    """Linearise at the start, and step aside where g is level there, as on a saddle."""
    size, count = start.shape
    index, u = np.arange(count), start.copy()
    margins, gradients = linearise(parts, u, part_of(problem.inputs, index))
    start_margin, steepness = margins.max(0), np.sqrt(dot(gradients, gradients))
    for distance in (0.5, -0.5, 2.0, -2.0):
        level = index[~(_is_sound(margins, steepness) | np.isnan(start_margin))]
        if not level.size or problem.remaining < level.size * (size + 1):
            break
        u[:, level] = start[:, level] + distance * np.linspace(1, 0.6, size)[:, None]
        inputs = part_of(problem.inputs, level)
        margins[:, level], gradients[..., level] = linearise(parts, u[:, level], inputs)
        steepness = np.sqrt(dot(gradients, gradients))
    identity, flat = np.eye(size)[:, :, None].repeat(count, 2), np.zeros(count, dtype=bool)
    reach = np.full(count, _LONGEST_STEP)
    state = _State(index, u, margins, gradients, steepness, identity, flat, reach, reach)
    return state, start_margin


def _direction(state: _State) -> tuple[Array, Array, Array | None]:
    """The step to the linearised surface's nearest point, its multiplier, the parts' shares."""
    inwards, shares = state.unbend(state.u), None
    if len(state.margins) > 1:
        coupling = np.einsum(
            "mib,ijb,njb->bmn", state.gradients, state.inverse_hessian, state.gradients
        )
        shares = corner_shares(state.margins - dot(state.gradients, inwards), coupling)
    margin, gradient = _blend(shares, state.margins), _blend(shares, state.gradients)
    towards = state.unbend(gradient)
    multiplier = (margin - dot(gradient, inwards)) / dot(towards, gradient)
    return -inwards - multiplier * towards, multiplier, shares


def _learn_curvature(
    state: _State, step: Array, before: Array, after: Array, usable: Array
) -> None:
    multiplier = -dot(state.u + step, after) / dot(after, after)
    change = step + multiplier * (after - before)
    shortfall = np.maximum(0.1 - dot(step, change) / dot(step, step), 0)
    change = np.where(usable, change + shortfall * step, step)  # keeps it positive definite
    weight = np.where(usable, 1 / dot(step, change), 0)
    image = state.unbend(change)
    half = weight * ((1 + weight * dot(change, image)) / 2 * step - image)
    update = half[:, None] * step
    state.inverse_hessian += update
    state.inverse_hessian += update.swapaxes(0, 1)
    state.is_curved |= usable


def _advance(
    state: _State,
    step: Array,
    length: Array,
    multiplier: Array,
    shares: Array | None,
    margins: Array,
    gradients: Array,
) -> None:
    """Take the step if it lowers the merit, and else try one of half the length next."""
    steepness, u = np.sqrt(dot(gradients, gradients)), state.u + step
    # An augmented Lagrangian, which unlike |g| accepts full steps along a curved surface.
    gain = multiplier * _blend(shares, state.margins - margins) - dot(state.u + u, step) / 2
    missed, misses = _largest(state.margins / state.steepness), _largest(margins / state.steepness)
    gain += _PENALTY / 2 * (missed * missed - misses * misses)
    sound = _is_sound(margins, steepness)
    accepted = sound & (gain > 1e-3 * length * length)
    slow = (length > _QUICK * state.last_length) & (length < 1)
    if np.count_nonzero(usable := sound & (length < 2) & (slow | state.is_curved | ~accepted)):
        before, after = _blend(shares, state.gradients), _blend(shares, gradients)
        _learn_curvature(state, step, before, after, usable)
    radius = np.minimum(np.maximum(3 * length, state.radius), _LONGEST_STEP)
    if not _all(accepted):
        u, radius = np.where(accepted, u, state.u), np.where(accepted, radius, length / 2)
        margins = np.where(accepted, margins, state.margins)
        gradients = np.where(accepted, gradients, state.gradients)
        steepness = np.where(accepted, steepness, state.steepness)
    state.u, state.radius, state.last_length = u, radius, length
    state.margins, state.gradients, state.steepness = margins, gradients, steepness


def _conclude(
    state: _State, step: Array, shares: Array | None, tolerance: float
) -> tuple[Array, Array, Array]:
    """The point, the gradient there and the outcome."""
    gradient = _blend(shares, state.gradients)
    normal = gradient / np.sqrt(dot(gradient, gradient))
    offset = _largest(state.margins / state.steepness)
    point = state.u + np.where(dot(step, step) <= tolerance**2, step, -offset * normal)
    sideways = point - dot(point, normal) * normal
    outcome = np.where(dot(sideways, sideways) < 0.02**2, Outcome.SMOOTH, Outcome.KINK)
    outcome[~(abs(offset) < max(10 * tolerance, 1e-3))] = Outcome.FLAT
    outcome[dot(state.u, state.u) > FURTHEST**2] = Outcome.TOO_FAR
    return np.where(outcome <= Outcome.KINK, point, np.nan), gradient, outcome


def search(problem: Problem, start: Array, *, tolerance: float, max_iterations: int) -> Search:
    """Find, from each column of `start`, a point of g = 0 that is locally nearest the origin."""
    parts = parallel_parts(problem)
    with np.errstate(all="ignore"):
        state, start_margin = _begin(problem, parts, start)
        point, slopes = np.full((2, *start.shape), np.nan)
        outcome = np.full(start.shape[1], Outcome.UNFINISHED)
        met_nan = np.zeros(start.shape[1], dtype=bool)
        inputs = part_of(problem.inputs, state.index)
        for iteration in range(max_iterations + 1):
            step, multiplier, shares = _direction(state)
            length = np.sqrt(dot(step, step))
            going = (length > tolerance) & (length < np.inf) & (state.radius > tolerance / 100)
            going &= dot(state.u, state.u) <= FURTHEST**2
            if not _all(going):
                done = state.index[~going]
                found = (each[..., ~going] for each in _conclude(state, step, shares, tolerance))
                point[:, done], slopes[:, done], outcome[done] = found
                if len(done) == len(going):
                    break
                state, step, multiplier = state.keep(going), step[:, going], multiplier[going]
                length, shares = length[going], None if shares is None else shares[:, going]
                inputs = part_of(problem.inputs, state.index)
            if iteration == max_iterations or problem.remaining < step.size + len(length):
                break
            allowed = np.minimum(length, state.radius)
            step *= allowed / length
            margins, gradients = linearise(parts, state.u + step, inputs)
            if np.count_nonzero(undefined := np.isnan(_largest(margins))):
                met_nan[state.index] |= undefined
            _advance(state, step, allowed, multiplier, shares, margins, gradients)
    outcome[np.isnan(start_margin)] = Outcome.UNDEFINED
    return Search(point, slopes, start_margin, outcome, met_nan)
