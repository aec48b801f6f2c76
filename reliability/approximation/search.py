"""The search for design points, of one problem or of many at once: its start and its end."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from distributions import Joint
from distributions.parameters import Array, Value

from ..problem import Problem, evaluate
from .columns import choose, dot, every, some
from .corners import parallel_parts
from .steps import Walk

FURTHEST = 38.0  # Φ(−38) is the last probability that a float can hold
_DIFFERENCE = np.array(1e-5)


class Outcome:
    """Plain integers, because numpy is slow to convert an enum."""

    SMOOTH = 0
    KINK = 1
    UNDEFINED = 2
    FLAT = 3
    TOO_FAR = 4
    UNFINISHED = 5


class Search(NamedTuple):
    """The variables are on the first axis, and the problems on the last."""

    point: Array
    gradient: Array
    start_margin: Array
    outcome: Array
    met_nan: Array

    @property
    def converged(self) -> Array:
        return self.outcome <= Outcome.KINK


@cache
def _stencil(size: int, axes: int) -> Array:
    offsets = _DIFFERENCE * np.eye(size, size + 1, 1)
    return offsets if axes == 1 else offsets[:, :, None]


def linearise(parts: Sequence[Problem], u: Array, inputs: Joint) -> tuple[Value, Array]:
    """g and its gradient in u, where every variable has the same scale. See `steps` for axes."""
    each = evaluate(parts, u[:, None] + _stencil(len(u), u.ndim), inputs)
    values = each[0] if len(each) == 1 else np.array(each).swapaxes(0, 1)
    return values[0], (values[1:] - values[0, ...]) / _DIFFERENCE


def part_of(inputs: Joint, index: Value) -> Joint:
    return inputs._select(index) if inputs.batch_shape else inputs


def _begin(
    problem: Problem, parts: Sequence[Problem], start: Array, inputs: Joint
) -> tuple[Walk, Value]:
    """Linearise at the start, and step aside where g is level there, as on a saddle."""
    walk = Walk(start, *linearise(parts, start, inputs))
    start_margin, size = walk.largest(walk.margins), len(start)
    for distance in (0.5, -0.5, 2.0, -2.0):
        if every(sound := walk.is_sound(walk.margins, walk.steepness)):
            break
        level = ~(sound | np.isnan(start_margin))
        if not 0 < np.count_nonzero(level) * (size + 1) <= problem.remaining:
            break
        u, margins, gradients = np.array(walk.u), np.array(walk.margins), walk.gradients
        u[..., level] = start[..., level] + distance * np.linspace(1, 0.6, size)[:, None]
        aside = linearise(parts, u[..., level], part_of(inputs, np.flatnonzero(level)))
        margins[..., level], gradients[..., level] = aside
        walk = Walk(u, margins[()], gradients)
    return walk, start_margin


def _conclude(walk: Walk, tolerance: float) -> tuple[Value, Array, Value]:
    """The point, the gradient there and the outcome."""
    gradient = walk.blend(walk.gradients)
    steepness, offset = dot(gradient, gradient) ** 0.5, walk.largest(walk.margins / walk.steepness)
    point = walk.u + choose(walk.length <= tolerance, walk.step, gradient * (-offset / steepness))
    sideways = dot(point, point) - (dot(point, gradient) / steepness) ** 2
    on_surface = abs(offset) < max(10 * tolerance, 1e-3)
    within_reach = walk.squared_distance <= FURTHEST**2
    outcome = choose(sideways < 0.02**2, Outcome.SMOOTH, Outcome.KINK)
    outcome = choose(within_reach, choose(on_surface, outcome, Outcome.FLAT), Outcome.TOO_FAR)
    return choose(on_surface & within_reach, point, np.nan), gradient, outcome


@np.errstate(all="ignore")
def search(problem: Problem, start: Array, *, tolerance: float, max_iterations: int) -> Search:
    """Find, from each column of `start`, a point of g = 0 that is locally nearest the origin."""
    parts, count = parallel_parts(problem), start.shape[1]
    point, slopes = start * np.nan, start * np.nan
    outcome, met_nan = np.array([Outcome.UNFINISHED] * count), np.zeros(count, dtype=bool)
    is_alone = count == 1 and not problem.inputs.batch_shape
    index: Value = 0 if is_alone else np.arange(count)
    inputs = part_of(problem.inputs, index)
    walk, start_margin = _begin(problem, parts, start[:, 0] if is_alone else start, inputs)
    for iteration in range(max_iterations + 1):
        walk.aim()
        going = (walk.length > tolerance) & (walk.length < np.inf)
        going &= (walk.radius > tolerance / 100) & (walk.squared_distance <= FURTHEST**2)
        if not every(going):
            ended, done = (walk.keep(~going), index[~going]) if some(going) else (walk, index)
            point[:, done], slopes[:, done], outcome[done] = _conclude(ended, tolerance)
            if ended is walk:
                break
            walk, index = walk.keep(going), index[going]
            inputs = part_of(problem.inputs, index)
        if iteration == max_iterations or problem.remaining < walk.u.size + walk.length.size:
            break
        u = walk.trial_point()
        margins, gradients = linearise(parts, u, inputs)
        if not walk.advance(u, margins, gradients):
            met_nan[index] |= np.isnan(walk.largest(margins))
    start_margin = np.array(start_margin, ndmin=1)
    outcome[np.isnan(start_margin)] = Outcome.UNDEFINED
    return Search(point, slopes, start_margin, outcome, met_nan)
