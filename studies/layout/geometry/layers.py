"""A GIS layer as shapes, with the coordinate system that it names."""

from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import shapely
from pyproj import CRS
from pyproj.exceptions import CRSError
from shapely.errors import ShapelyError
from shapely.geometry import shape

from limitstates.arrays import Array

from ...errors import StudyError
from ...files.maps.formats import read_layers
from ...files.maps.lines import LayerChoice, SectionLines
from ...files.sources import Sources
from ...findings import finding

Shapes = Any  # an array of shapely's geometries


class Layer(NamedTuple):
    """Single points, lines and outlines of areas, each with the properties of its feature."""

    label: str  # as FILE or FILE:LAYER, without its folder
    shapes: Shapes
    properties: list[dict[str, Any]]
    crs: CRS | None
    is_geojson: bool

    @property
    def is_point(self) -> Array:
        return shapely.get_dimensions(self.shapes) == 0

    @property
    def fits_degrees(self) -> bool:
        return bool((np.abs(shapely.get_coordinates(self.shapes)) <= (180, 90)).all())


def _file_and_layer(text: str) -> tuple[Path, str | None]:
    """FILE:LAYER taken apart. A colon may also belong to the path, as that of a drive does."""
    file, _, layer = text.rpartition(":")
    if not Path(file).suffix or "/" in layer or "\\" in layer or Path(text).is_file():
        return Path(text), None
    return Path(file), layer or None


def known_system(name: str, place: str) -> CRS:
    """The coordinate system of this code or definition."""
    try:
        return CRS(name)
    except CRSError:
        raise StudyError(
            f"{place}: the coordinate system {name[:60]!r} is unknown; give a code such as "
            "EPSG:28992"
        ) from None


def _shape(geometry: Any, place: str) -> Any:
    binary = geometry.get("wkb") if isinstance(geometry, dict) else None
    try:  # shapely has no one error for coordinates that are no geometry
        found = shapely.force_2d(shapely.from_wkb(binary) if binary else shape(geometry))
    except (ShapelyError, AttributeError, LookupError, OverflowError, TypeError, ValueError):
        raise StudyError(f"{place}: its geometry is not valid; repair it in a GIS") from None
    if not np.isfinite(shapely.get_coordinates(found)).all():
        raise StudyError(f"{place}: has a coordinate that is no number; repair it in a GIS")
    return found


def _single_shapes(geometry: Any) -> list[Any]:
    """The points and lines of a geometry. An area, such as a ditch or a river, gives its edges."""
    if geometry.is_empty:
        return []
    if geometry.geom_type in ("Point", "LineString"):
        return [geometry]
    if geometry.geom_type == "Polygon":
        return _single_shapes(geometry.boundary)
    return [each for part in geometry.geoms for each in _single_shapes(part)]


def read_layer(sources: Sources, text: str) -> Layer:
    """The layer that is written as FILE or FILE:LAYER."""
    path, name = _file_and_layer(text)
    kind, (layer, *others) = read_layers(sources, path, LayerChoice(name, only_lines=False))
    if others:
        present = ", ".join(each.name for each in (layer, *others))
        raise StudyError(f"{path}: has the layers {present}; name one, as in {path}:{layer.name}")
    label = f"{path.name}:{layer.name}" if name else path.name
    shapes, properties, blanks = [], [], 0
    for number, feature in enumerate(layer.features, 1):
        place = f"{text}, feature {number}"
        own = _single_shapes(_shape(feature.geometry, place)) if feature.geometry else []
        shapes += own
        properties += [feature.properties] * len(own)
        blanks += not own
    if not shapes:
        raise StudyError(f"{text}: has no feature with a geometry; export it again")
    if blanks:
        sources.warn(finding("layout-blank-features", label, count=blanks))
    system = SectionLines(crs=layer.crs, lines={}).crs_name
    crs = known_system(system, text) if system else None
    # A local grid without a place on the earth converts to nothing, so it counts as unnamed.
    crs = crs if crs and (crs.is_projected or crs.is_geographic) else None
    return Layer(label, np.array(shapes, dtype=object), properties, crs, kind == "GeoJSON")
