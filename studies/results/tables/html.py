"""Rows as an HTML table, for the report and for notebooks. Users' text stays text."""

from collections.abc import Iterable, Mapping, Sequence
from html import escape
from typing import Any, NamedTuple

from ..text.formats import MONEY
from ..text.headings import column_of
from ..text.numbers import BLANK, show

_LONG, _LONG_WORD = 32, 20  # characters from which a cell may wrap, and a word break


class Cell(NamedTuple):
    """A value that is shown in its own way, links to an anchor, or is one."""

    text: str
    order: float | None = None  # makes it a number, which sorts by this
    link: str | None = None
    anchor: str | None = None


def _text(value: Any, column: str) -> str:
    return value.text if isinstance(value, Cell) else show(value, column)


def _is_wordy(value: Any) -> bool:
    return isinstance(value, str) or (isinstance(value, Cell) and value.order is None)


def _cell(value: Any, text: str, column: str, *, wordy: bool, sortable: bool) -> str:
    style = "" if wordy else "number"
    if wordy and len(text) > _LONG_WORD:
        if max(map(len, text.split(" "))) > _LONG_WORD:
            style = "endless"
        elif column != "variable" or len(text) > _LONG:
            style = "long"
    if column in ("verdict", "origin"):
        style = text
    attributes, content = f' class="{escape(style)}"' if style else "", escape(text)
    order = value.order if isinstance(value, Cell) else value
    if sortable and not wordy and order is not None:
        attributes += f' data-order="{max(min(order, 1e300), -1e300):.9g}"'
    if isinstance(value, Cell) and value.anchor:
        attributes += f' id="{escape(value.anchor)}"'
    if isinstance(value, Cell) and value.link:
        content = f'<a href="#{escape(value.link)}">{content}</a>'
    return f"<td{attributes}>{content}</td>"


def _heading(column: str, table: str) -> str:
    known = column_of(column, table)
    return known.label if known.format is MONEY else known.heading


def html_table(
    rows: Iterable[Mapping[str, Any]],
    columns: Sequence[str] = (),
    *,
    table: str = "",
    headings: Mapping[str, str] | None = None,
    sortable: bool = False,
) -> str:
    """`table` names the kind of row. Columns that are empty throughout are left out."""
    rows, head, body = list(rows), [], []
    for column in columns or dict.fromkeys(name for row in rows for name in row):
        values = [row.get(column) for row in rows]
        texts = [_text(value, column) for value in values]
        if not set(texts) - {BLANK, ""}:
            continue
        wordy = any(map(_is_wordy, values))
        title = (headings or {}).get(column) or _heading(column, table)
        head.append(f"""<th{"" if wordy else ' class="number"'}>{escape(title)}</th>""")
        pairs = zip(values, texts, strict=True)
        body.append([_cell(*pair, column, wordy=wordy, sortable=sortable) for pair in pairs])
    if not head:
        return ""
    lines = "\n".join(f"<tr>{''.join(cells)}</tr>" for cells in zip(*body, strict=True))
    return (
        f"""<table{' class="sortable"' if sortable else ""}>\n"""
        f"<thead><tr>{''.join(head)}</tr></thead>\n<tbody>\n{lines}\n</tbody>\n</table>"
    )
