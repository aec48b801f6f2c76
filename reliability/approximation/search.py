"""The search for design points: sequential quadratic programming on all problems at once.

Arrays have the variables on the first axis and the problems on the last. The first steps are those
of Hasofer, Lind, Rackwitz and Fiessler. A BFGS estimate of the curvature then stops the zigzag
that those steps show on a curved surface or a kink.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from enum import IntEnum

import numpy as np

from distributions import Joint
from distributions.parameters import Array

from ..problem import Problem, evaluate
from .corners import corner_shares, parallel_parts

FURTHEST = 38.0  # Φ(−38) is the last probability that a float can hold
_DIFFERENCE = 1e-5
_LONGEST_STEP = 6.0
_PENALTY = 10.0


class Outcome(IntEnum):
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
    inverse_hessian: Array
    radius: Array

    def keep(self, mask: Array) -> "_State":
        return _State(*(getattr(self, part.name)[..., mask] for part in fields(self)))


def dot(a: Array, b: Array) -> Array:
    """Over the axis of the variables."""
    return np.einsum("...ib,...ib->...b", a, b)


def _times(matrix: Array, vector: Array) -> Array:
    return np.einsum("ijb,jb->ib", matrix, vector)


def _blend(shares: Array | None, parts: Array) -> Array:
    return parts[0] if shares is None else np.einsum("mb,m...b->...b", shares, parts)


def linearise(parts: Sequence[Problem], u: Array, inputs: Joint) -> tuple[Array, Array]:
    """Each part's g and its gradient in u, where every variable has the same scale."""
    stencil = u[:, None] + _DIFFERENCE * np.eye(len(u), len(u) + 1, 1)[:, :, None]
    values = evaluate(parts, stencil, inputs)
    with np.errstate(invalid="ignore"):
        return values[:, 0], (values[:, 1:] - values[:, :1]) / _DIFFERENCE


def part_of(inputs: Joint, index: Array) -> Joint:
    return inputs._select(index) if inputs.batch_shape else inputs


def _is_sound(margins: Array, gradients: Array) -> Array:
    """Whether the part that governs has a slope, and none is infinite."""
    steepness = dot(gradients, gradients)
    governs = margins == margins.max(0)
    return (governs & (steepness > 0)).any(0) & (steepness.max(0) < np.inf)


def _begin(problem: Problem, parts: Sequence[Problem], start: Array) -> tuple[_State, Array]:
    """Linearise at the start, and step aside where g is level there, as on a saddle."""
    size, count = start.shape
    index, u = np.arange(count), start.copy()
    margins, gradients = linearise(parts, u, part_of(problem.inputs, index))
    start_margin = margins.max(0)
    for distance in (0.5, -0.5, 2.0, -2.0):
        level = np.flatnonzero(~_is_sound(margins, gradients) & ~np.isnan(start_margin))
        if not level.size or problem.remaining < level.size * (size + 1):
            break
        u[:, level] = start[:, level] + distance * np.linspace(1, 0.6, size)[:, None]
        inputs = part_of(problem.inputs, level)
        margins[:, level], gradients[..., level] = linearise(parts, u[:, level], inputs)
    identity = np.repeat(np.eye(size)[:, :, None], count, 2)
    radius = np.full(count, _LONGEST_STEP)
    return _State(index, u, margins, gradients, identity, radius), start_margin


def _direction(state: _State) -> tuple[Array, Array, Array | None]:
    """The step to the linearised surface's nearest point, its multiplier, the parts' shares."""
    inwards, shares = _times(state.inverse_hessian, state.u), None
    if len(state.margins) > 1:
        coupling = np.einsum(
            "mib,ijb,njb->bmn", state.gradients, state.inverse_hessian, state.gradients
        )
        shares = corner_shares(state.margins - dot(state.gradients, inwards), coupling)
    margin, gradient = _blend(shares, state.margins), _blend(shares, state.gradients)
    towards = _times(state.inverse_hessian, gradient)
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
    image = _times(state.inverse_hessian, change)
    half = weight * ((1 + weight * dot(change, image)) / 2 * step - image)
    update = half[:, None] * step
    state.inverse_hessian += update
    state.inverse_hessian += update.swapaxes(0, 1)


