"""The exit points: those that a layer gives, and those that are placed along its lines."""

import math
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import shapely

from limitstates.arrays import Array

from ..errors import StudyError
from ..files import limits
from ..files.sources import Sources
from .doubts import about_points
from .geometry.layers import Layer, Shapes
from .geometry.lines import Boundary, Dike
from .properties import tell_of_unused
from .request import Request

_STEP = 1.0  # m between the spots of a line that are compared
_CLEARLY_NEARER = 1.0  # m; for less than this, a point stays in the middle of its piece
_NAMING = (r"(exit|uittrede)_?(point|punt)?(_?(id|name|naam))?", r"name|naam", r"code|id")
_PLAIN_NAME = re.compile(r"[^\W_][\w .+/-]{0,60}")  # safe in a table and a spreadsheet


class Exits(NamedTuple):
    names: list[str]
    points: Array  # by (point, axis)

    def only(self, kept: Array) -> "Exits":
        return Exits([self.names[index] for index in np.flatnonzero(kept)], self.points[kept])


def _as_name(value: Any) -> str:
    return str(int(value) if isinstance(value, float) and value.is_integer() else value).strip()


def _own_names(properties: Sequence[dict[str, Any]]) -> tuple[str | None, list[str]]:
    """The property that names each point differently, with the names; or else their numbers."""
    keys = properties[0] if properties else ()
    for key in (key for each in _NAMING for key in keys if re.fullmatch(each, key, re.I)):
        names = [_as_name(each[key]) for each in properties if each.get(key) is not None]
        if len({name.casefold() for name in names if _PLAIN_NAME.fullmatch(name)}) == len(
            properties
        ):
            return key, names
    return None, [str(number) for number in range(1, len(properties) + 1)]


def _along(line: Any, entry: Boundary, spacing: float) -> Array:
    """One point in each equal piece of a line: its middle, or a spot clearly nearer the entry.

    The middles alone would miss the end of a ditch that runs towards the dike.
    """
    pieces = max(math.ceil(line.length / spacing - 1e-6), 1)
    half = math.ceil(line.length / pieces / 2 / _STEP)
    shares = (np.arange(pieces)[:, None] + np.linspace(0, 1, 2 * half + 1)) / pieces
    spots = shapely.line_interpolate_point(line, shares.ravel(), normalized=True)
    spots = shapely.get_coordinates(spots)
    distances = entry.distance(spots).reshape(shares.shape)
    distances[:, half] -= _CLEARLY_NEARER
    return spots.reshape(pieces, -1, 2)[np.arange(pieces), distances.argmin(axis=1)]


def _placed(lines: Shapes, dike: Dike, entry: Boundary, request: Request) -> Array:
    """Points along the parts of these lines that are beside the dike, in the order of chainage."""
    beside = shapely.buffer(dike.line, request.reach, cap_style="flat")
    merged = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(lines)))
    parts = shapely.get_parts(shapely.intersection(merged, beside))
    parts = parts[shapely.length(parts) > 0]
    if (count := shapely.length(parts).sum() / request.spacing) > limits.SCENARIOS:
        raise StudyError(
            f"--exits: its lines would get {count:,.0f} points, over the limit of "
            f"{limits.SCENARIOS:,}; raise --spacing or lower --reach"
        )
    placed = [_along(part, entry, request.spacing) for part in parts]
    # Two pieces may both choose the spot where they meet.
    points = np.unique(np.vstack([np.empty((0, 2)), *placed]).round(6), axis=0)
    return points[np.argsort(dike.locate(points)[0], kind="stable")]


def _of_layer(
    layer: Layer, shapes: Shapes, dike: Dike, entry: Boundary, request: Request, sources: Sources
) -> Exits:
    is_point = layer.is_point
    key, names = _own_names([layer.properties[index] for index in np.flatnonzero(is_point)])
    tell_of_unused(layer, sources, used=key)
    given = Exits(names, shapely.get_coordinates(shapes[is_point]))
    is_far = shapely.distance(shapes[is_point], dike.line) > request.reach
    if is_far.any():
        far = given.only(is_far).names
        sources.warn(about_points("layout-out-of-reach", layer.label, far, reach=request.reach))
    given, placed = given.only(~is_far), np.empty((0, 2))
    if not is_point.all():
        placed = _placed(shapes[~is_point], dike, entry, request)
        sources.understood(
            Path(layer.label),
            f"{len(placed)} exit points are placed on its lines, one in each {request.spacing:g} m "
            f"that lies beside the dike and within {request.reach:g} m of it.",
        )
    if not given.names and not len(placed):
        raise StudyError(
            f"{layer.label}: has nothing within {request.reach:g} m of the dike; check its "
            "coordinate system, or raise --reach"
        )
    numbers = [f"{'line: ' if names else ''}{number}" for number in range(1, len(placed) + 1)]
    return Exits([*given.names, *numbers], np.vstack([given.points, placed]))


def _prefixes(layers: Sequence[Layer]) -> list[str]:
    """What tells the points of several layers apart: the layer's name, or else its number."""
    if len(layers) == 1:
        return [""]
    names = [each.label.partition(":")[2] or Path(each.label).stem for each in layers]
    if len({name.casefold() for name in names if _PLAIN_NAME.fullmatch(name)}) < len(names):
        names = [f"layer {number}" for number in range(1, len(names) + 1)]
    return [f"{name} " for name in names]


def exit_points(
    layers: Sequence[tuple[Layer, Shapes]],
    dike: Dike,
    entry: Boundary,
    request: Request,
    sources: Sources,
) -> Exits:
    """The exit points of all layers, each of which comes with its shapes on the plane."""
    found = [_of_layer(layer, shapes, dike, entry, request, sources) for layer, shapes in layers]
    prefixes = _prefixes([layer for layer, _ in layers])
    names = [
        first + name for first, each in zip(prefixes, found, strict=True) for name in each.names
    ]
    return Exits(names, np.vstack([each.points for each in found]))
