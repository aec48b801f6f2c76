"""A map from a GeoPackage or a shapefile, through pyogrio."""

import re
import tempfile
import warnings
from pathlib import Path
from typing import Any

from ...errors import StudyError
from ..sources import Sources
from .lines import Feature, MapLayer
from .wkb import decode_lines

MAP_BYTES = 500_000_000  # a project's GeoPackage holds much besides its sections


def _crs(name: str | None) -> dict[str, Any] | None:
    if not name or re.match(r'\w+\["Undefined', name):
        return None
    urn = re.sub(r"^EPSG:(?=\d+$)", "urn:ogc:def:crs:EPSG::", name)
    return {"type": "name", "properties": {"name": urn}}


def _geometry(binary: bytes | None) -> dict[str, Any] | None:
    if binary is None:
        return None
    parts = decode_lines(binary)
    return {"type": "other"} if parts is None else {"type": "MultiLineString", "coordinates": parts}


def _layer(file: Path, name: str, *, in_package: bool) -> MapLayer:
    from pyogrio import raw, read_info

    meta, ids, geometries, fields = raw.read(file, layer=name, force_2d=True, return_fids=True)
    # Through text, a 1.1 in single precision stays 1.1.
    values = (f.astype(str).astype(float) if f.dtype == "float32" else f for f in fields)
    columns = {str(key): each.tolist() for key, each in zip(meta["fields"], values, strict=True)}
    if in_package and (primary_key := read_info(file, layer=name)["fid_column"]):
        columns[primary_key] = ids.tolist()
    features = [
        Feature({key: column[row] for key, column in columns.items()}, _geometry(binary))
        for row, binary in enumerate(geometries)
    ]
    return MapLayer(name if in_package else "", _crs(meta["crs"]), features)


def _line_layers(sources: Sources, path: Path, files: dict[str, Path]) -> list[MapLayer]:
    """`files` are by suffix, the main one first. Reading copies leaves the user's untouched."""
    try:
        import pyogrio
    except ImportError:
        raise StudyError(
            f'{path}: this format needs an extra; run pip install ".[gis]", or export the lines '
            "as GeoJSON"
        ) from None
    contents = {suffix: sources.read(file, MAP_BYTES) for suffix, file in files.items()}
    try:
        with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(record=True) as said:
            warnings.simplefilter("ignore")
            warnings.simplefilter("always", RuntimeWarning)  # which is how GDAL's own arrive
            for suffix, content in contents.items():
                Path(folder, f"map{suffix}").write_bytes(content)
            copy = Path(folder, f"map{next(iter(files))}")
            layers = [
                _layer(copy, name, in_package=".gpkg" in files)
                for name, kind in pyogrio.list_layers(copy)
                if kind and re.search("LineString|Curve$|Unknown", kind)
            ]
    except (OSError, RuntimeError, ValueError) as error:
        reason = re.sub(r"[^\s']*[/\\]map\.", f"{path.stem}.".replace("\\", "/"), str(error))
        raise StudyError(f"{path}: cannot be read as a map ({reason}); export it again") from None
    for each in said:
        sources.warn(f"{sources.label(path)}: {str(each.message).replace(str(copy), path.name)}")
    if not layers:
        raise StudyError(f"{path}: has no layer of lines; export the sections as lines")
    return layers


def read_geopackage(sources: Sources, path: Path) -> list[MapLayer]:
    edits = path.with_name(f"{path.name}-wal")  # holds the latest changes while QGIS has it open
    files = {".gpkg": path, ".gpkg-wal": edits} if edits.is_file() else {".gpkg": path}
    return _line_layers(sources, path, files)


def read_shapefile(sources: Sources, path: Path) -> list[MapLayer]:
    files = {".shp": path}
    for suffix in (".shx", ".dbf", ".prj", ".cpg"):
        spellings = (path.with_suffix(each) for each in (suffix, suffix.upper()))
        if found := next((file for file in spellings if file.is_file()), None):
            files[suffix] = found
        elif suffix in (".shx", ".dbf"):
            raise StudyError(
                f"{path}: needs {path.with_suffix(suffix).name} beside it; copy all files of the "
                "shapefile"
            )
    return _line_layers(sources, path, files)
