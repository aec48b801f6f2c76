"""The keys of a section and of what it holds."""

from typing import Annotated, Any, Self

from pydantic import Field, field_validator, model_validator

from ...errors import InputError
from .base import (
    BlanketEnd,
    Chainage,
    Cost,
    Duration,
    ExitType,
    Keys,
    Length,
    Level,
    Name,
    Share,
    one_of,
)

_MOST_OBSERVATIONS = 1000  # in a section
OBSERVATION_KINDS = ("uplift", "boil", "no-boil", "head")
CHOICES = ("exit_type", "foreland_end", "hinterland_end", "water_level_line")
COSTS = (
    "widening_cost",
    "widening_fixed_cost",
    "seepage_dam_cost",
    "sheet_pile_cost",
    "filter_cost",
)


def refuse_series(count: int) -> None:
    """Raise if a section has so many observations that they must be a logger's whole series."""
    if count > _MOST_OBSERVATIONS:
        raise InputError(
            f"{count:,} observations in one section are over the limit of {_MOST_OBSERVATIONS:,}. "
            "The readings of a piezometer's series are not independent; give only its flood "
            "peaks: one row for each flood, with the highest water_level and head"
        )


class Inherited(Keys):
    """What passes from the stretch to a section, its scenarios and its exit points."""

    exit_type: ExitType | None = None
    foreland_end: BlanketEnd | None = None
    hinterland_end: BlanketEnd | None = None
    water_level_line: Name | None = None
    variables: dict[str, Any] = {}


class ScenarioKeys(Inherited):
    name: Name | None = None
    weight: Share | None = None


class ExitPointKeys(Inherited):
    name: Name | None = None
    chainage: Chainage | None = None
    scenarios: tuple[ScenarioKeys, ...] = ()  # its own values in some of the section's scenarios


class Observation(Keys):
    kind: Annotated[str, one_of("kind", list(OBSERVATION_KINDS))]
    water_level: Level
    head: Level | None = None
    sd: Annotated[Length, Field(le=10)] | None = None
    detection: Share | None = None
    exit_point: Name | None = None
    chainage: Chainage | None = None  # in a section without exit points

    @property
    def is_local(self) -> bool:
        """Whether it tells of one piece of the section, rather than of all."""
        return self.kind != "no-boil"

    @model_validator(mode="after")
    def _fits_its_kind(self) -> Self:
        if self.kind == "head" and None in (self.head, self.sd):
            raise InputError("a reading needs its head and its sd; add them")
        if self.kind != "head" and (self.head, self.sd) != (None, None):
            raise InputError('head and sd belong with kind "head"; remove them')
        if self.kind != "no-boil" and self.detection is not None:
            raise InputError('detection belongs with kind "no-boil"; remove it')
        return self


class SectionKeys(Inherited):
    name: Name | None = None
    length: Length | None = None
    survived_level: Level | None = None
    survived_duration: Duration | None = None
    sensitive_fraction: Share | None = None
    start_chainage: Chainage | None = None
    end_chainage: Chainage | None = None  # in the place of `length`
    widening_cost: Cost | None = None
    widening_fixed_cost: Cost | None = None
    seepage_dam_cost: Cost | None = None
    sheet_pile_cost: Cost | None = None
    filter_cost: Cost | None = None
    scenarios: tuple[ScenarioKeys, ...] = ()
    exit_points: tuple[ExitPointKeys, ...] = ()
    observations: tuple[Observation, ...] = ()

    @field_validator("observations", mode="before")
    @classmethod
    def _is_no_series(cls, observations: Any) -> Any:
        if isinstance(observations, list):
            refuse_series(len(observations))
        return observations
