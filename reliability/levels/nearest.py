"""The search for the design point, with levels that are linear in the inputs and an exact load.

A tabulated load has kinks, at which FORM's tangents jump to and fro. Its axis is scanned instead.
"""

import numpy as np

from distributions import Distribution
from distributions.parameters import Array

from ..approximation.corners import corner_shares

_FURTHEST = 37.0  # from the origin: a probability beyond this underflows
_LONGEST_MOVE = 8.0  # in one round, so that a flat start does not throw the point far off
_STEP = 0.04  # of the scan; a parabola through the best three then places the point
_SCANNED = np.concatenate([np.arange(-8, 8, _STEP), np.arange(8, _FURTHEST + 0.1, 10 * _STEP)])
_BEFORE_AT_AFTER = np.array([[-1], [0], [1]])


class Descent:
    """Points that move towards the design points of a system of parts, all of which must fail.

    `points` has the axes (point, coordinate), with the load's coordinate last. The first point is
    the system's. If there are several parts, one for each of them follows. `gradient` is that of
    the system's margin, and `last_move` how far its point moved in the last round.
    """

    def __init__(self, parts: int, dimension: int, load: Distribution) -> None:
        self.load, self._scanned_loads = load, load.from_standard(_SCANNED)
        self.points = np.zeros((parts + 1 if parts > 1 else 1, dimension + 1))
        self.gradient, self.last_move = np.zeros(dimension + 1), np.inf
        # (part, point): how much each part decides each point. A part's own point is all its own.
        self._shares = np.eye(parts, len(self.points), len(self.points) - parts)
        median = _SCANNED.searchsorted(-_STEP / 2)
        below, self._load_here, above = self._scanned_loads[median + _BEFORE_AT_AFTER[:, 0]]
        self._load_slope = (above - below) / (2 * _STEP)

    def _share_out(self, at_origin: Array, slopes: Array) -> None:
        """Set how much each part decides the system's point. In a corner, several do."""
        margins = at_origin - (self._load_here - self._load_slope * self.points[0, -1])
        coupling = slopes @ slopes.T + self._load_slope**2
        shares = corner_shares(margins, coupling)
        self._shares[:, 0] = shares / shares.sum()

    def _scan(self, at_origin: Array, variance: Array) -> tuple[Array, Array]:
        """The load's coordinate of each point, and the load's slopes as (left or right, point)."""
        # The squared distance to failure at each load, times the variance of the level.
        squares = (at_origin[:, None] - self._scanned_loads) ** 2 + variance[:, None] * _SCANNED**2
        best = np.fmin(squares, np.inf).argmin(1).clip(1, len(_SCANNED) - 2)
        around = best + _BEFORE_AT_AFTER
        coordinates, loads = _SCANNED[around], self._scanned_loads[around]
        before, at, after = squares[np.arange(len(squares)), around]
        left, right = steps = np.diff(coordinates, axis=0)
        falls, rises = (before - at) / left, (after - at) / right
        to_vertex = (falls * right - rises * left) / (2 * (falls + rises))
        found = coordinates[1] + np.where(abs(to_vertex) <= right, to_vertex, 0)
        return found, np.diff(loads, axis=0) / steps

    def advance(self, levels: Array, slopes: Array) -> None:
        """Move one round, given `levels` (part, point) and `slopes` (part, point, coordinate)."""
        at_origin = levels - np.vecdot(slopes, self.points[:, :-1])
        if len(levels) > 1:
            self._share_out(at_origin[:, 0], slopes[:, 0])
        at_origin = (self._shares * at_origin).sum(0)
        slopes = (self._shares[..., None] * slopes).sum(0)
        variance = np.vecdot(slopes, slopes)
        coordinates, load_slopes = self._scan(at_origin, variance)
        loads = self.load.from_standard(coordinates)
        pull = np.where(variance > 0, (at_origin - loads) / variance, 0)
        # On a kink any slope between its two sides will do, and this one makes the point a minimum.
        gentlest, steepest = load_slopes[:, 0].min(), load_slopes[:, 0].max()
        self._load_slope = np.fmin(np.fmax(coordinates[0] / pull[0], gentlest), steepest)
        self._load_here = loads[0]
        self.gradient = np.append(slopes[0], -self._load_slope)
        self._move(np.column_stack([-pull[:, None] * slopes, coordinates]) - self.points)

    def _move(self, moves: Array) -> None:
        lengths = np.sqrt(np.vecdot(moves, moves))[:, None]
        moves = np.where(lengths < np.inf, moves * np.minimum(_LONGEST_MOVE / lengths, 1), 0)
        points = self.points + moves
        distances = np.sqrt(np.vecdot(points, points))[:, None]
        self.points = points * np.minimum(_FURTHEST / distances, 1)
        self.last_move = float(lengths[0, 0])
