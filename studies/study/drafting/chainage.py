"""Where in its section each exit point lies. Only the drawings depend on it."""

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
    """The sections with the distance of each exit point from their start.

    `starts` are the sections' own chainages, where they give one.
    The others count from the start of the stretch if all then fit, and else from their own start.
    """
    along = [0.0, *accumulate(section.length for section in sections)]
    unsaid = [index for index, start in enumerate(starts) if start is None]
    continuous = not any(_outside(sections[index], along[index]) for index in unsaid)
    done = []
    for section, own, running in zip(sections, starts, along, strict=False):
        start = own if own is not None else running if continuous else 0.0
        outside = _outside(section, start)
        if outside and own is None:
            sources.warn(finding("points-not-drawn", section.name, texts=_named(outside)))
        elif section.cross_sections[0].name is not None:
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
        done.append(section)
    return done
