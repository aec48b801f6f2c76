"""The result of one scenario."""

from typing import Literal

from ...display import distribution_in_words, shown_unit, with_unit
from .base import FragilityPoint, Interval, Maybe, Probability, ResultPart, WithFindings


class InputResult(ResultPart):
    name: str
    unit: str
    distribution: str
    origin: Literal["given", "inherited", "assumed", "fitted"]
    basis: str
    used: bool
    median: Maybe
    mean: Maybe
    sd: Maybe
    source: str = ""  # where its values come from, in the study's own words
    # What `distribution` describes, as data. Results of releases 1.0 and 1.1 lack both.
    family: str = ""
    parameters: dict[str, Maybe] = {}

    def in_words(self) -> str:
        """Its distribution in engineers' units."""
        if self.family:
            finite = {key: value for key, value in self.parameters.items() if value is not None}
            return distribution_in_words(self.name, self.family, finite)
        if self.sd == 0 and self.median is not None:
            return with_unit(self.name, self.median, 4)
        text = f"{self.distribution} (in {self.unit})" if self.unit else self.distribution
        if self.median is None or shown_unit(self.name)[0] == self.unit:
            return text
        return f"{text}; median {with_unit(self.name, self.median)}"


class Share(ResultPart):
    value: Probability
    interval: Interval


class Sensitivity(ResultPart):
    """By variable; correlated ones are joined by "+". `shapley` is there only under correlation."""

    sobol_first: dict[str, Share] = {}
    sobol_total: dict[str, Share] = {}
    failure_first: dict[str, Share] = {}
    failure_total: dict[str, Share] = {}
    shapley: dict[str, Share] = {}


class Attempt(ResultPart):
    method: str
    pf: Maybe
    beta: Maybe
    cov: Maybe


class ModelComparison(ResultPart):
    """A model's critical head at the medians, and the scenario's β with that model of piping.

    Only a section with `models` has that β. Releases 1.0 and 1.1 stored FORM's, for piping alone.
    """

    model: str
    critical_head: Maybe
    beta: Maybe
    notes: tuple[str, ...] = ()


class Blanket(ResultPart):
    """Blanket theory at the medians and the design water level. The discharge is in m²/s."""

    discharge: Maybe
    exit_gradient: Maybe
    factor_of_safety: Maybe
    head: Maybe


class GrowthPoint(ResultPart):
    """A moment of the flood at the design point. The time is in seconds."""

    time: float
    water_level: float
    pipe_length: float


class ScenarioResult(WithFindings):
    """`error` says why a calculation failed; its pf is then null.

    `survival_probability` is the likelihood of the section's history, by which `weight` is
    multiplied; scaled to a sum of 1, that is `updated_weight`. Where it is 0 the scenario is ruled
    out, and keeps its pf from before.
    """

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
    survival_probability: Probability = 1.0
    stated_weight: Probability | None = None  # the study's, if measurements changed `weight`
    updated_weight: Probability | None = None
    assumed: tuple[str, ...] = ()
    unused: tuple[str, ...] = ()
    inputs: tuple[InputResult, ...] = ()
    design_water_level: Maybe = None
    factors_of_safety: dict[str, Maybe] = {}
    sensitivity: Sensitivity = Sensitivity()
    fragility: tuple[FragilityPoint, ...] = ()
    attempts: tuple[Attempt, ...] = ()
    history: tuple[tuple[int, float, Maybe], ...] = ()
    models: tuple[ModelComparison, ...] = ()
    fast_path_error: Maybe = None
    mechanism_beta: dict[str, Maybe] = {}
    prior_pf: Probability | None = None  # before survived levels and observations
    instantaneous_pf: Probability | None = None  # if a pipe needed no time
    sobol_method: Literal["chaos", "sampling"] | None = None
    sobol_validation_error: Maybe = None
    exit_type: str | None = None
    blanket: Blanket | None = None
    geometry: dict[str, Maybe] = {}  # the medians that the model works with, derived ones too
    growth: tuple[GrowthPoint, ...] = ()
    growth_seepage_length: Maybe = None  # at which that pipe breaches the dike
