"""The result of the whole stretch."""

from typing import Literal

from .base import Interval, Maybe, Probability, ResultPart, Verdict


class Calibrated(ResultPart):
    """The same study by the best-estimate model, with the measured priors."""

    model: str
    pf: Probability | None
    beta: Maybe
    verdict: Verdict | None


class OtherExit(ResultPart):
    """The same stretch with the measured model factor of another kind of exit, `exit_type`."""

    exit_type: str
    pf: Probability | None
    verdict: Verdict | None


class StretchYear(ResultPart):
    year: int
    pf: Probability


class StretchFragilityPoint(ResultPart):
    """pf with one river at the level that it passes once in `return_period` years.

    `load_beta` is that level's standard normal value, and `water_level` its height at the section
    with the largest pf.
    """

    load_beta: float
    return_period: float
    water_level: Maybe
    pf: Probability


class StretchResult(ResultPart):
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
    assembly: Literal["independent", "shared", "field"] = "independent"  # which one `pf` is
    independent_pf: Probability | None = None
    shared_pf: Probability | None = None
    field_pf: Probability | None = None
    fragility: tuple[StretchFragilityPoint, ...] = ()
    calibrated: Calibrated | None = None
    prior_pf: Probability | None = None  # before survived levels and observations
    survival_probability: Probability | None = None  # of the survived levels, beforehand
    instantaneous_pf: Probability | None = None  # if a pipe needed no time
    years: tuple[StretchYear, ...] = ()
    first_year_above: int | None = None
    survival_through: dict[int, Probability] = {}  # of so many years, with the same soil
    other_exit: OtherExit | None = None
