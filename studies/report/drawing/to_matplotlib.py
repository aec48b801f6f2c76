"""The look of our matplotlib figures, and a chart as one, with axes for a script to use."""

import io
import math
import warnings
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.transforms import offset_copy

from .chart import CLEAR, GRID, WIDTH, Area, Chart, Line, Panel, Points, Text
from .fonts import find_fonts

_POINTS = 72  # to an inch
_HALO = {"facecolor": "white", "alpha": 0.7, "linewidth": 0, "pad": 0.5}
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
_SAVING: dict[str, Any] = {
    "svg": {"metadata": {"Date": None}},
    "png": {"pil_kwargs": {"compress_level": 1}},  # an eighth quicker, and 6% larger
}


@contextmanager
def styled() -> Iterator[None]:
    """Figures must be both drawn and saved inside this block."""
    with rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # `find_fonts` says so instead
        yield


def new_figure(height: float) -> Figure:
    return Figure(figsize=(WIDTH / _POINTS, height), layout="constrained")


def save(figure: Figure, kind: str) -> bytes:
    buffer = io.BytesIO()
    figure.savefig(buffer, format=kind, dpi=150, **_SAVING.get(kind, {}))
    return buffer.getvalue()


class _Figure(Figure):
    def _repr_png_(self) -> bytes:
        """A notebook shows it even if pyplot was never imported."""
        return save(self, "png")


def _style(mark: Line | Points) -> dict[str, Any]:
    if isinstance(mark, Points):
        return {"color": mark.colour, "marker": mark.marker, "ms": mark.size, "ls": "", "zorder": 3}
    dashes = (0, mark.dashes) if mark.dashes else "solid"
    return {"color": mark.colour, "lw": mark.width, "ls": dashes, "solid_capstyle": "butt"}


def _write(axes: Axes, figure: Figure, mark: Text) -> None:
    axes.text(
        mark.x,
        mark.y,
        mark.text,
        transform=offset_copy(axes.transData, figure, *mark.shift, units="points"),
        size=mark.size,
        color=mark.colour,
        ha=mark.align,
        va="center",
        rotation=mark.rotation,
        rotation_mode="anchor",
        bbox=_HALO if mark.halo else None,
        zorder=4,
    )


def _draw_marks(axes: Axes, figure: Figure, panel: Panel) -> None:
    """Marks of one style become one artist, as each artist takes time."""
    areas = [each for each in panel.marks if isinstance(each, Area) and each.colour != CLEAR]
    if areas:
        corners = [np.transpose([each.x, each.y]) for each in areas]
        colours = [each.colour for each in areas]
        axes.add_collection(PolyCollection(corners, facecolors=colours, lw=0), autolim=False)
    alike: dict[Line | Points, list[tuple[float, float]]] = defaultdict(list)
    for mark in panel.marks:
        if isinstance(mark, Text):
            _write(axes, figure, mark)
        elif not isinstance(mark, Area):
            joined = alike[mark._replace(x=(), y=(), link=None)]
            if joined and isinstance(mark, Line):
                joined.append((math.nan, math.nan))
            joined += zip(mark.x, mark.y, strict=True)
    for kind, points in alike.items():
        axes.plot(*np.reshape(points, (-1, 2)).T, clip_on=False, **_style(kind))


def _add_panel(figure: Figure, panel: Panel, chart_height: float) -> None:
    left, top, width, height = panel.box
    bottom = 1 - (top + height) / chart_height
    axes = figure.add_axes((left / WIDTH, bottom, width / WIDTH, height / chart_height))
    if panel.x.log:
        axes.set_xscale("log")
    if panel.y.log:
        axes.set_yscale("log")
    axes.minorticks_off()
    for own, axis in ((axes.xaxis, panel.x), (axes.yaxis, panel.y)):
        slant: dict[str, Any] = (
            {"rotation": 40, "ha": "right", "rotation_mode": "anchor"} if axis.slanted else {}
        )
        own.set_ticks([at for at, _ in axis.ticks], [text for _, text in axis.ticks], **slant)
        own.set_label_text(axis.label)
        if axis.grid:
            own.grid(color=GRID, linewidth=0.6)
    # Placed by hand, or matplotlib would measure every tick's label again.
    axes.xaxis.set_label_coords(0.5, -18 / height)
    axes.yaxis.set_label_coords((1 - panel.y_label_offset) / width, 0.5)
    axes.set(xlim=panel.x[:2], ylim=panel.y[:2], title=panel.title, axisbelow=True)
    _draw_marks(axes, figure, panel)


def _handle(label: str, mark: Area | Line | Points) -> Artist:
    if isinstance(mark, Area):
        return Patch(color=mark.colour, label=label)
    return Line2D([], [], label=label, **_style(mark))


def to_figure(chart: Chart) -> Figure:
    """All of its text is made here, so it keeps its style wherever the figure is drawn."""
    with styled():
        figure = _Figure(figsize=(WIDTH / _POINTS, chart.height / _POINTS))
        figure.set_layout_engine("none")
        for panel in chart.panels:
            _add_panel(figure, panel, chart.height)
        if handles := [_handle(*each) for each in chart.legend]:
            figure.legend(
                handles=handles,
                loc="lower center",
                ncols=len(handles),
                fontsize=7,
                borderaxespad=0,
                columnspacing=1,
            )
        find_fonts(figure)
    return figure


def to_png(chart: Chart) -> bytes:
    with styled():
        return save(to_figure(chart), "png")
