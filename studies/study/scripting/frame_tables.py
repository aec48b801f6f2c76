"""A DataFrame as the CSV that a user would save, so that one reader serves both."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from limitstates.variables import VARIABLES

from ...errors import InputError, StudyError
from ...files.quantities import unit_factor
from ...files.tables.grids import clean, column_name
from ...problems import Problems
from ..variables.families import DIMENSIONED
from .made_files import MadeFiles, csv_bytes
from .plain_keys import plain

if TYPE_CHECKING:
    from pandas import DataFrame

_NAMES = ("section", "scenario", "exit_point", "line", "water_level_line")
_LIKE_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")


@dataclass(frozen=True)
class FrameTable:
    name: str
    file: str
    labels: list[Any]  # of its rows

    def reworded(self, problem: str) -> str:
        """With this frame and its rows in place of the file and its lines."""

        def row(line: str) -> str:
            number = int(line) - 2
            return f"row {self.labels[number]!r}" if 0 <= number < len(self.labels) else "header"

        def place(found: re.Match[str]) -> str:
            return f"frame {self.name}" + (f", {row(found[1])}" if found[1] else "")

        if problem.startswith(self.file):
            problem = re.sub(r"(?<= on )line (\d+)", lambda found: row(found[1]), problem)
        return re.sub(rf"(?<![\w/\\-]){re.escape(self.file)}(?:, line (\d+))?", place, problem)


@dataclass
class _Column:
    header: str
    cells: list[Any]  # None where empty


def _columns(frame: "DataFrame") -> list[_Column]:
    """A level of the index that has a name is a column too."""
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


def _text(cell: Any, pad: bool) -> str:
    if cell is None:
        return ""
    if isinstance(cell, str):
        # The invisible space, which the reader drops, keeps a spreadsheet from seeing a formula.
        text = " ".join(cell.split())
        return f"\u200b{text}" if text.startswith(tuple("=+-@")) else text
    text = str(cell).removesuffix(".0")
    return f"{text}0" if pad and _LIKE_THOUSANDS.fullmatch(text) else text


def frame_table(frame: Any, name: str, made: MadeFiles, problems: Problems) -> FrameTable:
    from pandas import DataFrame

    if not isinstance(frame, DataFrame):
        raise StudyError(
            f"{name}: must be a pandas DataFrame, not a {type(frame).__name__}; a file goes in the "
            f"settings, as tables.{name}"
        )
    cells = _Cells(frame, name, made)
    cells.settle(problems)
    # Beside text with a comma, the reader could not tell what the point in 1.234 means.
    commas = any(isinstance(c, str) and "," in c for each in cells.columns for c in each.cells)
    texts = []
    for column in cells.columns:
        pad = commas and column_name(column.header)[0] not in _NAMES
        texts.append([_text(cell, pad) for cell in (clean(column.header), *column.cells)])
    file = made.add(name.replace("_", "-"), csv_bytes(zip(*texts, strict=True)))
    return FrameTable(name, file, cells.labels)
