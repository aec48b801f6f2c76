"""Files of the UK National River Flow Archive: annual maxima (.AM) and peaks (.PT, .CSV)."""

import re
from dataclasses import replace

import numpy as np

from ....errors import StudyError
from ....findings import finding
from ...datums import GAUGE_DATUM
from ...phrases import listed
from ...tables.read import Row, Table
from ...written_dates import looks_like_date, month_number
from ..gauges.dates import read_moments
from ..gauges.gauge_table import Choices, GaugeTable
from ..gauges.yearly_maxima import year_labels

Lines = list[tuple[int, list[str]]]  # line numbers with their cells

_WATER_YEAR = 10
_OWN_DATUM = finding("own-datum", texts={"agency": "NRFA"})


def recognises(names: list[str]) -> bool:
    return {"date", "stage", "flow", "rating"} <= set(names)


def read(table: Table, choices: Choices) -> GaugeTable:
    """The peaks over a threshold, as CSV."""
    named = (re.fullmatch(r"(?i)(?:name|number): (.+)", line) for line in table.title)
    return _of_peaks(table, ", ".join(found[1] for found in named if found))


def _of_peaks(table: Table, station: str) -> GaugeTable:
    return GaugeTable(
        table,
        "NRFA peaks over a threshold",
        level="stage",
        datum=GAUGE_DATUM,
        station=station,
        kind="peaks",
        year_start=_WATER_YEAR,
        day_first=True,
        findings=(_OWN_DATUM,),
    )


def _blocks(text: str) -> dict[str, Lines]:
    blocks: dict[str, Lines] = {}
    name = "end"
    for number, line in enumerate(text.split("\n"), 1):
        if heading := re.fullmatch(r"\[(.*)\],*", line.strip()):
            name = heading[1].casefold()
        elif line.strip(" \t,"):
            cells = [cell.strip() for cell in line.rstrip(" \t,").split(",")]
            blocks.setdefault(name, []).append((number, cells))
    return blocks


def _values(lines: Lines, label: str) -> Table:
    if not any(len(cells) > 2 for _, cells in lines):
        raise StudyError(f"{label}: holds flows but no stages; download the station's levels")
    for number, cells in lines:
        if len(cells) > 3:
            raise StudyError(f"{label}, line {number}: give a date, a flow and a stage, no more")
    units = {"date": "", "flow": "m3/s", "stage": "m"}
    rows = [Row(number, dict(zip(units, cells, strict=False))) for number, cells in lines]
    return Table(label, lines[0][0] - 1, units, rows, ".")


def _times(table: Table, column: str) -> np.ndarray:
    times = read_moments(table, table.rows, column, "day first").times
    assert times is not None
    return times


def _annual(gauge: GaugeTable, blocks: dict[str, Lines]) -> GaugeTable:
    """The maxima of an .AM file, without the years that it rejects."""
    table, start = gauge.table, _WATER_YEAR
    for _, cells in blocks.get("am details", []):
        if cells[0].casefold() == "year type":
            is_calendar = "calendar" in " ".join(cells).casefold()
            start = 1 if is_calendar else month_number(cells[-1].casefold()) or _WATER_YEAR
    rejected: set[int] = set()
    for number, cells in blocks.get("am rejected", []):
        if len(cells) % 2 or not all(re.fullmatch("[0-9]{4}", cell) for cell in cells):
            raise StudyError(f"{table.label}, line {number}: give the first and last rejected year")
        for first, last in zip(cells[::2], cells[1::2], strict=True):
            rejected.update(range(int(first), int(last) + 1))
    # The archive names a year for its start.
    years = year_labels(_times(table, "date"), start) - (start > 1)
    rows = [row for row, year in zip(table.rows, years, strict=True) if year not in rejected]
    findings = list(gauge.findings)
    if left_out := sorted(rejected & set(years.tolist())):
        findings.append(finding("years-rejected", texts={"years": listed(left_out)}))
    return replace(
        gauge,
        table=replace(table, rows=rows),
        name="NRFA annual maxima",
        kind="annual",
        year_start=start,
        findings=tuple(findings),
    )


def _periods(lines: Lines, label: str) -> list[tuple[np.datetime64, np.datetime64]]:
    """The first and the last day on each line."""
    if not lines:
        return []
    for number, cells in lines:
        if len(cells) != 2 or not all(map(looks_like_date, cells)):
            raise StudyError(f"{label}, line {number}: give the first and last day of the period")
    rows = [Row(number, {"first": first, "last": last}) for number, (first, last) in lines]
    table = Table(label, lines[0][0] - 1, {"first": "", "last": ""}, rows, ".")
    firsts, lasts = (_times(table, column).astype("datetime64[D]") for column in table.units)
    return list(zip(firsts, lasts, strict=True))


def _peaks(gauge: GaugeTable, blocks: dict[str, Lines]) -> GaugeTable:
    """The peaks of a .PT file, without those in the periods that it rejects."""
    table, findings = gauge.table, list(gauge.findings)
    days = _times(table, "date").astype("datetime64[D]")
    rejected = _periods(blocks.get("pot rejected", []), table.label)
    is_rejected = np.zeros(len(days), bool)
    for first, last in rejected:
        is_rejected |= (days >= first) & (days <= last)
    if is_rejected.any():
        texts = {"periods": listed(f"{first} to {last}" for first, last in rejected)}
        findings.append(finding("periods-rejected", texts=texts, count=is_rejected.sum()))
    if gaps := _periods(blocks.get("pot gaps", []), table.label):
        texts = {"periods": listed(f"{first} to {last}" for first, last in gaps)}
        findings.append(finding("periods-missing", texts=texts))
    rows = [row for row, is_out in zip(table.rows, is_rejected, strict=True) if not is_out]
    return replace(gauge, table=replace(table, rows=rows), findings=tuple(findings))


def read_blocks(text: str, label: str) -> GaugeTable | None:
    """An .AM or .PT file, whose rows are a date, a flow and a stage; None for any other text."""
    if not (found := re.search(r"(?im)^\s*\[(AM|POT) (Values|Details)\]", text)):
        return None
    form, blocks = found[1].casefold(), _blocks(text)
    stations = blocks.get("station number", [])
    if len(stations) > 1:
        raise StudyError(f"{label}: holds several stations; keep one")
    table = _values(blocks.get(f"{form} values", []), label)
    gauge = _of_peaks(table, stations[0][1][0] if stations else "")
    return _annual(gauge, blocks) if form == "am" else _peaks(gauge, blocks)
