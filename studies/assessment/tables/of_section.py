"""The tables of one section's scenarios, each sampled when it is first asked for."""

import math
from collections.abc import Callable

from cachetools import LRUCache, cached

from ...study.keys import Settings
from ...study.model import Section
from ..scenario.analysis import Analysis
from ..scenario.case import seed_of
from ..scenario.store import MOST_BYTES, bytes_of
from .grid import Grid
from .scenario_table import ScenarioTable

TableOf = Callable[[Analysis], ScenarioTable]


def tables_of(settings: Settings, section: Section, grid: Grid) -> TableOf:
    """A function that gives the table of each analysis of this section."""
    own_bytes = 8 * math.prod(grid.shape)  # of the masses that a table remembers

    @cached(LRUCache(MOST_BYTES / 2, lambda table: bytes_of(table.sample) + own_bytes), key=id)
    def table_of(analysis: Analysis) -> ScenarioTable:
        seed = seed_of(
            settings, section.cut_from or section.name, analysis.case.scenario.name, "tables"
        )
        return ScenarioTable(analysis, grid, seed)

    return table_of
