"""A study's map: read once, and kept in a size that suits a study that is saved or varied."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from ..files.maps.geojson import geojson_of
from ..files.maps.lines import SectionLines
from ..files.maps.read import read_section_lines
from ..files.maps.whole_line import Extents
from ..files.sources import Sources
from ..findings import Finding
from .keys.stretch import Map

_LARGEST_KEPT = 10_000_000  # bytes; of a larger map, only the lines of the sections are kept


@dataclass(frozen=True)
class KeptMap:
    lines: SectionLines
    findings: tuple[Finding, ...]
    accounts: Mapping[str, list[str]]
    checksums: Mapping[str, str]
    keys: Map  # that read `contents`
    contents: Mapping[Path, bytes]


def as_geojson(lines: SectionLines, file: str, folder: Path) -> tuple[Map, dict[Path, bytes]]:
    """The keys and the contents of a map that holds only these lines."""
    contents = {Sources(folder).locate(file): geojson_of(lines.lines, lines.crs)}
    return Map(file=file, name_property="section"), contents


def read_map(keys: Map, extents: Extents, sources: Sources) -> KeptMap:
    """The map that these keys name, with a line for each of the sections that it has."""
    own = Sources(sources.folder, sources.known)
    path = own.locate(keys.file)
    lines = read_section_lines(
        own,
        path,
        list(extents),
        keys.name_property,
        layer=keys.layer,
        extents=extents,
        start_chainage=keys.start_chainage,
    )
    contents = own.contents
    if sum(map(len, contents.values())) > _LARGEST_KEPT:
        keys, contents = as_geojson(lines, f"{keys.file.strip()}.geojson", own.folder)
    return KeptMap(lines, tuple(own.findings), own.accounts, own.checksums(), keys, contents)
