"""The reliability of each cross-section, along the stretch."""

import math
from collections.abc import Iterator
from itertools import accumulate, pairwise
from statistics import NormalDist

from ...results.schema import ExitPointResult, SectionResult, StoredResult
from ...results.text.numbers import odds, signed_beta
from ...results.views import verdict_of
from ..drawing import axes
from ..drawing.chart import (
    CLEAR,
    GREY,
    GRID,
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
_PLOT_WIDTH, _PLOT_HEIGHT = 400.0, 135.0
_DASHED = Line((), (), "black", 1, (4, 2))
_EXIT = Points((), (), "black", "o", 1.6)


def _bound(place: SectionResult | ExitPointResult) -> float | None:
    """Where sampling found no failure, pf is only known to lie below this."""
    pf, interval = (
        (place.cross_section_pf, place.cross_section_interval)
        if isinstance(place, SectionResult)
        else (place.pf, place.interval)
    )
    return interval[1] if pf == 0 and interval and 0 < interval[1] < 1 else None


def _beta(place: SectionResult | ExitPointResult) -> float:
    """What could not be computed lies at the bottom, with certain failure."""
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
    return axes.between(bottom, max(top, bottom + 1), "Cross-section β (higher is safer)")


def _odds_scale(x: Axis, y: Axis) -> Iterator[Mark]:
    yield Text(x.end, y.end, "Chance a year", shift=(5, 9))
    last = -math.inf
    for pf in (0.5, *(10.0**-power for power in range(1, 12))):
        beta = -NormalDist().inv_cdf(pf)
        if y.start < beta < y.end and beta - last > (y.end - y.start) / 10:
            last = beta
            yield Line((x.start, x.end), (beta, beta), GRID, 0.6)
            yield Text(x.end, beta, odds(pf), shift=(5, 0))


def _names(result: StoredResult, edges: list[float], top: float) -> list[Text]:
    """Those that would overprint the one before are left out; the table has them all."""
    names = [short(section.name, 16) for section in result.sections]
    middles = [(left + right) / 2 for left, right in pairwise(edges)]
    scale = _PLOT_WIDTH / edges[-1]
    gap = min((right - left for left, right in pairwise(middles)), default=edges[-1]) * scale
    if gap > max(map(text_width, names)):
        return [
            Text(x, top, name, "center", (0, 7)) for x, name in zip(middles, names, strict=True)
        ]
    kept: list[Text] = []
    for x, name in zip(middles, names, strict=True):
        if not kept or (x - kept[-1].x) * scale > 6.5:
            kept.append(Text(x, top, name, shift=(0, 3), size=6.5, rotation=90))
    return kept


def _exit_points(section: SectionResult, left: float, y: Axis, link: Link) -> Points:
    placed = [
        (left + each.distance / 1000, axes.within(y, _beta(each)))
        for each in section.exit_points
        if each.distance is not None and 0 <= each.distance <= section.length
    ]
    return _EXIT._replace(x=[x for x, _ in placed], y=[beta for _, beta in placed], link=link)


def profile(result: StoredResult) -> Chart:
    looks, anchors, y = looks_of(result), anchors_of(result), _beta_axis(result)
    edges = list(accumulate((each.length / 1000 for each in result.sections), initial=0.0))
    x = axes.between(0, edges[-1], "Distance along the stretch (km)", 10)
    marks = list(_odds_scale(x, y))
    legend: dict[str, Area | Line | Points] = {
        look.label: Points((), (), look.colour, look.marker) for look in looks_in_use(result)
    }
    limit_x: list[float] = []
    limit_y: list[float] = []
    for section, span in zip(result.sections, pairwise(edges), strict=True):
        look, link = looks[verdict_of(section)], link_to(section, anchors[section.name])
        beta = _beta(section)
        is_higher = beta > y.end or _bound(section) is not None
        level, marker = axes.within(y, beta), "^" if is_higher else look.marker
        marks.append(bar(span, (y.start, y.end), CLEAR, link))
        marks.append(Line(span, (level, level), look.colour, 1.5, link=link))
        marks.append(Points([sum(span) / 2], [level], look.colour, marker, 3.5, link))
        if is_higher:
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
    names = _names(result, edges, y.end)
    marks += [_DASHED._replace(x=limit_x, y=limit_y), *names]
    top = max(18, *(9 + text_width(each.text, 7) for each in names if each.rotation), 0)
    panel = Panel(Box(36, top, _PLOT_WIDTH, _PLOT_HEIGHT), x, y, marks)
    description = "Each section's weakest cross-section, along the stretch"
    return Chart(description, top + _PLOT_HEIGHT + 44, [panel], list(legend.items()))
