"""Failure domains as half-spaces in standard normal space, and the probability of several."""

from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.special import log_ndtr, logsumexp, ndtri_exp

from distributions.parameters import Array

from ..problem import Problem

_POINTS = 512
_LARGE = 60.0  # stands in for an infinite distance


class Plane(NamedTuple):
    """One limit state, linearised at `point`: it fails where direction·u > distance."""

    problem: Problem
    point: Array
    direction: Array
    distance: Array
    steepness: Array

    def flipped(self) -> "Plane":
        return self._replace(direction=-self.direction, distance=-self.distance)


@cache
def _lattice(dimension: int) -> tuple[Array, Array]:
    """Logarithms of points and weights. The first axis is stretched into the tail."""
    index = np.arange(_POINTS) + 0.5
    root = 2.0
    for _ in range(40):  # the generalised golden ratio spreads the other axes evenly
        root = (1 + root) ** (1 / max(dimension, 2))
    points = np.outer(root ** -np.arange(dimension), index) % 1
    points[0] = (index / _POINTS) ** 3
    return np.log(points), np.log(index**2 / (index**2).sum())


def log_intersection(planes: list[Plane]) -> Array:
    """ln P(all fail), by Genz's conditioning on the rarest first, in logarithms for the tails."""
    distances = np.clip([plane.distance for plane in planes], -_LARGE, _LARGE).T
    if len(planes) == 1:
        return log_ndtr(-distances[:, 0])
    known = np.isfinite(distances).all(1)
    order = np.argsort(-distances, axis=1)
    distances = np.take_along_axis(np.nan_to_num(distances), order, 1)
    directions = np.nan_to_num([plane.direction for plane in planes]).transpose(2, 0, 1)
    directions = np.take_along_axis(directions, order[:, :, None], 1)
    # The small diagonal lets planes be parallel, or outnumber the variables.
    factor = np.linalg.cholesky(directions @ directions.mT + 1e-10 * np.eye(len(planes)))
    log_points, log_total = _lattice(len(planes) - 1)
    shifts = np.zeros((len(distances), len(planes), _POINTS))
    for row in range(len(planes)):
        bound = (distances[:, row, None] - shifts[:, row]) / factor[:, row, row, None]
        log_tail = log_ndtr(-np.minimum(bound, 1e3))
        log_total = log_total + log_tail
        if row < len(planes) - 1:
            drawn = -ndtri_exp(log_tail + log_points[row])
            shifts += factor[:, :, row, None] * drawn[:, None]
    return np.where(known, logsumexp(log_total, axis=1), np.nan)


def system_beta(planes: list[Plane], is_parallel: bool) -> Array:
    if len(planes) == 1:
        return planes[0].distance
    if not is_parallel:
        return -system_beta([plane.flipped() for plane in planes], True)
    # Whichever of failure and survival is rarer keeps its digits.
    log_pf = log_intersection(planes)
    if not np.any(log_pf > np.log(0.5)):
        return -ndtri_exp(log_pf)
    first_safe = [log_intersection([*planes[:i], p.flipped()]) for i, p in enumerate(planes)]
    log_safe = np.minimum(logsumexp(first_safe, axis=0), 0)
    return np.where(log_pf > np.log(0.5), ndtri_exp(log_safe), -ndtri_exp(np.minimum(log_pf, 0)))
