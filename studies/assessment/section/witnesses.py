"""What the exit points of a piece together say about its scenario.

A piece has one scenario, so what is learnt of it at one exit point holds for all of them.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ..history.evidence import EVERY_PIECE, OBSERVED
from ..scenario.analysis import Analysis
from ..scenario.case import PRESENT, Question


class Likelihood(NamedTuple):
    """That of a history in one scenario, its relative error at 95%, and what was to be expected."""

    value: float = 1.0
    error: float = 0.0
    expected: float = 1.0


class Witnesses(NamedTuple):
    """The analyses of one scenario at the points whose evidence weighs on that scenario.

    `weakest` is where the evidence that holds for every piece is least likely. It counts there
    alone, as exit points hold together. None stands for the point that is being judged.
    `observers` are the points where something was seen.
    """

    weakest: Analysis | None = None
    observers: tuple[Analysis, ...] = ()

    def likelihood(self, own: Analysis, question: Question) -> Likelihood:
        """The likelihood of the piece's history in this scenario, for the point `own`."""
        weakest = self.weakest or own
        if weakest.error:
            return Likelihood()
        held = weakest.answer(EVERY_PIECE, question)
        seen = [each.answer(OBSERVED, question) for each in self.observers]
        errors = [each.evidence_error for each in seen]
        # An observer's evidence includes its own survival, and so does the error of that.
        if not any(each is weakest for each in self.observers):
            errors.append(held.evidence_error)
        return Likelihood(
            held.evidence * likelihood_of_seen(self.observers, question),
            math.hypot(*errors),
            math.prod(each.expected_evidence for each in seen),
        )


def likelihood_of_seen(observers: Sequence[Analysis], question: Question = PRESENT) -> float:
    """The likelihood of what these points saw in one scenario, given that they survived."""
    pairs = (
        (each.answer(OBSERVED, question), each.answer(EVERY_PIECE, question)) for each in observers
    )
    return math.prod(seen.evidence / held.evidence if held.evidence else 0 for seen, held in pairs)


def _saw_something(analysis: Analysis) -> bool:
    return analysis.case.evidence[OBSERVED] != analysis.case.evidence[EVERY_PIECE]


def witnesses_of(at_points: Sequence[Analysis], *, observed: bool) -> Witnesses:
    """Those among one scenario's analyses at all points, for the `observed` piece or the others."""
    computed = [each for each in at_points if not each.error]
    observers = tuple(each for each in computed if observed and _saw_something(each))
    exit_points = [e for e in computed if e.case.is_exit_point and e.case.has_history]
    weakest = min(
        exit_points,
        key=lambda each: (each.answer(EVERY_PIECE).evidence, each.case.names),
        default=None,
    )
    return Witnesses(weakest, observers)
