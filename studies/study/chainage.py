"""Where in its section each exit point lies. Only the drawings depend on it."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate

from ..files.sources import Sources
from .study import Section

_SLACK = 1.0  # m


def _fits(section: Section, start: float) -> bool:
    chainages = [each.chainage for each in section.cross_sections if each.chainage is not None]
    return all(-_SLACK <= each - start <= section.length + _SLACK for each in chainages)


def placed(
    sections: Sequence[Section], starts: Sequence[float | None], sources: Sources
) -> list[Section]:
    """`starts` are the sections' own chainages, where they give one.

    The others count from the start of the stretch if all then fit, and else from their own start.
    """
    along = [0.0, *accumulate(section.length for section in sections)]
    unsaid = [index for index, start in enumerate(starts) if start is None]
    continuous = all(_fits(sections[index], along[index]) for index in unsaid)
    done = []
    for section, own, running in zip(sections, starts, along, strict=False):
        start = own if own is not None else running if continuous else 0.0
        if not _fits(section, start):
            sources.warn(
                f"The exit points of {section.name} are not drawn, as their chainages lie outside "
                "it. Give the section's start_chainage."
            )
        elif section.cross_sections[0].name is not None:
            points = (
                each
                if each.chainage is None
                else replace(each, distance=min(max(each.chainage - start, 0.0), section.length))
                for each in section.cross_sections
            )
            section = replace(section, cross_sections=tuple(points))
        done.append(section)
    return done
