"""What the calculation of one case found, whichever route it took."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from reliability import Result

from ...findings import Finding
from .case import PRESENT, Case, Question
from .chance import Chance
from .sampling import Sampled


class Answer(NamedTuple):
    """`evidence` is the likelihood of the record. At 0, `chance` is that from before it."""

    chance: Chance
    cov: float | None = None
    evidence: float = 1.0
    evidence_error: float = 0.0  # relative, at 95%


@dataclass(frozen=True)
class Analysis:
    """`answers` holds one for each kind of piece. It is empty where the calculation failed."""

    case: Case
    method: str
    answers: Mapping[Question, tuple[Answer, ...]] = field(default_factory=dict)
    converged: bool = False
    evaluations: int = 0
    findings: tuple[Finding, ...] = ()
    point: Result | None = None  # has the alphas and the design point, before the record
    attempts: tuple[Result, ...] = ()
    history: tuple[tuple[int, float, float], ...] = ()
    sampled: Sampled | None = None
    error: str | None = None

    def answer(self, piece: int, question: Question = PRESENT) -> Answer:
        """A question that does not apply to this case has the present answer."""
        return self.answers.get(question, self.answers[PRESENT])[piece]
