"""The sections' results on their lines, in the coordinate system that the lines came in."""

import json

from ..results.frames import section_row
from ..results.records import SectionLines, StudyResult


def to_geojson(result: StudyResult, geography: SectionLines) -> bytes:
    features = []
    for section in result.sections:
        parts, geometry = geography.lines.get(section.name), None
        if parts:
            geometry = {"type": "MultiLineString", "coordinates": parts}
            if len(parts) == 1:
                geometry = {"type": "LineString", "coordinates": parts[0]}
        features.append(
            {"type": "Feature", "properties": section_row(section), "geometry": geometry}
        )
    crs = {"crs": geography.crs} if geography.crs else {}
    collection = {"type": "FeatureCollection", **crs, "features": features}
    return json.dumps(collection, ensure_ascii=False).encode()
