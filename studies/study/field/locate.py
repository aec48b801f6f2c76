"""The chainage of a point on the map: that of the nearest point of the sections' lines."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from limitstates.arrays import Array

from ...errors import InputError
from ...files.maps.lines import SectionLines
from ..model import Section
from .lines import Traced, metres_per_unit, traced
from .places import SLACK

FARTHEST = 200.0  # m beside the line; the soil's shortest correlation lengths are about this
_PAST_THE_END = 25.0  # m, as a line's end is seldom drawn more exactly
_APART = 0.1  # of the shorter section: ends that are nearer than this do meet
_PAIRS = 1_000_000  # of a point and a segment, at a time


class _Line(NamedTuple):
    section: Section
    pieces: list[Traced]
    scale: Array  # metres in a unit of x and of y, which make the line as long as the section

    def end(self, index: int) -> Array:
        """Its first point for 0, and its last for -1."""
        return self.pieces[index].points[index]

    def beyond(self, index: int, points: Array) -> Array:
        """How far these lie past that end, in the line's own direction there."""
        inwards = self.pieces[index].points[:: -1 if index else 1]
        steps = (self.end(index) - inwards) * self.scale
        step = steps[np.any(steps, axis=1).argmax()]
        return ((points - self.end(index)) * self.scale) @ step / (np.linalg.norm(step) or 1.0)


def _lines(lines: SectionLines, sections: Sequence[Section]) -> Iterator[_Line]:
    scale = metres_per_unit(lines)
    for section in sorted(sections, key=lambda each: each.start):
        pieces = traced(lines.lines.get(section.name, []), scale)
        steps = (np.linalg.norm(np.diff(each.points * scale, axis=0), axis=1) for each in pieces)
        if drawn := sum(each.sum() for each in steps):
            yield _Line(section, pieces, scale * section.length / drawn)


def _adjoin(first: _Line, second: _Line) -> bool:
    return abs(second.section.start - first.section.end) <= SLACK


def starts_of(lines: SectionLines, sections: Sequence[Section]) -> list[tuple[Section, Array]]:
    """The first section of each unbroken length of dike, and the x and y at which it starts."""
    drawn = list(_lines(lines, sections))
    firsts = drawn[:1] + [line for before, line in pairwise(drawn) if not _adjoin(before, line)]
    return [(line.section, line.end(0)) for line in firsts]


def _check_direction(first: _Line, second: _Line) -> None:
    """An end is no farther from the next start than the chainage between them."""
    gaps = [
        float(np.linalg.norm((first.end(one) - second.end(other)) * first.scale))
        for one, other in ((-1, 0), (-1, -1), (0, 0), (0, -1))
    ]
    slack = _APART * min(first.section.length, second.section.length)
    between = second.section.start - first.section.end
    if not _adjoin(first, second) and min(gaps) > between + slack:
        return  # no direction fits, as for two dikes in one study
    if gaps[0] > max(min(gaps), between) + slack:
        raise InputError(
            f"on the map, section {second.section.name} starts too far from the end of "
            f"{first.section.name}, so x and y would get a wrong chainage; draw each line in the "
            "direction of the chainage, or give the measurements their chainage"
        )


def _nearest(piece: Traced, scale: Array, points: Array) -> tuple[Array, Array]:
    """For each point: its distance from this piece, and the share of the line where that is."""
    steps = np.diff(piece.points, axis=0) * scale
    offsets = (points[:, None] - piece.points[:-1]) * scale  # (point, segment, axis)
    squares = np.sum(steps**2, axis=1)
    along = np.clip(np.sum(offsets * steps, axis=2) / np.where(squares, squares, 1), 0, 1)
    gaps = np.linalg.norm(offsets - along[..., None] * steps, axis=2)
    best = np.arange(len(points)), gaps.argmin(axis=1)
    return gaps[best], piece.shares[best[1]] + along[best] * np.diff(piece.shares)[best[1]]


def chainages_of(
    points: Array, lines: SectionLines, sections: Sequence[Section]
) -> tuple[Array, Array]:
    """For x and y by (point, axis): the chainage, NaN off the dike, and the distance in m."""
    drawn = list(_lines(lines, sections))
    free_ends = {(line.section.name, index) for line in drawn for index in (0, -1)}
    for first, second in pairwise(drawn):
        _check_direction(first, second)
        if _adjoin(first, second):
            free_ends -= {(first.section.name, -1), (second.section.name, 0)}
    chainages, gaps = np.full(len(points), np.nan), np.full(len(points), FARTHEST)
    for line, piece in ((each, piece) for each in drawn for piece in each.pieces):
        margin = FARTHEST / line.scale
        inside = (points > piece.points.min(0) - margin) & (points < piece.points.max(0) + margin)
        near = np.flatnonzero(inside.all(axis=1))
        for rows in np.array_split(near, 1 + len(near) * len(piece.points) // _PAIRS):
            gap, share = _nearest(piece, line.scale, points[rows])
            at = line.section.start + share * line.section.length
            for index in (each for each in (0, -1) if (line.section.name, each) in free_ends):
                past = line.beyond(index, points[rows]) > _PAST_THE_END
                at[past & np.isclose(share, -index)] = np.nan
            nearer = gap < gaps[rows]
            chainages[rows[nearer]], gaps[rows[nearer]] = at[nearer], gap[nearer]
    return chainages, gaps
