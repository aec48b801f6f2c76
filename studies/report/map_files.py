"""The results as files for a GIS."""

from ..results.records import StudyResult
from .geojson import to_geojson


def map_files(result: StudyResult) -> dict[str, bytes]:
    if result.map is None:
        return {}
    return {"results.geojson": to_geojson(result, result.map)}