def _advance(
    state: _State,
    step: Array,
    multiplier: Array,
    shares: Array | None,
    margins: Array,
    gradients: Array,
) -> None:
    """Take the step if it lowers the merit, and else try one of half the length next."""
    length, steepness = np.sqrt(dot(step, step)), np.sqrt(dot(state.gradients, state.gradients))
    # An augmented Lagrangian, which unlike |g| accepts full steps along a curved surface.
    gain = multiplier * _blend(shares, state.margins - margins) - dot(state.u + step / 2, step)
    misses = (np.array([state.margins, margins]) / steepness).max(1) ** 2
    sound = _is_sound(margins, gradients)
    accepted = sound & (gain + _PENALTY / 2 * (misses[0] - misses[1]) > 1e-3 * length**2)
    if (usable := sound & (length < 2)).any():
        before, after = _blend(shares, state.gradients), _blend(shares, gradients)
        _learn_curvature(state, step, before, after, usable)
    state.u = np.where(accepted, state.u + step, state.u)
    state.margins = np.where(accepted, margins, state.margins)
    state.gradients = np.where(accepted, gradients, state.gradients)
    wider = np.minimum(np.maximum(3 * length, state.radius), _LONGEST_STEP)
    state.radius = np.where(accepted, wider, length / 2)


def _conclude(state: _State, tolerance: float) -> tuple[Array, Array, Array]:
    """The point, the gradient there and the outcome."""
    step, _, shares = _direction(state)
    gradient = _blend(shares, state.gradients)
    normal = gradient / np.sqrt(dot(gradient, gradient))
    offset = (state.margins / np.sqrt(dot(state.gradients, state.gradients))).max(0)
    point = state.u + np.where(dot(step, step) <= tolerance**2, step, -offset * normal)
    sideways = point - dot(point, normal) * normal
    outcome = np.where(dot(sideways, sideways) < 0.02**2, Outcome.SMOOTH, Outcome.KINK)
    outcome = np.where(abs(offset) < max(10 * tolerance, 1e-3), outcome, Outcome.FLAT)
    outcome = np.where(dot(state.u, state.u) > FURTHEST**2, Outcome.TOO_FAR, outcome)
    return np.where(outcome <= Outcome.KINK, point, np.nan), gradient, outcome


def search(problem: Problem, start: Array, *, tolerance: float, max_iterations: int) -> Search:
    """Find, from each column of `start`, a point of g = 0 that is locally nearest the origin."""
    parts = parallel_parts(problem)
    with np.errstate(all="ignore"):
        state, start_margin = _begin(problem, parts, start)
        point, slopes = np.full(start.shape, np.nan), np.full(start.shape, np.nan)
        outcome = np.full(start.shape[1], Outcome.UNFINISHED.value)
        met_nan = np.zeros(start.shape[1], dtype=bool)
        inputs = part_of(problem.inputs, state.index)
        for iteration in range(max_iterations + 1):
            step, multiplier, shares = _direction(state)
            length = np.sqrt(dot(step, step))
            going = (length > tolerance) & (length < np.inf) & (state.radius > tolerance / 100)
            going &= dot(state.u, state.u) <= FURTHEST**2
            if not going.all():
                done = state.keep(~going)
                found = _conclude(done, tolerance)
                point[:, done.index], slopes[:, done.index], outcome[done.index] = found
                if not going.any():
                    break
                state, step, multiplier = state.keep(going), step[:, going], multiplier[going]
                length, shares = length[going], None if shares is None else shares[:, going]
                inputs = part_of(problem.inputs, state.index)
            if iteration == max_iterations or problem.remaining < step.size + len(length):
                break
            step *= np.minimum(1, state.radius / length)
            margins, gradients = linearise(parts, state.u + step, inputs)
            met_nan[state.index] |= np.isnan(margins.max(0))
            _advance(state, step, multiplier, shares, margins, gradients)
    outcome[np.isnan(start_margin)] = Outcome.UNDEFINED
    return Search(point, slopes, start_margin, outcome, met_nan)
