"""The layers of a map, in any of the formats that are read."""

from pathlib import Path

from ...errors import StudyError
from ..sources import Sources
from .geojson import read_geojson
from .gis import MAP_BYTES, read_geopackage, read_shapefile
from .lines import LayerChoice, MapLayer

# By how a file starts. What is neither of the first two must be GeoJSON.
_FORMATS = {
    b"SQLite format 3\0": ("GeoPackage", read_geopackage),
    b"\0\0\x27\x0a": ("Shapefile", read_shapefile),
    b"": ("GeoJSON", read_geojson),
}
_NOT_READ = ".zip .kml .kmz .gml .dxf .dwg .fgb .tab .dbf .shx .prj .qgz .gpkg .shp"


def read_layers(sources: Sources, path: Path, choice: LayerChoice) -> tuple[str, list[MapLayer]]:
    """The name of the file's format, and those of its layers that fit the choice."""
    data = sources.read(path, MAP_BYTES)
    kind, read = next(entry for start, entry in _FORMATS.items() if data.startswith(start))
    if read is read_geojson and path.suffix.lower() in _NOT_READ.split():
        raise StudyError(
            f"{path}: is not GeoJSON, a GeoPackage or the .shp of a shapefile; unpack or export "
            "it as one of those"
        )
    if choice.name and read is not read_geopackage:
        raise StudyError(
            f"{path}: has no {choice.noun} named {choice.name!r}; leave out layer, which is for a "
            "GeoPackage"
        )
    return kind, read(sources, path, choice)
