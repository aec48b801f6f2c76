"""A chart as SVG, written by hand: a hundred times as quick as matplotlib, and marks can link."""

import math
import re
from collections.abc import Callable, Iterator
from html import escape

from .chart import (
    FONT_SIZE,
    GRID,
    LEGEND_HEIGHT,
    WIDTH,
    Area,
    Axis,
    Chart,
    Legend,
    Line,
    Mark,
    Panel,
    Points,
    Text,
    text_width,
)

_Scale = Callable[[float], float]
_LEGEND_ROW = 11.0
_ORDER = {Area: 0, Line: 1, Points: 2, Text: 3}
_ANCHORS = {"left": "start", "center": "middle", "right": "end"}
# Paths from a point, in halves of the marker's size.
_MARKERS = {
    "o": "m-{r} 0a{r} {r} 0 1 0 {d} 0a{r} {r} 0 1 0 -{d} 0",
    "D": "m-{r} 0l{r} {r}l{r} -{r}l-{r} -{r}z",
    "v": "m-{r} -{r}h{d}l-{r} {d}z",
    "^": "m-{r} {r}h{d}l-{r} -{d}z",
    "x": "m-{r} -{r}l{d} {d}m0 -{d}l-{d} {d}",
    "|": "m0 -{r}v{d}",
}
_NOT_IN_XML = re.compile("[\x00-\x1f\ufffe\uffff]")


def _escaped(text: str) -> str:
    return escape(_NOT_IN_XML.sub(" ", text))


def _scale(axis: Axis, start: float, length: float) -> _Scale:
    turn: _Scale = math.log if axis.log else float
    origin = turn(axis.start)
    factor = length / (turn(axis.end) - origin)
    return lambda value: start + (turn(value) - origin) * factor


def _text(mark: Text, x: float, y: float) -> str:
    x, y = x + mark.shift[0], y - mark.shift[1]
    more = f' transform="rotate({-mark.rotation:g} {x:.1f} {y:.1f})"' if mark.rotation else ""
    more += f' text-anchor="{_ANCHORS[mark.align]}"' if mark.align != "left" else ""
    more += f' font-size="{mark.size:g}"' if mark.size != FONT_SIZE else ""
    more += f' fill="{mark.colour}"' if mark.colour != "black" else ""
    more += ' stroke="white" stroke-width="2.5" paint-order="stroke"' if mark.halo else ""
    return f'<text x="{x:.1f}" y="{y + 0.35 * mark.size:.1f}"{more}>{_escaped(mark.text)}</text>'


def _shape(mark: Area | Line | Points, across: _Scale, up: _Scale) -> str:
    corners = [f"{across(x):.1f} {up(y):.1f}" for x, y in zip(mark.x, mark.y, strict=True)]
    if not corners:
        return ""
    if isinstance(mark, Points):
        outline = _MARKERS[mark.marker].format(r=mark.size / 2, d=mark.size)
        path = "".join(f"M{corner}{outline}" for corner in corners)
        return f'<path d="{path}" fill="{mark.colour}" stroke="{mark.colour}"/>'
    path = f'<path d="M{"L".join(corners)}"'
    if isinstance(mark, Area):
        return f"""{path} fill="{mark.colour}"{' pointer-events="all"' if mark.link else ""}/>"""
    dashes = " ".join(f"{each * mark.width:g}" for each in mark.dashes) or "none"
    # A thin or dashed line is hard to hit.
    target = f'{path} fill="none" stroke-width="9" pointer-events="stroke"/>' if mark.link else ""
    return (
        f'{path} fill="none" stroke="{mark.colour}" stroke-width="{mark.width:g}" '
        f'stroke-dasharray="{dashes}"/>{target}'
    )


def _drawn(mark: Mark, across: _Scale = float, up: _Scale = float, *, links: bool = False) -> str:
    if isinstance(mark, Text):
        drawn = _text(mark, across(mark.x), up(mark.y))
    else:
        drawn = _shape(mark, across, up)
    if mark.link is None or not links:
        return drawn
    return f'<a href="#{mark.link.anchor}"><title>{_escaped(mark.link.title)}</title>{drawn}</a>'


