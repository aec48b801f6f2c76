"""Exceedance lines from Hydra-NL, Hydra-Ring and plain tables."""

import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np

from distributions import ExceedanceLine
from distributions.marginals.exceedance import beta_of_exceedance
from limitstates.variables import VARIABLES

from ...errors import StudyError
from ...findings import Finding, finding
from ..phrases import and_more, listed
from ..quantities import number_and_unit
from ..sources import Sources
from ..tables.read import Row, Table, find_table, is_workbook, no_header
from ..tables.rows import read_each
from .gauges.column_names import is_station, stem
from .gauges.plausible import doubts_of_levels
from .gauges.unit_and_datum import LevelUnit, level_datum, level_unit
from .hydra_nl import hydra_nl_table

_LEVELS = ("level", "water_level", "value", "stage", "waarde", "waterstand")
# By preference where a table has several: the first keeps most digits in the tail.
_MEASURES = {
    "probability": (
        *("probability", "exceedance_probability", "annual_exceedance_probability", "aep"),
        *("failure_probability", "kans", "overschrijdingskans"),
    ),
    "frequency": ("frequency", "exceedance_frequency", "frequentie", "overschrijdingsfrequentie"),
    "return_period": ("return_period", "terugkeertijd", "herhalingstijd"),
    "beta": ("beta", "reliability_index"),
}
_MEASURE_COLUMNS = tuple(name for names in _MEASURES.values() for name in names)
_YEARLY = re.compile(r"(?i)(1?\s*/\s*|per )?(years?|yr|y|a|jaar|jaren)(\^?-1)?|-|")
_LINE_KEYS = (
    *("section", "vak", "line", "scenario", "climate", "klimaat", "klimaatscenario"),
    *("year", "jaar", "zichtjaar", "horizon"),
)
EXPECTED = "a column level and one of probability, frequency, return_period and beta"
COLUMNS = (*_LEVELS, *_MEASURE_COLUMNS, "unit", "eenheid", "datum")


def _level_columns(names: Iterable[str]) -> list[str]:
    return [name for name in names if "_".join(stem(name)) in _LEVELS]


def is_header(names: list[str]) -> bool:
    return bool(set(names) & set(_MEASURE_COLUMNS)) and bool(_level_columns(names))


def _level_column(table: Table) -> str:
    if len(found := _level_columns(table.units)) > 1:
        raise StudyError(f"{table.place()}: {listed(found)} may all be the levels; keep one")
    return found[0]


def _betas(table: Table, rows: list[Row], measure: str, column: str) -> np.ndarray:
    if _YEARLY.fullmatch(table.units[column]):
        table = replace(table, units=table.units | {column: ""})

    def beta(row: Row) -> float:
        return float(beta_of_exceedance(measure, table.number(row, column)))

    return read_each(table, rows, column, beta)


def _levels(table: Table, rows: list[Row], column: str, unit: LevelUnit) -> np.ndarray:
    def metres(row: Row) -> float:
        if not (written := number_and_unit(row.cells.get(column), table.decimal)):
            return table.number(row, column, "m")  # which says what is wrong
        return float(f"{written[0] * unit.factor(row, written[1]):.15g}")

    return read_each(table, rows, column, metres)


def _measures(rows: list[Row]) -> dict[str, str]:
    return {
        column: measure
        for measure, columns in _MEASURES.items()
        for column in columns
        if any(column in row.cells for row in rows)
    }


