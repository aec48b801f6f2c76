"""Results as GeoJSON, in the coordinate system that the lines came in."""

import json
from collections.abc import Sequence

from ...files.maps.lines import SectionLines
from .map_features import PointFeature, SectionFeature


def _geometry(feature: SectionFeature | PointFeature) -> dict[str, object] | None:
    if isinstance(feature, PointFeature):
        return {"type": "Point", "coordinates": feature.point} if feature.point else None
    if len(feature.parts) == 1:
        return {"type": "LineString", "coordinates": feature.parts[0]}
    return {"type": "MultiLineString", "coordinates": feature.parts} if feature.parts else None


def to_geojson(features: Sequence[SectionFeature | PointFeature], geography: SectionLines) -> bytes:
    members = [
        {"type": "Feature", "properties": each.properties, "geometry": _geometry(each)}
        for each in features
    ]
    crs = {"crs": geography.crs} if geography.crs else {}
    collection = {"type": "FeatureCollection", **crs, "features": members}
    return json.dumps(collection, ensure_ascii=False).encode()
