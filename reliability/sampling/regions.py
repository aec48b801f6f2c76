"""The search for every region of failure that matters: wide probes, then FORM from the hits."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import ndtr

from distributions.parameters import Array

from ..approximation.columns import dot
from ..approximation.form import MAX_ITERATIONS, describe_point, tangent_plane
from ..approximation.planes import Plane
from ..approximation.search import search
from ..problem import Problem
from ..results import Result

_MOST_REGIONS = 48
_STARTS = 10
_SAME_POINT = 0.3
_RELEVANT = 2 * np.log(1e5)  # in β²: a region is dropped if its density is this much lower


@dataclass(frozen=True)
class Regions:
    """Design points, nearest first, and failing points that led to none. Both are columns."""

    design_points: Array
    directions: Array
    other_points: Array
    origin_margin: float

    @property
    def betas(self) -> Array:
        return np.sqrt(dot(self.design_points, self.design_points))

    @property
    def centres(self) -> Array:
        """Rows, for a mixture."""
        points = np.concatenate([self.design_points, self.other_points], 1)
        squares = dot(points, points)
        return points.T[squares < squares.min(initial=np.inf) + _RELEVANT][:_MOST_REGIONS]

    def as_results(self, problem: Problem) -> tuple[Result, ...]:
        results = []
        for point, direction, beta in zip(
            self.design_points.T, self.directions.T, self.betas, strict=True
        ):
            plane = Plane(problem, point[:, None], direction[:, None], np.array([beta]), np.ones(1))
            results.append(
                Result(
                    method="form",
                    pf=float(ndtr(-beta)),
                    beta=float(beta),
                    converged=True,
                    evaluations=problem.evaluations,
                    **describe_point(plane, problem.inputs),
                )
            )
        return tuple(results)


def _descend(problem: Problem, starts: Array, known: Regions | None) -> Regions:
    found = search(problem, starts, tolerance=3e-3, max_iterations=MAX_ITERATIONS // 2)
    none = starts[:, :0]
    known = known or Regions(none, none, none, float(found.start_margin[0]))
    plane = tangent_plane(problem, found, np.array(known.origin_margin))
    good = plane.distance > 0
    points = np.concatenate([known.design_points, plane.point[:, good]], 1)
    directions = np.concatenate([known.directions, plane.direction[:, good]], 1)
    squares = dot(points, points)
    kept: list[int] = []
    for candidate in np.argsort(squares):
        apart = np.linalg.norm(points[:, kept] - points[:, [candidate]], axis=0) > _SAME_POINT
        if apart.all() and squares[candidate] < squares.min() + _RELEVANT:
            kept.append(candidate)
    stuck = starts[:, ~good & starts.any(0)]
    others = np.concatenate([known.other_points, stuck], 1)
    return replace(
        known, design_points=points[:, kept], directions=directions[:, kept], other_points=others
    )


def first_region(problem: Problem) -> Regions:
    origin = np.zeros((problem.dimension, 1))
    regions = _descend(problem, origin, None)
    if np.isnan(regions.origin_margin):
        raise problem.undefined(problem.inputs.from_standard(origin), np.array([True]))
    return regions


def _probe(problem: Problem, rng: np.random.Generator, regions: Regions, size: int) -> Array:
    """Failing points of samples that are spread wide enough to hit a region at distance β."""
    if regions.betas.size:
        nearest = regions.betas[0]
        rounds = [[max(1.4, nearest / 3), max(2.2, nearest / 1.9)]]
    else:
        rounds = [[1.5, 2.2], [3.0, 4.5], [7.0, 12.0]]
    hits = np.zeros((problem.dimension, 0))
    for scales in rounds:
        if hits.shape[1] < 30 and problem.remaining > 2 * size:
            u = rng.standard_normal((problem.dimension, 2 * size)) * np.repeat(scales, size)
            hits = np.concatenate([hits, u[:, problem.at(u) < 0]], 1)
    return hits


def _pull_in(problem: Problem, points: Array) -> Array:
    """Move failing points towards the origin, to the edge of their region."""
    safe, failing = np.zeros(points.shape[1]), np.ones(points.shape[1])
    for _ in range(6):
        middle = (safe + failing) / 2
        fails = problem.at(points * middle) < 0
        safe, failing = np.where(fails, safe, middle), np.where(fails, middle, failing)
    return points * failing


def spread_out(points: Array, most: int) -> Array:
    """The nearest points that lie in clearly different directions."""
    points = points[:, np.argsort(dot(points, points))]
    units = points / np.sqrt(dot(points, points))
    free = np.ones(points.shape[1], dtype=bool)
    chosen: list[int] = []
    while free.any() and len(chosen) < most:
        chosen.append(int(free.argmax()))
        free &= units[:, chosen[-1]] @ units < 0.9
    return points[:, chosen]


def explore(
    problem: Problem, rng: np.random.Generator, regions: Regions, seen: Array, size: int
) -> Regions:
    """Add the regions behind failing points that no known design point explains."""
    hits = np.concatenate([seen, _probe(problem, rng, regions, size)], 1)
    for _ in range(8):
        depth = regions.design_points.T @ hits / regions.betas[:, None] ** 2
        hits = hits[:, (depth < 0.9).all(0)]
        tried = np.argsort(dot(hits, hits))[:100]
        if not tried.size or problem.remaining < 6 * tried.size + _STARTS * (len(hits) + 1):
            break
        starts = spread_out(_pull_in(problem, hits[:, tried]), _STARTS)
        before, regions = regions.betas.size, _descend(problem, starts, regions)
        if not before < regions.betas.size < _MOST_REGIONS:
            break
        cosines = (starts / np.linalg.norm(starts, axis=0)).T @ hits / np.linalg.norm(hits, axis=0)
        hits = hits[:, (cosines < 0.9).all(0)]
    return regions
