"""A case by its sample of critical levels."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from reliability import Result
from reliability.levels.estimates import T95, Estimate
from reliability.levels.reweighted import Reweighted
from reliability.levels.sampler import METHOD
from reliability.sampling.estimates import missed_target
from reliability.sampling.importance import TOLERATED_NAN

from ...errors import CalculationError
from ...findings import Finding, engine_finding, finding
from .analysis import Analysis, Answer
from .case import PRESENT, Question
from .chance import Chance
from .sampling import Sampled
from .store import KeptSample

_LEAST_ERROR = 0.125  # of the target: eight nets that agree better than this may do so by luck


def _chance(sampled: Sampled, found: Estimate) -> Chance:
    """The estimate with its interval. Where the soil is certain, the estimate is exact."""
    interval = found.interval
    if not sampled.sampler.dimension:
        interval = found.value, found.value
    elif found.flipped and not found.rare:  # every sample fails
        interval = 1 - 1 / len(sampled.sample.levels), 1.0
    return Chance.with_beta(found.value, found.beta, interval)


def _answer(sampled: Sampled, question: Question, kind: int) -> Answer:
    case, found = sampled.case, sampled.estimate(question, kind)
    if not found.evidence > 0:
        return _answer(sampled, question._replace(history=False), kind)._replace(evidence=0.0)
    least_cov = _LEAST_ERROR * case.settings.sampling.target_cov
    found = replace(found, rare_cov=max(found.rare_cov, least_cov))
    chance, expected = _chance(sampled, found), 1.0
    if not chance.pf and question == PRESENT and case.safe_level is not None:
        chance = chance._replace(interval=(0.0, float(case.load().sf(case.safe_level))))
    if question.history and (heads := case.evidence[kind].heads) is not None:
        expected = heads.expected_evidence(sampled.earlier.values, sampled.sample.weights)
    cov = found.cov if sampled.sampler.dimension else 0.0
    return Answer(chance, cov, min(found.evidence, 1.0), T95 * found.evidence_cov, expected)


def _undefined_share(sampled: Sampled) -> float:
    """The part of pf, before any history, at which the model has no value."""
    return Reweighted(sampled.sample).undefined_share(sampled.prior.value)


def is_settled(sampled: Sampled, target: float) -> bool:
    """Whether the sample alone gives the probability from before any history."""
    is_exact = not sampled.sampler.dimension
    return (is_exact or sampled.prior.meets(target)) and _undefined_share(sampled) <= TOLERATED_NAN


def _undefined(sampled: Sampled) -> list[Finding]:
    """A finding where the model has no value in far tails. Raises where it is more than that."""
    if (share := _undefined_share(sampled)) > TOLERATED_NAN:
        raise CalculationError(
            f"the model has no value for {share:.0%} of pf; bound the distribution that "
            "reaches impossible values"
        )
    return [finding("undefined", share=share)] if share else []


def _inaccuracies(answers: Sequence[Answer], target: float) -> Iterator[Finding]:
    for answer in (each for each in answers if each.evidence):
        if not answer.chance.pf and answer.chance.bound:
            yield finding("no-failure", METHOD, case="no-failure", bound=answer.chance.bound)
        elif answer.cov is not None and target < answer.cov < math.inf:
            (warning,) = missed_target(answer.cov, target)
            yield engine_finding("not-converged", METHOD, warning, cov=answer.cov)


def _prior_as_result(sampled: Sampled) -> Result:
    answer = _answer(sampled, sampled.case.before_history, 0)
    return Result(
        method=METHOD,
        pf=answer.chance.pf,
        beta=answer.chance.beta,
        converged=True,
        evaluations=sampled.sampler.evaluations,
        cov=answer.cov,
    )


def by_levels(kept: KeptSample, questions: Sequence[Question]) -> Analysis:
    """The answers of this sample to each question, for each kind of piece."""
    sampled, case = kept.get(), kept.case
    kinds = range(len(case.evidence))
    answers = {q: tuple(_answer(sampled, q, kind) for kind in kinds) for q in questions}
    every_answer = [answer for each in answers.values() for answer in each]
    inaccuracies = list(_inaccuracies(every_answer, case.settings.sampling.target_cov))
    point, evaluations = kept.sampler.design_point, kept.sampler.evaluations
    present, own = answers[PRESENT][0], _prior_as_result(sampled)
    return Analysis(
        case=case,
        method=METHOD,
        answers=answers,
        converged=not inaccuracies,
        evaluations=evaluations,
        findings=(*_undefined(sampled), *inaccuracies),
        point=point,
        attempts=(own,) if point is None else (point, own),
        convergence=((evaluations, present.chance.pf, present.cov or 0.0),),
        kept=kept,
    )
