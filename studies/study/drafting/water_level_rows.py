"""The rows of one water-level line in a study's table, for one year or for several."""

from collections import defaultdict
from dataclasses import replace

from ...errors import StudyError
from ...files.tables.read import Row, Table
from ...files.water.exceedance import line_from_rows
from ..keys import Years
from ..variables.build import line_input
from ..variables.input import Input
from ..variables.yearly_lines import YearlyLines


def water_level_of(table: Table, rows: list[Row], file: str, years: Years | None) -> Input:
    """The water level that these rows give. With several years it is that of the first."""
    if not any("year" in row.cells for row in rows):
        return line_input(line_from_rows(table, rows), file)
    by_year = defaultdict(list)
    for row in rows:
        year = table.number(row, "year")
        if not (year.is_integer() and 1000 <= year <= 3000):
            raise StudyError(f"{table.place(row, 'year')}: {year:g} is no year; write it as 2050")
        by_year[int(year)].append(row)
    lines = {year: line_from_rows(table, part) for year, part in sorted(by_year.items())}
    basis = f"{file}, for {', '.join(map(str, lines))}"
    if len(lines) == 1:
        return line_input(lines.popitem()[1], basis)
    if years is None:
        raise StudyError(
            f"{table.place(column='year')}: holds lines for several years; add [years] with start "
            "and end to the study, or keep one year's rows"
        )
    yearly = YearlyLines(lines)
    yearly.check_rising(years.start, years.end)
    return replace(line_input(yearly.at(years.start), basis), yearly=yearly)
