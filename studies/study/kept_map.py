"""A study's map: read once, and kept in a size that suits a study that is saved or varied."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..files.maps.lines import SectionLines
from ..files.maps.read import read_section_lines
from ..files.sources import Sources
from ..findings import Finding
from .keys.stretch import Map

_LARGEST_KEPT = 10_000_000  # bytes; of a larger map, only the lines of the sections are kept


@dataclass(frozen=True)
class KeptMap:
    lines: SectionLines
    findings: tuple[Finding, ...]
    readings: Mapping[str, list[str]]
    checksums: Mapping[str, str]
    keys: Map  # that read `contents`
    contents: Mapping[Path, bytes]


def as_geojson(lines: SectionLines, file: str, folder: Path) -> tuple[Map, dict[Path, bytes]]:
    """The keys and the contents of a map that holds only these lines."""
    features = [
        {
            "type": "Feature",
            "properties": {"section": name},
            "geometry": {"type": "MultiLineString", "coordinates": parts},
        }
        for name, parts in lines.lines.items()
    ]
    crs = {} if lines.crs is None else {"crs": lines.crs}
    text = json.dumps({"type": "FeatureCollection", **crs, "features": features})
    return Map(file=file, name_property="section"), {Sources(folder).locate(file): text.encode()}


def read_map(keys: Map, names: Sequence[str], sources: Sources) -> KeptMap:
    own = Sources(sources.folder, sources.known)
    path = own.locate(keys.file)
    lines = read_section_lines(own, path, names, keys.name_property, layer=keys.layer)
    contents = own.contents
    if sum(map(len, contents.values())) > _LARGEST_KEPT:
        keys, contents = as_geojson(lines, f"{keys.file.strip()}.geojson", own.folder)
    return KeptMap(lines, tuple(own.findings), own.readings, own.checksums(), keys, contents)
