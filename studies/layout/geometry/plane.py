"""The plane in metres on which all layers are measured, and the ways to and from it."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import shapely
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError

from limitstates.arrays import Array

from ...errors import StudyError
from ...files.maps.systems import metres_in_a_unit
from ...files.sources import Sources
from ...findings import finding
from .layers import Layer, Shapes

_WGS_84 = CRS("EPSG:4326")
_WIDEST = 5.0  # degrees; a layer that would be wider is in metres near the origin


def converted(points: Array, source: CRS | None, target: CRS | None, label: str) -> Array:
    """Points, by (point, axis), in another system. Without both systems they stay as they are."""
    if source is None or target is None or source == target:
        return points
    try:
        moved = Transformer.from_crs(source, target, always_xy=True).transform(*points.T.tolist())
    except ProjError:
        moved = (np.inf, np.inf)
    if not np.isfinite(moved).all():
        raise StudyError(
            f"{label}: its coordinates cannot be converted from {source.name} to {target.name}; "
            "check its coordinate system in a GIS"
        )
    return np.column_stack(moved)


def _true_to_scale(dike: Layer, system: CRS) -> CRS:
    """The dike's own system if that is in true metres, and else one that is centred on the dike."""
    points = shapely.get_coordinates(dike.shapes)
    middle = points[len(points) // 2]
    if system.is_projected and (metres_in_a_unit(system.to_wkt(), *middle) == 1).all():
        return system
    ((east, north),) = converted(middle[None], system, _WGS_84, dike.label)
    if abs(east) > 360 or abs(north) > 90:
        raise StudyError(
            f"{dike.label}: its system, {system.name}, is in degrees, but its coordinates are "
            "not; assign the right system in a GIS"
        )
    return CRS(proj="tmerc", lat_0=north, lon_0=east, datum="WGS84", units="m")


@dataclass(frozen=True)
class Plane:
    """The systems of a layout. Both are None if no layer names one.

    `shown` is the dike's, which the map and the written coordinates keep. `measured` is in metres.
    """

    shown: CRS | None
    measured: CRS | None
    for_unnamed: CRS | None  # the user's choice for layers that name none

    def system_of(self, label: str, stated: CRS | None, sources: Sources) -> CRS | None:
        """The system of a layer or raster. One that names none is taken to have the dike's."""
        if system := stated or self.for_unnamed:
            return system
        texts = {"system": self.shown.name} if self.shown else {}
        case = "" if self.shown else "none-named"
        sources.warn(finding("layout-unknown-system", label, case=case, texts=texts))
        return self.shown

    def shapes_of(self, layer: Layer, sources: Sources) -> Shapes:
        """The layer's shapes on the plane."""
        stated = _stated(layer, self.for_unnamed) if self.shown else None
        system = self.system_of(layer.label, stated, sources)
        if system and self.shown and not system.equals(self.shown, ignore_axis_order=True):
            sources.understood(Path(layer.label), f"Converted from {system.name}.")
        return shapely.transform(
            layer.shapes, lambda points: converted(points, system, self.measured, layer.label)
        )

    def to_shown(self, points: Array) -> Array:
        """Points of the plane in the dike's own system, to a centimetre."""
        in_degrees = self.shown is not None and self.shown.is_geographic
        return converted(points, self.measured, self.shown, "--dike").round(7 if in_degrees else 2)


def _stated(layer: Layer, for_unnamed: CRS | None) -> CRS | None:
    """A layer's own system. GeoJSON without one is in WGS 84 by its standard, if it can be."""
    if layer.crs is None and layer.is_geojson and layer.fits_degrees:
        is_small = np.ptp(shapely.get_coordinates(layer.shapes), axis=0).max() < _WIDEST
        return _WGS_84 if is_small else for_unnamed
    return layer.crs or for_unnamed


def plane_for(dike: Layer, others: list[Layer], for_unnamed: CRS | None) -> Plane:
    """The plane of these layers. A dike without a system takes that of the first that fits it."""
    named = (each.crs for each in others if each.crs)
    fitting = (crs for crs in named if crs.is_geographic == dike.fits_degrees)
    if (shown := _stated(dike, for_unnamed) or next(fitting, None)) is not None:
        return Plane(shown, _true_to_scale(dike, shown), for_unnamed)
    if any(each.crs for each in others) or (dike.fits_degrees and not dike.is_geojson):
        raise StudyError(f"{dike.label}: names no coordinate system; give it with --crs")
    return Plane(None, None, None)
