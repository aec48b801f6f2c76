"""DINOloket's series of a gauge (peilschaal), under a block about its location."""

from ...tables.read import Table
from ..gauges.gauge_table import Choices, GaugeTable


def recognises(names: list[str]) -> bool:
    return {"locatie", "peildatum", "stand"} <= set(names)


def read(table: Table, choices: Choices) -> GaugeTable:
    return GaugeTable(table, "a DINOloket file", level="stand", date="peildatum", day_first=True)
