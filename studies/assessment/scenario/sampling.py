"""A case's one sample of critical levels, and the re-weightings of it that answer questions."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial

import numpy as np

from limitstates.arrays import Array
from reliability.levels.estimates import Estimate
from reliability.levels.reweighted import Reweighted
from reliability.levels.sampler import Sample, Sampler
from reliability.systems import reroute

from ..history.evidence import Evidence
from .case import LOAD, PRESENT, Case, Question
from .strength import Strength, Values, highest

DEFAULT_BUDGET = 2_000_000
_AIM = 0.6  # a small sample aims at this part of the target cov, as eight nets may agree by luck
_COSTLY_NET = 4096  # a sample with nets this large stops at the target, as a doubling takes seconds
# Each mechanism's own β is made accurate if it is below this, with nets of at most this size.
_LARGEST_MECHANISM_BETA, _LARGEST_MECHANISM_NET = 5.0, 2048
_SHARPER_AT_EXIT_POINTS = 3  # times as accurate, as users compare those with other tools


def earlier_strength(case: Case, strength: Strength) -> Strength:
    """The same samples on the dike that the history is of."""
    if case.earlier_dike is None:
        return strength
    with np.errstate(all="ignore"):
        return case.earlier_dike.strength(strength.given)


def likelihood_of(
    evidence: Evidence, earlier: Strength, levels: Values, changes: Values | None = None
) -> Array:
    """The likelihood of this evidence for each sample of the `earlier` dike.

    `levels` are its levels by mechanism, and `changes` those that they were computed with.
    """
    cover = earlier.each_by_itself(levels, changes or {})
    return evidence.likelihood(highest(levels), cover, earlier.values)


def _beta_error(found: Estimate) -> float:
    """The standard error of β. The slope of ln pf to β is about β + 0.8."""
    return found.rare_cov / (abs(found.beta) + 0.8)


@dataclass
class Sampled:
    """A case with its sample. `kind` is an index into the case's kinds of piece."""

    case: Case
    sampler: Sampler[Strength]
    sample: Sample[Strength]
    _given: dict[tuple[Evidence, bool], Reweighted] = field(default_factory=dict)
    _estimates: dict[tuple[Question, Evidence | None], Estimate] = field(default_factory=dict)

    @property
    def strength(self) -> Strength:
        return self.sample.response

    @cached_property
    def earlier(self) -> Strength:
        """The samples' strength on the dike that the history is of."""
        return earlier_strength(self.case, self.strength)

    def levels(self, question: Question = PRESENT) -> Array:
        """The critical level of each sample, as this question sees it."""
        if not question.years_on and question.flood:
            return self.sample.levels
        with np.errstate(all="ignore"):
            levels = highest(self.strength.levels(question.years_on, flood=question.flood))
        return np.where(self.sample.undefined, -np.inf, levels)

    def given(self, kind: int, question: Question = PRESENT) -> Reweighted:
        """The sample given the history of this kind of piece, if the question counts that."""
        evidence = self.case.evidence[kind]
        if evidence.is_empty or not question.history:
            return Reweighted(self.sample)
        if (evidence, question.flood) not in self._given:
            earlier = self.earlier
            with np.errstate(all="ignore"):
                levels = earlier.present if question.flood else earlier.levels(flood=False)
                likelihood = likelihood_of(evidence, earlier, levels)
            likelihood = np.broadcast_to(likelihood, self.sample.weights.shape)
            self._given[evidence, question.flood] = Reweighted(self.sample, likelihood)
        return self._given[evidence, question.flood]

    def posterior_weights(self, kind: int) -> Array:
        """The samples' weights given the history. They sum to about 1, and are not normalised."""
        return self.given(kind).weights / len(self.sample.weights)

    def estimate(self, question: Question, kind: int = 0) -> Estimate:
        key = question, self.case.evidence[kind] if question.history else None
        if key not in self._estimates:
            load = self.case.load(question.years_on)
            self._estimates[key] = self.given(kind, question).estimate(load, self.levels(question))
        return self._estimates[key]

    @property
    def prior(self) -> Estimate:
        """pf before any history."""
        return self.estimate(self.case.before_history)

    @cached_property
    def mechanisms(self) -> dict[str, Estimate]:
        """The pf of each mechanism alone, before any history."""
        if len(self.strength.states) == 1:
            return dict.fromkeys(self.strength.states, self.prior)
        plain, undefined = Reweighted(self.sample), self.sample.undefined
        return {
            name: plain.estimate(self.sampler.load, np.where(undefined, -np.inf, levels))
            for name, levels in self.strength.each_by_itself(self.strength.present).items()
        }

    def shortfalls(self, questions: Sequence[Question], target: float) -> list[Estimate]:
        """The answers to these questions that are not yet accurate enough."""
        kinds = range(len(self.case.evidence))
        found = (self.estimate(question, kind) for question in questions for kind in kinds)
        aim = _AIM if self.sample.net_size < _COSTLY_NET else 1.0
        return [each for each in found if not each.meets(aim * target)]

    def rough_mechanisms(self) -> list[Estimate]:
        """The mechanisms whose own β is worth a larger sample."""
        if self.sample.net_size >= _LARGEST_MECHANISM_NET:
            return []
        wanted = self.case.settings.sampling.target_cov
        wanted /= _SHARPER_AT_EXIT_POINTS if self.case.is_exit_point else 1
        return [
            each
            for each in self.mechanisms.values()
            if abs(each.beta) < _LARGEST_MECHANISM_BETA and _beta_error(each) > wanted
        ]


def _sampler_of(case: Case, budget: int) -> Sampler[Strength]:
    model = partial(Strength, case.scenario.physics)
    # g must pass over the variables that only the earlier dike has.
    g = reroute(case.g, case.inputs.names, dict) if case.earlier_dike else case.g
    return Sampler(model, g, case.sampled_inputs, LOAD, seed=case.seed, budget=budget)


def sample_case(
    case: Case, questions: Sequence[Question], *, target: float, budget: int, detail: bool
) -> Sampled:
    """A sample that answers each question to the `target` cov; with `detail`, each mechanism."""
    sampler = _sampler_of(case, budget)
    sampled = Sampled(case, sampler, sampler.draw())

    def shortfalls(sample: Sample[Strength]) -> list[Estimate]:
        nonlocal sampled
        if sample is not sampled.sample:
            sampled = Sampled(case, sampler, sample)
        short = sampled.shortfalls(questions, target)
        return short + sampled.rough_mechanisms() if detail else short

    sampler.improved(sampled.sample, shortfalls)
    return sampled
