"""The lines of the sections, from a map in any of the formats that are read."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import ValidationError

from ...errors import InputError, StudyError
from ...findings import finding
from ..phrases import first_of
from ..sources import Sources
from .formats import read_layers
from .lines import LayerChoice, MapLayer, Parts, SectionLines
from .matching import Naming, choose_naming, namings_in, tells_features_apart
from .whole_line import Extents, calibrate, joined_on_map, measured, piece_between

_MOST_NAMED = 20
_FARTHEST = 1e12  # no coordinate is as large, in any unit


def _is_line(part: object) -> bool:
    try:
        points = np.array(part, dtype=float)
    except (ValueError, TypeError, OverflowError):  # ragged, or not numbers
        return False
    return points.ndim == 2 and min(points.shape) >= 2 and bool((abs(points) < _FARTHEST).all())


def _parts(geometry: Any) -> Parts | None:
    """The parts of a feature's line; none without a geometry, and None for any other geometry."""
    if geometry is None:
        return []
    if not isinstance(geometry, dict):
        return None
    kind, coordinates = geometry.get("type"), geometry.get("coordinates")
    if kind not in ("LineString", "MultiLineString") or not isinstance(coordinates, list):
        return None
    parts = [
        part for part in ([coordinates] if kind == "LineString" else coordinates) if part != []
    ]
    return parts if all(map(_is_line, parts)) else None


def _validated(path: Path, crs: Any, lines: dict[str, Parts]) -> SectionLines:
    try:
        return SectionLines(crs=crs, lines=lines)
    except ValidationError:
        raise StudyError(f"{path}: its crs or coordinates are not valid; export it again") from None


def _lines(path: Path, naming: Naming) -> SectionLines:
    lines: dict[str, Parts] = {}
    features = zip(naming.sections, naming.layer.features, strict=True)
    for number, (name, feature) in enumerate(features, 1):
        if name is None:
            continue
        if (parts := _parts(feature.geometry)) is None:
            raise StudyError(f"{path}, feature {number}: its geometry must be a line")
        if parts:
            lines.setdefault(name, []).extend(parts)
    if not lines:
        raise StudyError(f"{path}: none of the sections has a geometry; export them as lines")
    return _validated(path, naming.layer.crs, lines)


def _named(names: Sequence[object]) -> str:
    return first_of(names, _MOST_NAMED)


def _system(geography: SectionLines) -> str:
    if name := geography.crs_name:
        return name.split('"')[1] if '"' in name else name  # WKT starts with its name in quotes
    return "not stated, taken as WGS 84" if geography.in_degrees else "not stated"


def _by_name(sources: Sources, path: Path, kind: str, naming: Naming, count: int) -> SectionLines:
    geography = _lines(path, naming)
    sources.understood(
        path,
        f"{kind} with lines for {len(geography.lines)} of {count} sections, named by "
        f"{naming}. Coordinate system: {_system(geography)}.",
    )
    features = zip(naming.sections, naming.layer.features, strict=True)
    if strays := [each.properties.get(naming.key) for name, each in features if name is None]:
        sources.understood(path, f"Features of no section, left out: {_named(strays)}.")
    if joined := [name for name, count in Counter(naming.sections).items() if name and count > 1]:
        sources.understood(path, f"Sections joined from several features: {_named(joined)}.")
    return geography


def _all_parts(layer: MapLayer) -> Parts:
    """The parts of all features, or none if any feature is not a line."""
    each = [_parts(feature.geometry) for feature in layer.features]
    return [] if None in each else [part for parts in each for part in parts or []]


def _is_whole_dike(path: Path, layers: list[MapLayer], extents: Extents, *, is_said: bool) -> bool:
    """Whether the map is one line, and not those of sections. A start_chainage says so."""
    (layer, *others) = layers
    if others or not (parts := _all_parts(layer)):
        return False
    namings = namings_in(layer, list(extents), None)
    if len(layer.features) > 1:
        return not namings and (is_said or not tells_features_apart(layer))
    if not namings:
        return True
    if (name := namings[0].sections[0]) is None:
        return False
    # The line of a whole dike often has an id of 1, as a section may have. Its length decides.
    _validated(path, layer.crs, {name: parts})
    length = sum(measured([part], layer.crs)[1][-1] for part in parts)
    own, whole = np.ptp(extents[name]), np.ptp(list(extents.values()))
    return bool(abs(length - whole) < abs(length - own))


def _by_chainage(
    sources: Sources, path: Path, kind: str, layer: MapLayer, extents: Extents, start: float | None
) -> SectionLines:
    whole = _validated(path, layer.crs, {"": _all_parts(layer)})
    try:
        parts, turned = joined_on_map(whole.lines[""], layer.crs)
        points, distances = measured(parts, layer.crs)
        calibration = calibrate(length := distances[-1], extents.values(), start)
    except InputError as error:
        raise StudyError(
            f"{path}: names no sections, and cannot be cut by chainage: {error}; give one unbroken "
            "line with its start_chainage under [map], or a named line for each section"
        ) from None
    chainages = calibration.chainage(distances)
    pieces = {name: piece_between(points, chainages, *ends) for name, ends in extents.items()}
    sources.understood(
        path,
        f"{kind} with one line of {length:,.0f} m, cut by chainage: from {chainages[0]:,.0f} at "
        f"({points[0, 0]:.8g}, {points[0, 1]:.8g}) to {chainages[-1]:,.0f}. Coordinate system: "
        f"{_system(whole)}.",
    )
    label = sources.label(path)
    if turned:
        sources.warn(finding("map-parts-turned", label, turned=turned, length=length))
    if calibration.is_assumed:
        first, last = np.min(list(extents.values())), np.max(list(extents.values()))
        sources.warn(finding("map-start-assumed", label, length=length, first=first, last=last))
    return _validated(path, layer.crs, {name: parts for name, parts in pieces.items() if parts})


def read_section_lines(
    sources: Sources,
    path: Path,
    names: Sequence[str],
    name_property: str | None = None,
    *,
    layer: str | None = None,
    extents: Extents | None = None,
    start_chainage: float | None = None,
) -> SectionLines:
    """The line of each section that the map has.

    Without `name_property` or `layer`, the one that holds most section names is taken. With the
    sections' `extents`, one line of the whole dike is cut; it starts at `start_chainage`.
    """
    kind, layers = read_layers(sources, path, LayerChoice(layer))
    is_said = start_chainage is not None
    if extents and not name_property and _is_whole_dike(path, layers, extents, is_said=is_said):
        geography = _by_chainage(sources, path, kind, layers[0], extents, start_chainage)
    elif is_said:
        raise StudyError(
            f"{path}: start_chainage is for one line of the whole dike, without a name_property; "
            "give such a line, or remove that key from [map]"
        )
    else:
        naming = choose_naming(sources, path, layers, names, name_property)
        geography = _by_name(sources, path, kind, naming, len(names))
    label = sources.label(path)
    if missing := [name for name in names if name not in geography.lines]:
        case, texts = "several" if len(missing) > 1 else "", {"sections": _named(missing)}
        sources.warn(finding("map-without-line", label, case=case, texts=texts))
    if kind != "GeoJSON" and geography.crs is None:
        sources.warn(finding("map-without-system", label))
    return geography
