"""A DataFrame as rows of cells for the reader of tables, and as the CSV file that saves it."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from limitstates.variables import VARIABLES

from ...errors import InputError, StudyError
from ...files.quantities import unit_factor
from ...files.sources import Frame
from ...files.tables.grids import clean, column_name
from ...problems import Problems
from ..variables.families import DIMENSIONED
from .made_files import MadeFiles, csv_bytes
from .plain_keys import plain

if TYPE_CHECKING:
    from pandas import DataFrame

_NAMES = ("section", "scenario", "exit_point", "line", "water_level_line")
_LIKE_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")


@dataclass
class _Column:
    header: str
    cells: list[Any]  # None where empty


def _columns(frame: "DataFrame") -> list[_Column]:
    """The frame's columns, after any levels of its index that have a name."""
    index = frame.index
    named = [name for name in index.names if name is not None and name not in frame.columns]
    columns = []
    for header, series in [
        *((name, index.get_level_values(name)) for name in named),
        *frame.items(),
    ]:
        parts = header if isinstance(header, tuple) else (header,)
        pairs = zip(series.array, series.isna(), strict=True)
        cells = [None if is_empty else cell for cell, is_empty in pairs]
        columns.append(_Column(".".join(str(part) for part in parts if part != ""), cells))
    return columns


class _Cells:
    """The columns of a frame, where a distribution in a cell is spread over a column per key."""

    def __init__(self, frame: "DataFrame", name: str, made: MadeFiles) -> None:
        self.columns, self.labels = _columns(frame), frame.index.tolist()
        self._name, self._made = name, made
        self._by_name = {column_name(each.header)[0]: each for each in self.columns}

    def settle(self, problems: Problems) -> None:
        """Turn every cell into a number or text."""
        for column in list(self.columns):
            variable, unit = column_name(column.header)
            for row, cell in enumerate(column.cells):
                if cell is None or type(cell) in (float, int, str):
                    continue
                place = f"frame {self._name}, row {self.labels[row]!r}, column {column.header}"
                with problems.at(place):
                    if variable in VARIABLES:
                        self._settle_variable(column, row, variable, unit, place)
                    else:
                        column.cells[row] = plain(cell, place, lambda other, _: str(other))

    def _settle_variable(
        self, column: _Column, row: int, variable: str, unit: str, place: str
    ) -> None:
        own_unit = VARIABLES[variable].unit
        cell, factor = column.cells[row], unit_factor(unit, own_unit)
        column.cells[row] = value = plain(
            cell, place, lambda x, at: self._made.keys_of(x, at, factor)
        )
        if not isinstance(value, dict):
            return
        column.cells[row] = None
        for key, part in value.items():
            name = variable if key == "value" else f"{variable}.{key}"
            if name not in self._by_name:
                self._by_name[name] = _Column(name, [None] * len(self.labels))
                self.columns.append(self._by_name[name])
            target = self._by_name[name]
            if target.cells[row] not in (None, ""):
                raise InputError(f"its {key} is also in the column {target.header}; keep one")
            # A dict's numbers are in the unit of its column; a distribution's have been converted.
            its_unit = (unit if isinstance(cell, Mapping) else "") or own_unit or "-"
            needs_unit = its_unit != (column_name(target.header)[1] or own_unit or "-")
            is_measure = key in DIMENSIONED and not isinstance(part, str)
            target.cells[row] = f"{part} {its_unit}" if is_measure and needs_unit else part


def _cell(value: Any) -> float | str:
    """A number as it is, and anything else as tidy text."""
    if type(value) in (int, float):
        return value
    return "" if value is None else unicodedata.normalize("NFC", clean(str(value)))


def _csv_text(cell: float | str, pad: bool) -> str:
    if isinstance(cell, str):
        # The invisible space, which the reader drops, keeps a spreadsheet from seeing a formula.
        return f"\u200b{cell}" if cell.startswith(tuple("=+-@")) else cell
    text = str(cell).removesuffix(".0")
    return f"{text}0" if pad and _LIKE_THOUSANDS.fullmatch(text) else text


def as_csv(frame: Frame) -> bytes:
    """The file that reads as this frame does."""
    # Beside text with a comma, the reader could not tell what the point in 1.234 means.
    commas = any(isinstance(cell, str) and "," in cell for row in frame.rows[1:] for cell in row)
    pads = [commas and column_name(header)[0] not in _NAMES for header in frame.rows[0]]
    return csv_bytes(list(map(_csv_text, row, pads)) for row in frame.rows)


def frame_table(frame: Any, name: str, made: MadeFiles, problems: Problems) -> Frame:
    """The cells of the DataFrame that was given for the table with this name."""
    from pandas import DataFrame

    if not isinstance(frame, DataFrame):
        raise StudyError(
            f"{name}: must be a pandas DataFrame, not a {type(frame).__name__}; a file goes in the "
            f"settings, as tables.{name}"
        )
    cells = _Cells(frame, name, made)
    cells.settle(problems)
    columns = (map(_cell, (each.header, *each.cells)) for each in cells.columns)
    rows = [list(row) for row in zip(*columns, strict=True)] or [[]]
    return Frame(f"frame {name}", rows, tuple(cells.labels))
