"""What to measure or build. Costs are in the study's currency, for a whole section."""

from typing import Literal

from .base import Maybe, Probability, ResultPart, Verdict, WithFindings
from .investigation import Investigation


class Measure(ResultPart):
    """`size` is in metres, and for a filter its probability of failing."""

    measure: str
    size: Maybe
    pf: Maybe
    beta: Maybe
    passes: bool
    cost: Maybe
    risk: Maybe = None  # discounted, where the study gives the damage


class Campaign(ResultPart):
    """So many tests spread evenly over a section, valued as an `Investigation` is.

    The values are before the cost of the tests, and the total cost is the whole stretch's.
    β and pf are those of the section's worst place.
    """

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
    value_of_information: Maybe
    value_of_perfect_information: Maybe = None  # of knowing what is tested exactly


class SectionPlan(WithFindings):
    """`required_seepage_length` is by scenario, as the number by which the study locates it."""

    name: str
    extra_seepage_length: Maybe = None
    required_seepage_length: dict[str, float] = {}
    measures: tuple[Measure, ...] = ()
    campaigns: tuple[Campaign, ...] = ()
    error: str | None = None


class PlannedMeasure(ResultPart):
    """`measure` may be "none". `pf` is the cross-section's afterwards, in the first year."""

    section: str
    measure: str
    size: Maybe
    cost: float
    pf: Maybe
    beta: Maybe


class BuildStep(ResultPart):
    """The stretch's pf, in its worst year, once this and all earlier steps are built."""

    section: str | None  # None for the dike as it is
    measure: str
    size: Maybe
    cost: float
    total_cost: float
    pf: Probability


class RankedCampaign(ResultPart):
    section: str
    test: str
    count: int
    test_cost: float
    value_of_information: Maybe
    value_of_perfect_information: Maybe
    net_value: Maybe


class StretchPlan(WithFindings):
    """`pf` is that of the reinforced study in its first year; `verdict` is for all of its years."""

    cost: float
    pf: Probability | None
    beta: Maybe
    verdict: Verdict | None
    measures: tuple[PlannedMeasure, ...]
    objective: Literal["cost", "cost and risk"] = "cost"
    risk: Maybe = None
    margin: float = 0.0  # the share of the allowed pf that is kept for sampling error
    # The share of its objective that another plan might save. At 0 it is proven to be the best.
    # None where no plan passes, and in results of releases that did not bound it.
    gap: Maybe = None
    holds_through: int | None = None
    cost_by_section_limits: Maybe = None  # if each cross-section had to meet its own limit
    saving: Maybe = None
    build_order: tuple[BuildStep, ...] = ()
    build_order_assembly: str = "independent"  # that the pf of its steps is under
    campaigns: tuple[RankedCampaign, ...] = ()
    investigation: Investigation | None = None
    reinforced_files: dict[str, str] = {}  # by name; as text, or in base64 after "base64:"
