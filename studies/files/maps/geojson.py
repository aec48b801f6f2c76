"""A map from GeoJSON."""

import json
from pathlib import Path

from ...errors import StudyError
from ..sources import Sources
from .lines import Feature, MapLayer


def read_geojson(sources: Sources, path: Path) -> list[MapLayer]:
    text = sources.text(path)
    try:
        collection = json.loads(text)
        features = [
            Feature(dict(each.get("properties") or {}), each["geometry"])
            for each in collection["features"]
        ]
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise StudyError(f"{path}: is not a GeoJSON FeatureCollection; export it again") from None
    return [MapLayer("", collection.get("crs"), features)]
