"""The chainage of each measurement, and which of them lie on the dike."""

from bisect import bisect_right
from collections.abc import Iterable, Mapping, Sequence
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ...files.maps.lines import SectionLines
from ...files.phrases import listed
from ...files.sources import Sources
from ...files.tables.read import Row, Table
from ...findings import finding
from ...problems import Problems
from ..model import Section
from .locate import FARTHEST, chainages_of, starts_of
from .places import SLACK
from .table import Measurement, Spot


class Source(NamedTuple):
    """The table of measurements, and where to tell what is wrong with its rows."""

    table: Table
    label: str  # as results name the file
    sources: Sources
    problems: Problems

    def warn(
        self, kind: str, rows: Iterable[Row], variables: Sequence[str] = (), **numbers: float
    ) -> None:
        """Nothing, if there are no rows."""
        if named := dict.fromkeys(map(self.table.row_name, sorted(rows, key=attrgetter("line")))):
            subject, texts = (
                ", ".join([self.label, *variables]),
                {"file": self.label, "rows": listed(named)},
            )
            self.sources.warn(
                finding(
                    kind, subject, case="", detail="", variables=variables, texts=texts, **numbers
                )
            )


def _by_coordinates(
    spots: Sequence[Spot], lines: SectionLines | None, sections: Sequence[Section], source: Source
) -> Mapping[int, float]:
    """The chainages by line of the file."""
    if not spots:
        return {}
    if lines is None:
        raise InputError(
            f"{source.table.row_name(spots[0].row)} gives x and y, which need the study's map; add "
            "map.file, or give the chainage"
        )
    chainages, gaps = chainages_of(np.array([each.point for each in spots]), lines, sections)
    if (placed := np.isfinite(chainages)).any():
        rows = (each.row for each, is_placed in zip(spots, placed, strict=True) if is_placed)
        source.warn("readings-projected", rows, farthest=gaps[placed].max())
        starts = listed(
            f"{section.name} ({x:.10g}, {y:.10g})" for section, (x, y) in starts_of(lines, sections)
        )
        texts = {"file": source.label, "starts": starts}
        source.sources.warn(finding("readings-direction", source.label, texts=texts))
    return {each.row.line: at for each, at in zip(spots, chainages.tolist(), strict=True)}


def on_the_dike(
    measurements: Sequence[Measurement],
    sections: Sequence[Section],
    lines: SectionLines | None,
    source: Source,
) -> list[Measurement]:
    """Those that lie in a section, each with its chainage and that section."""
    spots = {each.spot.row.line: each.spot for each in measurements}
    found = _by_coordinates([s for s in spots.values() if s.point], lines, sections, source)
    ordered = sorted(sections, key=lambda each: each.start)
    starts, placed = [each.start - SLACK for each in ordered], {}
    for line, spot in spots.items():
        at = found[line] if spot.chainage is None else spot.chainage
        before = bisect_right(starts, at)
        around = [each for each in ordered[max(before - 2, 0) : before] if at <= each.end + SLACK]
        if not around:
            continue
        # On a border, the section that starts there comes first.
        around.sort(
            key=lambda each: (round(max(each.start - at, at - each.end, 0), 6), -each.start)
        )
        named = [each for each in around if spot.section and each.goes_by(spot.section)]
        placed[line] = spot._replace(chainage=at, within=tuple(named or around))
        if spot.section and not named:
            source.problems.add(
                source.table.place(spot.row),
                f"chainage {at:.10g} lies in section {around[0].name}, not in {spot.section}; "
                "count the chainage along the whole stretch, or correct the section",
            )
    first, last = ordered[0].start, ordered[-1].end
    if not placed:
        rows = listed(source.table.row_name(each.row) for each in spots.values())
        raise InputError(
            f"none of its measurements ({rows}) lies on the dike, which runs from "
            f"chainage {first:.10g} to {last:.10g}; check their unit, or that x and y are in the "
            "coordinates of the map"
        )
    off = [spot for line, spot in spots.items() if line not in placed]
    source.warn("readings-off-dike", (s.row for s in off if not s.point), first=first, last=last)
    source.warn("readings-off-map", (s.row for s in off if s.point), farthest=FARTHEST)
    both = (s.row for s in spots.values() if not s.point and s.row.cells.keys() & {"x", "y"})
    source.warn("readings-by-chainage", both)
    kept = (each for each in measurements if each.spot.row.line in placed)
    return [each._replace(spot=placed[each.spot.row.line]) for each in kept]
