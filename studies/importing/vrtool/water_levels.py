"""Each section's lines, and the years for which they can be extended."""

from collections.abc import Sequence
from itertools import groupby

import numpy as np
from scipy.special import ndtr, ndtri

from distributions import ExceedanceLine

from ...errors import InputError, StudyError
from ...study.variables.yearly_lines import YearlyLines
from ..source.database import DatabaseRow, grouped
from ..source.notes import Notes
from ..source.project import Line, rising_line

FIRST_YEAR, _LAST_YEAR = 2025, 2125  # VRTOOL keeps its years outside the database
_SAME_BETA = 1e-4  # the tables have four decimals


def _with_design_level(rows: list[tuple[float, float]], norm: float) -> list[tuple[float, float]]:
    """Rows of level and β, with one more at the norm: the level that VRTOOL's check takes.

    VRTOOL interpolates in probability and a study in β, which gives a lower level.
    """
    levels, betas = np.array(rows).T
    beta = float(-ndtri(norm))
    if not betas[0] < beta < betas[-1] or np.abs(betas - beta).min() < _SAME_BETA:
        return rows
    level = float(np.interp(-norm, -ndtr(-betas), levels))
    return sorted([*rows, (level, beta)])


def lines_of(name: str, rows: list[DatabaseRow], norm: float, notes: Notes) -> list[Line]:
    """A section's line for each year. `norm` is the allowed annual probability of flooding."""
    lines, by_year = [], grouped(rows, "year")
    for key, own in sorted(by_year.items()):
        year = int(own[0].number("year")) if len(by_year) > 1 else None
        table = [(row.number("water_level"), row.number("beta")) for row in own]
        kept = rising_line(table, 1, f"{name} {key}".strip(), own[0].place, notes)
        lines.append(Line(name, year, _with_design_level(kept, norm)))
    if not _rises_until(lines, FIRST_YEAR):
        raise StudyError(
            f"{rows[0].place}: the lines of {name} cross when they are extended to {FIRST_YEAR}; "
            "add a line for that year"
        )
    return lines


def _rises_until(lines: Sequence[Line], year: int) -> bool:
    """Whether one section's lines keep a rarer level the higher one in every year up to this."""
    by_year = {}
    for line in lines:
        levels, betas = zip(*line.rows, strict=True)
        by_year[line.year or FIRST_YEAR] = ExceedanceLine(levels=levels, beta=betas)
    try:
        if len(by_year) > 1:
            YearlyLines(by_year).check_rising(FIRST_YEAR, year)
    except InputError:
        return False
    return True


def last_year(lines: Sequence[Line], notes: Notes) -> int:
    """The last year, up to VRTOOL's own, to which every line can be extended."""
    last = _LAST_YEAR
    for _, group in groupby(lines, key=lambda line: line.name):
        own = list(group)
        while not _rises_until(own, last):  # which ends, as `lines_of` has tried the first year
            last -= 1
    if last < _LAST_YEAR:
        notes.add(
            f"The years end in {last} instead of {_LAST_YEAR}: extended further, a water-level "
            "line would make a rarer level the lower one."
        )
    return last
