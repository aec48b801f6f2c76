"""NOAA CO-OPS tide gauges: the data service's CSV, and the download of a station's page."""

from dataclasses import replace

from ....findings import finding
from ...tables.read import Row, Table
from ..gauges.gauge_table import Choices, GaugeTable

_NAME = "a NOAA CO-OPS file"
_FORMS = ({"date_time", "water_level", "l"}, {"highest", "mhhw"}, {"date", "predicted", "verified"})


def recognises(names: list[str]) -> bool:
    return any(form <= set(names) for form in _FORMS)


def _verified(table: Table) -> GaugeTable:
    """The verified levels, and the preliminary ones where those are not in yet."""
    rows, filled = [], 0
    units = [table.units.get(name, "") for name in ("verified", "preliminary")]
    same_unit = units[0] == units[1]
    for row in table.rows:
        verified, preliminary = (row.cells.get(name, "-") for name in ("verified", "preliminary"))
        is_new = same_unit and verified == "-" and preliminary != "-"
        rows.append(Row(row.line, row.cells | {"verified": preliminary}) if is_new else row)
        filled += is_new
    findings = (finding("preliminary", count=filled),) if filled else ()
    table = replace(table, rows=rows)
    return GaugeTable(table, _NAME, "verified", unstated_unit="noaa", findings=findings)


def read(table: Table, choices: Choices) -> GaugeTable:
    if "verified" in table.units and choices.column in (None, "verified"):
        return _verified(table)
    level = "highest" if "highest" in table.units else "water_level"
    return GaugeTable(table, _NAME, level, unstated_unit="noaa")
