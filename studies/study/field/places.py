"""The places of each section: its exit points, or else the centres of equal cells."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from ...files import limits
from ...findings import Finding, finding
from ...findings.obstacles import Obstacle
from ...problems import Problems
from ..keys import Observation, Settings
from ..model import Place, Section

SLACK = 1.0  # m; chainages and lengths are often rounded to this
_ROUNDING = 1e-9  # so that 0.3 km is 12 cells of 25 m, whatever the conversion of its unit left


def count_of(length: float, longest: float) -> int:
    """The fewest equal parts of a length that are none of them longer than `longest`."""
    return max(1, math.ceil(length / longest - _ROUNDING))


def count_of_places(sections: Sequence[Section], spacing: float) -> int:
    return sum(
        len(each.cross_sections) if each.has_exit_points else count_of(each.length, spacing)
        for each in sections
    )


def _places(section: Section, spacing: float) -> tuple[Place, ...]:
    if not section.has_exit_points:
        count = count_of(section.length, spacing)
        cell = section.length / count
        return tuple(Place(section.start + (index + 0.5) * cell, 0) for index in range(count))
    distances = enumerate(each.distance for each in section.cross_sections)
    places = [Place(section.start + at, index) for index, at in distances if at is not None]
    return tuple(sorted(places)) if len(places) == len(section.cross_sections) else ()


def with_places(sections: Sequence[Section], spacing: float) -> list[Section]:
    """Beyond the limit none get any, as a study that needs no field must still load."""
    if count_of_places(sections, spacing) > limits.PLACES:
        return list(sections)
    return [replace(each, places=_places(each, spacing)) for each in sections]


def _with_observed_places(section: Section) -> Section:
    """The section with soil of its own at each observed place, if several would share theirs."""
    if not section.places or section.has_exit_points:
        return section
    points, places = list(section.cross_sections), list(section.places)
    sharing = [
        i for i in section.observed_places if points[places[i].cross_section].chainage is None
    ]
    for index in sorted(sharing)[1:]:
        chainage, shared = places[index]
        places[index] = Place(chainage, len(points))
        points.append(replace(points[shared], chainage=chainage))
    return replace(section, cross_sections=tuple(points), places=tuple(places))


def with_observed_places(sections: Sequence[Section]) -> list[Section]:
    """The sections, of which each part of a cut one knows the others where something was seen."""
    done = [_with_observed_places(each) for each in sections]
    telling = [s for s in done if s.cut_from and len(s.scenarios) > 1 and s.observed_places]
    return [
        replace(
            s, observed_parts=tuple(t for t in telling if t.cut_from == s.cut_from and t is not s)
        )
        for s in done
    ]


def why_no_places(settings: Settings, sections: Sequence[Section]) -> Obstacle | None:
    """Why the stretch is not one row of places along the chainage, if it is not."""
    for section in (each for each in sections if not each.places):
        if (count := count_of_places(sections, settings.field.spacing)) > limits.PLACES:
            return Obstacle("too-many-places", numbers={"count": count, "limit": limits.PLACES})
        for point in (each for each in section.cross_sections if each.distance is None):
            if point.name is not None:
                case = "no-chainage" if point.chainage is None else "outside"
                return Obstacle(case, {"point": point.name, "section": section.name})
    for first, second in pairwise(sorted(sections, key=lambda each: each.start)):
        if second.start < first.end - SLACK:
            names = {"section": second.name, "other": first.name}
            return Obstacle("overlap", names, {"start": second.start, "end": first.end})
    return None


def check_chainages(
    section: Section, observations: Sequence[tuple[str, Observation]], problems: Problems
) -> None:
    """`observations` come with their place in the files."""
    for where, each in observations:
        if each.chainage is None:
            continue
        if section.has_exit_points:
            problems.add(where, "its section has exit points; give exit_point instead of chainage")
        elif not section.start - SLACK <= each.chainage <= section.end + SLACK:
            problems.add(
                where,
                f"chainage {each.chainage:.10g} lies outside section {section.name}, which runs "
                f"from {section.start:.10g} to {section.end:.10g}; correct it, or the section",
            )


def may_be_km(chainages: Sequence[float], sections: Sequence[Section]) -> bool:
    """Whether these all lie in the first thousandth of the chainage, as they would in km."""
    return 0 < 1000 * max(chainages, default=0.0) <= max(each.end for each in sections) + SLACK


def doubts_about_places(sections: Sequence[Section], *, places_differ: bool) -> Iterator[Finding]:
    """Of the uncut sections. Where something was seen matters only if `places_differ`."""
    stated = {
        "exit-points": [point.chainage for each in sections for point in each.cross_sections],
        "observations": [seen.chainage for each in sections for seen in each.observations],
    }
    for case, own in stated.items():
        chainages = [each for each in own if each is not None]
        if places_differ and chainages and may_be_km(chainages, sections):
            yield finding("chainages-in-km", case=case, last=max(chainages))
    for section in sections:
        unplaced = any(each.is_local and each.chainage is None for each in section.observations)
        if unplaced and places_differ and not section.has_exit_points and len(section.places) > 1:
            yield finding("seen-in-the-middle", section.name, chainage=section.middle)
        if any(not each.is_local and each.chainage is not None for each in section.observations):
            yield finding("no-boil-everywhere", section.name)
