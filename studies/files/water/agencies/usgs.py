"""USGS files: annual peaks, and daily or instantaneous values.

They come as RDB, as the dataretrieval packages save that, or from the Water Data API.
"""

import re
from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace
from typing import NoReturn

from ....errors import StudyError
from ....findings import Finding, finding
from ...datums import GAUGE_DATUM
from ...phrases import listed, option
from ...tables.read import Row, Table
from ...written_dates import plain_text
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
_OTHER_PARAMETERS = {
    **dict.fromkeys(("00060", "00061", "30208", "30209", "72137"), "discharge"),
    **dict.fromkeys(("72019", "30210", "61055"), "a depth to groundwater"),
    **dict.fromkeys(("00010", "00011", "00020"), "temperature"),
    "00045": "precipitation",
    "00054": "storage",
    "00064": "a depth of water",
}
# Names that say no more than "gage height", in field measurements and in renamed columns.
_GAGE_HEIGHT = re.compile(r"gage_ht|gage_height(_va)?|gh(_inst|_max)?")
_CODE_COLUMNS = ("parameter_code", "parameter_cd", "parm_cd")
_CODES = "|".join([*_PARAMETERS, *_OTHER_PARAMETERS])
# A column's name: the number of the series, the parameter and the daily statistic.
_SERIES = re.compile(rf"(?:[^_]+_)?({_CODES})(?:_(\d{{5}}|maximum|mean|minimum))?")
_MAXIMUM, _MEAN = ("00001", "maximum"), ("00003", "mean")
_INSTANT = ("00000", "00011")
_NOT_SYSTEMATIC = ("7", "O")  # the codes of historic and of opportunistic peaks
_STAGE_CODES = ("2", "3", "4", "6")  # that cast doubt on a stage; the finding says what each means


def recognises(names: list[str]) -> bool:
    has_series = len(names) > 1 and any(map(_SERIES.fullmatch, names))
    is_of_api = {"monitoring_location_id", "parameter_code", "value"} <= set(names)
    return has_series or is_of_api or _has_peaks(names) or {"agency_cd", "site_no"} <= set(names)


def _has_peaks(names: Collection[str]) -> bool:
    return "peak_dt" in names or {"peak_va", "gage_ht"} <= set(names)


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


def _peak(row: Row, date: str) -> Row:
    """The year's highest stage where the file has one, and else the stage at the peak flow."""
    cells = dict(row.cells)
    if "ag_gage_ht" in cells:
        cells |= {"gage_ht": cells["ag_gage_ht"], "gage_ht_cd": cells.get("ag_gage_ht_cd", "")}
        if "6" in _codes(row, "gage_ht_cd"):
            cells["gage_ht_cd"] = f"{cells['gage_ht_cd']},6"
    # An unknown month or day is 00 or absent; the year is then the water year.
    if found := re.fullmatch(r"(\d{4})(-\d\d)?(-\d\d)?", str(cells.get(date))):
        cells[date] = "".join(found.groups("-00")).replace("-00", "-01")
    return Row(row.line, cells)


def _peaks(table: Table, column: str | None) -> GaugeTable:
    if column not in (None, "gage_ht") or "gage_ht" not in table.units:
        raise StudyError(f"{table.place()}: only gage_ht holds water levels; leave the column out")
    date = next(filter(table.units.__contains__, ("peak_dt", "datetime", "date")), "peak_dt")
    rows, findings = [_peak(row, date) for row in table.rows], _of_datum("ft", GAUGE_DATUM)

    def dates(chosen: list[Row]) -> str:
        return listed(row.cells.get(date) for row in chosen)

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
        date=date,
        unit="ft",
        datum=GAUGE_DATUM,
        kind="annual",
        year_start=_WATER_YEAR,
        findings=tuple(findings),
    )


def _refuse_parameters(place: str, codes: Collection[str]) -> NoReturn:
    held = (f"{code} is {_OTHER_PARAMETERS.get(code, 'unknown')}" for code in dict.fromkeys(codes))
    raise StudyError(
        f"{place} holds no water level ({listed(held)}); download the gage height, parameter 00065"
    )


