"""Each measured variable along the chainage, and under it the β of each place."""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby
from operator import attrgetter
from typing import NamedTuple

from limitstates.variables import PERMEABILITIES

from ...display import in_words, shown_unit
from ...results.schema import MeasuredResult, SectionResult, StoredResult
from ...results.text.numbers import signed_beta
from ..drawing import axes
from ..drawing.chart import BLUE, GRID, RED, Area, Axis, Box, Chart, Line, Mark, Panel, Points

_LEFT, _WIDTH, _TITLE = 44.0, 460.0, 20.0
_TALLEST_PANEL, _ALL_PANELS = 85.0, 620.0  # points; the second fits a page
_HIGHEST_BETA, _LOWEST_BETA = 9.0, -4.0
_BAND = Area((), (), "#CCE3F0")
_MEDIAN = Line((), (), BLUE, 1.0)
_READING = Points((), (), "black", "o", 2.6)
_REQUIRED = Line((), (), "black", 1, (4, 2))
_TOO_LOW = Points((), (), RED, "v", 2.6)


class Span(NamedTuple):
    """A section, from and to a chainage in km."""

    section: SectionResult
    start: float
    end: float

    def through(self, x: Sequence[float], y: Sequence[float]) -> tuple[list[float], list[float]]:
        """These points of it, held level from the first and the last to its ends."""
        return [self.start, *x, self.end], [y[0], *y, y[-1]]


def spans_of(result: StoredResult) -> list[Span]:
    spans, summed = [], accumulate((each.length for each in result.sections), initial=0.0)
    for section, running in zip(result.sections, summed, strict=False):
        start = running if section.start is None else section.start
        spans.append(Span(section, start / 1000, (start + section.length) / 1000))
    return spans


def _logarithmic(values: Sequence[float], label: str) -> Axis:
    low, high = min(values) / 1.1, max(values) * 1.1
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    for steps in ((1, 2, 5), (1,)):
        ticks = [each for n in powers for step in steps if low <= (each := step * 10.0**n) <= high]
        if len(ticks) <= 7:
            break
    return Axis(low, high, label, [(each, f"{each:g}") for each in ticks], log=True)


def _value_axis(variable: str, values: Sequence[float], unit: str) -> Axis:
    if variable in PERMEABILITIES and max(values) > 5 * min(values) > 0:
        return _logarithmic(values, unit)
    return axes.around(values, unit, 5)


def _band(measured: MeasuredResult, spans: Sequence[Span], factor: float) -> Iterator[Mark]:
    """Between exit points nothing is computed, so each has a bar of its own."""
    by_name = {each.section.name: each for each in spans}
    for name, points in groupby(measured.band, attrgetter("section")):
        if (span := by_name.get(name)) is None:
            continue
        own = list(points)
        x = [each.chainage / 1000 for each in own]
        rows = ((factor * p.low, factor * p.median, factor * p.high) for p in own)
        low, median, high = zip(*rows, strict=True)
        if span.section.exit_points:
            for at, *ends in zip(x, low, high, strict=True):
                yield Line((at, at), ends, _BAND.colour, 3.5)
            yield Points(x, median, BLUE, "D", 2.2)
        else:
            (edge, lower), (_, upper) = span.through(x, low), span.through(x, high)
            yield _BAND._replace(x=edge + edge[::-1], y=lower + upper[::-1])
            yield _MEDIAN._replace(x=edge, y=span.through(x, median)[1])


def _variable(measured: MeasuredResult, spans: Sequence[Span]) -> tuple[str, Axis, list[Mark]]:
    (unit, factor), words = shown_unit(measured.variable), in_words(measured.variable)
    read = [factor * each.value for each in measured.readings]
    ends = [factor * end for each in measured.band for end in (each.low, each.high)]
    points = _READING._replace(x=[each.chainage / 1000 for each in measured.readings], y=read)
    y = _value_axis(measured.variable, read + ends, unit)
    return words[0].upper() + words[1:], y, [*_band(measured, spans, factor), points]


def _beta(beta: float | None, pf: float | None) -> float:
    """What could not be computed lies at the bottom, with certain failure."""
    signed = signed_beta(beta, pf)
    return _LOWEST_BETA if signed is None else min(max(signed, _LOWEST_BETA), _HIGHEST_BETA)


def _betas(spans: Sequence[Span]) -> tuple[str, Axis, list[Mark]]:
    marks: list[Line | Points] = []
    for span in spans:
        section, limit = span.section, span.section.required_cross_section_beta
        x = [each.chainage / 1000 for each in section.places] or [(span.start + span.end) / 2]
        y = [_beta(each.beta, each.pf) for each in section.places]
        y = y or [_beta(section.cross_section_beta, section.cross_section_pf)]
        is_apart = bool(section.exit_points)
        marks.append(Points(x, y, BLUE, "D", 2.6) if is_apart else Line(*span.through(x, y)))
        if limit is not None:
            marks.append(_REQUIRED._replace(x=(span.start, span.end), y=(limit, limit)))
            if low := [point for point in zip(x, y, strict=True) if point[1] < limit]:
                marks.append(_TOO_LOW._replace(x=[at for at, _ in low], y=[b for _, b in low]))
    values = [value for each in marks for value in each.y]
    y_axis = axes.around([min(values) - 0.1, max(values) + 0.1], "β", 5)
    return "Reliability of each place (higher is safer)", y_axis, list(marks)


def soil(result: StoredResult) -> Chart | None:
    if not result.measured:
        return None
    spans = spans_of(result)
    rows = [*(_variable(each, spans) for each in result.measured), _betas(spans)]
    if any(each.works for each in result.sections):
        when = ["before works"] * len(result.measured) + ["after works"]
        rows = [
            (f"{title}, {own}", y, marks) for (title, y, marks), own in zip(rows, when, strict=True)
        ]
    x = axes.between(min(s.start for s in spans), max(s.end for s in spans), "Chainage (km)", 10)
    unlabelled = x._replace(label="", ticks=[(at, "") for at, _ in x.ticks])
    height, panels = max(min(_TALLEST_PANEL, _ALL_PANELS / len(rows) - _TITLE), 30), []
    borders = sorted({at for s in spans for at in (s.start, s.end)})[1:-1]
    for index, (title, y, marks) in enumerate(rows):
        box = Box(_LEFT, _TITLE + index * (height + _TITLE), _WIDTH, height)
        lines = [Line((at, at), (y.start, y.end), GRID, 0.5) for at in borders]
        own = x if index == len(rows) - 1 else unlabelled
        panels.append(Panel(box, own, y, [*lines, *marks], title))
    legend: list[tuple[str, Area | Line | Points]] = [
        ("reading", _READING),
        ("median, or β", _MEDIAN),
        ("5 to 95%", _BAND),
    ]
    if any(each.required_cross_section_beta is not None for each in result.sections):
        legend += [("required β", _REQUIRED), ("below the required β", _TOO_LOW)]
    description = "Each measured variable along the chainage, and the reliability of each place"
    return Chart(description, len(rows) * (height + _TITLE) + 48, panels, legend)
