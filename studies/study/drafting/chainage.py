"""Where along the stretch each section starts, and where in it each exit point lies."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate

from ...files.phrases import first_of
from ...files.sources import Sources
from ...findings import finding
from ..model import CrossSection, Section

_SLACK = 1.0  # m
_MOST_NAMED = 10


def _outside(section: Section, start: float) -> list[CrossSection]:
    return [
        each
        for each in section.cross_sections
        if each.chainage is not None
        and not -_SLACK <= each.chainage - start <= section.length + _SLACK
    ]


def _named(points: Sequence[CrossSection]) -> dict[str, str]:
    named = [f"{each.name} (chainage {each.chainage:.10g})" for each in points]
    return {"points": first_of(named, _MOST_NAMED)}


def placed(
    sections: Sequence[Section], starts: Sequence[float | None], sources: Sources
) -> list[Section]:
    """The sections with their start, and with the distance of each exit point from that.

    `starts` are the sections' own chainages, where they give one; the others follow the section
    before. Their exit points' chainages are read in the first way in which all fit: along the
    stretch, from the start of its first section, or from the start of their own.
    """
    following, end = [], 0.0
    for section, own in zip(sections, starts, strict=True):
        following.append(end if own is None else own)
        end = following[-1] + section.length
    summed = [0.0, *accumulate(section.length for section in sections)]
    unsaid = [index for index, start in enumerate(starts) if start is None]
    fitting = (
        way for way in (following, summed) if not any(_outside(sections[i], way[i]) for i in unsaid)
    )
    done, origins = [], next(fitting, [0.0] * len(sections))
    for section, own, origin, along in zip(sections, starts, origins, following, strict=False):
        start = origin if own is None else own
        outside = _outside(section, start)
        if outside and own is None:
            sources.warn(finding("points-not-drawn", section.name, texts=_named(outside)))
        elif section.has_exit_points:
            if outside:
                texts, end = _named(outside), start + section.length
                sources.warn(
                    finding("points-outside", section.name, texts=texts, start=start, end=end)
                )
            unplaced = {each.name for each in outside}
            points = (
                each
                if each.chainage is None or each.name in unplaced
                else replace(each, distance=min(max(each.chainage - start, 0.0), section.length))
                for each in section.cross_sections
            )
            section = replace(section, cross_sections=tuple(points))
        done.append(replace(section, start=along))
    return done
