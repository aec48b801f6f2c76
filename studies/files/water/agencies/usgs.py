"""USGS files in the RDB format: annual peaks, and daily or instantaneous values."""

import re
from dataclasses import replace

from ....errors import StudyError
from ....findings import Finding, finding
from ...datums import GAUGE_DATUM
from ...phrases import listed, option
from ...tables.read import Row, Table
from ..gauges.columns import one_station
from ..gauges.gauge_table import Choices, GaugeTable

_WATER_YEAR = 10
_PARAMETERS = {
    "00065": ("ft", GAUGE_DATUM),
    "00062": ("ft", ""),
    "00072": ("m", GAUGE_DATUM),
    "30207": ("m", GAUGE_DATUM),
    **dict.fromkeys(("62614", "62619", "63158", "72020"), ("ft", "NGVD29")),
    **dict.fromkeys(("62615", "62620", "63160"), ("ft", "NAVD88")),
}
_DISCHARGE = "00060"
# A column's name: the number of the series, the parameter and the daily statistic.
_SERIES = re.compile(
    rf"(?:[^_]+_)?({'|'.join([*_PARAMETERS, _DISCHARGE])})(?:_(\d{{5}}|maximum|mean|minimum))?"
)
_MAXIMUM, _MEAN = ("00001", "maximum"), ("00003", "mean")
_NOT_SYSTEMATIC = ("7", "O")  # the codes of historic and of opportunistic peaks
_STAGE_CODES = ("2", "3", "4", "6")  # that cast doubt on a stage; the finding says what each means


def recognises(names: list[str]) -> bool:
    has_series = len(names) > 1 and any(map(_SERIES.fullmatch, names))
    return has_series or "peak_dt" in names or {"agency_cd", "site_no"} <= set(names)


def _of_one_site(table: Table, station: str | None) -> Table:
    first = next(iter(table.units))
    if again := [row for row in table.rows if row.cells.get(first) == first]:
        raise StudyError(f"{table.place(again[0])}: another site's table starts; download one site")
    widths = re.compile(r"\d+[sdn]")
    rows = [row for row in table.rows if not widths.fullmatch(str(row.cells.get(first)))]
    if not rows:
        raise StudyError(f"{table.label}: has no rows below its header; download it again")
    return replace(table, rows=one_station(table, rows, station)[0])


def _codes(row: Row, column: str) -> list[str]:
    return re.findall(r"\d|[A-Z][a-z]?", str(row.cells.get(column, "")))


def _of_datum(unit: str, datum: str) -> list[Finding]:
    if datum != GAUGE_DATUM:
        return []
    return [finding("own-datum-in-feet" if unit == "ft" else "own-datum", texts={"agency": "USGS"})]


def _peak(row: Row) -> Row:
    """The year's highest stage where the file has one, and else the stage at the peak flow."""
    cells = dict(row.cells)
    if "ag_gage_ht" in cells:
        cells |= {"gage_ht": cells["ag_gage_ht"], "gage_ht_cd": cells.get("ag_gage_ht_cd", "")}
        if "6" in _codes(row, "gage_ht_cd"):
            cells["gage_ht_cd"] = f"{cells['gage_ht_cd']},6"
    # An unknown month or day is 00 or absent; the year is then the water year.
    if found := re.fullmatch(r"(\d{4})(-\d\d)?(-\d\d)?", str(cells.get("peak_dt"))):
        cells["peak_dt"] = "".join(found.groups("-00")).replace("-00", "-01")
    return Row(row.line, cells)


def _peaks(table: Table, column: str | None) -> GaugeTable:
    if column not in (None, "gage_ht") or "gage_ht" not in table.units:
        raise StudyError(f"{table.place()}: only gage_ht holds water levels; leave the column out")
    rows, findings = [_peak(row) for row in table.rows], _of_datum("ft", GAUGE_DATUM)

    def dates(chosen: list[Row]) -> str:
        return listed(row.cells.get("peak_dt") for row in chosen)

    for code in _STAGE_CODES:
        if marked := [row for row in rows if code in _codes(row, "gage_ht_cd")]:
            findings.append(finding("stages-coded", detail=code, texts={"dates": dates(marked)}))
    for code in _NOT_SYSTEMATIC:
        if marked := [row for row in rows if code in _codes(row, "peak_cd")]:
            rows = [row for row in rows if row not in marked]
            stages = listed(f"{row.cells.get('gage_ht', 'no')} ft" for row in marked)
            texts = {"dates": dates(marked), "stages": stages}
            findings.append(finding("peaks-left-out", detail=code, texts=texts))
    return GaugeTable(
        replace(table, rows=rows, title=()),
        "a USGS peak file",
        level="gage_ht",
        date="peak_dt",
        unit="ft",
        datum=GAUGE_DATUM,
        kind="annual",
        year_start=_WATER_YEAR,
        findings=tuple(findings),
    )


def _values(table: Table, column: str | None) -> GaugeTable:
    series = {name: found for name in table.units if (found := _SERIES.fullmatch(name))}
    if not series:
        return GaugeTable(table, "a USGS file")
    stages = [name for name, found in series.items() if found[1] in _PARAMETERS]
    maxima = [name for name in stages if series[name][2] in _MAXIMUM]
    chosen = [column] if column else maxima or stages
    if not stages or (column in series and series[column][1] == _DISCHARGE):
        raise StudyError(
            f"{table.place()}: {listed([column] if column else series)} holds no water level "
            "(00060 is discharge); download the gage height, parameter 00065"
        )
    if len(chosen) > 1:
        raise StudyError(f"{table.place()}: choose one of {listed(chosen)} with {option('column')}")
    if (level := chosen[0]) not in stages:
        return GaugeTable(table, "a USGS file")
    (unit, datum), statistic = _PARAMETERS[series[level][1]], series[level][2]
    findings = _of_datum(unit, datum)
    if statistic not in (None, *_MAXIMUM):
        findings.append(finding("not-maxima", detail="mean" if statistic in _MEAN else "other"))
    # Words such as Ice, Eqp and *** stand where there is no reading.
    rows = [
        row
        if re.search(r"\d", str(row.cells.get(level)))
        else Row(row.line, row.cells | {level: ""})
        for row in table.rows
    ]
    name = f"USGS values of parameter {series[level][1]}"
    table = replace(table, rows=rows, title=())
    return GaugeTable(table, name, level, unit=unit, datum=datum, findings=tuple(findings))


def read(table: Table, choices: Choices) -> GaugeTable:
    reader = _peaks if "peak_dt" in table.units else _values
    return reader(_of_one_site(table, choices.station), choices.column)
