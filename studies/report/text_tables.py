"""Frames as CSV, Markdown and LaTeX, with users' text kept as text."""

import re
from typing import Any, Literal

import pandas as pd

from ..results.wording import show


def to_csv(frame: pd.DataFrame) -> bytes:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""

    def guard(value: Any) -> Any:
        return f"'{value}" if isinstance(value, str) and re.match(r"\s*[=+\-@]", value) else value

    # The byte-order mark makes Excel read UTF-8.
    return frame.map(guard).to_csv(index=False, lineterminator="\n").encode("utf-8-sig")


def shown(frame: pd.DataFrame) -> pd.DataFrame:
    columns = {str(name): [show(v, str(name)) for v in frame[name].tolist()] for name in frame}
    return pd.DataFrame(columns, dtype=object)


def format_table(frame: pd.DataFrame, style: Literal["markdown", "latex"]) -> str:
    """Any result's `to_frame()` as a table for a document, rounded as in the report."""
    text = shown(frame.reset_index(drop=frame.index.name is None))
    if style == "latex":
        text = text.replace({"\u202f": " ", "–": "--"}, regex=True)
        styler = text.style.hide().format(escape="latex").format_index(escape="latex", axis=1)
        table = styler.to_latex(hrules=True)
        # After \\ a row's first [ or * would be read as an argument.
        table = re.sub(r"(?m)^([\[*])", r"{}\1", table)
        return table.replace("<", r"\textless{}").replace(">", r"\textgreater{}")
    if style != "markdown":
        raise ValueError(f"style must be 'markdown' or 'latex', not {style!r}")

    def row(cells: Any) -> str:
        escaped = (re.sub(r"([\\`*_\[\]<>|$&~])", r"\\\1", " ".join(c.split("\n"))) for c in cells)
        return f"| {' | '.join(escaped)} |\n"

    return "".join(map(row, [text.columns, ["---"] * len(text.columns), *text.to_numpy()]))
