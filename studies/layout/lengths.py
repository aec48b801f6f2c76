"""The lengths of each exit point's cross-section, from its distances to the lines."""

from typing import NamedTuple

import numpy as np

from limitstates.arrays import Array
from limitstates.variables import VARIABLES

from ..errors import StudyError
from ..files.maps.whole_line import GAP
from ..files.sources import Sources
from ..findings import finding
from .doubts import Doubt
from .geometry.lines import Boundary, Dike

_MOSTLY = 0.8  # of the dike; a line that is less on one side than this leaves the side in doubt


class Boundaries(NamedTuple):
    entry: Boundary
    outer_toe: Boundary | None
    inner_toe: Boundary | None

    def given(self) -> dict[str, Boundary]:
        return {name: line for name, line in self._asdict().items() if line}


class Lengths(NamedTuple):
    """Each array has a number for each exit point."""

    distances: dict[str, Array]  # to each of the boundaries, by its name
    variables: dict[str, Array]
    doubts: list[Doubt]


def river_side(dike: Dike, lines: Boundaries, sources: Sources) -> int:
    """1 if the river is on the dike's left, and -1 if on its right: the side of the entry line."""
    shares = {name: dike.share_on_the_left(line) for name, line in lines.given().items()}
    if (left := shares["entry"]) is None:
        raise StudyError(
            f"{lines.entry.label}: lies on the dike's own line; give the line where the river "
            "enters the sand, or else the outer toe"
        )
    if max(left, 1 - left) < _MOSTLY:
        sources.warn(finding("layout-both-sides", lines.entry.label, share=min(left, 1 - left)))
    for name, is_outer in (("outer_toe", True), ("inner_toe", False)):
        if (share := shares.get(name)) is not None and ((share > 0.5) == (left > 0.5)) != is_outer:
            label, side = lines.given()[name].label, "land" if is_outer else "river"
            raise StudyError(
                f"{label}: lies on the {side}'s side of the dike, so it is not the "
                f"{name.replace('_', ' ')}; check the entry line, or swap the two toes"
            )
    return 1 if left > 0.5 else -1


def lengths_at(points: Array, dike: Dike, lines: Boundaries, side: int) -> Lengths:
    """The study's variables, as `sandboil import` derives them from the same distances.

    With an outer toe the seepage length ends there, and the foreland adds to it by its cover.
    Behind the dike, a length is never more than the lines allow.
    """
    distances = {name: line.distance(points) for name, line in lines.given().items()}
    _, left, past = dike.locate(points)
    behind = -side * left
    doubts = [
        Doubt("layout-river-side", lines.entry.label, "on the river's side", behind < 0),
        Doubt("layout-past-dike", "--dike", "past the dike's end", past > GAP),
    ]
    for name, line in lines.given().items():
        to_river = side * dike.locate(line.nearest(points))[1]
        is_astray = to_river > GAP if name == "inner_toe" else to_river < -GAP
        remark = f"{line.label} on the wrong side"
        doubts.append(Doubt("layout-wrong-side", line.label, remark, is_astray & (behind >= 0)))
        remark = f"past the end of {line.label}"
        doubts.append(Doubt("layout-past-line", line.label, remark, line.ends_before(points)))
    variables = {"seepage_length": distances["entry"]}
    if lines.outer_toe:
        foreland = distances["entry"] - distances["outer_toe"]
        crossed = (foreland < 0) & (behind >= 0)
        variables["seepage_length"] = distances["outer_toe"] + np.where(crossed, foreland, 0)
        variables["foreland_length"] = np.where(crossed, 0, np.abs(foreland))
        remark, clearly = "entry nearer than the outer toe", crossed & (foreland < -GAP)
        doubts.append(Doubt("layout-entry-in-base", lines.entry.label, remark, clearly))
    if lines.inner_toe:
        toe_behind = -side * dike.locate(lines.inner_toe.nearest(points))[1]
        in_base = (behind >= 0) & (behind < toe_behind)
        variables["exit_distance"] = np.where(in_base, 0, distances["inner_toe"])
        remark, clearly = "within the dike's base", in_base & (distances["inner_toe"] > GAP)
        doubts.append(Doubt("layout-in-base", lines.inner_toe.label, remark, clearly))
    if lines.outer_toe and lines.inner_toe:
        base = np.abs(variables["seepage_length"] - variables["exit_distance"])
        variables["dike_base_length"] = np.maximum(base, VARIABLES["dike_base_length"].usual[0])
    return Lengths(distances, variables, doubts)
