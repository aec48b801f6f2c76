"""Results as HTML tables, in which users' text stays text."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd

_MOST_ROWS = 60


def as_html(title: str, frames: Sequence[pd.DataFrame], warnings: Sequence[str]) -> str:
    tables = (
        frame.to_html(
            index=frame.index.name is not None, float_format="{:.4g}".format, max_rows=_MOST_ROWS
        )
        for frame in frames
    )
    notes = (f"<p><b>Warning:</b> {escape(warning)}</p>" for warning in warnings)
    # These classes stop a notebook from reading text between dollar signs as a formula.
    return (
        f'<div class="tex2jax_ignore mathjax_ignore"><p><b>{escape(title)}</b></p>'
        f"{''.join(tables)}{''.join(notes)}</div>"
    )
