"""The reliability of each cross-section, along the stretch."""

import math
from collections.abc import Iterator
from itertools import accumulate, pairwise
from statistics import NormalDist

from ...results.schema import ExitPointResult, SectionResult, StoredResult
from ...results.text.numbers import odds, signed_beta
from ...results.views import by_weight, verdict_of
from ..drawing import axes
from ..drawing.chart import (
    CLEAR,
    GREY,
    GRID,
    WIDTH,
    Area,
    Axis,
    Box,
    Chart,
    Line,
    Link,
    Mark,
    Panel,
    Points,
    Text,
    bar,
    short,
    text_width,
)
from .verdicts import anchors_of, link_to, looks_in_use, looks_of

_HIGHEST_BETA, _LOWEST_BETA = 9.0, -4.0
_LEFT, _RIGHT = 36.0, 74.0  # the room for the two scales
_NAME_GAP = 7.5  # between upright names
_DASHED = Line((), (), "black", 1, (4, 2))
_EXIT = Points((), (), "black", "o", 1.6)


def _bound(place: SectionResult | ExitPointResult) -> float | None:
    """The upper bound on pf, where sampling found no failure."""
    pf, interval = (
        (place.cross_section_pf, place.cross_section_interval)
        if isinstance(place, SectionResult)
        else (place.pf, place.interval)
    )
    return interval[1] if pf == 0 and interval and 0 < interval[1] < 1 else None


def _beta(place: SectionResult | ExitPointResult) -> float:
    """The β to plot. What could not be computed lies at the bottom, with certain failure."""
    if bound := _bound(place):
        return -NormalDist().inv_cdf(bound)
    if isinstance(place, SectionResult):
        beta = signed_beta(place.cross_section_beta, place.cross_section_pf)
    else:
        beta = signed_beta(place.beta, place.pf)
    return -math.inf if beta is None else beta


def _beta_axis(result: StoredResult) -> Axis:
    values = [_beta(section) for section in result.sections]
    values += [_beta(point) for section in result.sections for point in section.exit_points]
    values += filter(None, (each.required_cross_section_beta for each in result.sections))
    values += [0.0] if -math.inf in values else []
    finite = [each for each in values if math.isfinite(each)] or [_HIGHEST_BETA]
    top = min(max(finite), _HIGHEST_BETA) + 0.6
    bottom = max(min(*finite, top - 1), _LOWEST_BETA) - 0.6
    return axes.between(bottom, max(top, bottom + 1), "Cross-section β")


def _odds_scale(x: Axis, y: Axis) -> Iterator[Mark]:
    yield Text(x.end, y.end, "Chance a year", shift=(5, 9))
    last = -math.inf
    for pf in (0.5, *(10.0**-power for power in range(1, 12))):
        beta = -NormalDist().inv_cdf(pf)
        if y.start < beta < y.end and beta - last > (y.end - y.start) / 9:
            last = beta
            yield Line((x.start, x.end), (beta, beta), GRID, 0.6)
            yield Text(x.end, beta, odds(pf), shift=(5, 0))


def _names(result: StoredResult, edges: list[float], top: float, width: float) -> list[Text]:
    """The sections' names. Where they would overprint, that of the larger pf is kept."""
    spans = zip(result.sections, pairwise(edges), strict=True)
    middles = {section.name: (left + right) / 2 for section, (left, right) in spans}
    labels = {name: short(name, 16) for name in middles}
    scale = width / edges[-1]
    if all(
        (middles[right] - middles[left]) * scale > text_width(labels[left] + labels[right], 7) / 2
        for left, right in pairwise(middles)
    ):
        return [Text(x, top, labels[name], "center", (0, 7)) for name, x in middles.items()]
    kept: list[Text] = []
    for section in by_weight(result):
        x = middles[section.name]
        if all(abs(x - other.x) * scale > _NAME_GAP for other in kept):
            kept.append(Text(x, top, labels[section.name], shift=(0, 3), rotation=90))
    return kept


def _triangle_names(triangles: list[tuple[str, float, float]], scale: float) -> list[Text]:
    """A name under each triangle, given as name, x and y, as far as they do not overprint.

    Where only some sections are named above the plot, a triangle would be read as one of those.
    """
    kept: list[Text] = []
    for name, x, y in triangles:
        if not kept or (x - kept[-1].x) * scale > _NAME_GAP:
            label = short(name, 8)
            kept.append(Text(x, y, label, shift=(0, -6 - text_width(label, 7)), rotation=90))
    return kept


def _exit_points(section: SectionResult, left: float, y: Axis, link: Link) -> Points:
    placed = [
        (left + each.distance / 1000, axes.within(y, _beta(each)))
        for each in section.exit_points
        if each.distance is not None and 0 <= each.distance <= section.length
    ]
    return _EXIT._replace(x=[x for x, _ in placed], y=[beta for _, beta in placed], link=link)


def profile(result: StoredResult, width: float = WIDTH, height: float = 135.0) -> Chart:
    """β along the stretch, in a chart of this width with a plot of this height."""
    plot_width = width - _LEFT - _RIGHT
    looks, anchors, y = looks_of(result), anchors_of(result), _beta_axis(result)
    edges = list(accumulate((each.length / 1000 for each in result.sections), initial=0.0))
    x = axes.between(0, edges[-1], "Distance along the stretch (km)", 10)
    marks = list(_odds_scale(x, y))
    legend: dict[str, Area | Line | Points] = {
        look.label: Points((), (), look.colour, look.marker) for look in looks_in_use(result)
    }
    limit_x: list[float] = []
    limit_y: list[float] = []
    triangles = []
    for section, span in zip(result.sections, pairwise(edges), strict=True):
        look, link = looks[verdict_of(section)], link_to(section, anchors[section.name])
        beta = _beta(section)
        is_higher = beta > y.end or _bound(section) is not None
        level, marker = axes.within(y, beta), "^" if is_higher else look.marker
        marks.append(bar(span, (y.start, y.end), CLEAR, link))
        marks.append(Line(span, (level, level), look.colour, 1.5, link=link))
        marks.append(Points([sum(span) / 2], [level], look.colour, marker, 3.5, link))
        if is_higher:
            triangles.append((section.name, sum(span) / 2, level))
            legend["at least this safe"] = Points((), (), GREY, "^")
        if beta < y.start and section.pf is not None:
            legend["on the axis: certain failure"] = Points((), (), look.colour, marker)
        if (points := _exit_points(section, span[0], y, link)).x:
            marks.append(points)
            legend["exit point"] = _EXIT
        if section.required_cross_section_beta is not None:
            limit_x += span
            limit_y += 2 * [axes.within(y, section.required_cross_section_beta)]
            legend["required"] = _DASHED
    names = _names(result, edges, y.end, plot_width)
    marks += [_DASHED._replace(x=limit_x, y=limit_y), *names]
    if len(names) < len(result.sections):
        marks += _triangle_names(triangles, plot_width / edges[-1])
    top = max(18, *(9 + text_width(each.text, 7) for each in names if each.rotation), 0)
    panel = Panel(Box(_LEFT, top, plot_width, height), x, y, marks)
    description = "Each section's weakest cross-section, along the stretch"
    return Chart(description, top + height + 44, [panel], list(legend.items()))
