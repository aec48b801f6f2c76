"""A table as it was read: named cells that know their place in the file."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from ...errors import InputError, StudyError
from ...problems import BAD_INPUT
from ..phrases import and_more, counted, listed
from ..quantities import quantity

EXAMPLE = "Invented example: replace this row"  # the remark on the rows of a blank workbook


class Row(NamedTuple):
    line: int
    cells: dict[str, Any]  # without the empty ones
    is_example: bool = False


@dataclass(frozen=True)
class Table:
    """The rows under a header, by our names for its columns. Cells are as yet unconverted."""

    label: str
    header_line: int
    units: dict[str, str]  # by column, in their order
    rows: list[Row]
    decimal: str | None
    title: tuple[str, ...] = ()  # the lines above the header
    remarks: tuple[str, ...] = ()  # the columns that were skipped
    sheet: str = ""
    comments: tuple[str, ...] = ()  # the lines below the header that start with #
    row_labels: tuple[Any, ...] | None = None  # of a frame, whose header counts as line 1
    headers: dict[str, str] = field(default_factory=dict)  # as the file has them, by column
    entries: dict[str, tuple[str, str]] = field(default_factory=dict)  # of [columns], by column

    @property
    def notes(self) -> tuple[str, ...]:
        return self.title + self.comments

    def row_name(self, row: Row | None) -> str:
        """How the user finds this row, or for None the header."""
        if self.row_labels is None:
            return f"line {row.line if row else self.header_line}"
        return f"row {self.row_labels[row.line - 2]!r}" if row else "header"

    def place(self, row: Row | None = None, column: str | None = None) -> str:
        where = f"{self.label}, {self.row_name(row)}"
        return f"{where}, column {column}{self._own_header(column)}" if column else where

    def _own_header(self, column: str) -> str:
        return f" ({self.headers[column]!r})" if column in self.entries else ""

    def without(self, column: str) -> "Table":
        return replace(self, units={name: u for name, u in self.units.items() if name != column})

    def summary(self) -> str:
        columns = (
            (f"{name} [{unit}]" if unit else name) + self._own_header(name)
            for name, unit in self.units.items()
        )
        return (
            (f"Sheet {self.sheet}: " if self.sheet else "")
            + f"{counted(len(self.rows), 'row')} under the header on line {self.header_line}, "
            + f"with the columns {', '.join(columns)}."
            + (" Numbers have decimal commas." if self.decimal == "," else "")
            + (f" Skipped as remarks: {listed(self.remarks)}." if self.remarks else "")
        )

    def text(self, row: Row, column: str) -> str:
        value = row.cells.get(column, "")
        if isinstance(value, float) and value.is_integer():
            return str(int(value))
        if not isinstance(value, str | int | float):
            raise StudyError(
                f"{self.place(row, column)}: the spreadsheet turned this into a date ({value}); "
                "format the column as text and type it again"
            )
        return str(value)

    def number(self, row: Row, column: str, unit: str = "") -> float:
        try:
            if column not in row.cells:
                raise InputError("is empty; give a number")
            return quantity(
                row.cells[column], unit, header_unit=self.units[column], decimal=self.decimal
            )
        except BAD_INPUT as error:
            raise StudyError(f"{self.place(row, column)}: {error}") from None


def read_each(
    table: Table, rows: list[Row], column: str, read: Callable[[Row], float]
) -> np.ndarray:
    """A number for each row, or one message for all the rows that have none."""
    numbers, faults = [], {}
    for row in rows:
        try:
            numbers.append(read(row))
        except StudyError as error:
            faults[row.line] = str(error)
        except BAD_INPUT as error:
            faults[row.line] = f"{table.place(row, column)}: {error}"
    if faults:
        raise StudyError(faults[min(faults)] + and_more(list(faults)))
    return np.array(numbers)
