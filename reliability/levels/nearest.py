"""The nearest failing point, where the levels are linear in the inputs and the load is exact.

A tabulated load has kinks, at which FORM's tangents jump to and fro. Its axis is scanned instead.
"""

import numpy as np

from distributions import Distribution
from distributions.parameters import Array

from ..approximation.corners import corner_shares

_STEP = 0.04
_LOADS = np.concatenate([np.arange(-8, 8, _STEP), np.arange(8, 37.1, 10 * _STEP)])
_LONGEST_MOVE, _FURTHEST = 8.0, 37.0
_AROUND = np.array([[-1], [0], [1]])


class Descent:
    """`points` has a row for the system and, if it has several parts, one for each of them.

    The load's axis is last. `gradient` is that of the system's margin; `distance` its last move.
    """

    def __init__(self, parts: int, dimension: int, load: Distribution) -> None:
        self.load, self._levels = load, load.from_standard(_LOADS)
        self.points = np.zeros((parts + 1 if parts > 1 else 1, dimension + 1))
        self.gradient, self.distance = np.zeros(dimension + 1), np.inf
        self._shares = np.eye(parts, len(self.points), len(self.points) - parts)
        below, self._level, above = self._levels[_LOADS.searchsorted(-_STEP / 2) + _AROUND[:, 0]]
        self._steepness = (above - below) / (2 * _STEP)

    def _share_out(self, at_origin: Array, slopes: Array) -> None:
        """In a corner, several parts decide the system's point together."""
        margins = at_origin - (self._level - self._steepness * self.points[0, -1])
        coupling = slopes @ slopes.T + self._steepness**2
        shares = corner_shares(margins, coupling)
        self._shares[:, 0] = shares / shares.sum()

    def _scan(self, at_origin: Array, variance: Array) -> tuple[Array, Array]:
        """The load's coordinate of each point, and the load's slope on either side of it."""
        squares = (at_origin[:, None] - self._levels) ** 2 + variance[:, None] * _LOADS**2
        index = np.fmin(squares, np.inf).argmin(1).clip(1, len(_LOADS) - 2) + _AROUND
        loads, (before, at, after) = _LOADS[index], squares[np.arange(len(squares)), index]
        left, right = loads[1:] - loads[:-1]
        falls, rises = (before - at) / left, (after - at) / right
        shift = (falls * right - rises * left) / (2 * (falls + rises))
        levels = self._levels[index]
        slopes = (levels[1:] - levels[:-1]) / (loads[1:] - loads[:-1])
        return loads[1] + np.where(abs(shift) <= right, shift, 0), slopes

    def advance(self, levels: Array, slopes: Array) -> None:
        """From those at its points: the parts on the first axis, the points on the second."""
        at_origin = levels - np.vecdot(slopes, self.points[:, :-1])
        if len(levels) > 1:
            self._share_out(at_origin[:, 0], slopes[:, 0])
        at_origin, slopes = (
            (self._shares * at_origin).sum(0),
            (self._shares[..., None] * slopes).sum(0),
        )
        variance = np.vecdot(slopes, slopes)
        loads, sides = self._scan(at_origin, variance)
        reached = self.load.from_standard(loads)
        pull = np.where(variance > 0, (at_origin - reached) / variance, 0)
        # On a kink any slope between its two sides will do, and this one makes the point a minimum.
        steepness = np.fmin(np.fmax(loads[0] / pull[0], sides[:, 0].min()), sides[:, 0].max())
        self._level, self._steepness = reached[0], steepness
        self.gradient = np.append(slopes[0], -steepness)
        self._move(np.column_stack([-pull[:, None] * slopes, loads]) - self.points)

    def _move(self, moves: Array) -> None:
        lengths = np.sqrt(np.vecdot(moves, moves))[:, None]
        moves = np.where(lengths < np.inf, moves * np.minimum(_LONGEST_MOVE / lengths, 1), 0)
        points = self.points + moves
        reach = np.sqrt(np.vecdot(points, points))[:, None]
        self.points, self.distance = points * np.minimum(_FURTHEST / reach, 1), float(lengths[0, 0])
