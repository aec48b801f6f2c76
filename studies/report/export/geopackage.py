"""Results as a GeoPackage, in the coordinate system that the lines came in."""

import re
import tempfile
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import pyogrio
from pyogrio.errors import CRSError

from ...files.maps.lines import SectionLines
from ...files.maps.wkb import encode_lines, encode_point
from .map_features import PointFeature, SectionFeature

_TEXT_THAT_MAY_BE_EMPTY = ("verdict", "category")


def _crs(geography: SectionLines) -> str | None:
    name = geography.crs_name
    if name is None or name.upper().endswith("CRS84"):
        return "EPSG:4326" if geography.in_degrees else None
    # Only a code or WKT: GDAL would take other text for a file or an address to open.
    if code := re.fullmatch(r"(?i)(?:.*/def/crs/)?(EPSG|ESRI)(?::+|/0/)(\d+)", name):
        return f"{code[1].upper()}:{code[2]}"
    return name if re.match(r"[A-Z_]+\[", name) else None


def _column(name: str, values: list[Any]) -> np.ndarray:
    is_text = name in _TEXT_THAT_MAY_BE_EMPTY or any(isinstance(each, str) for each in values)
    return np.array(values, dtype=object if is_text else float)


def _write_layer(
    file: Path,
    name: str,
    kind: str,
    rows: Sequence[dict[str, Any]],
    shapes: Sequence[bytes | None],
    crs: str | None,
) -> None:
    fields = list(rows[0])
    pyogrio.raw.write(
        str(file),
        np.array(shapes, dtype=object),
        [_column(field, [row[field] for row in rows]) for field in fields],
        fields,
        layer=name,
        driver="GPKG",
        geometry_type=kind,
        crs=crs,
        dataset_options={"VERSION": "1.2"},  # an older QGIS warns about later versions
    )
    if pyogrio.read_info(file, layer=name)["features"] != len(rows):
        raise OSError(f"results.gpkg: the layer {name} is incomplete")


@contextmanager
def _dated(created: str) -> Iterator[None]:
    """With the run's time in place of the clock's, the same results give the same file."""
    before = pyogrio.get_gdal_config_option("OGR_CURRENT_DATE")
    pyogrio.set_gdal_config_options({"OGR_CURRENT_DATE": f"{created[:19]}.000Z"})
    try:
        yield
    finally:
        pyogrio.set_gdal_config_options({"OGR_CURRENT_DATE": before})


def _package(
    sections: list[SectionFeature], points: Mapping[str, list[PointFeature]], crs: str | None
) -> bytes:
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "'crs' was not provided")
        file = Path(folder, "results.gpkg")
        lines = [encode_lines(each.parts) if each.parts else None for each in sections]
        rows = [each.properties for each in sections]
        _write_layer(file, "sections", "MultiLineString", rows, lines, crs)
        for layer, features in points.items():
            if shapes := [encode_point(each.point) if each.point else None for each in features]:
                rows = [each.properties for each in features]
                _write_layer(file, layer, "Point", rows, shapes, crs)
        return file.read_bytes()


def to_geopackage(
    sections: list[SectionFeature],
    points: Mapping[str, list[PointFeature]],
    geography: SectionLines,
    created: str,
) -> bytes:
    """`points` are the layers of points by name, of which the empty ones are left out."""
    try:
        with _dated(created):
            try:
                return _package(sections, points, _crs(geography))
            except CRSError:  # a system that GDAL does not know; a GIS then asks for one
                return _package(sections, points, None)
    except RuntimeError as error:  # pyogrio's, as when the temporary folder is full
        raise OSError(f"results.gpkg: {str(error)[-200:]}") from error
