"""A map from GeoJSON, and the lines of sections as GeoJSON."""

import json
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ...errors import StudyError
from ..sources import Sources
from .lines import Feature, LayerChoice, MapLayer, Parts


def _is_feature(each: object) -> bool:
    return (
        isinstance(each, dict)
        and "geometry" in each
        and isinstance(each.get("properties") or {}, dict)
    )


def read_geojson(sources: Sources, path: Path, choice: LayerChoice) -> list[MapLayer]:
    """The one layer of a FeatureCollection, which leaves nothing to the choice."""
    text = sources.text(path)
    try:
        collection = json.loads(text)
    except (ValueError, RecursionError):
        collection = None
    found = collection.get("features") if isinstance(collection, dict) else None
    if not isinstance(found, list) or not all(map(_is_feature, found)):
        raise StudyError(f"{path}: is not a GeoJSON FeatureCollection; export it again")
    features = [Feature(each.get("properties") or {}, each["geometry"]) for each in found]
    return [MapLayer("", collection.get("crs"), features)]


def named_crs(name: str) -> dict[str, Any]:
    """The `crs` of a GeoJSON file, for a code such as EPSG:28992 or for WKT."""
    urn = re.sub(r"^EPSG:(?=\d+$)", "urn:ogc:def:crs:EPSG::", name)
    return {"type": "name", "properties": {"name": urn}}


def geojson_of(
    lines: Mapping[str, Parts], crs: Any, remarks: Mapping[str, str] | None = None
) -> bytes:
    """A map whose property `section` names each line. `remarks` become the property `note`."""
    features = [
        {
            "type": "Feature",
            "properties": {"section": name} | ({"note": remarks[name]} if remarks else {}),
            "geometry": {"type": "MultiLineString", "coordinates": parts},
        }
        for name, parts in lines.items()
    ]
    system = {} if crs is None else {"crs": crs}
    return json.dumps({"type": "FeatureCollection", **system, "features": features}).encode()
