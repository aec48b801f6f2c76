"""The results as files for a GIS."""

from ...results.schema import StoredResult
from .geojson import to_geojson
from .map_features import exit_point_features, place_features, section_features, spot_features


def map_files(result: StoredResult) -> dict[str, bytes]:
    if result.map is None:
        return {}
    sections = section_features(result, result.map)
    exit_points = exit_point_features(result, result.map)
    files = {"results.geojson": to_geojson(sections, result.map)}
    if exit_points:
        files["exit-points.geojson"] = to_geojson(exit_points, result.map)
    if spots := spot_features(result):
        files["tests.geojson"] = to_geojson(spots, result.map)
    try:
        from .geopackage import to_geopackage
    except ImportError:  # without the extra `gis`
        return files
    points = {
        "exit_points": exit_points,
        "places": place_features(result, result.map),
        "tests": spots,
    }
    package = to_geopackage(sections, points, result.map, result.provenance.created)
    return files | {"results.gpkg": package}
