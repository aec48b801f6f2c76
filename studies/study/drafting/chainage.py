"""Where in its section each exit point lies. Only the drawings depend on it."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate

from ...files.phrases import first_of
from ...files.sources import Sources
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


def _listed(points: Sequence[CrossSection]) -> str:
    named = [f"{each.name} (chainage {each.chainage:.10g})" for each in points]
    return first_of(named, _MOST_NAMED)


def placed(
    sections: Sequence[Section], starts: Sequence[float | None], sources: Sources
) -> list[Section]:
    """`starts` are the sections' own chainages, where they give one.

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
            sources.warn(
                f"The exit points of {section.name} are not drawn, as these lie outside it: "
                f"{_listed(outside)}. Give the section's start_chainage, or correct them."
            )
        elif section.cross_sections[0].name is not None:
            if outside:
                sources.warn(
                    f"Section {section.name} runs from chainage {start:.10g} to "
                    f"{start + section.length:.10g}, so these exit points are computed but not "
                    f"drawn: {_listed(outside)}. Correct their chainage or their section."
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
