"""The second-order reliability method."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.special import log_ndtr, ndtr, ndtri_exp

from distributions import Joint
from distributions.parameters import Array, Value

from ..doubts import doubt
from ..problem import Margin
from ..results import Result
from .columns import dot, or_zero
from .form import (
    MAX_ITERATIONS,
    TOLERANCE,
    describe_point,
    linearise_problem,
    search_options,
    shaped,
    tally,
)
from .planes import Plane, system_beta
from .search import part_of

_STEP = 0.01


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class SormResult(Result):
    """What `sorm` returns: a `Result` with each correction for curvature.

    `pf` is Tvedt's, or the next of the three that exists. Each is NaN where it does not.

    Attributes:
        breitung: pf by Breitung's formula.
        hohenbichler: pf by Hohenbichler's.
        tvedt: pf by Tvedt's.
        form_beta: β before the correction.

    Examples:
        >>> from distributions import Joint, Normal
        >>> from reliability import sorm
        >>> inputs = Joint({"r": Normal(mean=7, sd=0.8), "s": Normal(mean=3, sd=0.6)})
        >>> result = sorm(lambda r, s: r - s**2 / 4, inputs)
        >>> print(f"{result.form_beta:.2f} {result.beta:.2f}")
        3.38 3.36
    """

    breitung: Value
    hohenbichler: Value
    tvedt: Value
    form_beta: Value

    def _columns(self) -> dict[str, Value]:
        names = ("breitung", "hohenbichler", "tvedt", "form_beta")
        return super()._columns() | {name: getattr(self, name) for name in names}


@cache
def _moves(axes: int) -> tuple[Array, Array, Array]:
    """Steps in the tangent plane, a column each, and the pairs of axes that the last ones join."""
    along, (row, column) = np.eye(axes), np.triu_indices(axes, 1)
    forth = np.hstack([along, 3 * along, along[:, row] + along[:, column]])
    return _STEP * np.hstack([np.zeros((axes, 1)), forth, -forth]), row, column


def _curvatures(plane: Plane, inputs: Joint) -> tuple[Array, Array]:
    """Main curvatures (above 0 where the failure domain is convex), and where g is not smooth."""
    size, problems = plane.point.shape
    if size < 2:
        return np.zeros((0, problems)), np.zeros(problems, dtype=bool)
    # A Householder reflection gives a basis of the tangent plane.
    mirror, point = or_zero(plane.direction).copy(), or_zero(plane.point)
    mirror[0] += np.where(mirror[0] < 0, -1, 1)
    tangents = np.eye(size)[:, 1:, None] - 2 * mirror[:, None] * mirror[1:] / dot(mirror, mirror)
    moves, row, column = _moves(size - 1)
    joint = part_of(inputs, np.arange(problems))
    values = plane.problem.at(point[:, None] + moves.T @ tangents, joint)
    forth, back = values[1:].reshape(2, -1, problems)
    scale = _STEP**2 * np.where(plane.steepness > 0, plane.steepness, np.inf)
    second = (forth + back - 2 * values[0]) / scale
    along, wide, across = (
        second[: size - 1],
        second[size - 1 : 2 * size - 2],
        second[2 * size - 2 :],
    )
    hessian = np.eye(size - 1)[:, :, None] * along
    hessian[row, column] = hessian[column, row] = (across - along[row] - along[column]) / 2
    smooth = (abs(wide / 9 - along) < 0.01 + 0.1 * abs(along)).all(0) & np.isfinite(across).all(0)
    return np.linalg.eigvalsh(np.where(smooth, hessian, 0).T).T, ~smooth


def _corrected_distances(distance: Array, curvatures: Array) -> Array:
    """β by Breitung, Hohenbichler and Tvedt. Where the origin fails they apply to the safe side."""
    side = np.where(distance < 0, -1, 1)
    beta, curvatures = abs(distance), side * curvatures
    log_tail = log_ndtr(-beta)
    hazard = np.exp(-(beta**2) / 2 - log_tail) / np.sqrt(2 * np.pi)

    def product(reach: Array) -> Array:
        return (1 / np.sqrt(1 + reach * curvatures)).prod(0)

    breitung = product(beta)
    tvedt = breitung + (beta - hazard) * (
        breitung - product(beta + 1) + (beta + 1) * (breitung - product(beta + 1j).real)
    )
    corrected = -side * ndtri_exp(log_tail + np.log([breitung, product(hazard), tvedt]))
    return np.where(np.isinf(distance), distance, corrected)


def sorm(
    g: Margin, inputs: Joint, *, tolerance: float = TOLERANCE, max_iterations: int = MAX_ITERATIONS
) -> SormResult:
    """FORM, corrected for the curvature at the design point. Array parameters give a batch.

    In a system each part's plane is moved by its own correction.

    Args:
        g: The limit state. It takes arrays by name, and is below 0 at failure.
        inputs: The distributions of its variables. Array parameters give a batch.
        tolerance: The last step of the search, in standard normal space.
        max_iterations: The most steps that the search may take.

    Returns:
        The corrected pf and β, with FORM's alphas and design point.

    Examples:
        >>> from distributions import Joint, Normal
        >>> from reliability import sorm
        >>> inputs = Joint({"r": Normal(mean=7, sd=0.8), "s": Normal(mean=3, sd=0.6)})
        >>> print(f"{sorm(lambda r, s: r - s**2 / 4, inputs).beta:.2f}")
        3.36
    """
    options = search_options(tolerance, max_iterations)
    linear = linearise_problem(g, inputs, **options)
    form_beta = system_beta(linear.planes, linear.is_parallel)
    spent, rough, corrected = linear.evaluations, linear.kinked, []
    with np.errstate(all="ignore"):
        for plane in linear.planes:
            before = plane.problem.evaluations
            curvatures, broken = _curvatures(plane, inputs)
            spent, rough = spent + plane.problem.evaluations - before, rough | broken
            distances = _corrected_distances(plane.distance, curvatures * ~linear.kinked)
            corrected.append([plane._replace(distance=each) for each in distances])
        betas = np.array(
            [system_beta(list(each), linear.is_parallel) for each in zip(*corrected, strict=True)]
        )
        beta = np.where(np.isnan(betas[1]), betas[0], betas[1])
        beta = np.where(np.isnan(betas[2]), beta, betas[2])
        tails = log_ndtr(-abs(betas))
        discord = ~(tails.max(0) - tails.min(0) < np.log(1.25)) & np.isfinite(beta)
    solved = ~np.isnan(form_beta)
    doubts = {
        doubt("not-smooth"): rough & solved,
        doubt("too-curved"): (solved & np.isnan(beta)),
        doubt("formulas-differ"): discord,
    }
    breitung, hohenbichler, tvedt = (shaped(ndtr(-each), inputs) for each in betas)
    return SormResult(
        method="sorm",
        pf=shaped(ndtr(-beta), inputs),
        beta=shaped(beta, inputs),
        converged=shaped(~np.isnan(beta), inputs),
        evaluations=spent,
        warnings=(*linear.warnings, *(w for m, k in doubts.items() for w in tally(m, k, inputs))),
        options=options,
        breitung=breitung,
        hohenbichler=hohenbichler,
        tvedt=tvedt,
        form_beta=shaped(form_beta, inputs),
        **describe_point(linear.governing, inputs),
    )
