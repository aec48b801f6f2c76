"""A map from a GeoPackage or a shapefile, through pyogrio."""

import re
import tempfile
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ...errors import StudyError
from ...findings import finding
from ..sources import Sources
from .geojson import named_crs
from .lines import Feature, LayerChoice, MapLayer
from .wkb import decode_lines

MAP_BYTES = 500_000_000  # a project's GeoPackage holds much besides its sections


def _crs(name: str | None) -> dict[str, Any] | None:
    if not name or re.match(r'\w+\["Undefined', name):
        return None
    return named_crs(name)


def _geometry(binary: bytes | None) -> dict[str, Any] | None:
    if binary is None:
        return None
    if (parts := decode_lines(binary)) is None:
        return {"type": "other", "wkb": binary}
    return {"type": "MultiLineString", "coordinates": parts}


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    """For calls of pyogrio alone, which raises errors of many kinds for a damaged file."""
    try:
        yield
    except (OSError, RuntimeError, ValueError) as error:
        reason = re.sub(r"[^\s']*[/\\]map\.", f"{path.stem}.".replace("\\", "/"), str(error))
        raise StudyError(f"{path}: cannot be read as a map ({reason}); export it again") from None


def _layer(path: Path, copy: Path, name: str) -> MapLayer:
    from pyogrio import raw, read_info

    in_package = copy.suffix == ".gpkg"
    with _reading(path):
        meta, ids, geometries, fields = raw.read(copy, layer=name, force_2d=True, return_fids=True)
        primary_key = in_package and read_info(copy, layer=name)["fid_column"]
    # Through text, a 1.1 in single precision stays 1.1.
    values = (f.astype(str).astype(float) if f.dtype == "float32" else f for f in fields)
    columns = {str(key): each.tolist() for key, each in zip(meta["fields"], values, strict=True)}
    if primary_key:
        columns[primary_key] = ids.tolist()
    features = [
        Feature({key: column[row] for key, column in columns.items()}, _geometry(binary))
        for row, binary in enumerate(geometries)
    ]
    return MapLayer(name if in_package else "", _crs(meta["crs"]), features)


def _chosen(path: Path, copy: Path, choice: LayerChoice) -> list[str]:
    """The names of the layers that fit the choice."""
    from pyogrio import list_layers

    with _reading(path):
        listing = list_layers(copy)
    kinds = "LineString|Curve$|Unknown" if choice.only_lines else ""
    names = [name for name, kind in listing if kind and re.search(kinds, kind)]
    if not names:
        advice = "the sections as lines" if choice.only_lines else "it again"
        raise StudyError(f"{path}: has no {choice.noun}; export {advice}")
    if not choice.name:
        return names
    if chosen := [name for name in names if name.casefold() == choice.name.casefold()]:
        return chosen
    raise StudyError(
        f"{path}: has no {choice.noun} named {choice.name!r}; choose from {', '.join(names)}"
    )


def _from_copies(
    sources: Sources, path: Path, contents: dict[str, bytes], choice: LayerChoice
) -> list[MapLayer]:
    """The chosen layers, read from copies so that the user's files stay untouched.

    `contents` are by suffix, the main file first.
    """
    try:
        import pyogrio  # noqa: F401
    except ImportError:
        raise StudyError(
            f'{path}: this format needs an extra; run pip install ".[gis]", or export the lines '
            "as GeoJSON"
        ) from None
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("ignore")
        warnings.simplefilter("always", RuntimeWarning)  # which is how GDAL's own arrive
        for suffix, content in contents.items():
            Path(folder, f"map{suffix}").write_bytes(content)
        copy = Path(folder, f"map{next(iter(contents))}")
        layers = [_layer(path, copy, name) for name in _chosen(path, copy, choice)]
    for each in said:
        message = str(each.message).replace(str(copy), path.name)
        sources.warn(finding("map-reader", sources.label(path), texts={"message": message}))
    return layers


def _contents(sources: Sources, files: dict[str, Path]) -> dict[str, bytes]:
    return {suffix: sources.read(file, MAP_BYTES) for suffix, file in files.items()}


def _holds_utf8(table: bytes) -> bool:
    """Whether the rows of a .dbf are UTF-8 beyond ASCII, which older code pages hardly ever are."""
    rows = table[int.from_bytes(table[8:10], "little") :]
    return not rows.isascii() and rows.decode("utf-8", "ignore").encode() == rows


def read_geopackage(sources: Sources, path: Path, choice: LayerChoice) -> list[MapLayer]:
    edits = path.with_name(f"{path.name}-wal")  # holds the latest changes while QGIS has it open
    files = {".gpkg": path, ".gpkg-wal": edits} if edits.is_file() else {".gpkg": path}
    return _from_copies(sources, path, _contents(sources, files), choice)


def read_shapefile(sources: Sources, path: Path, choice: LayerChoice) -> list[MapLayer]:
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
    contents = _contents(sources, files)
    if ".cpg" not in contents and _holds_utf8(contents[".dbf"]):
        contents[".cpg"] = b"UTF-8"  # or GDAL would take it for Latin-1
    return _from_copies(sources, path, contents, choice)