def _of_parameter(table: Table, level: str, code: str, statistic: str | None) -> GaugeTable:
    unit, datum = _PARAMETERS[code]
    findings = _of_datum(unit, datum)
    if statistic not in (None, *_MAXIMUM, *_INSTANT):
        findings.append(finding("not-maxima", detail="mean" if statistic in _MEAN else "other"))
    # Words such as Ice, Eqp and *** stand where there is no reading.
    rows = [
        row
        if re.search(r"\d", str(row.cells.get(level)))
        else Row(row.line, row.cells | {level: ""})
        for row in table.rows
    ]
    table, name = replace(table, rows=rows, title=()), f"USGS values of parameter {code}"
    return GaugeTable(table, name, level, unit=unit, datum=datum, findings=tuple(findings))


def _without_code(table: Table) -> GaugeTable:
    level = next(filter(_GAGE_HEIGHT.fullmatch, table.units), None)
    if level is None or table.units[level]:
        return GaugeTable(table, "a USGS file", unstated_unit="usgs")
    return replace(_of_parameter(table, level, "00065", None), unstated_unit="usgs")


def _by_column(table: Table, column: str | None) -> GaugeTable:
    """Values with a column for each parameter."""
    series = {name: found for name in table.units if (found := _SERIES.fullmatch(name))}
    if not series or (column and column not in series):
        return _without_code(table)
    asked = [column] if column else list(series)
    if not (stages := [name for name in asked if series[name][1] in _PARAMETERS]):
        _refuse_parameters(f"{table.place()}: {listed(asked)}", [series[n][1] for n in asked])
    chosen = [name for name in stages if series[name][2] in _MAXIMUM] or stages
    if len(chosen) > 1:
        raise StudyError(f"{table.place()}: choose one of {listed(chosen)} with {option('column')}")
    return _of_parameter(table, chosen[0], *series[chosen[0]].group(1, 2))


def _by_code(rows: list[Row], column: str) -> dict[str, list[Row]]:
    """The rows of each five-digit code, of which a spreadsheet or pandas drops the zeros."""
    groups = defaultdict(list)
    for row in rows:
        groups[plain_text(row.cells.get(column, "")).zfill(5)].append(row)
    return groups


def _by_row(table: Table, column: str) -> GaugeTable:
    """Values with their parameter in this column. Daily maxima go before other statistics."""
    place, parameters = table.place(column=column), _by_code(table.rows, column)
    unknown = [code for code in parameters if code not in _OTHER_PARAMETERS]
    if not (stages := [code for code in parameters if code in _PARAMETERS] or unknown):
        _refuse_parameters(f"{place}:", parameters)
    if len(stages) > 1:
        raise StudyError(f"{place}: holds the parameters {listed(stages)}; download one")
    code, statistic = stages[0], None
    rows = parameters[code]
    if any("statistic_id" in row.cells for row in rows):
        statistics = _by_code(rows, "statistic_id")
        preferred = (each for each in (*_MAXIMUM, *_INSTANT, *_MEAN) if each in statistics)
        statistic = next(preferred, min(statistics))
        rows = statistics[statistic]
    table = replace(table, rows=rows)
    if code not in _PARAMETERS:
        doubt = finding("unknown-parameter", texts={"code": code})
        return GaugeTable(table, "a USGS file", "value", unstated_unit="usgs", findings=(doubt,))
    gauge = _of_parameter(table, "value", code, statistic)
    return replace(gauge, unit="") if "unit_of_measure" in table.units else gauge


def read(table: Table, choices: Choices) -> GaugeTable:
    table = _of_one_site(table, choices.station)
    if _has_peaks(table.units):
        return _peaks(table, choices.column)
    codes = next((name for name in _CODE_COLUMNS if name in table.units), None)
    if codes and "value" in table.units:
        return _by_row(table, codes)
    return _by_column(table, choices.column)
