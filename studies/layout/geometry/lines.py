"""Lines on the plane: the dike with its chainage, and the lines that distances are measured to."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from limitstates.arrays import Array

from ...errors import InputError, StudyError
from ...files.maps.whole_line import GAP, joined
from .layers import Shapes

_TANGENT = 0.5  # m to either side, over which a line's direction is taken
_ON_THE_LINE = 0.1  # m; what is nearer lies on neither side
_PROBES = 200  # spots along the dike, at which the side of another line is looked up
# Past a line's end by this share of the distance to it, that distance is 2% longer than if the
# line went on.
_PAST_THE_END = 0.2


@dataclass(frozen=True)
class Dike:
    """The dike's line. Distances along it count from its first point."""

    line: Any
    turned: float  # m of it that were drawn against the rest

    @classmethod
    def through(cls, shapes: Shapes, label: str, *, reverse: bool) -> "Dike":
        try:
            parts, turned = joined([shapely.get_coordinates(each) for each in shapes])
        except InputError as error:
            raise StudyError(
                f"{label}: {error}; join the parts in a GIS, or lay out each as a study of its own"
            ) from None
        line = shapely.LineString(np.vstack(parts)[:: -1 if reverse else 1])
        return cls(shapely.remove_repeated_points(line), turned)  # which have no direction

    @property
    def length(self) -> float:
        return float(self.line.length)

    def at(self, distances: Array) -> Array:
        """The points at these distances, by (point, axis)."""
        along = np.clip(distances, 0, self.length)
        return shapely.get_coordinates(shapely.line_interpolate_point(self.line, along))

    def locate(self, points: Array) -> tuple[Array, Array, Array]:
        """How far each point lies along the dike, to the left of it, and past one of its ends."""
        along = shapely.line_locate_point(self.line, shapely.points(points))
        direction = self.at(along + _TANGENT) - self.at(along - _TANGENT)
        direction /= np.maximum(np.linalg.norm(direction, axis=1, keepdims=True), 1e-12)
        offset = points - self.at(along)
        side = np.sign(direction[:, 0] * offset[:, 1] - direction[:, 1] * offset[:, 0])
        at_an_end = np.minimum(along, self.length - along) < _ON_THE_LINE
        past = np.where(at_an_end, np.abs((direction * offset).sum(axis=1)), 0.0)
        return along, side * np.linalg.norm(offset, axis=1), past

    def share_on_the_left(self, other: "Boundary") -> float | None:
        """The share of the dike that has this line on its left. None if the two coincide."""
        probes = self.at((np.arange(_PROBES) + 0.5) / _PROBES * self.length)
        left = self.locate(other.nearest(probes))[1]
        apart = left[np.abs(left) > _ON_THE_LINE]
        return float((apart > 0).mean()) if len(apart) else None


class Boundary:
    """A line beside the dike, in any number of parts: the entry line or a toe."""

    def __init__(self, shapes: Shapes, label: str) -> None:
        self.label = label
        merged = shapely.line_merge(shapely.multilinestrings(shapes))
        self.parts = [shapely.get_coordinates(part) for part in shapely.get_parts(merged)]
        if not self.parts:
            raise StudyError(f"{label}: its lines have no length; export it again")
        steps = [np.stack([part[:-1], part[1:]], axis=1) for part in self.parts]
        self._segments = shapely.linestrings(np.concatenate(steps))
        self._tree = shapely.STRtree(self._segments)

    def nearest(self, points: Array) -> Array:
        """The nearest spot on the line to each point, by (point, axis)."""
        shapes = shapely.points(points)
        links = shapely.shortest_line(self._segments[self._tree.nearest(shapes)], shapes)
        return shapely.get_coordinates(links)[::2]

    def distance(self, points: Array) -> Array:
        return np.linalg.norm(points - self.nearest(points), axis=1)

    def ends_before(self, points: Array) -> Array:
        """Whether each point lies past an end of the line, so that its distance is too long."""
        nearest, found = self.nearest(points), np.zeros(len(points), dtype=bool)
        offset = points - nearest
        for part in (part for part in self.parts if (part[0] != part[-1]).any()):
            for tip, before in (part[[0, 1]], part[[-1, -2]]):
                past = offset @ (tip - before) / np.linalg.norm(tip - before)
                is_far = past > np.maximum(_PAST_THE_END * np.linalg.norm(offset, axis=1), GAP)
                found |= is_far & (np.linalg.norm(nearest - tip, axis=1) < _ON_THE_LINE)
        return found
