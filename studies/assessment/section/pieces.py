"""From scenarios to a cross-section, and from cross-sections to a section."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...study.model import CrossSection
from ..scenario.analysis import Analysis
from ..scenario.case import PRESENT, Question
from ..scenario.chance import Chance, any_fails, mixture
from .years import Course, course_of

_MOST_RIVALS = 5


@dataclass(frozen=True)
class Piece:
    """One kind of piece of a section, at one exit point, over all of its scenarios."""

    point: CrossSection
    index: int
    analyses: Sequence[Analysis]
    residual: float  # the chance that a filter fails; 1 without one

    @property
    def failed(self) -> bool:
        return any(each.error for each in self.analyses)

    def _likely(self, question: Question) -> list[float]:
        return [
            each.case.scenario.weight
            * (1.0 if each.error else each.answer(self.index, question).evidence)
            for each in self.analyses
        ]

    @property
    def evidence(self) -> float:
        return math.fsum(self._likely(PRESENT))

    def weights(self, question: Question = PRESENT) -> list[float]:
        """The record favours the scenarios that make it likelier."""
        likely = self._likely(question)
        if not (total := math.fsum(likely)):
            return [each.case.scenario.weight for each in self.analyses]
        return [each / total for each in likely]

    def parts(self, question: Question = PRESENT) -> list[tuple[float, Analysis]]:
        """Those that count and were computed, each with its weight."""
        pairs = zip(self.weights(question), self.analyses, strict=True)
        return [(weight, each) for weight, each in pairs if weight and not each.error]

    def chance(self, question: Question = PRESENT) -> Chance:
        """A failed calculation counts as 0 here, so this is then a lower bound."""
        answers = [(w, each.answer(self.index, question)) for w, each in self.parts(question)]
        parts = [(weight, answer.chance) for weight, answer in answers]
        return mixture(parts, [answer.evidence_error for _, answer in answers]).scaled(
            self.residual
        )

    @property
    def governing(self) -> Analysis:
        def part(pair: tuple[float, Analysis]) -> tuple[float, str]:
            weight, each = pair
            pf = 0.0 if each.error else each.answer(self.index).chance.pf
            return weight * pf, each.case.scenario.name

        return max(zip(self.weights(), self.analyses, strict=True), key=part)[1]

    def course(self) -> Course:
        parts = sorted(self.parts(), key=lambda pair: pair[1].case.scenario.name)
        weights = self.residual * np.array([weight for weight, _ in parts])
        courses = [course_of(each, self.index) for _, each in parts]
        annual = np.minimum(weights @ [each.annual for each in courses], 1)
        if courses[0].lifetime is None:
            return Course(annual, None)
        return Course(annual, np.minimum(weights @ np.array([e.lifetime for e in courses]), 1))


def worst(pieces: Sequence[Piece], question: Question = PRESENT) -> Piece:
    if len(pieces) == 1:
        return pieces[0]
    return max(pieces, key=lambda each: (each.chance(question).hazard, each.point.name or ""))


def rivals(points: Sequence[Piece]) -> list[int]:
    """The places of the worst exit points, the worst first. News may make any of them govern."""
    places = range(len(points))
    rank = [(each.chance().hazard, each.point.name or "") for each in points]
    return sorted(places, key=rank.__getitem__, reverse=True)[:_MOST_RIVALS]


@dataclass(frozen=True)
class Pieces:
    """A section: for each kind of piece, its count and that piece at every exit point."""

    counts: tuple[float, ...]
    kinds: tuple[tuple[Piece, ...], ...]

    @property
    def present(self) -> list[tuple[float, tuple[Piece, ...]]]:
        return [(n, kind) for n, kind in zip(self.counts, self.kinds, strict=True) if n]

    @property
    def failed(self) -> bool:
        return self.error is not None

    @property
    def error(self) -> str | None:
        errors = (each.error for piece in self.kinds[0] for each in piece.analyses)
        return next(filter(None, errors), None)

    def by_point(self, question: Question = PRESENT) -> list[Piece]:
        """The worse kind of piece at each exit point."""
        columns = zip(*(kind for _, kind in self.present), strict=True)
        return [worst(column, question) for column in columns]

    def cross_section(self, question: Question = PRESENT) -> Piece:
        return worst(self.by_point(question), question)

    def chance(self, question: Question = PRESENT) -> Chance:
        """With independent pieces."""
        return any_fails([(n, worst(kind, question).chance(question)) for n, kind in self.present])
