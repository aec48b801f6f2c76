"""Annual maxima from a table of them, a dated series or an agency's file."""

import calendar
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ...errors import StudyError
from ...findings import Finding, finding, sentences
from ..phrases import counted, listed, option
from ..sources import Sources
from ..tables.grids import column_name
from ..tables.read import Row, Table
from .agencies.formats import read_gauge_table
from .gauges import columns
from .gauges import mixed_series as mixtures
from .gauges import yearly_maxima as years
from .gauges.column_names import unit_in_name
from .gauges.dates import Moments, read_moments
from .gauges.gauge_table import Choices, GaugeTable
from .gauges.outliers import doubts_of_maxima, without_codes
from .gauges.quantity import one_quantity, refuse_other_quantity
from .gauges.readings import read_levels
from .gauges.unit_and_datum import level_datum, level_unit


@dataclass(frozen=True)
class AnnualMaxima:
    levels: np.ndarray  # in metres
    findings: tuple[Finding, ...]

    @property
    def warnings(self) -> tuple[str, ...]:
        return sentences(self.findings)


def _rows_meant(gauge: GaugeTable, station: str | None) -> tuple[list[Row], str, list[str]]:
    """The rows of one station and quantity, that quantity, and sentences that say so."""
    table = gauge.table
    if station == columns.ALL_STATIONS:
        rows, names, station = table.rows, list[str](), None
    else:
        rows, names = columns.one_station(table, table.rows, station)
    names = names or [name for name in gauge.station.split(", ") if name]
    if station and not columns.is_same_station(station, names):
        raise StudyError(
            f"{table.place()}: names {listed(names) or 'no station'}, not {station!r}; leave "
            f"{option('station')} out, or choose a column with {option('column')}"
        )
    said = [f"Station: {listed(names)}."] if names else []
    if station:
        said.append("The rows of any other station are left out.")
    chosen, quantity = one_quantity(table, rows)
    if others := len(rows) - len(chosen):
        said.append(f"Left out: {counted(others, 'row')} of other quantities than {quantity}.")
    return chosen, quantity, said


def _start_of_labels(table: Table, moments: Moments) -> int:
    """The first month of the years in a column beside the dates."""
    times, labels = np.array(moments.times), np.array(moments.years)
    for month in range(1, 13):
        if np.ptp(years.year_labels(times, month) - labels) == 0:
            return month
    raise StudyError(
        f"{table.place()}: the years and the dates ({listed(moments.columns)}) disagree; name the "
        f"column that counts with {option('date_column')}"
    )


def _years(
    gauge: GaugeTable, moments: Moments, levels: np.ndarray, start: int | None
) -> years.YearlyMaxima:
    times, labels = moments.times, moments.years
    if labels is not None:
        is_annual = len(set(labels.tolist())) == len(labels)
        if times is None or (is_annual and not start):
            found = years.of_maxima(labels, levels, None, "the file's own years", "annual")
            if start:
                found.findings.append(finding("year-start-unused"))
            return found
        start = start or _start_of_labels(gauge.table, moments)
    assert times is not None
    start = start or gauge.year_start
    if not moments.order_is_known and start not in (None, 1):
        raise StudyError(
            f"{gauge.table.place(column=moments.columns[0])}: no date shows whether the day or "
            "the month comes first, which decides its year; write dates as 1995-01-31"
        )
    labels, kind = years.year_labels(times, start or 1), gauge.kind or years.kind_of(times)
    meaning = f"years that start in {calendar.month_name[start or 1]}"
    if kind == "series":
        return years.of_series(labels, levels, times, meaning)
    may_shift = not start and moments.order_is_known
    return years.of_maxima(labels, levels, times if may_shift else None, meaning, kind)


def _period(moments: Moments) -> str:
    if moments.times is None:
        return f"from {np.min(np.array(moments.years))} to {np.max(np.array(moments.years))}"
    first, last = np.datetime_as_string(np.sort(moments.times)[[0, -1]], "D")
    doubt = "" if moments.order_is_known else ", though no date shows it"
    return f"from {first} to {last}" + (f" ({moments.order}{doubt})" if moments.order else "")


