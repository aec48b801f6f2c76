"""A case's one sample of critical levels, and the re-weightings of it that answer questions."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial

import numpy as np

from limitstates.arrays import Array
from reliability.levels.estimates import Estimate, estimate
from reliability.levels.sampler import Sample, Sampler

from .case import LOAD, PRESENT, Case, Question
from .strength import Strength, Values, highest

DEFAULT_BUDGET = 2_000_000
_LARGEST_NET = 8192
_AIM = 0.6  # of the target, as eight nets can make the cov look smaller than it is
_MECHANISM_REACH, _MECHANISM_NET = 5.0, 2048  # each mechanism counts up to this β and size


def observed_strength(case: Case, strength: Strength) -> Strength:
    """The same samples on the dike as it was when things were observed."""
    before = case.scenario.before
    if before is None:
        return strength
    given = {name: strength.given[name] for name in before.used if name != LOAD}
    then, now = before.input("exit_level"), case.scenario.input("exit_level")
    if then is not None and now is not None:
        given["exit_level"] = then.distribution.median
        if not now.distribution.is_constant:
            standard = now.distribution.to_standard(strength.given["exit_level"])
            given["exit_level"] = then.distribution.from_standard(standard)
    return Strength(before.physics, given)


def likelihood_of(case: Case, piece: int, strength: Strength, levels: Values) -> Array | None:
    """`levels` are those of the first year, by mechanism."""
    evidence = case.evidence[piece]
    if evidence.is_empty:
        return None
    then = observed_strength(case, strength)
    cover = strength.alone(levels) if then is strength else then.present
    return evidence.likelihood(highest(levels), cover, then.values)


@dataclass
class Sampled:
    case: Case
    sampler: Sampler[Strength]
    sample: Sample[Strength]
    _levels: dict[tuple[int, bool], Values] = field(default_factory=dict)
    _estimates: dict[tuple[Question, int], Estimate] = field(default_factory=dict)
    _mechanisms: dict[str, Estimate] = field(default_factory=dict)

    @property
    def strength(self) -> Strength:
        return self.sample.response

    @cached_property
    def enlarged(self) -> "Sampled":
        """A larger sample of the same case, where its models are quick enough for that."""
        physics = self.case.scenario.physics
        if physics.flood is not None or physics.is_costly:
            return self
        size = min(4 * self.sample.net_size, _LARGEST_NET)
        return Sampled(self.case, self.sampler, self.sampler.draw(size, self.sample.proposal))

    def _by_mechanism(self, years_on: int, flood: bool) -> Values:
        if (years_on, flood) == (0, True):
            return self.strength.present
        if (years_on, flood) not in self._levels:
            with np.errstate(all="ignore"):
                self._levels[years_on, flood] = self.strength.levels(years_on, flood=flood)
        return self._levels[years_on, flood]

    def levels(self, question: Question = PRESENT) -> Array:
        if not question.years_on and question.flood:
            return self.sample.levels
        levels = highest(self._by_mechanism(question.years_on, question.flood))
        return np.where(self.sample.undefined, -np.inf, levels)

    def likelihood(self, piece: int, question: Question = PRESENT) -> Array | None:
        if not question.record:
            return None
        found = likelihood_of(
            self.case, piece, self.strength, self._by_mechanism(0, question.flood)
        )
        return None if found is None else np.broadcast_to(found, self.sample.weights.shape)

    def posterior_weights(self, piece: int) -> Array:
        """They sum to about 1, and are not normalised further."""
        weights, likelihood = self.sample.weights, self.likelihood(piece)
        if likelihood is None:
            return weights / len(weights)
        return weights * likelihood / (len(weights) * self.estimate(PRESENT, piece).evidence)

    def estimate(self, question: Question, piece: int = 0) -> Estimate:
        piece = self.case.evidence.index(self.case.evidence[piece]) if question.record else 0
        if (question, piece) not in self._estimates:
            standard = self.case.load(question.years_on).to_standard(self.levels(question))
            found = estimate(self.sample.weights, standard, self.likelihood(piece, question))
            self._estimates[question, piece] = found
        return self._estimates[question, piece]

    @property
    def prior(self) -> Estimate:
        return self.estimate(Question(record=not self.case.has_record))

    def mechanisms(self) -> dict[str, Estimate]:
        """Each one alone, before the record."""
        if len(self.strength.states) == 1:
            return dict.fromkeys(self.strength.states, self.prior)
        if not self._mechanisms:
            alone = self.strength.alone(self.strength.present).values()
            parts = np.array([np.where(self.sample.undefined, -np.inf, each) for each in alone])
            rows = zip(self.strength.states, self.sampler.load.to_standard(parts), strict=True)
            self._mechanisms = {name: estimate(self.sample.weights, row) for name, row in rows}
        return self._mechanisms

    def shortfalls(
        self, questions: Sequence[Question], target: float, detail: bool
    ) -> list[Estimate]:
        pieces = range(len(self.case.evidence))
        found = (self.estimate(question, piece) for question in questions for piece in pieces)
        short = [each for each in found if not each.meets(_AIM * target)]
        if detail and self.sample.net_size < _MECHANISM_NET:
            # Exit points are compared mechanism by mechanism, so theirs must be sharper.
            error = self.case.settings.sampling.target_cov / (3 if self.case.is_exit_point else 1)
            short += [
                each
                for each in self.mechanisms().values()
                if abs(each.beta) < _MECHANISM_REACH
                and each.rare_cov > error * (abs(each.beta) + 0.8)
            ]
        return short


def sample_case(
    case: Case, questions: Sequence[Question], *, target: float, budget: int, detail: bool
) -> Sampled:
    """Drawn until every question has its answer; with `detail`, each mechanism its β too."""
    model = partial(Strength, case.scenario.physics)
    sampler = Sampler(model, case.g, case.inputs, LOAD, seed=case.seed, budget=budget)
    sampled = Sampled(case, sampler, sampler.draw())

    def shortfalls(sample: Sample[Strength]) -> list[Estimate]:
        nonlocal sampled
        if sample is not sampled.sample:
            sampled = Sampled(case, sampler, sample)
        return sampled.shortfalls(questions, target, detail)

    sampler.improved(sampled.sample, shortfalls)
    return sampled
