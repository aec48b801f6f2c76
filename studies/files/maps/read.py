"""The lines of the sections, from a map in any of the formats that are read."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import ValidationError

from ...errors import InputError, StudyError
from ..phrases import first_of
from ..sources import Sources
from .geojson import read_geojson
from .gis import MAP_BYTES, read_geopackage, read_shapefile
from .lines import MapLayer, Parts, SectionLines
from .matching import Naming, choose_naming

# By how a file starts. What is neither of the first two must be GeoJSON.
_FORMATS = {
    b"SQLite format 3\0": ("GeoPackage", read_geopackage),
    b"\0\0\x27\x0a": ("Shapefile", read_shapefile),
    b"": ("GeoJSON", read_geojson),
}
_NOT_READ = ".zip .kml .kmz .gml .dxf .dwg .fgb .tab .dbf .shx .prj .qgz .gpkg .shp"
_MOST_NAMED = 20


def _layers(sources: Sources, path: Path, wanted: str | None) -> tuple[str, list[MapLayer]]:
    data = sources.read(path, MAP_BYTES)
    kind, read = next(entry for start, entry in _FORMATS.items() if data.startswith(start))
    if read is read_geojson and path.suffix.lower() in _NOT_READ.split():
        raise StudyError(
            f"{path}: is not GeoJSON, a GeoPackage or the .shp of a shapefile; unpack or export "
            "it as one of those"
        )
    layers = read(sources, path)
    if not wanted:
        return kind, layers
    if chosen := [each for each in layers if each.name.casefold() == wanted.casefold()]:
        return kind, chosen
    present = ", ".join(each.name for each in layers)
    advice = f"choose from {present}" if present else "leave out layer, which is for a GeoPackage"
    raise StudyError(f"{path}: has no layer of lines named {wanted!r}; {advice}")


def _parts(geometry: dict[str, Any] | None) -> Parts:
    if geometry is None:
        return []
    coordinates = geometry["coordinates"]
    parts = {"LineString": [coordinates], "MultiLineString": coordinates}[geometry["type"]]
    parts = [part for part in parts if part != []]
    for part in parts:
        points = np.array(part, dtype=float)
        if points.ndim != 2 or min(points.shape) < 2 or not (abs(points) < 1e12).all():
            raise InputError("not a line")
    return parts


def _lines(path: Path, naming: Naming) -> SectionLines:
    lines: dict[str, Parts] = {}
    features = zip(naming.sections, naming.layer.features, strict=True)
    for number, (name, feature) in enumerate(features, 1):
        try:
            if name is not None and (parts := _parts(feature.geometry)):
                lines.setdefault(name, []).extend(parts)
        except (ValueError, KeyError, TypeError, OverflowError):
            raise StudyError(f"{path}, feature {number}: its geometry must be a line") from None
    if not lines:
        raise StudyError(f"{path}: none of the sections has a geometry; export them as lines")
    try:
        return SectionLines(crs=naming.layer.crs, lines=lines)
    except ValidationError:
        raise StudyError(f"{path}: its crs or coordinates are not valid; export it again") from None


def _listed(names: Sequence[object]) -> str:
    return first_of(names, _MOST_NAMED)


def _system(geography: SectionLines) -> str:
    if name := geography.crs_name:
        return name.split('"')[1] if '"' in name else name  # WKT starts with its name in quotes
    return "not stated, taken as WGS 84" if geography.in_degrees else "not stated"


def read_section_lines(
    sources: Sources,
    path: Path,
    names: Sequence[str],
    name_property: str | None = None,
    *,
    layer: str | None = None,
) -> SectionLines:
    """Without `name_property` or `layer`, the one that holds most section names is taken."""
    kind, layers = _layers(sources, path, layer)
    naming = choose_naming(sources, path, layers, names, name_property)
    geography, label = _lines(path, naming), sources.label(path)
    sources.understood(
        path,
        f"{kind} with lines for {len(geography.lines)} of {len(names)} sections, named by "
        f"{naming}. Coordinate system: {_system(geography)}.",
    )
    features = zip(naming.sections, naming.layer.features, strict=True)
    if strays := [each.properties.get(naming.key) for name, each in features if name is None]:
        sources.understood(path, f"Features of no section, left out: {_listed(strays)}.")
    if joined := [name for name, count in Counter(naming.sections).items() if name and count > 1]:
        sources.understood(path, f"Sections joined from several features: {_listed(joined)}.")
    if missing := [name for name in names if name not in geography.lines]:
        noun, verb = ("section", "has") if len(missing) == 1 else ("sections", "have")
        sources.warn(f"{label}: {noun} {_listed(missing)} {verb} no line on the map.")
    if kind != "GeoJSON" and geography.crs is None:
        sources.warn(f"{label}: names no coordinate system; assign one in a GIS, and export again.")
    return geography
