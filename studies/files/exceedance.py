"""Exceedance lines from Hydra-NL, Hydra-Ring and plain tables."""

import re
from pathlib import Path

import numpy as np

from distributions import ExceedanceLine
from distributions.marginals.exceedance import beta_of_exceedance
from limitstates.variables import VARIABLES

from ..errors import Problems, StudyError
from . import limits
from .quantities import decimal_marks
from .sources import Sources
from .tables import Row, Table, is_workbook, read_table

_LEVELS = ("level", "water_level", "value")
# By preference where a table has several: the first keeps most digits in the tail.
_MEASURES = {
    "probability": ("probability", "exceedance_probability", "failure_probability"),
    "frequency": ("frequency", "exceedance_frequency"),
    "return_period": ("return_period",),
    "beta": ("beta", "reliability_index"),
}
_YEARLY = re.compile(r"(?i)(1?\s*/\s*|per )?(years?|yr|y|a|jaar)(\^?-1)?|-|")
EXPECTED = "a column level and one of probability, frequency, return_period and beta"
COLUMNS = (*_LEVELS, *(name for names in _MEASURES.values() for name in names))


def is_header(names: list[str]) -> bool:
    return bool(set(names) & set(_LEVELS)) and bool(set(names) & set(COLUMNS) - set(_LEVELS))


def _betas(table: Table, rows: list[Row], measure: str, column: str) -> np.ndarray:
    if _YEARLY.fullmatch(table.units[column]):
        table.units[column] = ""
    problems, betas = Problems(), []
    for row in rows:
        with problems.at(table.place(row, column)):
            betas.append(beta_of_exceedance(measure, table.number(row, column)))
    problems.raise_if_any()
    return np.array(betas)


def line_from_rows(table: Table, rows: list[Row]) -> ExceedanceLine:
    """Every measure in the table must fall with the level, and they must agree with each other."""
    level = next(name for name in _LEVELS if name in table.units)
    rows = sorted(rows, key=lambda row: table.number(row, level, "m"))
    levels = np.array([table.number(row, level, "m") for row in rows])
    low, high = VARIABLES["water_level"].usual
    if len(rows) < 2 or levels[0] < low or levels[-1] > high:
        raise StudyError(f"{table.place(rows[-1])}: a line needs two or more levels, in metres")
    found = {
        column: _betas(table, rows, measure, column)
        for measure, columns in _MEASURES.items()
        for column in columns
        if any(column in row.cells for row in rows)
    }
    if not found:
        raise StudyError(f"{table.place(rows[0])}: the line needs {EXPECTED}")
    first, problems = next(iter(found)), Problems()
    for column, betas in found.items():
        for index in np.flatnonzero((np.diff(levels) <= 0) | (np.diff(betas) <= 0)):
            problems.add(
                table.place(rows[index + 1], column),
                f"the line is not monotonic: level {levels[index + 1]:g} must be higher and rarer "
                f"than level {levels[index]:g} on line {rows[index].line}; correct or remove one",
            )
        # Below β = 1 the two meanings of a return period, 1/f and 1/p, drift apart.
        for index in np.flatnonzero((abs(betas - found[first]) > 0.1) & (found[first] > 1)):
            problems.add(table.place(rows[index], column), f"contradicts {first}; correct one")
    problems.raise_if_any()
    return ExceedanceLine(levels=levels, beta=found[first])


def _hydra_nl(text: str, path: Path) -> Table | None:
    """A row count, then a level and a frequency on each line."""
    lines = [(n, line.split()) for n, line in enumerate(text.split("\n"), 1) if line.strip()]
    lines = [(number, cells) for number, cells in lines if cells[0][0] not in "#*%"]
    if not lines or not re.fullmatch(r"[0-9]{1,9}", " ".join(lines[0][1])):
        return None
    (first, (count,)), *body = lines
    if int(count) != len(body) or not 0 < len(body) <= limits.ROWS:
        raise StudyError(
            f"{path}, line {first}: announces {count} rows but {len(body)} follow; export it again"
        )
    for number, cells in body:
        if len(cells) != 2:
            raise StudyError(f"{path}, line {number}: give a level and a frequency, nothing else")
    rows = [Row(number, {"level": level, "frequency": rate}) for number, (level, rate) in body]
    comma = decimal_marks(cell for _, cells in body for cell in cells) == {","}
    return Table(str(path), first, {"level": "", "frequency": ""}, rows, "," if comma else ".")


def read_exceedance_line(
    sources: Sources, path: Path, sheet: str | None = None, unit: str | None = None
) -> ExceedanceLine:
    table = None if is_workbook(sources, path) else _hydra_nl(sources.text(path), path)
    table = table or read_table(sources, path, is_header, EXPECTED, sheet=sheet)
    if len({row.cells.get("section") for row in table.rows}) > 1:
        raise StudyError(f"{path}: holds several sections; give it as water_levels under [tables]")
    if unit:
        table.units.update({name: unit for name in _LEVELS if name in table.units})
    return line_from_rows(table, table.rows)
