"""The keys of [plan], and of the works that a study has built."""

from typing import Annotated, Any, Self

from pydantic import Field, ValidationInfo, field_validator, model_validator

from limitstates.variables import VARIABLES

from ...errors import InputError
from ...files.quantities import quantity
from .base import Chainage, Cost, Keys, Length, Level, Name, Number, Share, Whole, one_of

PIEZOMETER = "head"  # what a test gives as its variable to read the head under the cover


class SiteTest(Keys):
    variable: Annotated[str, one_of("variable", [*VARIABLES, PIEZOMETER])]
    name: Name | None = None
    sd: Annotated[float, Field(gt=0)] | None = None
    cov: Annotated[Number, Field(ge=1e-6, le=5)] | None = None
    water_level: Level | None = None
    cost: Cost
    counts: Annotated[
        tuple[Annotated[Whole, Field(ge=1, le=10_000)], ...], Field(min_length=1, max_length=20)
    ] = (1, 3, 10)
    places: Annotated[tuple[Chainage, ...], Field(max_length=1000)] = ()

    @field_validator("sd", mode="before")
    @classmethod
    def _in_unit_of_variable(cls, value: Any, info: ValidationInfo) -> float:
        name = info.data.get("variable", "")
        known = VARIABLES.get("exit_level" if name == PIEZOMETER else name)
        if known is None:
            return 1.0  # the variable's own error is reported
        sd = quantity(value, known.unit)
        if sd > known.usual[1]:
            raise InputError(f"is too large for a value in {known.unit}; give its unit")
        return sd

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if (self.sd is None) == (self.cov is None):
            raise InputError("give the scatter of one test as either sd or cov")
        if self.variable == "water_level":
            raise InputError("next year's water level cannot be measured; remove this test")
        if self.cov and (self.variable == PIEZOMETER or VARIABLES[self.variable].lower < 0):
            raise InputError("a level has no cov, as that would depend on the datum; give sd")
        if self.variable == PIEZOMETER and self.water_level is None:
            raise InputError("give the water_level of the flood during which the head is read")
        if self.variable != PIEZOMETER and self.water_level is not None:
            raise InputError('only variable = "head" is read at a water_level; remove it')
        return self


Height = Annotated[Length, Field(le=50)]
FilterFailure = Annotated[Share, Field(gt=0)]


class SeepageDam(Keys):
    height: Height
    cost: Cost


class Pile(Keys):
    depth: Annotated[Length, Field(le=200)]
    model_factor: Any = None  # a number or a distribution, checked as a variable
    failure_probability: Share | None = None


class SheetPile(Pile):
    cost: Cost


class Filter(Keys):
    failure_probability: FilterFailure
    cost: Cost


class Plan(Keys):
    widening_cost: Cost | None = None
    widening_fixed_cost: Cost = 0.0
    widening_step: Annotated[Length, Field(ge=0.1, le=1000)] | None = None
    widening_limit: Annotated[Length, Field(ge=0.1, le=5000)] | None = None
    damage: Annotated[Cost, Field(gt=0)] | None = None
    discount_rate: Annotated[Number, Field(ge=0, le=0.5)] = 0.03
    horizon: Annotated[Whole, Field(ge=1, le=1000)] = 100
    tests: Annotated[tuple[SiteTest, ...], Field(max_length=50)] = ()
    seepage_dam: SeepageDam | None = None
    sheet_pile: SheetPile | None = None
    filter: Filter | None = None

    @model_validator(mode="after")
    def _has_a_measure(self) -> Self:
        if self.widening_cost is None and not (self.seepage_dam or self.sheet_pile or self.filter):
            raise InputError("widening_cost is missing; give it, or another measure")
        return self


class Works(Keys):
    """One measure, built into one section."""

    section: Name
    widening: Annotated[Length, Field(le=1e5)] | None = None
    seepage_dam: Height | None = None
    sheet_pile: Pile | None = None
    filter: FilterFailure | None = None

    @model_validator(mode="after")
    def _one_measure(self) -> Self:
        if [self.widening, self.seepage_dam, self.sheet_pile, self.filter].count(None) != 3:
            raise InputError("give exactly one of widening, seepage_dam, sheet_pile and filter")
        return self
