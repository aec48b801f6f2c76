"""What a section survived and showed, as a likelihood of each sample.

A section of length factor N is N independent pieces. Survival and the absence of boils hold for
all. Anything seen holds for one, so such a section has two kinds of piece: that one, and the rest.
"""

from typing import NamedTuple

import numpy as np

from limitstates.arrays import Array, Value
from limitstates.exit_head import head_under_cover

from ...study.keys import Observation
from ...study.model import Section
from .strength import Values


class Evidence(NamedTuple):
    """What is known of one kind of piece, at one exit point."""

    survived: float | None = None
    observations: tuple[Observation, ...] = ()

    @property
    def is_empty(self) -> bool:
        return self.survived is None and not self.observations

    def likelihood(self, level: Array, cover: Values, values: Values) -> Array:
        """From the dike's critical `level`, those of its `cover` by mechanism, and its `values`."""
        product = np.ones(np.shape(level))
        if self.survived is not None:
            product *= level > self.survived
        for observation in self.observations:
            product = product * _likelihood(observation, cover, values)
        return np.nan_to_num(product)


def _likelihood(seen: Observation, cover: Values, values: Values) -> Value:
    if seen.kind == "head":
        assert seen.head is not None
        assert seen.sd is not None
        miss = (seen.head - head_under_cover(values, seen.water_level)) / seen.sd
        return np.exp(-0.5 * miss**2)
    if seen.kind == "uplift":
        return cover["uplift"] <= seen.water_level
    boils = np.maximum(cover["uplift"], cover["heave"]) <= seen.water_level
    if seen.kind == "boil":
        return boils
    return 1 - (1.0 if seen.detection is None else seen.detection) * boils


def _has_observed_piece(section: Section) -> bool:
    return any(each.is_local for each in section.observations)


def piece_counts(section: Section, length_factor: float) -> tuple[float, ...]:
    return (1.0, length_factor - 1) if _has_observed_piece(section) else (length_factor,)


def evidence_at(section: Section, exit_point: str | None) -> tuple[Evidence, ...]:
    """For each kind of piece, in the order of `piece_counts`."""
    # The level of an observation was survived too, unless works have changed the dike since.
    levels = [] if section.is_rebuilt else [each.water_level for each in section.observations]
    levels += [] if section.survived_level is None else [section.survived_level]
    survived, name = max(levels, default=None), (exit_point or "").casefold()
    here = [
        each
        for each in section.observations
        if each.exit_point is None or each.exit_point.casefold() == name
    ]
    rest = Evidence(survived, tuple(each for each in here if not each.is_local))
    return (Evidence(survived, tuple(here)), rest) if _has_observed_piece(section) else (rest,)