def read_annual_maxima(
    sources: Sources,
    path: Path,
    *,
    column: str | None = None,
    unit: str | None = None,
    year_start: int | None = None,
    sheet: str | None = None,
    date_column: str | None = None,
    station: str | None = None,
    missing: float | str | None = None,
) -> AnnualMaxima:
    """The annual maxima in a file, with every doubt. What was understood goes to `sources`."""
    column, date_column = (column_name(n)[0] if n else None for n in (column, date_column))
    is_whole = station == columns.ALL_STATIONS
    choices = Choices(column, None if is_whole else station)
    gauge = read_gauge_table(sources, path, sheet, date_column, choices)
    table, date = gauge.table, date_column or gauge.date
    if date:
        columns.require_column(table, date, "date_column")
    findings, usual_unit, usual_datum = list(gauge.findings), "", ""
    if gauge.level and gauge.level in table.units and column in (None, gauge.level):
        level, usual_unit, usual_datum = gauge.level, gauge.unit, gauge.datum
    else:  # what the format says of its own column does not hold for another
        level, column_doubts = columns.level_column(table, column, date)
        findings += column_doubts
    rows, quantity, said = _rows_meant(gauge, station)
    if not column:
        refuse_other_quantity(table, rows, level)
    stated = level_unit(table, rows, level, unit, usual_unit or unit_in_name(quantity))
    code = None if missing is None else str(missing)
    readings = without_codes(table, level, read_levels(table, rows, level, stated, code), code)
    if not readings.rows:
        problem = f"{table.place(column=level)}: has no levels; fill it or name another"
        raise StudyError(problem, *sentences(readings.findings))
    moments = read_moments(table, readings.rows, date, "day first" if gauge.day_first else "")
    datum = level_datum(table, readings.rows, level, unit or "", quantity, dates=moments.columns)
    if datum := datum or usual_datum:
        sources.note_datum(table.place(column=level), datum)
    if gauge.unstated_unit and not stated.unit and not stated.column:
        findings.append(finding("unit-unstated", detail=gauge.unstated_unit))
    used = {level, *moments.columns, stated.column or level}
    when = np.array(moments.years if moments.times is None else moments.times)
    if is_whole:
        said.append("All rows are read as one series, as asked.")
    else:
        findings += mixtures.check_labels(table, readings.rows, when, used)
        findings += mixtures.check_repeats(table, readings.rows, when, readings.levels, used)
    found = _years(gauge, moments, readings.levels, year_start)
    unused = [name for name in (*table.units, *table.remarks) if name not in used]
    in_cells = f"in {listed(readings.units)} where a cell says so, else " if readings.units else ""
    for sentence in (
        f"Read as {gauge.name}" + (f", sheet {table.sheet}." if table.sheet else "."),
        f"Levels: column {level}, {in_cells}{stated}, above "
        f"{datum or 'a datum that is not stated'}.",
        *said,
        f"Dates: {listed(moments.columns)}, {_period(moments)}.",
        f"{counted(len(readings.rows), 'reading')} give {len(found.highest)} annual maxima, of "
        f"{found.meaning}.",
        *([f"Other columns, not fitted: {listed(unused)}."] if unused else []),
    ):
        sources.understood(path, sentence)
    findings += [*stated.findings, *readings.findings, *found.findings]
    if not len(found.highest):
        raise StudyError(
            f"{path}: the series is too short for a fit, as it covers no full year. Its levels, "
            f"{stated}, run {_period(moments)}. Give a longer series, or a table of year and "
            "level with maxima that you trust"
        )
    findings += doubts_of_maxima(found, readings)
    findings += columns.doubts_of_flags(readings.rows, found.highest, unused)
    return AnnualMaxima(readings.levels[found.highest].round(12), tuple(findings))
