"""What is known of each kind of piece of a section, and its likelihood for each sample.

Survival and the absence of boils hold for all pieces. Anything that was seen holds for one. A
section where something was seen thus has two kinds of piece: the observed one, then the others.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from limitstates.arrays import Array, Value

from ...study.keys import Observation
from ...study.model import CrossSection, Section
from .head_readings import HeadLine, line_through

# The values that a `kind` of piece takes, as an index: the first and the last. Where nothing was
# seen there is one kind, which is both.
OBSERVED, EVERY_PIECE = 0, -1


class Evidence(NamedTuple):
    """What is known of one kind of piece, at one exit point.

    `survived` is the highest level that it bore, and `survived_duration` the duration of that
    flood's peak if it is known. `signs` are the observations of uplift, boils and no boils.
    """

    survived: float | None = None
    survived_duration: float | None = None
    signs: tuple[Observation, ...] = ()
    heads: HeadLine | None = None

    @property
    def is_empty(self) -> bool:
        return self.survived is None and not self.signs and self.heads is None

    def likelihood(
        self, level: Value, cover: Mapping[str, Value], values: Mapping[str, Value]
    ) -> Array:
        """The likelihood of all this for samples of the dike as it was; 0 where that has no value.

        `level` is their critical level, `cover` those of uplift and heave, `values` their soil.
        """
        product = np.ones(np.shape(level))
        if self.survived is not None:
            product *= level > self.survived
        for sign in self.signs:
            product = product * _likelihood_of_sign(sign, cover)
        if self.heads is not None:
            product = product * self.heads.likelihood(values)
        return np.nan_to_num(product)


def _likelihood_of_sign(sign: Observation, cover: Mapping[str, Value]) -> Value:
    if sign.kind == "uplift":
        return cover["uplift"] <= sign.water_level
    boils = np.maximum(cover["uplift"], cover["heave"]) <= sign.water_level
    if sign.kind == "boil":
        return boils
    assert sign.kind == "no-boil", f"{sign.kind} has no likelihood"
    return 1 - (1.0 if sign.detection is None else sign.detection) * boils


def has_observed_piece(section: Section) -> bool:
    return any(each.is_local for each in section.observations)


def piece_counts(section: Section, length_factor: float) -> tuple[float, ...]:
    """How many pieces there are of each kind."""
    return (1.0, length_factor - 1) if has_observed_piece(section) else (length_factor,)


def _survival(section: Section) -> Evidence:
    """The highest level that the section bore. That of an observation was survived too."""
    observed = max((each.water_level for each in section.observations), default=None)
    stated = section.survived_level
    if stated is not None and (observed is None or stated >= observed):
        return Evidence(stated, section.survived_duration)
    return Evidence(observed)


def _applies(observation: Observation, section: Section, point: CrossSection) -> bool:
    """Whether the observation is of this exit point or place."""
    if (name := observation.exit_point) is not None:
        return name.casefold() == (point.name or "").casefold()
    if not observation.is_local or len(section.cross_sections) == 1:
        return True
    place = section.places[section.place_of(observation)]
    return section.cross_sections[place.cross_section] is point


def evidence_at(section: Section, point: CrossSection) -> tuple[Evidence, ...]:
    """The evidence at this exit point, for each kind of piece in the order of `piece_counts`."""
    here = [each for each in section.observations if _applies(each, section, point)]
    every_piece = _survival(section)._replace(signs=tuple(e for e in here if not e.is_local))
    if not has_observed_piece(section):
        return (every_piece,)
    readings = [each for each in here if each.kind == "head"]
    observed = every_piece._replace(
        signs=tuple(each for each in here if each.kind != "head"),
        heads=line_through(readings) if readings else None,
    )
    return observed, every_piece
