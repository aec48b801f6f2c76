"""One line of the whole dike: the chainage along it, and the piece that each section gets."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from limitstates.arrays import Array

from ...errors import InputError
from .lines import Parts, SectionLines
from .systems import metres_in_a_degree, metres_in_a_unit

Extents = Mapping[str, tuple[float, float]]  # each section's first and last chainage, by its name

GAP = 1.0  # m; ends that are nearer than this meet
_SAME_LENGTH = 0.01  # the share by which a drawn line may differ from the dike's stated length


class Calibration(NamedTuple):
    """The chainage at a distance along a line is `start` + `scale` × that distance."""

    start: float
    scale: float = 1.0
    is_assumed: bool = False  # whether the sections might as well lie elsewhere on the line

    def chainage(self, distances: Array) -> Array:
        return self.start + self.scale * distances

    def distance(self, chainages: Array) -> Array:
        return (chainages - self.start) / self.scale


def calibrate(
    length: float, extents: Iterable[tuple[float, float]], start: float | None
) -> Calibration:
    """How the sections' chainages lie on a line of this length. `start` is the user's, if any.

    Sections that are together as long as the line span it. Otherwise it starts at chainage 0.
    """
    borders = np.array(list(extents))
    first, last, slack = borders.min(), borders.max(), max(GAP, _SAME_LENGTH * length)
    spans_line = abs(last - first - length) <= slack
    origin = start or 0.0
    if origin - GAP <= first and last <= origin + length + GAP:
        return Calibration(origin, is_assumed=start is None and not spans_line)
    if spans_line and (start is None or abs(first - start) <= GAP):
        is_exact = abs(last - first - length) <= GAP
        return Calibration(float(first), 1.0 if is_exact else float(last - first) / length)
    raise InputError(
        f"the sections run from chainage {first:.0f} to {last:.0f}, and the line of {length:.0f} m "
        f"from {origin:.0f} to {origin + length:.0f}"
    )


def piece_between(points: Array, chainages: Array, first: float, last: float) -> Parts:
    """The piece of a line between two chainages. `points` are by (point, axis)."""
    first, last = max(first, chainages[0]), min(last, chainages[-1])
    if first >= last:
        return []
    kept = [first, *chainages[(first < chainages) & (chainages < last)], last]
    return [np.column_stack([np.interp(kept, chainages, axis) for axis in points.T]).tolist()]


def joined(parts: Sequence[Array], scale: Array | float = 1.0) -> tuple[list[Array], float]:
    """The parts, each by (point, axis), in order along one line, and the metres that were turned.

    The line runs the way that most of its length is drawn. `scale` is metres in a coordinate.
    """
    chain, left, turned = [parts[0]], list(parts[1:]), 0.0

    def length_of(part: Array) -> float:
        return float(np.linalg.norm(np.diff(part, axis=0) * scale, axis=1).sum())

    while left:
        ends = np.array([chain[-1][-1], chain[0][0]])
        tips = np.array([part[[0, -1]] for part in left])
        gaps = np.linalg.norm((tips - ends[:, None, None]) * scale, axis=-1)  # by (end, part, tip)
        if gaps.min() > GAP:
            raise InputError(f"it is not one line, as a part lies {gaps.min():.0f} m from its ends")
        at_start, index, tip = np.unravel_index(gaps.argmin(), gaps.shape)
        part = left.pop(index)
        if tip != at_start:
            part, turned = part[::-1], turned + length_of(part)
        chain.insert(0 if at_start else len(chain), part)
    if (kept := sum(map(length_of, chain)) - turned) < turned - GAP:
        return [part[::-1] for part in reversed(chain)], kept
    return chain, turned


def _scale(points: Array, whole: SectionLines) -> Array:
    """The metres in a coordinate, for each step between these points or for all."""
    if whole.in_degrees:
        return metres_in_a_degree(points[1:, 1] / 2 + points[:-1, 1] / 2)
    return metres_in_a_unit(whole.crs_name, *points[len(points) // 2])


def joined_on_map(parts: Parts, crs: object) -> tuple[Parts, float]:
    """`joined` for parts in the coordinates of a map."""
    flat = [np.array(part, dtype=float)[:, :2] for part in parts]
    scale = _scale(flat[0][[0, -1]], SectionLines(crs=crs, lines={"": parts}))
    chain, turned = joined(flat, scale)
    return [part.tolist() for part in chain], turned


def measured(parts: Parts, crs: object) -> tuple[Array, Array]:
    """A line's points by (point, axis), and the distance to each from the first, in metres."""
    whole = SectionLines(crs=crs, lines={"": parts})
    points = np.array([point[:2] for part in parts for point in part], dtype=float)
    steps = np.linalg.norm(np.diff(points, axis=0) * _scale(points, whole), axis=1)
    for number, joint in enumerate(np.cumsum([len(part) for part in parts[:-1]]), 1):
        if (gap := steps[joint - 1]) > GAP:
            raise InputError(
                f"part {number + 1} of its line starts {gap:.0f} m from the end of part {number}"
            )
    return points, np.concatenate([[0], np.cumsum(steps)])
