"""The header in a grid of cells, and the table under it."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import chain, islice, pairwise
from typing import Any, NamedTuple

from ...errors import InputError, StudyError
from .. import limits
from ..phrases import and_more, listed
from ..quantities import decimal_marks
from ..units import is_common_unit, is_same_unit
from ..written_dates import looks_like_date
from .grids import Rows, clean, column_name
from .own_headers import ColumnNaming, NamedColumn
from .rows import EXAMPLE, Row, Table
from .workbooks import Unreadable

_TITLE_ROWS = 300
_NAME_COLUMNS = ("section", "scenario", "exit_point", "line", "name", "sample")
_REMARKS = re.compile(r"(comment|remark|note)s?|opmerking(en)?|#.*")
_NUMBER = re.compile(r"(?!1/[a-z])[-+−]?[.,]?\d")
_OTHER_UNITS = re.compile(r"%|°|deg(rees?)?|rad")
_LABEL_OF_UNITS = re.compile(r"(?i)-*|units?:?|eenhe(id|den):?|te(x|ks)t|[(\[].*[)\]]")

HeaderTest = Callable[[list[str]], bool]


class _Line(NamedTuple):
    number: int
    cells: list[Any]
    is_comment: bool

    @property
    def shown(self) -> list[Any]:
        return ["" if type(c) is Unreadable else c for c in self.cells[: limits.COLUMNS + 1]]


def _filled(grid: Rows) -> Iterator[_Line]:
    """The rows that hold anything."""
    for number, raw in grid:
        cells = [clean(cell) for cell in raw]
        if filled := [cell for cell in cells if cell != ""]:
            is_comment = str(filled[0]).startswith("#")
            yield _Line(
                number, cells, is_comment and all(type(c) is Unreadable for c in filled[1:])
            )


def is_remark(header: str) -> bool:
    """Whether a column with this header is skipped without being asked."""
    return bool(_REMARKS.fullmatch(column_name(header)[0]))


def likely_header(grid: Rows) -> tuple[int, list[str]]:
    """The number and the cells of the first row with the most words; none in an empty grid."""

    def worded(line: _Line) -> int:
        return sum(bool(re.match(r"[^\W\d]", str(cell))) for cell in line.shown)

    lines = (line for line in _filled(grid) if not line.is_comment)
    best = max(islice(lines, _TITLE_ROWS), key=worded, default=_Line(0, [], False))
    return best.number, [str(cell) for cell in best.shown if cell != ""]


def _columns(
    line: _Line, below: _Line | None, naming: ColumnNaming, label: str
) -> list[NamedColumn]:
    """The columns that this line would name, as a header."""
    try:
        columns = [naming.column(cell) for cell in line.shown]
    except InputError as error:
        raise StudyError(f"{label}, line {line.number}: {error}") from None
    # pandas saves its index without a name. Unless it holds dates, it only numbers the rows.
    is_dated = below and not columns[0].name and looks_like_date(below.cells[0])
    if is_dated and all(column.name != "date" for column in columns):
        columns[0] = NamedColumn("date", "")
    return columns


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


def _units_above(cells: list[Any]) -> dict[int, str]:
    """The units by position, if this row holds nothing else. One at the start may be a title."""
    units = {i: str(cell).strip("[]()") for i, cell in enumerate(cells) if cell != ""}
    is_units = all(is_common_unit(unit) or unit in ("-", "%") for unit in units.values())
    return units if is_units and any(units) and "A" not in units.values() else {}


def _units_below(row: Row) -> dict[str, str]:
    """The units by column, if this row has some, and has neither a number nor a name."""
    names = [str(cell) for column, cell in row.cells.items() if column in _NAME_COLUMNS]
    units = {
        column: re.sub(r"^[(\[](.*)[)\]]$", r"\1", str(cell)).strip()
        for column, cell in row.cells.items()
        if column not in _NAME_COLUMNS
    }
    has_unit = any(is_common_unit(unit) or _OTHER_UNITS.fullmatch(unit) for unit in units.values())
    has_value = any(map(_NUMBER.match, units.values()))
    return (
        units if has_unit and not has_value and all(map(_LABEL_OF_UNITS.fullmatch, names)) else {}
    )


def _with_units(units: dict[str, str], below: dict[str, str], place: str) -> dict[str, str]:
    for name, unit in below.items():
        if units[name] and unit != "-" and not is_same_unit(unit, units[name]):
            raise StudyError(
                f"{place}, column {name}: this row of units says {unit}, but the header says "
                f"{units[name]}; correct one"
            )
    return units | {name: unit for name, unit in below.items() if not units[name]}


def _body(
    lines: Iterator[_Line], header: _Line, names: list[str], kept: dict[int, str], fewest: int
) -> tuple[list[Row], dict[int, int], list[str]]:
    """The rows, the number of cells on each line that does not fit the header, and the comments."""
    unnamed = [i for i, name in enumerate(names) if i and not name]  # the first is a row index
    rows, misfits, comments = [], {}, []
    for number, cells, is_comment in lines:
        if is_comment:
            comments.append(next(str(cell) for cell in cells if cell != ""))
        if is_comment or cells == header.cells:
            continue
        outside = [cells[i] for i in unnamed if i < len(cells)] + cells[len(names) :]
        if len(cells) < fewest or any(c != "" and type(c) is not Unreadable for c in outside):
            misfits[number] = len(cells)
        elif own := {kept[i]: c for i, c in enumerate(cells) if c != "" and i in kept}:
            rows.append(Row(number, own, is_example=EXAMPLE in cells))
    return rows, misfits, comments


def table_in(
    grid: Rows,
    is_header: HeaderTest,
    naming: ColumnNaming,
    label: str,
    delimiter: str | None = None,
    ragged: HeaderTest | None = None,
) -> Table | None:
    """The table under the first row that passes as a header. A sheet has no `delimiter`."""
    pairs = pairwise(chain(_filled(grid), [None]))
    title: list[_Line] = []
    tried = 0
    for header, below in pairs:
        assert header is not None
        if not header.is_comment:
            columns = _columns(header, below, naming, label)
            if is_header([each.name for each in columns if each.name and not each.is_ignored]):
                break
            if (tried := tried + 1) == _TITLE_ROWS:
                return None
        title.append(header)
    else:
        return None
    if len(header.cells) > limits.COLUMNS:
        raise StudyError(f"{label}: has over the limit of {limits.COLUMNS} columns")
    names = [each.name for each in columns]
    kept = {
        i: each.name
        for i, each in enumerate(columns)
        if each.name and not each.is_ignored and not _REMARKS.fullmatch(each.name)
    }
    problems = [
        f"{label}, line {header.number}: the column {name!r} appears twice; remove one"
        for name, count in Counter(kept.values()).items()
        if count > 1
    ]
    fewest = max(kept, default=0) + 1 if delimiter and not (ragged and ragged(names)) else 0
    lines = (line for line, _ in pairs if line)
    rows, misfits, comments = _body(lines, header, names, kept, fewest)
    if not delimiter:
        in_header = header.cells if misfits else []
        _refuse_unreadable(label, [*in_header, *(c for row in rows for c in row.cells.values())])
    if numbers := list(misfits):
        problems.append(
            f"{label}, line {numbers[0]}: its {misfits[numbers[0]]} cells do not match the header; "
            "give each column one cell, and use semicolons between numbers that have decimal "
            f"commas{and_more(numbers)}"
        )
    if problems:
        raise StudyError(*problems)
    units = {name: columns[i].unit for i, name in kept.items()}
    above = _units_above(title[-1].shown) if title else {}
    above = {i: u for i, u in above.items() if i >= len(columns) or not columns[i].is_ignored}
    if above and all(i in kept and columns[i].unit in ("", unit) for i, unit in above.items()):
        units |= {kept[i]: unit for i, unit in above.items() if unit != "-"}
        title.pop()
    if rows and set(rows[0].cells.values()) == {"-"}:  # a row of units that names none
        del rows[0]
    elif rows and (units_below := _units_below(rows[0])):
        units = _with_units(units, units_below, f"{label}, line {rows.pop(0).line}")
    if not rows:
        raise StudyError(f"{label}: has no rows below its header; add them")
    return Table(
        label,
        header.number,
        units,
        rows,
        _decimal_mark(rows, delimiter),
        title=tuple(" ".join(str(c) for c in line.shown if c != "") for line in title),
        remarks=tuple(str(header.cells[i]) for i, n in enumerate(names) if n and i not in kept),
        comments=tuple(comments),
        headers={name: str(header.cells[i]) for i, name in kept.items()},
        entries={name: entry for i, name in kept.items() if (entry := columns[i].entry)},
    )
