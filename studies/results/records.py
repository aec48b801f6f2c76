"""Results as they are stored. The fields are the format of results.json: add, never change."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, ConfigDict, Field

from ..files.lines import SectionLines

if TYPE_CHECKING:
    import pandas as pd


def _finite_or_none(value: float | None) -> float | None:
    return value if value is not None and math.isfinite(value) else None


# Strict JSON has no infinity or NaN. A beta of null beside a pf of 0 or 1 is infinite.
Maybe = Annotated[float | None, AfterValidator(_finite_or_none)]
Probability = Annotated[float, Field(ge=0, le=1)]
Interval = tuple[Probability, Probability]
Verdict = Literal["pass", "fail", "undecided", "incomplete"]


class Record(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


class InputRecord(Record):
    name: str
    unit: str
    distribution: str
    origin: Literal["given", "inherited", "assumed", "fitted"]
    basis: str
    used: bool
    median: Maybe
    mean: Maybe
    sd: Maybe


class Share(Record):
    value: Probability
    interval: Interval


class Sensitivity(Record):
    """By variable; correlated ones are joined by "+". `shapley` is there only under correlation."""

    sobol_first: dict[str, Share] = {}
    sobol_total: dict[str, Share] = {}
    failure_first: dict[str, Share] = {}
    failure_total: dict[str, Share] = {}
    shapley: dict[str, Share] = {}


class FragilityPoint(Record):
    water_level: float
    pf: Maybe
    beta: Maybe


class Attempt(Record):
    method: str
    pf: Maybe
    beta: Maybe
    cov: Maybe


class ModelComparison(Record):
    """Piping alone: the critical head at the medians, and FORM's beta."""

    model: str
    critical_head: Maybe
    beta: Maybe
    notes: tuple[str, ...] = ()


class ScenarioResult(Record):
    """`error` says why a calculation failed; its pf is then null."""

    name: str
    weight: Probability
    pf: Probability | None = None
    beta: Maybe = None
    method: str
    cov: Maybe = None
    interval: Interval | None = None
    converged: bool = False
    error: str | None = None
    evaluations: int = 0
    alpha: dict[str, Maybe] = {}
    design_point: dict[str, Maybe] = {}
    warnings: tuple[str, ...] = ()
    survival_probability: Probability = 1.0
    assumed: tuple[str, ...] = ()
    unused: tuple[str, ...] = ()
    inputs: tuple[InputRecord, ...] = ()
    design_water_level: Maybe = None
    factors_of_safety: dict[str, Maybe] = {}
    sensitivity: Sensitivity = Sensitivity()
    fragility: tuple[FragilityPoint, ...] = ()
    attempts: tuple[Attempt, ...] = ()
    history: tuple[tuple[int, float, Maybe], ...] = ()
    models: tuple[ModelComparison, ...] = ()
    fast_path_error: Maybe = None


class SectionResult(Record):
    name: str
    length: Annotated[float, Field(gt=0)]
    length_factor: float
    survived_level: float | None = None
    cross_section_pf: Probability | None
    cross_section_beta: Maybe
    cross_section_interval: Interval | None
    required_cross_section_pf: Probability | None
    required_cross_section_beta: Maybe
    pf: Probability | None
    beta: Maybe
    interval: Interval | None
    share: Maybe = None  # of the sum of all sections' pf
    verdict: Verdict | None
    category: str | None
    governing_scenario: str
    fragility: tuple[FragilityPoint, ...] = ()
    scenarios: Annotated[tuple[ScenarioResult, ...], Field(min_length=1)]

    @property
    def governing(self) -> ScenarioResult:
        named = (each for each in self.scenarios if each.name == self.governing_scenario)
        return next(named, self.scenarios[0])


class StretchResult(Record):
    """When incomplete, `pf` is null and `pf_at_least` counts the calculations that succeeded."""

    status: Literal["complete", "incomplete"]
    length: float
    pf: Probability | None
    beta: Maybe
    interval: Interval | None
    pf_at_least: Probability
    largest_section_pf: Probability
    required_pf: Probability | None
    verdict: Verdict | None


class Measure(Record):
    """`size` is in metres, and for a filter its probability of failing."""

    measure: str
    size: Maybe
    pf: Maybe
    beta: Maybe
    passes: bool
    cost: Maybe


class Campaign(Record):
    test: str
    variable: str | None
    count: int
    test_cost: float
    beta_low: Maybe  # the 5% quantile of beta afterwards
    beta_median: Maybe
    beta_high: Maybe
    mean_pf: float
    pass_probability: float
    expected_widening: Maybe
    expected_total_cost: Maybe
    value_of_information: Maybe  # the expected saving on widening, before the cost of the tests


class SectionPlan(Record):
    """`required_seepage_length` is by scenario, as the number by which the study locates it."""

    name: str
    extra_seepage_length: Maybe = None
    required_seepage_length: dict[str, float] = {}
    measures: tuple[Measure, ...] = ()
    campaigns: tuple[Campaign, ...] = ()
    warnings: tuple[str, ...] = ()
    error: str | None = None


class ModelRecord(Record):
    mechanism: str
    model: str
    source: str
    equation: str
    limits: tuple[str, ...]
    note: str


class Provenance(Record):
    created: str
    versions: dict[str, str]
    checksums: dict[str, str]
    settings: dict[str, Any]


class StudyResult(Record):
    """The outcome of `run_study` or `plan_study`, with the fields of results.json as attributes."""

    format: Literal[1] = 1
    name: str
    model: str
    method: str
    seed: int
    explained: bool = True  # whether Sobol indices, fragility and other models were asked for
    stretch: StretchResult
    warnings: tuple[str, ...] = ()
    sections: Annotated[tuple[SectionResult, ...], Field(min_length=1)]
    plan: tuple[SectionPlan, ...] = ()
    equations: tuple[ModelRecord, ...] = ()
    map: SectionLines | None = None
    provenance: Provenance

    @property
    def complete(self) -> bool:
        """Whether every calculation succeeded, those of the plan included."""
        return self.stretch.status == "complete" and not any(each.error for each in self.plan)

    def to_frame(self, table: str = "sections") -> pd.DataFrame:
        """One of the tables of the workbook, by its name there."""
        from .frames import make_frame

        return make_frame(self, table)

    def __repr__(self) -> str:
        from .wording import headline

        return f"<{self.name}: {headline(self)}>"

    __str__ = __repr__
