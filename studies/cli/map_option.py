"""The option --map."""

from pathlib import Path

from ..files.maps.lines import SectionLines
from ..files.maps.read import read_section_lines
from ..files.sources import Sources


def read_map(file: Path, names: list[str]) -> tuple[SectionLines, Sources]:
    """The sources hold what the reader understood and warned of, for the results to keep."""
    sources = Sources(file.parent)
    return read_section_lines(sources, file, names), sources
