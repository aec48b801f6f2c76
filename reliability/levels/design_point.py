"""FORM's result from the point that the ladder found."""

import numpy as np
from scipy.special import ndtr

from distributions import Joint

from ..approximation.form import MAX_ITERATIONS, describe_point, tangent_plane
from ..approximation.planes import Plane
from ..approximation.search import search
from ..problem import Margin, Problem
from ..results import Result
from .ladder import Nearest

_TOLERANCE = 0.01  # of the search that finishes what the ladder left


def first_order(nearest: Nearest, g: Margin, inputs: Joint, load: str) -> Result | None:
    """FORM's result at or near this point; None where the problem has no design point."""
    # The load's coordinate moves from the end to its place among the inputs, if it has one.
    order = list(range(len(nearest.point) - 1))
    if load in inputs.random_names:
        order.insert(inputs.random_names.index(load), -1)
    if not order or not np.isfinite(nearest.point).all():
        return None
    problem, point, gradient = Problem(g, inputs), nearest.point[order], nearest.gradient[order]
    if nearest.converged:
        steepness = np.sqrt([gradient @ gradient])
        direction = -gradient / steepness
        plane = Plane(
            problem, point[:, None], direction[:, None], np.array([direction @ point]), steepness
        )
    else:
        found = search(
            problem, point[:, None], tolerance=_TOLERANCE, max_iterations=MAX_ITERATIONS // 2
        )
        plane = tangent_plane(problem, found, problem.at(np.zeros((len(point), 1))))
    if not np.isfinite(beta := float(plane.distance[0])):
        return None
    return Result(
        method="form",
        pf=float(ndtr(-beta)),
        beta=beta,
        converged=True,
        evaluations=problem.evaluations,
        **describe_point(plane, inputs),
    )
