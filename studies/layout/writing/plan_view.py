"""The layout seen from above, for the user to check."""

import io
import math
from itertools import pairwise

import numpy as np
import shapely
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from limitstates.arrays import Array

from ..site import Site

_PANEL_LENGTH = 2500.0  # m of dike, at which points 25 m apart stay apart
_MOST_PANELS = 16
_WIDTH = 11.0  # inches
_SHAPES = (0.2, 0.8)  # the least and the most height of a panel, over its width
_MOST_SECTION_NAMES = 15  # in a panel
_STYLES = {
    "entry": ("entry line", "#0072B2", "-"),
    "outer_toe": ("outer toe", "#56B4E9", "--"),
    "inner_toe": ("inner toe", "#009E73", "--"),
}
_DOUBT_MARKS = (("o", "#D55E00"), ("s", "#CC79A7"), ("D", "#E69F00"), ("^", "#000000"))
_HALO = {"facecolor": "white", "edgecolor": "none", "alpha": 0.9, "pad": 1}


def _draw_lines(axes: Axes, site: Site) -> None:
    axes.plot(*shapely.get_coordinates(site.dike.line).T, color="black", lw=1.4, label="dike")
    for name, line in site.lines.given().items():
        label, colour, style = _STYLES[name]
        axes.add_collection(
            LineCollection(line.parts, colors=colour, linestyles=style, lw=1, label=label)
        )


def _draw_points(axes: Axes, site: Site) -> None:
    points = site.exits.points
    paths = list(np.stack([points, site.lines.entry.nearest(points)], axis=1))
    axes.add_collection(LineCollection(paths, colors="#bbbbbb", lw=0.4, label="shortest path"))
    axes.plot(*points.T, ".", color="#333333", ms=4, label="exit point")
    for number, doubt in enumerate(site.doubts):
        marker, colour = _DOUBT_MARKS[number % len(_DOUBT_MARKS)]
        x, y = points[doubt.concerns].T
        axes.plot(x, y, marker, color=colour, mfc="none", ms=6 + number, label=doubt.remark)


def _label(axes: Axes, site: Site, chainage: float, text: str, gap: float, colour: str) -> None:
    """Text at this chainage, `gap` points from the dike on the land's side."""
    before, here, after = site.on_dike(chainage + np.array([-20.0, 0, 20]))
    x, y = (after - before) / max(float(np.linalg.norm(after - before)), 1e-9)
    offset = (gap * site.river_side * y, -gap * site.river_side * x)
    axes.annotate(
        text,
        tuple(here),
        offset,
        textcoords="offset points",
        ha="center",
        va="center",
        color=colour,
        bbox=_HALO,
        arrowprops={"arrowstyle": "-", "color": colour, "lw": 0.4, "shrinkB": 0},
    )


def _draw_chainage(axes: Axes, site: Site, first: float, last: float) -> None:
    extents = site.sections.extents
    borders = site.on_dike(np.ravel(list(extents.values())))
    axes.plot(*borders.T, "s", color="black", mfc="white", ms=4, label="end of a section")
    inside = [(name, m) for name, ends in extents.items() if first <= (m := np.mean(ends)) <= last]
    for name, middle in inside[:: math.ceil(len(inside) / _MOST_SECTION_NAMES) or 1]:
        _label(axes, site, float(middle), name[:24], 55, "#7b3294")
    for tick in MaxNLocator(8, steps=[1, 2, 5, 10]).tick_values(first, last):
        if first <= tick <= last:
            _label(axes, site, tick, f"{tick:,.0f} m", 28, "#555555")


def _window(site: Site, first: float, last: float) -> tuple[Array, Array]:
    """The middle and the size of what the panel of these chainages must show."""
    points = site.exits.points[(first <= site.chainages) & (site.chainages <= last)]
    dike = site.on_dike(np.linspace(first, last, 50))
    shown = np.vstack([dike, points, site.lines.entry.nearest(np.vstack([dike, points]))])
    low, high = shown.min(axis=0), shown.max(axis=0)
    return (low + high) / 2, high - low + 0.18 * (high - low).max()  # with room for the labels


def plan_view(site: Site, title: str) -> bytes:
    """A PNG with a panel for every few kilometres."""
    first, last = np.min(ends := list(site.sections.extents.values())), np.max(ends)
    count = min(math.ceil((last - first) / _PANEL_LENGTH), _MOST_PANELS)
    spans = list(pairwise(np.linspace(first, last, count + 1)))
    windows = [_window(site, *span) for span in spans]
    shapes = [float(np.clip(size[1] / size[0], *_SHAPES)) for _, size in windows]
    with rc_context({"font.size": 8, "text.parse_math": False}):
        figure = Figure(figsize=(_WIDTH, _WIDTH * sum(shapes) + 0.8), layout="constrained")
        panels = figure.subplots(count, squeeze=False, height_ratios=shapes)[:, 0]
        for axes, span, (middle, size), shape in zip(panels, spans, windows, shapes, strict=True):
            _draw_lines(axes, site)
            _draw_points(axes, site)
            _draw_chainage(axes, site, *span)
            half = max(size[0], size[1] / shape) / 2 * np.array([1, shape])
            low, high = middle - half, middle + half
            axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="equal")
            axes.ticklabel_format(useOffset=False, style="plain")
        figure.suptitle(f"{title}: the layout, in metres. Labels stand on the land's side.")
        figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=5)
        figure.savefig(buffer := io.BytesIO(), format="png", dpi=130, bbox_inches="tight")
    return buffer.getvalue()
