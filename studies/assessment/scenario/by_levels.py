"""A case by its sample of critical levels."""

import math
from collections.abc import Sequence
from dataclasses import replace

from reliability import Result
from reliability.levels.estimates import T95, Estimate
from reliability.levels.reweighted import Reweighted
from reliability.levels.sampler import METHOD
from reliability.sampling.estimates import missed_target
from reliability.sampling.importance import TOLERATED_NAN

from ...errors import CalculationError
from ...findings import Finding, finding
from .analysis import Analysis, Answer
from .case import PRESENT, Question
from .chance import Chance
from .sampling import Sampled

_LEAST_ERROR = 0.125  # of the target: eight nets that agree better than this may do so by luck
_LEAST_EVIDENCE = 1e-10  # below this, a record rests on a stray sample rather than on the model


def _chance(sampled: Sampled, found: Estimate) -> Chance:
    interval = found.interval if sampled.sampler.dimension else (found.value, found.value)
    if found.flipped and not found.rare:
        interval = (1 - 1 / len(sampled.sample.levels) * bool(sampled.sampler.dimension), 1.0)
    return Chance.with_beta(found.value, found.beta, interval)


def _answer(sampled: Sampled, question: Question, piece: int) -> Answer:
    found = sampled.estimate(question, piece)
    least_cov = _LEAST_ERROR * sampled.case.settings.sampling.target_cov
    found = replace(found, rare_cov=max(found.rare_cov, least_cov))
    if found.evidence < _LEAST_EVIDENCE:
        return _answer(sampled, question._replace(record=False), piece)._replace(evidence=0.0)
    chance, survived = _chance(sampled, found), sampled.case.evidence[piece].survived
    if not chance.pf and question == PRESENT and survived is not None:
        chance = chance._replace(interval=(0.0, float(sampled.sampler.load.sf(survived))))
    cov = found.cov if sampled.sampler.dimension else 0.0
    return Answer(chance, cov, min(found.evidence, 1.0), T95 * found.evidence_cov)


def undefined_share(sampled: Sampled) -> float:
    """The part of pf, before the record, at which the model has no value."""
    return Reweighted(sampled.sample).undefined_share(sampled.prior.value)


def is_settled(sampled: Sampled, target: float) -> bool:
    """Whether the sample alone gives the probability of a case without a record."""
    exact = not sampled.sampler.dimension
    return (exact or sampled.prior.meets(target)) and undefined_share(sampled) <= TOLERATED_NAN


def _doubts(sampled: Sampled, answers: list[Answer]) -> list[Finding]:
    found, target = [], sampled.case.settings.sampling.target_cov
    if share := undefined_share(sampled):
        if share > TOLERATED_NAN:
            raise CalculationError(
                f"the model has no value for {share:.0%} of pf; bound the distribution that "
                "reaches impossible values"
            )
        found.append(finding("undefined", share=share))
    for answer in (each for each in answers if each.evidence):
        if not answer.chance.pf and answer.chance.bound:
            detail = f"No sample failed: all that is known is pf < {answer.chance.bound:.2g}."
            found.append(finding("no-failure", METHOD, detail=detail, bound=answer.chance.bound))
        elif answer.cov is not None and target < answer.cov < math.inf:
            (detail,) = missed_target(answer.cov, target)
            found.append(finding("not-converged", METHOD, detail=detail, cov=answer.cov))
    return found


def _as_result(sampled: Sampled, answer: Answer) -> Result:
    return Result(
        method=METHOD,
        pf=answer.chance.pf,
        beta=answer.chance.beta,
        converged=True,
        evaluations=sampled.sampler.evaluations,
        cov=answer.cov,
    )


def by_levels(sampled: Sampled, questions: Sequence[Question]) -> Analysis:
    case, pieces = sampled.case, range(len(sampled.case.evidence))
    answers = {q: tuple(_answer(sampled, q, piece) for piece in pieces) for q in questions}
    doubts = _doubts(sampled, [answer for each in answers.values() for answer in each])
    point = sampled.sampler.design_point
    own = _as_result(sampled, _answer(sampled, Question(record=not case.has_record), 0))
    evaluations = sampled.sampler.evaluations
    present = answers[PRESENT][0]
    return Analysis(
        case=case,
        method=METHOD,
        answers=answers,
        converged=not any(each.kind in ("not-converged", "no-failure") for each in doubts),
        evaluations=evaluations,
        findings=tuple(doubts),
        point=point,
        attempts=(own,) if point is None else (point, own),
        history=((evaluations, present.chance.pf, present.cov or 0.0),),
        sampled=sampled,
    )
