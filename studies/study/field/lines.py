"""The lines of a map along the chainage. A line runs from its section's start to its end."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple, Protocol

import numpy as np

from limitstates.arrays import Array

from ...files.maps.lines import Parts, SectionLines
from ...files.maps.systems import metres_in_a_degree, metres_in_a_unit
from ...files.maps.whole_line import Extents, piece_between

_DECIMALS = 9  # of a degree, that is a tenth of a millimetre


class Stretchwise(Protocol):
    """A section of a study, or of a result."""

    @property
    def name(self) -> str: ...
    @property
    def length(self) -> float: ...
    @property
    def start(self) -> float | None: ...
    @property
    def cut_from(self) -> str | None: ...


class Traced(NamedTuple):
    """One unbroken piece of a line: its x and y by (point, axis), and each point's share."""

    points: Array
    shares: Array  # of the whole line's length, from its first point


def metres_per_unit(lines: SectionLines) -> Array:
    """Along x and y, in the middle of the map. It is 1 where the map's system is not known."""
    points = [point[:2] for parts in lines.lines.values() for part in parts for point in part]
    if not points:
        return np.ones(2)
    x, y = np.mean(points, axis=0)
    return metres_in_a_degree(y) if lines.in_degrees else metres_in_a_unit(lines.crs_name, x, y)


def traced(parts: Parts, scale: Array) -> list[Traced]:
    """The gaps between a line's pieces do not count."""
    pieces = [np.array([point[:2] for point in part], dtype=float) for part in parts]
    steps = [np.linalg.norm(np.diff(each * scale, axis=0), axis=1) for each in pieces]
    *starts, total = accumulate((each.sum() for each in steps), initial=0.0)
    return [
        Traced(points, (start + np.concatenate([[0], np.cumsum(own)])) / (total or 1.0))
        for points, own, start in zip(pieces, steps, starts, strict=True)
    ]


def _between(line: Sequence[Traced], low: float, high: float) -> Iterator[list[list[float]]]:
    for points, shares in line:
        for piece in piece_between(points, shares, low, high):
            yield np.round(piece, _DECIMALS).tolist()


def uncut_names(sections: Iterable[Stretchwise]) -> list[str]:
    """The names by which a map knows the sections."""
    return list(dict.fromkeys(each.cut_from or each.name for each in sections))


def uncut_extents(sections: Iterable[Stretchwise]) -> Extents:
    """The first and last chainage of each section as a map knows it.

    An older result has no starts, and its sections follow each other.
    """
    extents, end = dict[str, tuple[float, float]](), 0.0
    for each in sections:
        name, start = each.cut_from or each.name, end if each.start is None else each.start
        end = start + each.length
        extents[name] = extents[name][0] if name in extents else start, end
    return extents


def _by_whole(sections: Iterable[Stretchwise]) -> dict[str, list[Stretchwise]]:
    parts: dict[str, list[Stretchwise]] = {}
    for each in sections:
        if each.cut_from is not None:
            parts.setdefault(each.cut_from, []).append(each)
    return parts


def cut_lines(lines: SectionLines, sections: Iterable[Stretchwise]) -> SectionLines:
    """With a line for each part, in place of that of the section that was cut."""
    if not (wholes := {k: v for k, v in _by_whole(sections).items() if k in lines.lines}):
        return lines
    done, scale = dict(lines.lines), metres_per_unit(lines)
    for name, parts in wholes.items():
        line, borders = traced(done.pop(name), scale), np.cumsum([0, *(p.length for p in parts)])
        for part, (low, high) in zip(parts, pairwise(borders / borders[-1]), strict=True):
            if pieces := list(_between(line, low, high)):
                done[part.name] = pieces
    return lines.model_copy(update={"lines": done})


def joined_lines(lines: SectionLines, sections: Iterable[Stretchwise]) -> SectionLines:
    """The reverse of `cut_lines`."""
    done = dict(lines.lines)
    for name, parts in _by_whole(sections).items():
        if pieces := [piece for part in parts for piece in done.pop(part.name, [])]:
            done[name] = pieces
    return lines.model_copy(update={"lines": done})
