"""The option --map."""

from collections.abc import Sequence
from pathlib import Path

from ..files.maps.lines import SectionLines
from ..files.maps.read import read_section_lines
from ..files.sources import Sources
from ..study.field.lines import Stretchwise, cut_lines, uncut_extents


def read_map_option(file: Path, sections: Sequence[Stretchwise]) -> tuple[SectionLines, Sources]:
    """The sections' lines, and sources that hold what the reader understood and warned of."""
    sources = Sources(file.parent)
    extents = uncut_extents(sections)
    lines = read_section_lines(sources, file, list(extents), extents=extents)
    return cut_lines(lines, sections), sources
