"""What the calculation of one case found, whichever route it took."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from reliability import Result

from ...findings import Finding
from .case import PRESENT, Case, Question
from .chance import Chance
from .sampling import Sampled
from .store import KeptSample


class Answer(NamedTuple):
    """The answer to one question, for one kind of piece.

    `evidence` is the likelihood of the history; where it is 0, `chance` is that from before it.
    `expected_evidence` is what a history this precise has when it agrees with the model.
    """

    chance: Chance
    cov: float | None = None
    evidence: float = 1.0
    evidence_error: float = 0.0  # relative, at 95%
    expected_evidence: float = 1.0


@dataclass(frozen=True)
class Analysis:
    """A computed case.

    `answers` has, for each question, one for each kind of piece; it is empty after an `error`.
    `point` has the design point and the alphas, before any history. `convergence` has the number
    of evaluations, pf and its cov as sampling went on.
    """

    case: Case
    method: str
    answers: Mapping[Question, tuple[Answer, ...]] = field(default_factory=dict)
    converged: bool = False
    evaluations: int = 0
    findings: tuple[Finding, ...] = ()
    point: Result | None = None
    attempts: tuple[Result, ...] = ()
    convergence: tuple[tuple[int, float, float], ...] = ()
    kept: KeptSample | None = None
    error: str | None = None

    @property
    def sampled(self) -> Sampled | None:
        """Its sample of critical levels; None where the water level allows none."""
        return self.kept.get() if self.kept else None

    def answer(self, kind: int, question: Question = PRESENT) -> Answer:
        """The answer for this kind of piece; the present one, if the question does not apply."""
        return self.answers.get(question, self.answers[PRESENT])[kind]
