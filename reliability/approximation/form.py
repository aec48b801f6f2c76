"""The first-order reliability method."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from scipy.special import ndtr

from distributions import Joint
from distributions.parameters import Array, Value

from ..doubts import doubt
from ..options import count, fraction
from ..problem import Margin, Problem
from ..results import Result
from ..systems import System
from .columns import choose, dot, every, or_zero, some
from .planes import Plane, system_beta
from .search import FURTHEST, Outcome, Search, linearise, part_of, search

TOLERANCE, MAX_ITERATIONS = 1e-4, 100

_REASONS = {
    Outcome.KINK: doubt("kink"),
    Outcome.UNDEFINED: doubt("nan-at-medians"),
    Outcome.FLAT: doubt("flat"),
    Outcome.TOO_FAR: doubt("too-far", beta=FURTHEST),
    Outcome.UNFINISHED: doubt("unfinished"),
}


class Linearisation(NamedTuple):
    """The planes of a limit state, and the design point that governs."""

    planes: list[Plane]
    is_parallel: bool
    governing: Plane
    kinked: Array
    warnings: list[str]
    evaluations: int


def tally(message: str, mask: Array, inputs: Joint) -> list[str]:
    """The message if it applies, saying to which problems of a batch."""
    if not np.count_nonzero(mask):
        return []
    if not inputs.batch_shape:
        return [message]
    return [f"{mask.sum()} of {mask.size} problems (first: {mask.argmax()}): {message}"]


@np.errstate(all="ignore")
def tangent_plane(problem: Problem, found: Search, origin_margin: Array) -> Plane:
    """NaN where the search failed, or ended on a face that looks away from the origin."""
    point, steepness = found.point, np.sqrt(dot(found.gradient, found.gradient))
    direction, side = found.gradient / -steepness, np.sign(origin_margin)
    distance = side * np.sqrt(dot(point, point))
    kinked = found.outcome == Outcome.KINK
    normal = np.where(kinked, point / distance, direction) if some(kinked) else direction
    if not every(facing := dot(direction, point) * side > -1e-6):
        point, normal, distance = (np.where(facing, x, np.nan) for x in (point, normal, distance))
    return Plane(problem, point, normal, distance, steepness)


def _solve(g: Margin, inputs: Joint, **options: Any) -> tuple[Plane, Array, list[str]]:
    problem, size = Problem(g, inputs), math.prod(inputs.batch_shape)
    origin = np.zeros((problem.dimension, size))
    if problem.dimension:
        found = search(problem, origin, **options)
    else:
        margin = problem.at(origin[:, None], part_of(inputs, np.arange(size)))[0]
        outcome = np.where(np.isnan(margin), Outcome.UNDEFINED, Outcome.SMOOTH)
        found = Search(origin, origin, margin, outcome, np.zeros(size, dtype=bool))
    if not inputs.batch_shape and found.outcome[0] == Outcome.UNDEFINED:
        raise problem.undefined(inputs.from_standard(origin), np.array([True]))
    plane = tangent_plane(problem, found, found.start_margin)
    if not problem.dimension:
        plane.distance[:] = np.where(margin < 0, -np.inf, np.where(margin >= 0, np.inf, np.nan))
    warnings = []
    for each in sorted(set(found.outcome.tolist()) - {Outcome.SMOOTH}):
        warnings += tally(_REASONS[each], found.outcome == each, inputs)
    if some(lost := np.isnan(plane.distance)):
        message = doubt("passed-nearer")
        warnings += tally(message, found.converged & lost, inputs)
    warnings += tally(doubt("met-nan"), found.met_nan, inputs)
    return plane, found.outcome == Outcome.KINK, warnings


def _plane_at(g: Margin, inputs: Joint, point: Array) -> Plane:
    problem, index = Problem(g, inputs), np.arange(point.shape[1])
    with np.errstate(all="ignore"):
        margin, gradient = linearise([problem], or_zero(point), part_of(inputs, index))
        steepness = np.sqrt(dot(gradient, gradient))
        direction = np.where(steepness > 0, -gradient / steepness, 0)
        return Plane(
            problem, point, direction, dot(direction, point) + margin / steepness, steepness
        )


def linearise_problem(g: Margin, inputs: Joint, **options: Any) -> Linearisation:
    """A series system takes each part at its own design point, a parallel one all at the joint."""
    system = g if isinstance(g, System) and inputs.random_names else None
    if system and not system.is_parallel:
        solved = [_solve(part, inputs, **options) for part in system.components]
        planes = [plane for plane, _, _ in solved]
        distances = np.array([plane.distance for plane in planes])
        nearest, index = distances.argmin(0), np.arange(distances.shape[1])
        point, direction = np.array([(p.point, p.direction) for p in planes])[
            nearest, :, :, index
        ].transpose(1, 2, 0)
        governing = Plane(planes[0].problem, point, direction, distances.min(0), distances[0])
        kinked = np.any([kink for _, kink, _ in solved], axis=0)
        warnings = list(dict.fromkeys(note for _, _, notes in solved for note in notes))
    else:
        governing, kinked, warnings = _solve(g, inputs, **options)
        planes = [governing]
    if system and system.is_parallel:
        planes = [_plane_at(part, inputs, governing.point) for part in system.components]
    spent = sum(each.evaluations for each in {plane.problem for plane in (*planes, governing)})
    return Linearisation(
        planes, not system or system.is_parallel, governing, kinked, warnings, spent
    )


def shaped(values: Array, inputs: Joint) -> Value:
    return values.reshape(inputs.batch_shape) if inputs.batch_shape else values.item()


def describe_point(plane: Plane, inputs: Joint) -> dict[str, Any]:
    """`alpha` and `design_point` by name, and which of those names are constants.

    Under correlation −u*/β would depend on the order of the variables, so alpha is the unit
    gradient of g in the correlated normal variables; without correlation the two are equal.
    """
    alpha, point, lost, joint = 0.0 - plane.direction, plane.point, np.isnan(plane.distance), inputs
    if inputs.batch_shape:
        joint = inputs._select(np.arange(len(lost)))
    else:
        alpha, point, lost = alpha[:, 0], point[:, 0], lost[0]
    if inputs.correlation:
        alpha = np.einsum("...ji,j...->i...", np.linalg.inv(joint.cholesky), alpha)
        alpha = alpha / np.sqrt(dot(alpha, alpha))
    values = joint.from_standard(np.where(lost, 0.0, point) if some(lost) else point)
    blank = choose(lost, np.nan, 0.0)  # a constant has no alpha, and a lost problem no point

    def by_name(known: Mapping[str, Value]) -> dict[str, Value]:
        if inputs.batch_shape:
            return {name: shaped(known.get(name, 0) + blank, inputs) for name in inputs.names}
        return {name: float(known.get(name, 0)) + blank for name in inputs.names}

    return {
        "alpha": by_name({name: alpha[row] for row, name in enumerate(inputs.random_names)}),
        "design_point": by_name(values),
        "_constants": frozenset(inputs.names) - frozenset(inputs.random_names),
    }


def search_options(tolerance: float, max_iterations: int) -> dict[str, Any]:
    return {
        "tolerance": fraction("tolerance", tolerance),
        "max_iterations": count("max_iterations", max_iterations),
    }


def form(
    g: Margin, inputs: Joint, *, tolerance: float = TOLERANCE, max_iterations: int = MAX_ITERATIONS
) -> Result:
    """The first-order reliability method: replace g by its tangent plane at the design point.

    FORM finds one design point and cannot know of others; `analyze` looks for them.

    Args:
        g: The limit state. It takes arrays by name, and is below 0 at failure.
        inputs: The distributions of its variables. Array parameters give a batch.
        tolerance: The last step of the search, in standard normal space.
        max_iterations: The most steps that the search may take.

    Returns:
        pf, β, the alphas and the design point. β is negative when the medians fail, and NaN when
        the search did not converge.

    Examples:
        >>> from distributions import Joint, Normal
        >>> from reliability import form
        >>> inputs = Joint({"r": Normal(mean=7, sd=0.8), "s": Normal(mean=3, sd=0.6)})
        >>> result = form(lambda r, s: r - s, inputs)
        >>> print(f"{result.beta:.2f} {result.design_point['r']:.2f}")
        4.00 4.44
    """
    options = search_options(tolerance, max_iterations)
    linear = linearise_problem(g, inputs, **options)
    beta = system_beta(linear.planes, linear.is_parallel)
    return Result(
        method="form",
        pf=shaped(ndtr(-beta), inputs),
        beta=shaped(beta, inputs),
        converged=shaped(~np.isnan(beta), inputs),
        evaluations=linear.evaluations,
        warnings=tuple(linear.warnings),
        options=options,
        **describe_point(linear.governing, inputs),
    )
