"""Files of the UK National River Flow Archive: annual maxima (.AM) and peaks (.CSV)."""

import re

from ....errors import StudyError
from ....findings import finding
from ...datums import GAUGE_DATUM
from ...phrases import listed
from ...tables.read import Row, Table
from ...written_dates import month_number
from ..gauges.dates import read_moments
from ..gauges.gauge_table import Choices, GaugeTable
from ..gauges.yearly_maxima import year_labels

_WATER_YEAR = 10
_OWN_DATUM = finding("own-datum", texts={"agency": "NRFA"})


def recognises(names: list[str]) -> bool:
    return {"date", "stage", "flow", "rating"} <= set(names)


def read(table: Table, choices: Choices) -> GaugeTable:
    """The peaks over a threshold."""
    named = (re.fullmatch(r"(?i)(?:name|number): (.+)", line) for line in table.title)
    return GaugeTable(
        table,
        "NRFA peaks over a threshold",
        level="stage",
        datum=GAUGE_DATUM,
        station=", ".join(found[1] for found in named if found),
        kind="peaks",
        year_start=_WATER_YEAR,
        day_first=True,
        findings=(_OWN_DATUM,),
    )


def _blocks(text: str) -> dict[str, list[tuple[int, list[str]]]]:
    blocks: dict[str, list[tuple[int, list[str]]]] = {}
    name = "end"
    for number, line in enumerate(text.split("\n"), 1):
        if heading := re.fullmatch(r"\[(.*)\],*", line.strip()):
            name = heading[1].casefold()
        elif line.strip(" \t,"):
            cells = [cell.strip() for cell in line.rstrip(" \t,").split(",")]
            blocks.setdefault(name, []).append((number, cells))
    return blocks


def read_annual(text: str, label: str) -> GaugeTable | None:
    """An .AM file, whose rows are a date, a flow and a stage."""
    if not re.search(r"(?im)^\s*\[AM Values\]", text):
        return None
    blocks = _blocks(text)
    values, stations = blocks.get("am values", []), blocks.get("station number", [])
    if len(stations) > 1:
        raise StudyError(f"{label}: holds several stations; keep one")
    if not any(len(cells) > 2 for _, cells in values):
        raise StudyError(f"{label}: holds flows but no stages; download the station's levels")
    for number, cells in values:
        if len(cells) > 3:
            raise StudyError(f"{label}, line {number}: give a date, a flow and a stage, no more")
    units = {"date": "", "flow": "m3/s", "stage": "m"}
    rows = [Row(number, dict(zip(units, cells, strict=False))) for number, cells in values]
    table, start = Table(label, values[0][0] - 1, units, rows, "."), _WATER_YEAR
    for _, cells in blocks.get("am details", []):
        if cells[0].casefold() == "year type":
            is_calendar = "calendar" in " ".join(cells).casefold()
            start = 1 if is_calendar else month_number(cells[-1].casefold()) or _WATER_YEAR
    rejected: set[int] = set()
    for number, cells in blocks.get("am rejected", []):
        if len(cells) % 2 or not all(re.fullmatch("[0-9]{4}", cell) for cell in cells):
            raise StudyError(f"{label}, line {number}: give the first and last rejected year")
        for first, last in zip(cells[::2], cells[1::2], strict=True):
            rejected.update(range(int(first), int(last) + 1))
    times = read_moments(table, rows, "date", day_first=True).times
    assert times is not None
    years = year_labels(times, start) - (start > 1)  # the archive names a year for its start
    rows[:] = [row for row, year in zip(rows, years, strict=True) if year not in rejected]
    findings = [_OWN_DATUM]
    if left_out := sorted(rejected & set(years.tolist())):
        findings.append(finding("years-rejected", texts={"years": listed(left_out)}))
    return GaugeTable(
        table,
        "NRFA annual maxima",
        level="stage",
        datum=GAUGE_DATUM,
        station=stations[0][1][0] if stations else "",
        kind="annual",
        year_start=start,
        day_first=True,
        findings=tuple(findings),
    )
