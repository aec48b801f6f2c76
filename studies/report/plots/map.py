"""The sections, their exit points and the spots to test, on the map."""

import math

import numpy as np

from ...files.maps.lines import SectionLines, point_along
from ...results.schema import StoredResult
from ...results.views import by_weight, verdict_of
from ..drawing import axes
from ..drawing.chart import (
    Area,
    Axis,
    Box,
    Chart,
    Line,
    Mark,
    Panel,
    Points,
    Text,
    short,
    text_width,
)
from ..export.map_features import exit_point_features, spot_features
from .verdicts import anchors_of, link_to, looks_in_use, looks_of

_PLOT_WIDTH = 445.0
_MOST_NAMES = 80
_SPOT_RIM, _SPOT_HOLE = Points((), (), "black", "^", 6), Points((), (), "white", "^", 2)


def _frame(points: np.ndarray, degrees: bool) -> tuple[Axis, Axis, float]:
    """Axes on which a metre is as long both ways, and the plot's height."""
    squeeze = max(math.cos(math.radians(points[:, 1].mean())), 0.1) if degrees else 1.0
    width, height = np.ptp(points, axis=0) * [squeeze, 1]
    tall = float(np.clip(_PLOT_WIDTH * height / (width or 1), 130, 330))
    step = 1.2 * max(width / _PLOT_WIDTH, height / tall) or 1e-3
    east, north = (points.min(axis=0) + points.max(axis=0)) / 2
    across, up = step * _PLOT_WIDTH / squeeze / 2, step * tall / 2
    labels = ("Easting (map units, usually m)", "Northing (map units)")
    if degrees:
        labels = ("Longitude (°)", "Latitude (°)")
    x = axes.between(east - across, east + across, labels[0])
    return x, axes.between(north - up, north + up, labels[1], 5), tall


def _names(
    result: StoredResult, geography: SectionLines, scale: tuple[float, float], degrees: bool
) -> list[Text]:
    """The sections' names. Where they would overlap, that of the larger pf is kept."""
    kept: list[Text] = []
    anchors = anchors_of(result)
    for section in (each for each in by_weight(result) if geography.lines.get(each.name)):
        line = geography.lines[section.name]
        start, (x, y), end = (
            point_along(line, share, degrees=degrees) for share in (0.3, 0.5, 0.7)
        )
        is_steep = abs(end[1] - start[1]) * scale[1] > 2 * abs(end[0] - start[0]) * scale[0]
        name = short(section.name, 16)
        if not any(
            abs(x - other.x) * scale[0] < text_width(name + other.text) / 2 + 4
            and abs(y - other.y) * scale[1] < 10
            for other in kept
        ):
            link = link_to(section, anchors[section.name])
            beside = Text(x, y, name, shift=(7, 0), halo=True, link=link)
            kept.append(beside if is_steep else beside._replace(align="center", shift=(0, 9)))
        if len(kept) == _MOST_NAMES:
            break
    return kept


def stretch_map(result: StoredResult) -> Chart | None:
    if (geography := result.map) is None:
        return None
    looks, anchors, degrees = looks_of(result), anchors_of(result), geography.in_degrees
    links = {each.name: link_to(each, anchors[each.name]) for each in result.sections}
    marks: list[Mark] = []
    corners = []
    for section in result.sections:
        look, link = looks[verdict_of(section)], links[section.name]
        for part in filter(None, geography.lines.get(section.name, [])):
            corners.append(np.array([point[:2] for point in part]))
            east, north = corners[-1].T.tolist()
            marks.append(Line(east, north, look.colour, 3, look.dashes, link))
            marks.append(
                Points((east[0], east[-1]), (north[0], north[-1]), "black", "o", 1.2, link)
            )
    if not corners:
        return None
    legend: dict[str, Area | Line | Points] = {
        look.label: Line((), (), look.colour, 3, look.dashes) for look in looks_in_use(result)
    }
    for each in exit_point_features(result, geography):
        if each.point:
            look, link = looks[each.properties["verdict"]], links[each.properties["section"]]
            marks.append(Points(each.point[:1], each.point[1:], "black", look.marker, 5, link))
            marks.append(Points(each.point[:1], each.point[1:], look.colour, look.marker, 3, link))
            label = "exit point" if each.properties["verdict"] is None else f"exit: {look.label}"
            legend[short(label, 22)] = Points((), (), look.colour, look.marker)
    if spots := [each.point for each in spot_features(result) if each.point]:
        east, north = np.array(spots).T.tolist()
        marks += [each._replace(x=east, y=north) for each in (_SPOT_RIM, _SPOT_HOLE)]
        legend["spot to test"] = _SPOT_RIM
    x, y, height = _frame(np.concatenate(corners), degrees)
    scale = _PLOT_WIDTH / (x.end - x.start), height / (y.end - y.start)
    panel = Panel(
        Box(62, 8, _PLOT_WIDTH, height), x, y, marks + _names(result, geography, scale, degrees)
    )
    return Chart("The sections on the map, by verdict", height + 52, [panel], list(legend.items()))
