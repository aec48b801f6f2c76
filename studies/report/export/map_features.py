"""The results as features of a map, for every format that they are written in."""

import math
from typing import Any, NamedTuple

from ...files.maps.lines import Parts, SectionLines, point_along
from ...results.schema import SectionResult, StoredResult
from ...results.tables.plans import planned_tests
from ...results.tables.sections import section_row
from ...results.views import point_at


class SectionFeature(NamedTuple):
    properties: dict[str, Any]
    parts: Parts


class PointFeature(NamedTuple):
    properties: dict[str, Any]
    point: tuple[float, float] | None


def _properties(section: SectionResult) -> dict[str, Any]:
    """JSON has no infinity, so here certain failure shows by its pf and verdict."""
    return {k: None if v == -math.inf else v for k, v in section_row(section).items()}


def section_features(result: StoredResult, geography: SectionLines) -> list[SectionFeature]:
    return [
        SectionFeature(_properties(section), geography.lines.get(section.name, []))
        for section in result.sections
    ]


def exit_point_features(result: StoredResult, geography: SectionLines) -> list[PointFeature]:
    """A point whose distance along its section is unknown, or off it, gets no geometry."""
    features, degrees = [], geography.in_degrees
    for section in result.sections:
        parts = geography.lines.get(section.name)
        for each in section.exit_points:
            point = None
            if parts and each.distance is not None and 0 <= each.distance <= section.length:
                point = point_along(parts, each.distance / section.length, degrees=degrees)
            properties = {
                "section": section.name,
                "exit_point": each.name,
                "chainage": each.chainage,
                "distance": each.distance,
                "pf": each.pf,
                "beta": each.beta,
                "verdict": each.verdict,
            }
            features.append(PointFeature(properties, point))
    return features


def place_features(result: StoredResult, geography: SectionLines) -> list[PointFeature]:
    """With the median of each measured variable, in the unit of a study file."""
    medians = {
        f"{measured.variable}_median": {(b.section, b.place): b.median for b in measured.band}
        for measured in result.measured
    }
    features, degrees = [], geography.in_degrees
    for section in result.sections:
        parts = geography.lines.get(section.name)
        for index, each in enumerate(section.places):
            point = None
            if parts and section.start is not None:
                share = min(max((each.chainage - section.start) / section.length, 0), 1)
                point = point_along(parts, share, degrees=degrees)
            properties = {"section": section.name, **dict(each)}
            properties |= {name: own.get((section.name, index)) for name, own in medians.items()}
            features.append(PointFeature(properties, point))
    return features


def spot_features(result: StoredResult) -> list[PointFeature]:
    """The tests of the plan's campaign."""
    rows = ({k: v for k, v in row.items() if k not in ("x", "y")} for row in planned_tests(result))
    return [PointFeature(row, point_at(result, row["section"], row["chainage"])) for row in rows]
