"""From scenarios to a cross-section, and from cross-sections to a section of independent pieces."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from ...study.model import CrossSection
from ..scenario.analysis import Analysis
from ..scenario.case import PRESENT, Question
from ..scenario.chance import Chance, any_fails, mixture
from .witnesses import Likelihood, Witnesses
from .years import Course, course_of

_MOST_RIVALS = 5  # exit points that news could make the worst one


@dataclass(frozen=True)
class Piece:
    """One kind of piece of a section, at one exit point.

    `analyses` and `witnesses` have an entry for each scenario. `kind` is the index of its kind of
    piece. `filter_failure` is the chance that a filter fails, and 1 without one. `reweighed` are
    the scenarios' weights given what was seen in other parts of a cut section, where that counts.
    """

    point: CrossSection
    kind: int
    analyses: Sequence[Analysis]
    witnesses: Sequence[Witnesses]
    filter_failure: float
    reweighed: tuple[float, ...] | None = None
    _likelihoods: dict[Question, list[Likelihood]] = field(default_factory=dict, repr=False)

    @property
    def failed(self) -> bool:
        return any(each.error for each in self.analyses)

    def likelihoods(self, question: Question = PRESENT) -> list[Likelihood]:
        """The likelihood of the piece's whole history in each scenario."""
        if question not in self._likelihoods:
            pairs = zip(self.witnesses, self.analyses, strict=True)
            self._likelihoods[question] = [w.likelihood(own, question) for w, own in pairs]
        return self._likelihoods[question]

    @property
    def prior_weights(self) -> list[float]:
        return [each.case.scenario.weight for each in self.analyses]

    def weights_before(self, question: Question = PRESENT) -> Sequence[float]:
        """The scenarios' weights before the section's own history."""
        return self.reweighed if self.reweighed and question.history else self.prior_weights

    @property
    def plausibility(self) -> float:
        """The likelihood of its history, over what the model expects of one so precise."""
        pairs = zip(self.prior_weights, self.likelihoods(), strict=True)
        return math.fsum(weight * min(each.value / each.expected, 1) for weight, each in pairs)

    def weights(self, question: Question = PRESENT) -> list[float]:
        """The scenarios' weights. The history favours those that make it likelier."""
        pairs = zip(self.weights_before(question), self.likelihoods(question), strict=True)
        likely = [weight * each.value for weight, each in pairs]
        if not (total := math.fsum(likely)):
            return self.prior_weights
        return [each / total for each in likely]

    def parts(self, question: Question = PRESENT) -> list[tuple[float, Analysis]]:
        """The scenarios that have any weight and were computed, each with that weight."""
        pairs = zip(self.weights(question), self.analyses, strict=True)
        return [(weight, each) for weight, each in pairs if weight and not each.error]

    def chance(self, question: Question = PRESENT) -> Chance:
        """Its pf. A failed calculation counts as 0 here, which makes this a lower bound."""
        rows = zip(self.weights(question), self.analyses, self.likelihoods(question), strict=True)
        counted = [row for row in rows if row[0] and not row[1].error]
        parts = [(weight, each.answer(self.kind, question).chance) for weight, each, _ in counted]
        return mixture(parts, [each.error for *_, each in counted]).scaled(self.filter_failure)

    @property
    def governing(self) -> Analysis:
        """The scenario with the largest part of its pf."""

        def part(pair: tuple[float, Analysis]) -> tuple[float, str]:
            weight, each = pair
            pf = 0.0 if each.error else each.answer(self.kind).chance.pf
            return weight * pf, each.case.scenario.name

        return max(zip(self.weights(), self.analyses, strict=True), key=part)[1]

    def course(self, *, with_lifetime: bool) -> Course:
        """Its pf in and through each year."""
        # In the order of the names, so that the study's order cannot change a digit.
        parts = sorted(self.parts(), key=lambda pair: pair[1].case.scenario.name)
        weights = self.filter_failure * np.array([weight for weight, _ in parts])
        courses = [course_of(each, self.kind, with_lifetime=with_lifetime) for _, each in parts]
        annual = np.minimum(weights @ [each.annual for each in courses], 1)
        if any(each.lifetime is None for each in courses):
            return Course(annual, None)
        return Course(annual, np.minimum(weights @ np.array([e.lifetime for e in courses]), 1))


def worst(pieces: Sequence[Piece], question: Question = PRESENT) -> Piece:
    """The one with the highest pf."""
    if len(pieces) == 1:
        return pieces[0]
    return max(pieces, key=lambda each: (each.chance(question).hazard, each.point.name or ""))


def rivals(points: Sequence[Piece]) -> list[int]:
    """The indices of the worst exit points, the worst first."""
    rank = [(each.chance().hazard, each.point.name or "") for each in points]
    return sorted(range(len(points)), key=rank.__getitem__, reverse=True)[:_MOST_RIVALS]


@dataclass(frozen=True)
class Pieces:
    """A computed section. For each kind of piece: its count, and that piece at each exit point.

    With `has_unobserved_places`, the last kind counts for the cross-section even if its count is 0.
    """

    counts: tuple[float, ...]
    kinds: tuple[tuple[Piece, ...], ...]
    has_unobserved_places: bool = False

    @property
    def counted_kinds(self) -> list[tuple[float, tuple[Piece, ...]]]:
        """The kinds of which it has any piece, each with its count."""
        pairs = zip(self.counts, self.kinds, strict=True)
        return [(n, kind) for n, kind in pairs if n or self.has_unobserved_places]

    @property
    def failed(self) -> bool:
        return self.error is not None

    @property
    def error(self) -> str | None:
        """Why its first failed calculation did so."""
        errors = (each.error for piece in self.kinds[0] for each in piece.analyses)
        return next(filter(None, errors), None)

    def by_point(self, question: Question = PRESENT) -> list[Piece]:
        """The worse kind of piece at each exit point."""
        columns = zip(*(kind for _, kind in self.counted_kinds), strict=True)
        return [worst(column, question) for column in columns]

    def cross_section(self, question: Question = PRESENT) -> Piece:
        """The worst piece at the worst exit point."""
        return worst(self.by_point(question), question)

    def chance(self, question: Question = PRESENT) -> Chance:
        """The chance that any piece fails, if they do so independently."""
        return any_fails(
            [(n, worst(kind, question).chance(question)) for n, kind in self.counted_kinds]
        )
