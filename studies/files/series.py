"""Annual maxima from a table of them, a dated series or a USGS peak file."""

import datetime
import re
from collections import defaultdict
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ..errors import Problems, StudyError
from .quantities import unit_factor
from .sources import Sources
from .tables import Row, Table, column_name, read_table

_WHEN = ("year", "water_year", "peak_dt", "date", "datetime", "timestamp", "time", "datum", "jaar")
_GAPS = ("", "na", "n/a", "nan", "null", "none", "-", "#n/a")
_MISSING_CODES = (-999, -999.9, -9999, 9999, 999, -99, -99.9, -99.99, -999.99, 999.9, 99999)
_UNIT_IN_NAME = re.compile(r"_(mm|cm|m|ft|feet)(_|$)")
_FULL_YEAR = 0.8  # of the usual number of readings


@dataclass(frozen=True)
class AnnualMaxima:
    levels: np.ndarray  # in metres
    warnings: tuple[str, ...]


def _is_header(names: list[str]) -> bool:
    return len(names) > 1 and bool(set(names) & set(_WHEN))


def _level_column(table: Table, wanted: str | None) -> str:
    others = [name for name in table.units if name not in _WHEN]
    likely = [name for name in others if re.search("level|stage|gage_ht$|height|stand", name)]
    chosen = [column_name(wanted)[0]] if wanted else likely[:1] if "gage_ht" in likely else likely
    chosen = chosen or others
    if len(chosen) != 1 or chosen[0] not in others:
        raise StudyError(f"{table.place()}: name the column with the levels, one of {others}")
    return chosen[0]


def _year(table: Table, row: Row, column: str, first_month: int) -> int:
    """A year that starts after January is named for the calendar year in which it ends."""
    value = row.cells.get(column, "")
    text = value.isoformat() if isinstance(value, datetime.date) else table.text(row, column)
    if found := re.fullmatch(r"(\d{4})(\.0|[/-]\d{2}|[/-]\d{4})?", text):
        if not found[2] or "year" in column or column == "jaar":
            return int(found[1])
        text += "-01"
    iso = re.match(r"(\d{4})[-/.](\d\d?)[-/.]\d|(\d{4})(\d\d)\d\d", text)
    if iso and (month := int(iso[2] or iso[4])) <= 12:
        return int(iso[1] or iso[3]) + (1 < first_month <= month)
    # The order of day and month does not matter to a calendar year.
    if first_month == 1 and (last := re.match(r"\w{1,9}[-/. ]\w{1,9}[-/., ]+(\d{4})\b", text)):
        return int(last[1])
    raise StudyError(f"{table.place(row, column)}: {text!r} is unclear; write dates as 1995-01-31")


def _usgs_rows(table: Table) -> tuple[list[Row], list[str]]:
    """The year's highest stage where the file has one, and else the stage at the peak flow."""
    rows, moved, lower_bounds = [], 0, 0
    for row in table.rows:
        if re.fullmatch(r"\d+d", str(row.cells.get("peak_dt"))):  # the row of field widths
            continue
        stage = "ag_gage_ht" if "ag_gage_ht" in row.cells else "gage_ht"
        codes = str(row.cells.get(f"{stage}_cd", "")).split(",")
        lower_bounds += "2" in codes
        moved += "3" in codes
        rows.append(Row(row.line, row.cells | {"gage_ht": row.cells.get(stage, "")}))
    if len({row.cells.get("site_no") for row in rows}) > 1:
        raise StudyError(f"{table.label}: holds several sites; download one")
    warnings = ["USGS stages are above the gauge's own datum, and are converted from feet."]
    if moved:
        warnings.append(
            f"{moved} stages are from another site or datum (code 3). They are kept, as they may "
            "hold the record; correct or remove them."
        )
    if lower_bounds:
        warnings.append(f"{lower_bounds} stages are below that year's maximum (code 2).")
    return rows, warnings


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
    expected = "a column year or date, and one with levels"
    table = read_table(sources, path, _is_header, expected, sheet=sheet)
    level, when = _level_column(table, column), next(n for n in _WHEN if n in table.units)
    usgs = when == "peak_dt"
    if usgs and level != "gage_ht":
        raise StudyError(f"{table.place()}: only gage_ht holds water levels; leave the column out")
    rows, warnings = _usgs_rows(table) if usgs else (table.rows, [])
    named = _UNIT_IN_NAME.search(level)
    unit = unit or table.units[level] or ("ft" if usgs else named[1] if named else "")
    table, problems = replace(table, units=table.units | {level: unit}), Problems()
    with problems.at(table.place(column=level)):
        codes = [code * unit_factor(unit, "m") for code in _MISSING_CODES]
    problems.raise_if_any()
    years, gaps = defaultdict(list), 0
    for row in rows:
        with problems.at(table.place(row, level)):
            if str(row.cells.get(level, "")).casefold() in _GAPS:
                gaps += 1
                continue
            value = table.number(row, level, "m")
            if any(abs(value - code) < 1e-9 for code in codes):
                raise ValueError("looks like a code for a missing value; leave the cell empty")
            years[_year(table, row, when, year_start or (10 if usgs else 1))].append(value)
    problems.raise_if_any()
    if not years:
        raise StudyError(f"{table.place(column=level)}: has no levels; fill it or name another")
    if gaps:
        warnings.append(f"{gaps} rows without a level are left out.")
    usual = np.median([len(values) for values in years.values()])
    short = sorted(year for year in years if usual > 10 and len(years[year]) < _FULL_YEAR * usual)
    if short:
        warnings.append(f"Years with too few readings for a maximum are left out: {short}.")
    if usual == 1 and (twice := sorted(year for year in years if len(years[year]) > 1)):
        warnings.append(f"Years with several values count once, with the highest: {twice}.")
    maxima = [max(years[year]) for year in sorted(years) if year not in short]
    return AnnualMaxima(np.array(maxima), tuple(warnings))
