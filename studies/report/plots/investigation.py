"""What one more test of each kind would save along the dike, with the spots that were chosen."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from ...results.schema import Investigation, OneMoreTest, StoredResult
from ...results.text.advice import name_of_test
from ...results.text.investigation import investigation_of
from ..drawing import axes
from ..drawing.chart import (
    BLUE,
    GREY,
    GRID,
    RED,
    Axis,
    Box,
    Chart,
    Legend,
    Line,
    Mark,
    Panel,
    Points,
    Text,
    short,
    text_width,
)
from .soil import Span, spans_of

_LEFT, _WIDTH, _TITLE = 52.0, 452.0, 20.0
_TALLEST_PANEL, _ALL_PANELS, _MOST_KINDS = 105.0, 600.0, 10  # points; the second fits a page
_HEADROOM = 1.25  # over the highest value, for the names of the sections
_SAVING = Line((), (), BLUE, 1.4)
_COST = Line((), (), "black", 1, (4, 2))
SPOT = Points((), (), RED, "v", 4.5)


def _saving(curve: OneMoreTest, spans: Sequence[Span]) -> Iterator[Mark]:
    """A line for each section. Between exit points nothing is computed, so they are dots."""
    x, y = np.array(curve.chainages) / 1000, np.array(curve.values)
    for span in spans:
        inside = (span.start <= x) & (x <= span.end)
        if span.section.exit_points and span.section.places:
            yield Points(x[inside].tolist(), y[inside].tolist(), BLUE, "o", 2.6)
        else:
            own = [span.start, *x[inside].tolist(), span.end]
            yield _SAVING._replace(x=own, y=np.interp(own, x, y).tolist())


def _spots(found: Investigation, curve: OneMoreTest) -> Iterator[Mark]:
    """The tests of this kind, on its curve. Several at one spot say how many."""
    counts = Counter(each.chainage for each in found.tests if each.test == curve.test)
    for chainage, count in counts.items():
        x, y = chainage / 1000, float(np.interp(chainage, curve.chainages, curve.values))
        yield SPOT._replace(x=[x], y=[y])
        if count > 1:
            yield Text(x, y, f"{count}×", "center", (0, -9), halo=True)


def _sections(spans: Sequence[Span], x: Axis, y: Axis) -> Iterator[Mark]:
    """Their borders, and the names that fit between those."""
    for span in spans:
        yield Line((span.start, span.start), (y.start, y.end), GRID, 0.5)
        name = short(span.section.name, 18)
        if text_width(name) < _WIDTH * (span.end - span.start) / (x.end - x.start):
            yield Text((span.start + span.end) / 2, y.end, name, "center", (0, -7), colour=GREY)


def investigation(result: StoredResult) -> Chart | None:
    if (found := investigation_of(result)) is None or not (curves := found.one_more[:_MOST_KINDS]):
        return None
    spans = spans_of(result)
    x = axes.between(min(s.start for s in spans), max(s.end for s in spans), "Chainage (km)", 10)
    unlabelled = x._replace(label="", ticks=[(at, "") for at, _ in x.ticks])
    height, panels = min(_TALLEST_PANEL, _ALL_PANELS / len(curves) - _TITLE), []
    for index, curve in enumerate(curves):
        y = axes.amounts([_HEADROOM * max(*curve.values, curve.cost, 1)], "Saving", 4)
        cost = _COST._replace(x=(x.start, x.end), y=(curve.cost, curve.cost))
        marks = [*_sections(spans, x, y), cost, *_saving(curve, spans), *_spots(found, curve)]
        box = Box(_LEFT, _TITLE + index * (height + _TITLE), _WIDTH, height)
        name = short(name_of_test(curve.test), 70)
        own = x if index == len(curves) - 1 else unlabelled
        panels.append(Panel(box, own, y, marks, name[0].upper() + name[1:]))
    legend: Legend = [("what one test there would save", _SAVING), ("its cost", _COST)]
    legend += [("spot of the campaign", SPOT)] if found.tests else []
    description = "What one more test of each kind would save along the dike, and the chosen spots"
    return Chart(description, len(curves) * (height + _TITLE) + 48, panels, legend)
