"""The header in a grid of cells, and the table under it."""

import re
from collections.abc import Callable, Iterator
from typing import Any

from ...errors import StudyError
from .. import limits
from ..phrases import and_more, listed
from ..quantities import decimal_marks
from ..units import is_common_unit
from .grids import Rows, clean, column_name
from .rows import Row, Table
from .workbooks import Unreadable

_TITLE_ROWS = 300
_NAME_COLUMNS = ("section", "scenario", "name", "sample")
_REMARKS = re.compile(r"(comment|remark|note)s?|#.*")

HeaderTest = Callable[[list[str]], bool]


def _filled(grid: Rows) -> Iterator[tuple[int, list[Any], bool]]:
    """The rows that hold anything, and whether each is a remark."""
    for line, raw in grid:
        cells = [clean(cell) for cell in raw]
        if filled := [cell for cell in cells if cell != ""]:
            is_remark = str(filled[0]).startswith("#")
            yield line, cells, is_remark and all(type(cell) is Unreadable for cell in filled[1:])


def _decimal_mark(rows: list[Row], delimiter: str | None) -> str | None:
    marks = decimal_marks(
        cell
        for row in rows
        for name, cell in row.cells.items()
        if isinstance(cell, str) and name not in _NAME_COLUMNS
    )
    return marks.pop() if len(marks) == 1 else None if marks or delimiter == ";" else "."


def _refuse_unreadable(label: str, cells: list[Any]) -> None:
    places: dict[str, list[str]] = {}
    for cell in dict.fromkeys(cell for cell in cells if type(cell) is Unreadable):
        places.setdefault(cell.reason, []).append(cell.cells)
    if places:
        raise StudyError(*(f"{label}, {listed(at)}: {reason}" for reason, at in places.items()))


def _units_in(cells: list[Any]) -> dict[int, str]:
    """By position, if this row holds nothing but units. One in the first column may be a title."""
    units = {i: str(cell).strip("[]()") for i, cell in enumerate(cells) if cell != ""}
    is_units = all(is_common_unit(unit) or unit in ("-", "%") for unit in units.values())
    return units if is_units and any(units) and "A" not in units.values() else {}


def table_in(
    grid: Rows, is_header: HeaderTest, label: str, delimiter: str | None, ragged: HeaderTest | None
) -> Table | None:
    rows, title, tried = _filled(grid), [], 0
    above: dict[int, str] = {}
    for header_line, header, is_remark in rows:  # noqa: B007
        shown = ["" if type(cell) is Unreadable else cell for cell in header[: limits.COLUMNS + 1]]
        if not is_remark:
            columns = [column_name(cell) for cell in shown]
            names = [name for name, _ in columns]
            if is_header([name for name in names if name]):
                break
            if (tried := tried + 1) == _TITLE_ROWS:
                return None
        title.append(" ".join(str(cell) for cell in shown if cell != ""))
        above = _units_in(shown)
    else:
        return None
    if len(header) > limits.COLUMNS:
        raise StudyError(f"{label}: has over the limit of {limits.COLUMNS} columns")
    kept = {i: name for i, name in enumerate(names) if name and not _REMARKS.fullmatch(name)}
    problems = [
        f"{label}, line {header_line}: the column {name!r} appears twice; remove one"
        for name in dict.fromkeys(kept.values())
        if names.count(name) > 1
    ]
    fewest = max(kept, default=0) + 1 if delimiter and not (ragged and ragged(names)) else 0
    unnamed = [i for i, name in enumerate(names) if i and not name]  # the first is a row index
    found, misfits, comments = [], {}, []
    for line, cells, is_remark in rows:
        if is_remark:
            comments.append(next(str(cell) for cell in cells if cell != ""))
        if is_remark or cells == header:
            continue
        outside = [cells[i] for i in unnamed if i < len(cells)] + cells[len(names) :]
        if len(cells) < fewest or any(c != "" and type(c) is not Unreadable for c in outside):
            misfits[line] = len(cells)
        elif own := {kept[i]: c for i, c in enumerate(cells) if c != "" and i in kept}:
            found.append(Row(line, own))
    if not delimiter:
        in_header = header if misfits else []
        _refuse_unreadable(label, [*in_header, *(c for row in found for c in row.cells.values())])
    if lines := list(misfits):
        problems.append(
            f"{label}, line {lines[0]}: its {misfits[lines[0]]} cells do not match the header; "
            "give each column one cell, and use semicolons between numbers that have decimal "
            f"commas{and_more(lines)}"
        )
    if problems or not found:
        raise StudyError(*problems or [f"{label}: has no rows below its header; add them"])
    units = {kept[i]: columns[i][1] for i in kept}
    if above and all(i in kept and columns[i][1] in ("", unit) for i, unit in above.items()):
        units |= {kept[i]: unit for i, unit in above.items() if unit != "-"}
        title.pop()
    remarks = tuple(str(header[i]) for i, name in enumerate(names) if name and i not in kept)
    decimal = _decimal_mark(found, delimiter)
    return Table(
        label, header_line, units, found, decimal, tuple(title), remarks, comments=tuple(comments)
    )
