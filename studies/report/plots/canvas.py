"""The look of every figure, and its way to a file's bytes."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from matplotlib import rc_context
from matplotlib.figure import Figure

# Okabe and Ito's colours, which stay apart under every common colour blindness.
BLUE, ORANGE, RED, SKY, GREY = "#0072B2", "#E69F00", "#D55E00", "#56B4E9", "#777777"
# A verdict has a marker and a line style too, for black-and-white print.
VERDICT_STYLES = {
    "pass": (BLUE, "o", "solid"),
    "undecided": (ORANGE, "D", (0, (3, 1))),
    "fail": (RED, "v", (0, (1, 0.6))),
    "incomplete": ("black", "x", (0, (1, 2))),
    None: (BLUE, "o", "solid"),
}
WIDTH = 7.2  # inches: the text width of an A4 page

_STYLE: Any = {
    "font.size": 8,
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
    return Figure(figsize=(WIDTH, height), layout="constrained")


def save(figure: Figure, kind: str) -> bytes:
    buffer = io.BytesIO()
    figure.savefig(buffer, format=kind, dpi=150, metadata={"Date": None} if kind == "svg" else None)
    return buffer.getvalue()


def short(name: str, most: int = 24) -> str:
    return name if len(name) <= most else f"{name[: most - 1]}…"
