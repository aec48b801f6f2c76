"""What a table's own columns say that its values are: water levels, or another quantity."""

import re

from ....errors import StudyError
from ...phrases import listed, option
from ...tables.read import Row, Table
from .column_names import Likeness, is_station, joined_words, likeness, names_other_quantity
from .columns import QUANTITY_COLUMNS, values_in


def _explained(table: Table, column: str, code: str) -> str:
    """The meaning of a code, where a note gives it as in "Discharge (PARAM = 1)"."""
    legend = re.compile(rf"(?i)(?:^|=\s*\w+\))([^=]*)\({column}\s*=\s*{re.escape(code)}\)")
    meanings = (found[1] for line in table.notes if (found := legend.search(line)))
    return next(meanings, code).strip("# ").removeprefix("and ")


def one_quantity(table: Table, rows: list[Row]) -> tuple[list[Row], str]:
    """The rows with water levels and their description, where a column names each quantity."""
    by_name = {joined_words(name): name for name in table.units}
    column = next((by_name[name] for name in QUANTITY_COLUMNS if name in by_name), None)
    if column is None:
        return rows, ""
    meanings = {code: _explained(table, column, code) for code in values_in(rows, column)}
    kinds = {code: likeness(meaning) for code, meaning in meanings.items()}
    least = Likeness.POSSIBLE if len(kinds) > 1 else Likeness.UNKNOWN
    levels = [name for name, kind in kinds.items() if kind >= least]
    if len(levels) != 1:
        raise StudyError(
            f"{table.place(column=column)}: holds {listed(meanings.values())}; give a file with "
            "one series of measured water levels"
        )
    chosen = [row for row in rows if str(row.cells.get(column, "")) == levels[0]]
    return chosen, meanings[levels[0]]


def refuse_other_quantity(table: Table, rows: list[Row], level: str) -> None:
    """Refuse a column such as `value`, if one of any name says on every row that it is a flow."""
    if likeness(level) == Likeness.LEVEL:
        return
    for column in table.units:
        cell = rows[0].cells.get(column)
        if not isinstance(cell, str) or is_station(column) or not names_other_quantity(cell):
            continue
        if all(row.cells.get(column) == cell for row in rows):
            raise StudyError(
                f"{table.place(column=column)}: says that {level} holds {listed([cell])}, which is "
                f"no measured water level; if it is one, confirm it with {option('column')}"
            )
