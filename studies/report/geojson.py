"""The sections' results on their lines, in the coordinate system that the lines came in."""

import json

from ..files.lines import SectionLines
from ..results.frames import section_row
from ..results.records import StudyResult


def _geometry(parts: list[list[list[float]]]) -> dict[str, object] | None:
    if len(parts) == 1:
        return {"type": "LineString", "coordinates": parts[0]}
    return {"type": "MultiLineString", "coordinates": parts} if parts else None


def to_geojson(result: StudyResult, geography: SectionLines) -> bytes:
    features = []
    for section in result.sections:
        geometry = _geometry(geography.lines.get(section.name, []))
        features.append(
            {"type": "Feature", "properties": section_row(section), "geometry": geometry}
        )
    crs = {"crs": geography.crs} if geography.crs else {}
    collection = {"type": "FeatureCollection", **crs, "features": features}
    return json.dumps(collection, ensure_ascii=False).encode()
