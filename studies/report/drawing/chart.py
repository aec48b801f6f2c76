"""What a chart is made of. Sizes are in points, and positions in the units of the axes.

Nothing is clipped, so marks must lie within their axes. Areas are drawn first and text last.
"""

import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

WIDTH = 518.0  # the text width of an A4 page
FONT_SIZE = 7.5
LEGEND_HEIGHT = 16.0
# Okabe and Ito's colours, which stay apart under every common colour blindness.
BLUE, ORANGE, RED, SKY, GREY = "#0072B2", "#E69F00", "#D55E00", "#56B4E9", "#777777"
GRID, CLEAR = "#e5e5e5", "none"


class Link(NamedTuple):
    anchor: str
    title: str


class Area(NamedTuple):
    x: Sequence[float]
    y: Sequence[float]
    colour: str
    link: Link | None = None


class Line(NamedTuple):
    x: Sequence[float]
    y: Sequence[float]
    colour: str = BLUE
    width: float = 1.2
    dashes: tuple[float, ...] = ()  # in widths of the line
    link: Link | None = None


class Points(NamedTuple):
    x: Sequence[float]
    y: Sequence[float]
    colour: str = BLUE
    marker: str = "o"  # as matplotlib names them: o, D, v, ^, x or |
    size: float = 4.0
    link: Link | None = None


class Text(NamedTuple):
    x: float
    y: float
    text: str
    align: Literal["left", "center", "right"] = "left"
    shift: tuple[float, float] = (0, 0)  # to the right and up
    size: float = 7.0
    colour: str = "black"
    rotation: float = 0
    halo: bool = False  # white around it, where it may lie on other marks
    link: Link | None = None


Mark = Area | Line | Points | Text
Legend = list[tuple[str, Area | Line | Points]]


class Axis(NamedTuple):
    start: float
    end: float
    label: str = ""
    ticks: Sequence[tuple[float, str]] = ()
    log: bool = False
    grid: bool = False
    slanted: bool = False


class Box(NamedTuple):
    """From the top left corner of the chart."""

    left: float
    top: float
    width: float
    height: float


class Panel(NamedTuple):
    box: Box
    x: Axis
    y: Axis
    marks: Sequence[Mark]
    title: str = ""

    @property
    def y_label_offset(self) -> float:
        return 12 + max((text_width(text) for _, text in self.y.ticks), default=0)


class Chart(NamedTuple):
    """`height` includes the legend, whose marks need no positions."""

    description: str
    height: float
    panels: Sequence[Panel]
    legend: Sequence[tuple[str, Area | Line | Points]] = ()


def text_width(text: str, size: float = FONT_SIZE) -> float:
    return 0.57 * size * len(text)


def bar(
    x: tuple[float, float], y: tuple[float, float], colour: str, link: Link | None = None
) -> Area:
    return Area((x[0], x[1], x[1], x[0]), (y[0], y[0], y[1], y[1]), colour, link)


def short(name: str, most: int = 24) -> str:
    """Names often start alike, so the end is kept, or else the last number."""
    name = " ".join(name.split())
    if len(name) <= most:
        return name
    head = most // 3
    room = most - head - 1
    numbers = [each.start() for each in re.finditer(r"\d\S*", name) if each.end() > head]
    rest = name[max(min([len(name) - room, *numbers[-1:]]), head) :]
    return f"{name[:head]}…{rest if len(rest) <= room else rest[: room - 1] + '…'}"
