"""Whether the places lie close enough together for the field, which fails only at a place."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...files import limits
from ...files.phrases import listed
from ...findings import Finding, finding
from ..kernels import WITHOUT_FIELD, groups_of, kernel_of
from ..keys import Settings
from ..model import Section, every_scenario
from .places import count_of, count_of_places

# Cells as shares of the correlation length. Under a narrow load, a third lowers pf by a tenth.
_COARSE, _FINE = 1 / 3, 1 / 5
_LONGEST_BARE = 300.0  # m without an exit point; the usual length of an independent piece


class _Shortest(NamedTuple):
    """The shortest correlation length, and whose it is. Without variables it is the scenarios'."""

    length: float
    variables: tuple[str, ...]

    @property
    def spacing(self) -> float:
        """One that is fine enough, in whole metres."""
        return float(max(math.floor(self.length * _FINE), 1))


def _shortest(settings: Settings, sections: Sequence[Section]) -> _Shortest:
    random = {
        each.name
        for scenario in every_scenario(sections)
        for each in scenario.inputs
        if each.name in scenario.used and not each.distribution.is_constant
    }
    found = [_Shortest(math.inf, ())]
    for group in groups_of(settings, random):
        kernel = kernel_of(settings, group)
        if random.intersection(group).difference(WITHOUT_FIELD) and kernel.regional_share < 1:
            found.append(_Shortest(kernel.length, group))
    if any(len(each.scenarios) > 1 for each in sections):
        found.append(_Shortest(settings.length_effect.independent_length, ()))
    return min(found)


def spacing_of(settings: Settings, sections: Sequence[Section]) -> tuple[float, list[Finding]]:
    """The longest cell, and what to say of it. A default that is too coarse is made finer."""
    spacing = settings.field.spacing
    if settings.assembly != "field":
        return spacing, []
    shortest = _shortest(settings, sections)
    lengths = [each.length for each in sections if not each.has_exit_points]
    cell = max((each / count_of(each, spacing) for each in lengths), default=0.0)
    if cell <= _COARSE * shortest.length:
        return spacing, []
    is_made_finer = (
        "spacing" not in settings.field.model_fields_set
        and shortest.spacing <= _COARSE * shortest.length
        and count_of_places(sections, shortest.spacing) <= limits.PLACES
    )
    found = finding(
        "spacing-finer" if is_made_finer else "spacing-coarse",
        case="" if shortest.variables else "scenarios",
        variables=shortest.variables,
        cell=cell,
        length=shortest.length,
        spacing=shortest.spacing,
    )
    return shortest.spacing if is_made_finer else spacing, [found]


def _longest_bare(section: Section) -> float:
    return float(np.diff([section.start, *(at for at, _ in section.places), section.end]).max())


def doubts_about_exit_points(settings: Settings, sections: Sequence[Section]) -> Iterator[Finding]:
    """Of the uncut sections: long lengths that their exit points leave without a place."""
    with_points = (each for each in sections if each.has_exit_points and each.places)
    bare = {each.name: _longest_bare(each) for each in with_points}
    names = [name for name, length in bare.items() if length > _LONGEST_BARE]
    if names and settings.assembly == "field":
        texts = {"sections": listed(names)}
        yield finding("few-exit-points", texts=texts, length=max(bare.values()))
