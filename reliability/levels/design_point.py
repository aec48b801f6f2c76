"""FORM's result from the point that the ladder found, as a check on the sample."""

import numpy as np
from scipy.special import ndtr

from distributions import Joint

from ..approximation.form import MAX_ITERATIONS, describe_point, tangent_plane
from ..approximation.planes import Plane
from ..approximation.search import search
from ..problem import Margin, Problem
from ..results import Result
from .ladder import Nearest

# A corner between parts puts sampling below FORM, and another region of failure puts it above.
_USUAL_RATIOS = (0.02, 5.0)


def first_order(nearest: Nearest, g: Margin, inputs: Joint, load: str) -> Result | None:
    """None where there is no design point, as when the load is bounded below every level."""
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
        found = search(problem, point[:, None], tolerance=0.01, max_iterations=MAX_ITERATIONS // 2)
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


def explains(point: Result | None, pf: float) -> bool:
    """Whether the design point accounts for this sampled probability."""
    return point is not None and _USUAL_RATIOS[0] * point.pf <= pf <= _USUAL_RATIOS[1] * point.pf
