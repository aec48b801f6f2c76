"""The keys of a study file. Variables are checked apart, since their keys depend on each other."""

import unicodedata
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationInfo,
    field_validator,
    model_validator,
)

from limitstates.catalogue import MODELS
from limitstates.variables import VARIABLES, unknown_name
from reliability.methods import METHODS

from ..files import limits
from ..files.quantities import quantity

FORMAT = 1
SEMI_PROBABILISTIC = "semi-probabilistic"


def checked_name(name: Any) -> str:
    if isinstance(name, bool) or not isinstance(name, str | int):
        raise ValueError("a name must be text; put it in quotes")
    text = " ".join(str(name).split())
    unprintable = any(unicodedata.category(c) in ("Cc", "Cs") or c in "\ufffe\uffff" for c in text)
    if not text or len(text) > limits.NAME_LENGTH or unprintable:
        raise ValueError(f"a name needs 1 to {limits.NAME_LENGTH} printable characters")
    return text


def _one_of(kind: str, known: list[str]) -> AfterValidator:
    def check(name: str) -> str:
        if name.strip().casefold() not in known:
            raise ValueError(unknown_name(kind, name, known))
        return name.strip().casefold()

    return AfterValidator(check)


def _in_unit(unit: str) -> BeforeValidator:
    def convert(value: Any) -> float:
        try:
            return quantity(value, unit)
        except OverflowError:
            raise ValueError("the number is too large") from None

    return BeforeValidator(convert)


def _whole(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("must be a whole number")
    return value


Name = Annotated[str, BeforeValidator(checked_name)]
Level = Annotated[float, _in_unit("m"), Field(gt=-500, lt=6000)]
Length = Annotated[float, _in_unit("m"), Field(ge=1e-3, le=1e6)]
Number = Annotated[float, _in_unit("")]
Probability = Annotated[Number, Field(ge=1e-30, lt=1)]
Share = Annotated[Number, Field(ge=0, le=1)]
Cost = Annotated[Number, Field(ge=0, le=1e15)]
Whole = Annotated[int, BeforeValidator(_whole)]
VariableName = Annotated[str, _one_of("variable", list(VARIABLES))]


class Keys(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class Requirement(Keys):
    annual_probability: Probability
    signal_probability: Probability | None = None
    piping_share: Annotated[Share, Field(ge=1e-9)] = 0.24

    @model_validator(mode="after")
    def _signal_comes_first(self) -> Self:
        if (self.signal_probability or 0) > self.annual_probability:
            raise ValueError("signal_probability must not be above annual_probability")
        return self


class LengthEffect(Keys):
    sensitive_fraction: Share = 0.9
    independent_length: Length = 300.0


class Sampling(Keys):
    target_cov: Annotated[Number, Field(ge=1e-4, le=0.5)] = 0.02
    max_evaluations: Annotated[Whole, Field(ge=1000, le=limits.EVALUATIONS)] | None = None


class Solver(Keys):
    boil: bool = True
    fast_path: bool = True
    panels: Annotated[Whole, Field(ge=16, le=512, multiple_of=4)] = 32


class TableFile(Keys):
    file: str
    sheet: str | None = None

    @model_validator(mode="before")
    @classmethod
    def _path_alone(cls, value: Any) -> Any:
        return {"file": value} if isinstance(value, str) else value


class Tables(Keys):
    sections: TableFile | None = None
    scenarios: TableFile | None = None
    water_levels: TableFile | None = None


class Map(Keys):
    file: str
    name_property: str | None = None


class Correlation(Keys):
    variables: tuple[VariableName, VariableName]
    coefficient: Annotated[Number, Field(gt=-1, lt=1)]


class ScenarioKeys(Keys):
    name: Name | None = None
    weight: Share | None = None
    variables: dict[str, Any] = {}


class SectionKeys(Keys):
    name: Name | None = None
    length: Length | None = None
    survived_level: Level | None = None
    sensitive_fraction: Share | None = None
    variables: dict[str, Any] = {}
    scenarios: tuple[ScenarioKeys, ...] = ()


class SiteTest(Keys):
    variable: VariableName
    name: Name | None = None
    sd: Annotated[float, Field(gt=0)] | None = None
    cov: Annotated[Number, Field(ge=1e-6, le=5)] | None = None
    cost: Cost
    counts: Annotated[
        tuple[Annotated[Whole, Field(ge=1, le=10_000)], ...], Field(min_length=1, max_length=20)
    ] = (1, 3, 10)

    @field_validator("sd", mode="before")
    @classmethod
    def _in_unit_of_variable(cls, value: Any, info: ValidationInfo) -> float:
        known = VARIABLES.get(info.data.get("variable", ""))
        if known is None:
            return 1.0  # the variable's own error is reported
        sd = quantity(value, known.unit)
        if sd > known.usual[1]:
            raise ValueError(f"is too large for a value in {known.unit}; give its unit")
        return sd

    @model_validator(mode="after")
    def _one_scatter(self) -> Self:
        if (self.sd is None) == (self.cov is None):
            raise ValueError("give the scatter of one test as either sd or cov")
        if self.variable == "water_level":
            raise ValueError("next year's water level cannot be measured; remove this test")
        if self.cov and VARIABLES[self.variable].lower < 0:
            raise ValueError("a level has no cov, as that would depend on the datum; give sd")
        return self


class SeepageDam(Keys):
    height: Annotated[Length, Field(le=50)]
    cost: Cost


class SheetPile(Keys):
    depth: Annotated[Length, Field(le=200)]
    cost: Cost


class Filter(Keys):
    failure_probability: Annotated[Share, Field(gt=0)]
    cost: Cost


class Plan(Keys):
    widening_cost: Cost
    tests: Annotated[tuple[SiteTest, ...], Field(max_length=50)] = ()
    seepage_dam: SeepageDam | None = None
    sheet_pile: SheetPile | None = None
    filter: Filter | None = None


class Settings(Keys):
    """The keys that hold for the whole stretch."""

    model: Annotated[str, _one_of("model", list(MODELS))] = "design-formula"
    method: Annotated[str, _one_of("method", [*METHODS, SEMI_PROBABILISTIC])] = "auto"
    mechanisms: Annotated[
        tuple[Annotated[str, _one_of("mechanism", ["piping", *MODELS])], ...], Field(min_length=1)
    ] = ("piping",)
    seed: Annotated[Whole, Field(ge=0, lt=2**63)] = 1
    requirement: Requirement | None = None
    length_effect: LengthEffect = LengthEffect()
    sampling: Sampling = Sampling()
    solver: Solver = Solver()
    correlations: tuple[Correlation, ...] = ()
    plan: Plan | None = None


class StudyKeys(Settings):
    format: Literal[1] = 1
    name: Name | None = None
    survived_level: Level | None = None
    tables: Tables = Tables()
    map: Map | None = None
    variables: dict[str, Any] = {}
    sections: tuple[SectionKeys, ...] = ()
