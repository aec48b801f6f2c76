"""NOAA CO-OPS tide gauges: the data service's CSV, and the download of a station's page."""

from dataclasses import replace

from ...phrases import counted
from ...tables.read import Row, Table
from ..gauges.gauge_table import Choices, Layout

_NAME = "a NOAA CO-OPS file"
_ADVICE = "NOAA gives feet or metres, above the datum that was asked for, and does not say which"
_FORMS = ({"date_time", "water_level", "l"}, {"highest", "mhhw"}, {"date", "predicted", "verified"})


def recognises(names: list[str]) -> bool:
    return any(form <= set(names) for form in _FORMS)


def _verified(table: Table) -> Layout:
    """The newest readings are only preliminary."""
    rows, filled = [], 0
    units = [table.units.get(name, "") for name in ("verified", "preliminary")]
    same_unit = units[0] == units[1]
    for row in table.rows:
        verified, preliminary = (row.cells.get(name, "-") for name in ("verified", "preliminary"))
        is_new = same_unit and verified == "-" and preliminary != "-"
        rows.append(Row(row.line, row.cells | {"verified": preliminary}) if is_new else row)
        filled += is_new
    warnings = (f"Preliminary, not yet verified: {counted(filled, 'reading')}.",) if filled else ()
    table = replace(table, rows=rows)
    return Layout(table, _NAME, "verified", unit_advice=_ADVICE, warnings=warnings)


def read(table: Table, choices: Choices) -> Layout:
    if "verified" in table.units and choices.column in (None, "verified"):
        return _verified(table)
    level = "highest" if "highest" in table.units else "water_level"
    return Layout(table, _NAME, level, unit_advice=_ADVICE)
