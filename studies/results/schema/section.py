"""The result of one section."""

from typing import Annotated

from pydantic import Field

from .base import FragilityPoint, Interval, Maybe, Probability, ResultPart, Verdict, WithFindings
from .scenario import ScenarioResult
from .worked import WorkedExample


class ExitPointResult(ResultPart):
    """`chainage` is as the study gives it; `distance` is from the start of the section."""

    name: str
    chainage: float | None = None
    distance: float | None = None
    pf: Probability | None
    beta: Maybe
    interval: Interval | None = None
    verdict: Verdict | None = None
    fragility: tuple[FragilityPoint, ...] = ()
    scenarios: Annotated[tuple[ScenarioResult, ...], Field(min_length=1)]


class PlaceResult(ResultPart):
    """One spot of a section, at its `chainage` along the stretch."""

    chainage: float
    pf: Probability | None
    beta: Maybe


class SectionYear(ResultPart):
    """`lifetime_pf` is that the cross-section fails in this year or an earlier one."""

    year: int
    cross_section_pf: Probability
    cross_section_beta: Maybe
    lifetime_pf: Probability | None


class ObservationResult(ResultPart):
    kind: str
    water_level: float
    head: float | None = None
    sd: float | None = None
    detection: float | None = None
    exit_point: str | None = None
    chainage: float | None = None


class Outlook(ResultPart):
    """The 5%, 50% and 95% values of the cross-section's beta, once this variable is known."""

    variable: str
    beta_low: Maybe
    beta_median: Maybe
    beta_high: Maybe
    verdict_change: Probability | None  # the chance that the verdict is then another


class WaterLevelPoint(ResultPart):
    """The level that the year's highest water passes with this `probability`, in the first year."""

    probability: Probability
    water_level: float
    extended: bool = False  # whether it lies beyond the table that the study gives


class SectionByModel(ResultPart):
    """The cross-section with this model of piping, and all else as in the study."""

    model: str
    cross_section_pf: Probability | None
    cross_section_beta: Maybe
    cross_section_interval: Interval | None = None
    verdict: Verdict | None = None
    model_factor_median: Maybe = None  # in the governing scenario, as is the sd
    model_factor_sd: Maybe = None


class SectionResult(WithFindings):
    """With exit points, the cross-section and `scenarios` are those of the worst point."""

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
    independent_pf: Probability | None = None
    shared_pf: Probability | None = None
    prior_cross_section_pf: Probability | None = None  # before survived levels and observations
    instantaneous_cross_section_pf: Probability | None = None
    observations: tuple[ObservationResult, ...] = ()
    exit_points: tuple[ExitPointResult, ...] = ()
    governing_exit_point: str | None = None
    years: tuple[SectionYear, ...] = ()
    first_year_above: int | None = None
    outlook: tuple[Outlook, ...] = ()
    places: tuple[PlaceResult, ...] = ()
    start: float | None = None  # its chainage along the stretch
    cut_from: str | None = None  # the whole, if this is a part of one
    works: str | None = None  # the measure that the study has built into it
    works_size: float | None = None  # in metres, and for a filter its probability of failing
    water_levels: tuple[WaterLevelPoint, ...] = ()  # of the governing scenario
    models: tuple[SectionByModel, ...] = ()  # the study's own first; only the weakest have them
    worked_example: WorkedExample | None = None

    @property
    def governing(self) -> ScenarioResult:
        named = (each for each in self.scenarios if each.name == self.governing_scenario)
        return next(named, self.scenarios[0])
