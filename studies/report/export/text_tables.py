"""Tables as CSV, Markdown and LaTeX, with users' text kept as text."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Literal

from ...errors import InputError
from ...results.tables.catalogue import Columns
from ...results.text.numbers import show

if TYPE_CHECKING:
    import pandas as pd

_LATEX = str.maketrans(
    {char: f"\\{char}" for char in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "–": "--", "−": "$-$", "∞": r"$\infty$"}
)


def _columns(frame: pd.DataFrame) -> Columns:
    return {str(name): frame[name].tolist() for name in frame}


def _guarded(value: Any) -> Any:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    if isinstance(value, str):
        return f"'{value}" if value.lstrip().startswith(("=", "+", "-", "@")) else value
    return value if value == value else None


def to_csv(table: pd.DataFrame | Columns) -> bytes:
    columns, text = table if isinstance(table, dict) else _columns(table), io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(columns)
    writer.writerows(zip(*(map(_guarded, each) for each in columns.values()), strict=True))
    return text.getvalue().encode("utf-8-sig")  # the byte-order mark makes Excel read UTF-8


def _markdown_row(cells: Iterable[str]) -> str:
    escaped = (re.sub(r"([\\`*_\[\]<>|$&~])", r"\\\1", " ".join(c.split("\n"))) for c in cells)
    return f"| {' | '.join(escaped)} |\n"


def _latex_row(cells: Iterable[str]) -> str:
    row = " & ".join(" ".join(cell.split("\n")).translate(_LATEX) for cell in cells)
    # After \\ a row's first [ or * would be read as an argument.
    return f"{'{}' if row.startswith(('[', '*')) else ''}{row} \\\\\n"


def document_table(columns: Columns, style: Literal["markdown", "latex"]) -> str:
    texts = ([show(value, name) for value in values] for name, values in columns.items())
    rows = list(zip(*texts, strict=True))
    if style == "markdown":
        return "".join(map(_markdown_row, [columns, ["---"] * len(columns), *rows]))
    if style != "latex":
        raise InputError(f"style must be 'markdown' or 'latex', not {style!r}")
    return (
        f"\\begin{{tabular}}{{{'l' * len(columns)}}}\n\\toprule\n{_latex_row(columns)}\\midrule\n"
        f"{''.join(map(_latex_row, rows))}\\bottomrule\n\\end{{tabular}}\n"
    )


def format_table(frame: pd.DataFrame, style: Literal["markdown", "latex"]) -> str:
    """Write a table for a document, rounded as in the report.

    Args:
        frame: The `to_frame()` of any result.
        style: "markdown" or "latex".

    Returns:
        The text of the table.

    Examples:
        >>> import pandas as pd
        >>> from studies import format_table
        >>> print(format_table(pd.DataFrame({"section": ["Church"]}), "markdown"), end="")
        | section |
        | --- |
        | Church |
    """
    return document_table(_columns(frame.reset_index(drop=frame.index.name is None)), style)
