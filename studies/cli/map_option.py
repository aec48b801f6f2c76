"""The option --map."""

from collections.abc import Sequence
from pathlib import Path

from ..files.maps.lines import SectionLines
from ..files.maps.read import read_section_lines
from ..files.sources import Sources
from ..study.field.lines import Stretchwise, cut_lines, uncut_names


def read_map_option(file: Path, sections: Sequence[Stretchwise]) -> tuple[SectionLines, Sources]:
    """The sources hold what the reader understood and warned of, for the results to keep."""
    sources = Sources(file.parent)
    lines = read_section_lines(sources, file, uncut_names(sections))
    return cut_lines(lines, sections), sources
