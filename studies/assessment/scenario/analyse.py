"""The calculation of one case: which route it takes, and that its failure stops no other."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from reliability.levels.sampler import FEWEST_EVALUATIONS

from ...findings import finding
from ...study.keys import SEMI_PROBABILISTIC, Solver
from ..failures import guarded
from .analysis import Analysis
from .by_engine import by_engine
from .by_factors import by_factors
from .by_levels import by_levels, is_settled
from .case import PRESENT, Case, Question
from .sampling import DEFAULT_BUDGET, Sampled, sample_case

# For the sample that only adds fragility and the shared river to another method's pf.
_SIDE_TARGET, _SIDE_BUDGET = 0.05, 100_000


def failed(case: Case, reason: str) -> Analysis:
    doubt = finding("failed", detail=reason)
    return Analysis(case, case.settings.method, findings=(doubt,), error=reason)


def _side_sample(case: Case, questions: Sequence[Question], detail: bool) -> Sampled | None:
    if case.load_is_correlated:
        return None
    if case.scenario.physics.is_costly:
        case = case.changed(solver=Solver(boil=case.settings.solver.boil))
    return sample_case(case, questions, target=_SIDE_TARGET, budget=_SIDE_BUDGET, detail=detail)


def _probabilistic(case: Case, questions: Sequence[Question], detail: bool) -> Analysis:
    sampling = case.settings.sampling
    budget = sampling.max_evaluations or DEFAULT_BUDGET
    only_by_levels = case.settings.years is not None or any(e.observations for e in case.evidence)
    applies = (
        case.settings.method == "auto"
        and not case.load_is_correlated
        and not case.load().is_constant
        and budget >= FEWEST_EVALUATIONS
    )
    if not (applies or only_by_levels):
        return by_engine(case, questions, _side_sample(case, questions, detail))
    sampled = sample_case(case, questions, target=sampling.target_cov, budget=budget, detail=detail)
    if only_by_levels or is_settled(sampled, sampling.target_cov):
        return by_levels(sampled, questions)
    general = by_engine(case, questions, sampled)
    if general.converged or not sampled.estimate(PRESENT).cov < (general.answer(0).cov or 0):
        return general
    return replace(by_levels(sampled, questions), point=general.point)


def analyse(case: Case, questions: Sequence[Question], *, detail: bool) -> Analysis:
    """With `detail`, the sample is also made good enough for each mechanism's β."""
    if case.settings.method == SEMI_PROBABILISTIC:
        return guarded(partial(by_factors, case), partial(failed, case))
    return guarded(partial(_probabilistic, case, questions, detail), partial(failed, case))
