"""The look of every matplotlib figure, and its way to a file's bytes."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from matplotlib import rc_context
from matplotlib.figure import Figure

from .chart import BLUE, GREY, ORANGE, RED, SKY, WIDTH

__all__ = ["BLUE", "GREY", "ORANGE", "RED", "SKY", "new_figure", "save", "styled"]

_STYLE: Any = {
    "font.size": 7.5,
    "axes.titlesize": 8.5,
    "axes.titley": 1.0,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "legend.frameon": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "sandboil",
    "text.parse_math": False,  # a name such as $x^$ is no formula
    "text.usetex": False,
}


@contextmanager
def styled() -> Iterator[None]:
    """Figures must be both drawn and saved inside this block."""
    with rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # SVG leaves glyphs to the browser
        yield


def new_figure(height: float) -> Figure:
    return Figure(figsize=(WIDTH / 72, height), layout="constrained")


def save(figure: Figure, kind: str) -> bytes:
    buffer = io.BytesIO()
    figure.savefig(buffer, format=kind, dpi=150, metadata={"Date": None} if kind == "svg" else None)
    return buffer.getvalue()
