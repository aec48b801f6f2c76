"""The stretch as one row of places, at each of which the works may follow the soil."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from limitstates.arrays import Array

from ...study.field.places import count_of
from ...study.model import Section, Study
from .news import News, SectionNews, Subject

Indices = NDArray[np.intp]

_MOST_INVENTED = 40  # places of a section that has none of its own; it then costs little to have


@dataclass(frozen=True)
class Places:
    """Arrays by place, in order of chainage. A section's `weight`s sum to 1.

    `profile` indexes `news`, which has the profiles of all sections in a row.
    """

    chainage: Array
    weight: Array
    section: Indices
    profile: Indices
    news: Sequence[dict[Subject, News]]

    def __len__(self) -> int:
        return len(self.chainage)

    def nearest(self, chainages: ArrayLike) -> Indices:
        """The index of the place that is nearest to each chainage."""
        return np.searchsorted((self.chainage[1:] + self.chainage[:-1]) / 2, chainages)


def spread_over(section: Section, count: int) -> Array:
    """The chainages of the centres of so many equal cells."""
    return section.start + (np.arange(count) + 0.5) * section.length / count


def _of_section(section: Section, spacing: float) -> list[tuple[float, int]]:
    """Each place's chainage and profile. Exit points without a chainage could be anywhere."""
    if section.places:
        return list(section.places)
    count = min(count_of(section.length, spacing), _MOST_INVENTED)
    return [(at, 0) for at in spread_over(section, count).tolist()]


def places_along(study: Study, sections: Sequence[SectionNews]) -> Places:
    """The places of all of the study's sections."""
    rows, news = [], list[dict[Subject, News]]()
    for index, (section, own) in enumerate(zip(study.sections, sections, strict=True)):
        found = _of_section(section, study.settings.field.spacing)
        rows += [(at, 1 / len(found), index, len(news) + profile) for at, profile in found]
        news += own.news
    chainage, weight, section_index, profile = map(np.array, zip(*sorted(rows), strict=True))
    return Places(chainage, weight, section_index, profile, news)
