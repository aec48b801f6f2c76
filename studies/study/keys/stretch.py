"""The keys at the top of a study file."""

from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from limitstates.catalogue import MODELS
from reliability.methods import METHODS

from ...errors import InputError
from ...files import limits
from .base import (
    Chainage,
    Duration,
    Keys,
    Length,
    Level,
    ModelName,
    Name,
    Number,
    Probability,
    Share,
    VariableName,
    Whole,
    Year,
    one_of,
)
from .columns import Columns
from .field import FieldKeys
from .plan import Plan, Works
from .sections import Inherited, SectionKeys

FORMAT = 1
SEMI_PROBABILISTIC = "semi-probabilistic"
_MOST_YEARS = 500


class Requirement(Keys):
    annual_probability: Probability
    signal_probability: Probability | None = None
    piping_share: Annotated[Share, Field(ge=1e-9)] = 0.24
    trajectory_length: Length | None = None

    @model_validator(mode="after")
    def _signal_comes_first(self) -> Self:
        if (self.signal_probability or 0) > self.annual_probability:
            raise InputError("signal_probability must not be above annual_probability")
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
    exit_points: TableFile | None = None
    observations: TableFile | None = None
    measurements: TableFile | None = None


class Map(Keys):
    file: str
    name_property: str | None = None
    layer: str | None = None
    start_chainage: Chainage | None = None  # of one line of the whole dike


class Correlation(Keys):
    variables: tuple[VariableName, VariableName]
    coefficient: Annotated[Number, Field(gt=-1, lt=1)]


class Years(Keys):
    start: Year
    end: Year

    @model_validator(mode="after")
    def _run_forwards(self) -> Self:
        if not self.start <= self.end <= self.start + _MOST_YEARS:
            raise InputError(f"end must lie from start to {_MOST_YEARS} years after it")
        return self


class FloodKeys(Keys):
    shape: Annotated[str, one_of("shape", ["block", "river"])] | None = None
    file: str | None = None
    sheet: str | None = None
    base_level: Level | None = None

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if (self.shape is None) == (self.file is None):
            raise InputError('give either a shape, "block" or "river", or a file')
        if self.file is not None and self.base_level is None:
            raise InputError("a file is scaled about its base_level; add that")
        if self.sheet is not None and self.file is None:
            raise InputError("sheet belongs with a file; remove it")
        return self


class FragilityGrid(Keys):
    lowest: Level
    highest: Level
    step: Length = 0.1

    @model_validator(mode="after")
    def _is_a_grid(self) -> Self:
        if not 1 <= (self.highest - self.lowest) / self.step * (1 + 1e-9) <= 1000:
            raise InputError("highest must lie 1 to 1,000 steps above lowest")
        return self


class TitleKeys(Keys):
    """What the report says of the study itself. No number depends on these."""

    author: Name | None = None
    organisation: Name | None = None
    revision: Name | None = None
    datum: Name | None = None


class Settings(TitleKeys):
    """The keys that hold for the whole stretch."""

    model: ModelName = "design-formula"
    method: Annotated[str, one_of("method", [*METHODS, SEMI_PROBABILISTIC])] = "auto"
    mechanisms: Annotated[
        tuple[Annotated[str, one_of("mechanism", ["piping", *MODELS])], ...], Field(min_length=1)
    ] = ("piping",)
    seed: Annotated[Whole, Field(ge=0, lt=2**63)] = 1
    requirement: Requirement | None = None
    length_effect: LengthEffect = LengthEffect()
    sampling: Sampling = Sampling()
    solver: Solver = Solver()
    correlations: tuple[Correlation, ...] = ()
    plan: Plan | None = None
    priors: Annotated[str, one_of("priors", ["thesis", "measured"])] = "thesis"
    assembly: Annotated[str, one_of("assembly", ["independent", "shared", "field"])] = "independent"
    years: Years | None = None
    flood: FloodKeys | None = None
    fragility: FragilityGrid | None = None
    field: FieldKeys = FieldKeys()
    longest_section: Length | None = None


class Override(Keys):
    section: Name | None = None
    variables: dict[str, Any]


def _sentence(note: str) -> str:
    if not (text := " ".join(note.split())) or not text.isprintable():
        raise InputError("a note must be printable text, and not empty; correct or remove it")
    return text


class StudyKeys(Settings, Inherited):
    format: Literal[1] = 1
    name: Name | None = None
    notes: tuple[Annotated[str, AfterValidator(_sentence)], ...] = ()
    survived_level: Level | None = None
    survived_duration: Duration | None = None
    tables: Tables = Tables()
    columns: Columns = {}
    map: Map | None = None
    sections: tuple[SectionKeys, ...] = ()
    works: tuple[Works, ...] = ()
    overrides: tuple[Override, ...] = ()