def _line(table: Table, rows: list[Row], level: str, unit: LevelUnit) -> ExceedanceLine:
    levels = _levels(table, rows, level, unit)
    rows, levels = [rows[i] for i in np.argsort(levels, kind="stable")], np.sort(levels)
    low, high = VARIABLES["water_level"].usual
    if len(rows) < 2 or levels[0] < low or levels[-1] > high:
        raise StudyError(
            f"{table.place(rows[-1])}: a line needs two or more levels, in metres or with a unit"
        )
    found = {name: _betas(table, rows, measure, name) for name, measure in _measures(rows).items()}
    if not found:
        raise StudyError(f"{table.place(rows[0])}: the line needs {EXPECTED}")
    first = next(iter(found))
    for column, betas in found.items():
        if wrong := np.flatnonzero((np.diff(levels) <= 0) | (np.diff(betas) <= 0)).tolist():
            index = wrong[0]
            raise StudyError(
                f"{table.place(rows[index + 1], column)}: the line is not monotonic: level "
                f"{levels[index + 1]:g} must be higher and rarer than level {levels[index]:g} on "
                f"{table.row_name(rows[index])}; correct or remove one{and_more(wrong)}"
            )
        # Below β = 1 the two meanings of a return period, 1/f and 1/p, drift apart.
        if wrong := np.flatnonzero((abs(betas - found[first]) > 0.1) & (found[first] > 1)).tolist():
            place = table.place(rows[wrong[0]], column)
            raise StudyError(f"{place}: contradicts {first}; correct one{and_more(wrong)}")
    return ExceedanceLine(levels=levels, beta=found[first])


def line_from_rows(table: Table, rows: list[Row]) -> ExceedanceLine:
    """The line of these rows. Every measure must fall with the level, and all must agree."""
    level = _level_column(table)
    level_datum(table, rows, level)  # refuses two
    return _line(table, rows, level, level_unit(table, rows, level, None))


def doubts_of_unit(table: Table) -> tuple[Finding, ...]:
    return level_unit(table, table.rows, _level_column(table), None).findings


def _refuse_several_lines(table: Table, others: list[str], levels: np.ndarray) -> None:
    """Refuse a column that parts the rows into lines: by its name, or as their levels overlap."""
    for column in others:
        groups: dict[str, list[float]] = {}
        for row, level in zip(table.rows, levels, strict=True):
            groups.setdefault(str(row.cells.get(column, "")), []).append(level)
        spans = sorted((min(group), max(group)) for group in groups.values())
        overlap = all(low < high for low, high in spans) and any(
            one[1] >= other[0] for one, other in pairwise(spans)
        )
        is_key = bool(set(stem(column)) & set(_LINE_KEYS)) or is_station(column)
        if len(groups) > 1 and (is_key or overlap):
            raise StudyError(
                f"{table.place(column=column)}: holds several lines ({listed(groups)}), which "
                "cannot be merged. Keep one, or give the file as water_levels under [tables], "
                "with a column section, or with a column year and [years]"
            )


def read_exceedance_line(
    sources: Sources, path: Path, sheet: str | None = None, unit: str | None = None
) -> ExceedanceLine:
    """The one line in a table or a Hydra-NL file. `unit` overrules that of its levels."""
    is_text = not sheet and not is_workbook(sources, path)
    table = hydra_nl_table(sources.text(path), path) if is_text else None
    known = (*COLUMNS, "section", "line", "year")
    table = table or find_table(sources, path, is_header, sheet=sheet, known=known, ignores=False)
    if table is None:
        raise no_header(sources, path, EXPECTED, sheet, known=known)
    rows, level, measures = table.rows, _level_column(table), list(_measures(table.rows))
    stated = level_unit(table, rows, level, unit)
    others = [name for name in table.units if name not in (level, stated.column, *COLUMNS)]
    _refuse_several_lines(table, others, _levels(table, rows, level, stated))
    if datum := level_datum(table, rows, level, unit or ""):
        sources.note_datum(table.place(column=level), datum)
    line = _line(table, rows, level, stated)
    sources.understood(path, table.summary())
    sources.understood(
        path,
        f"An exceedance line from {line.levels[0]:.4g} to {line.levels[-1]:.4g} m: column {level}, "
        f"{stated}, above {datum or 'a datum that is not stated'}, against {measures[0]}."
        + (f" Not used: {listed(others)}." if others else ""),
    )
    # A column whose values recur may yet part the rows into lines that do not overlap.
    counts = {name: len({row.cells.get(name) for row in rows}) for name in others}
    merged = [
        finding("lines-merged", texts={"column": name}, count=count)
        for name, count in counts.items()
        if 1 < count < len(rows)
    ]
    sources.warn_of(path, [*stated.findings, *merged, *doubts_of_levels(line)])
    return line
