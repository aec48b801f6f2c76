"""Rijkswaterstaat's Waterinfo: the export, the download under a chart, and ddlpy's table."""

import re
from dataclasses import replace

from ....findings import finding
from ...tables.read import Row, Table
from ...written_dates import plain_text
from ..gauges.columns import one_station
from ..gauges.gauge_table import Choices, GaugeTable

# The level and the date in the export, in the download under a chart, and as ddlpy saves it.
_FORMS = (
    ("numeriekewaarde", "waarnemingdatum"),
    ("meting", "datum"),
    ("meetwaarde.waarde_numeriek", "time"),
)
_QUALITY = re.compile(r"kwaliteitsoordeel_code|.*kwaliteitswaardecode.*")
_GAP = ("hiaat waarde", "hiaatwaarde", "99")
_NORMAL = ("normale waarde", "00", "0", "")


def recognises(names: list[str]) -> bool:
    return any(set(form) <= set(names) for form in _FORMS)


def read(table: Table, choices: Choices) -> GaugeTable:
    level, date = next(form for form in _FORMS if set(form) <= set(table.units))
    marks = next(filter(_QUALITY.fullmatch, table.units), "")
    rows, marked = [], 0
    for row in one_station(table, table.rows, choices.station)[0]:
        quality = plain_text(row.cells.get(marks, ""))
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