def _frame(panel: Panel, across: _Scale, up: _Scale) -> Iterator[Mark]:
    left, top, width, height = panel.box
    bottom, middle = top + height, left + width / 2
    for value, text in panel.x.ticks:
        x = across(value)
        yield Line((x, x), (bottom, bottom + 3), "black", 0.6)
        if panel.x.slanted:
            yield Text(x, bottom + 7, text, "right", size=FONT_SIZE, rotation=40)
        else:
            yield Text(x, bottom + 10, text, "center", size=FONT_SIZE)
    for value, text in panel.y.ticks:
        y = up(value)
        yield Line((left - 3, left), (y, y), "black", 0.6)
        yield Text(left - 5, y, text, "right", size=FONT_SIZE)
        if panel.y.grid:
            yield Line((left, left + width), (y, y), GRID, 0.6)
    yield Line((left, left, left + width), (top, bottom, bottom), "black", 0.6)
    yield Text(middle, bottom + 22, panel.x.label, "center", size=FONT_SIZE)
    beside = left - panel.y_label_offset
    yield Text(beside, top + height / 2, panel.y.label, "center", size=FONT_SIZE, rotation=90)
    yield Text(middle, top - 8, panel.title, "center", size=FONT_SIZE + 1)


def _panel(panel: Panel, links: bool) -> Iterator[str]:
    left, top, width, height = panel.box
    across, up = _scale(panel.x, left, width), _scale(panel.y, top + height, -height)
    frame = _frame(panel, across, up)
    yield from (_drawn(each) for each in frame if not isinstance(each, Text) or each.text)
    for mark in sorted(panel.marks, key=lambda each: _ORDER[type(each)]):
        yield _drawn(mark, across, up, links=links)


def _room(label: str) -> float:
    """The width of one entry of a legend."""
    return 30 + text_width(label, 7)


def _legend_rows(chart: Chart, width: float) -> list[Legend]:
    rows: list[Legend] = [[]]
    for entry in chart.legend:
        if rows[-1] and sum(_room(label) for label, _ in (*rows[-1], entry)) > width:
            rows.append([])
        rows[-1].append(entry)
    return rows


def _legend(row: Legend, width: float, y: float) -> Iterator[Mark]:
    x = max((width - sum(_room(label) for label, _ in row)) / 2, 0)
    for label, mark in row:
        if isinstance(mark, Area):
            yield mark._replace(x=(x + 4, x + 18, x + 18, x + 4), y=(y - 3, y - 3, y + 3, y + 3))
        elif isinstance(mark, Line):
            yield mark._replace(x=(x, x + 18), y=(y, y))
        else:
            yield mark._replace(x=(x + 13,), y=(y,))
        yield Text(x + 22, y, label)
        x += _room(label)


def to_svg(chart: Chart, *, links: bool = False, width: float = WIDTH) -> str:
    """The chart as SVG. With `links` it belongs inside the page whose anchors they name.

    `width` is that for which its panels were laid out. A legend that is wider takes more rows.
    """
    parts = [part for panel in chart.panels for part in _panel(panel, links)]
    rows = _legend_rows(chart, width)
    for number, row in enumerate(rows):
        y = chart.height - LEGEND_HEIGHT / 2 + number * _LEGEND_ROW
        parts += map(_drawn, _legend(row, width, y))
    height = chart.height + (len(rows) - 1) * _LEGEND_ROW
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:g} {height:g}" '
        f'width="{width:g}pt" height="{height:g}pt" font-size="{FONT_SIZE:g}" '
        f'font-family="Helvetica, Arial, sans-serif" aria-label="{_escaped(chart.description)}">'
        f'<rect width="100%" height="100%" fill="white"/>{"".join(parts)}</svg>'
    )
