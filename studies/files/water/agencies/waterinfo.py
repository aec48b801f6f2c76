"""Rijkswaterstaat's Waterinfo: the full export, and the download under a chart."""

from dataclasses import replace

from ....findings import finding
from ...tables.read import Row, Table
from ..gauges.columns import one_station
from ..gauges.gauge_table import Choices, GaugeTable

_QUALITY = "kwaliteitsoordeel_code"
_GAP = ("hiaat waarde", "hiaatwaarde", "99")
_NORMAL = ("normale waarde", "00", "0", "")


def recognises(names: list[str]) -> bool:
    return {"waarnemingdatum", "numeriekewaarde"} <= set(names) or {"datum", "meting"} <= set(names)


def read(table: Table, choices: Choices) -> GaugeTable:
    level = "numeriekewaarde" if "numeriekewaarde" in table.units else "meting"
    date = "waarnemingdatum" if "waarnemingdatum" in table.units else "datum"
    rows, marked = [], 0
    for row in one_station(table, table.rows, choices.station)[0]:
        quality = str(row.cells.get(_QUALITY, "")).casefold()
        rows.append(Row(row.line, row.cells | {level: ""}) if quality in _GAP else row)
        marked += quality not in _GAP + _NORMAL or "limietsymbool" in row.cells
    return GaugeTable(
        replace(table, rows=rows),
        "a Waterinfo file",
        level=level,
        date=date,
        day_first=True,
        unstated_unit="waterinfo",
        findings=(finding("marked-not-normal", count=marked),) if marked else (),
    )
