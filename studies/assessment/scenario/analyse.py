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
from .sampling import DEFAULT_BUDGET, sample_case
from .store import KeptSample, SampleStore

# For the sample that only adds fragility and the stretch's tables to another method's pf.
_SIDE_TARGET, _SIDE_BUDGET = 0.05, 100_000


def failed(case: Case, reason: str) -> Analysis:
    """The analysis of a case that could not be computed."""
    physics = case.scenario.physics
    if physics.runs_own_model and physics.model not in reason:  # an engine knows it only as g
        reason = f"with your model {physics.model}, {reason}"
    doubt = finding("failed", detail=reason)
    return Analysis(case, case.settings.method, findings=(doubt,), error=reason)


def _budget(case: Case) -> int:
    return case.settings.sampling.max_evaluations or DEFAULT_BUDGET


def _needs_levels(case: Case) -> bool:
    """Whether it asks what only re-weighting can answer. The general engines know survival only."""
    observed = any(each.signs or each.heads for each in case.evidence)
    return observed or case.settings.years is not None or case.earlier_dike is not None


def _suits_levels(case: Case) -> bool:
    """Whether the default method is in use, and can integrate this load over critical levels."""
    has_own_load = not case.load_is_correlated and not case.load().is_constant
    return case.settings.method == "auto" and has_own_load and _budget(case) >= FEWEST_EVALUATIONS


def _side_sample(
    case: Case, questions: Sequence[Question], store: SampleStore, detail: bool
) -> KeptSample | None:
    if case.load_is_correlated:
        return None
    if case.scenario.physics.is_costly:
        case = case.changed(solver=Solver(boil=case.settings.solver.boil))
    return store.keep(
        sample_case(case, questions, target=_SIDE_TARGET, budget=_SIDE_BUDGET, detail=detail)
    )


def _is_more_accurate(kept: KeptSample, general: Analysis) -> bool:
    """Whether the sample beats a general engine, where neither has reached the target."""
    return kept.get().estimate(PRESENT).cov < (general.answer(0).cov or 0)


def _probabilistic(
    case: Case, questions: Sequence[Question], store: SampleStore, detail: bool
) -> Analysis:
    if not (_suits_levels(case) or _needs_levels(case)):
        return by_engine(case, questions, _side_sample(case, questions, store, detail))
    target, method = case.settings.sampling.target_cov, case.settings.method
    sampled = sample_case(case, questions, target=target, budget=_budget(case), detail=detail)
    kept = store.keep(sampled)
    if _needs_levels(case) or is_settled(sampled, target):
        found = by_levels(kept, questions)
        replaced = () if method == "auto" else (finding("method-replaced", method),)
        return replace(found, findings=(*found.findings, *replaced))
    general = by_engine(case, questions, kept)
    if general.converged or not _is_more_accurate(kept, general):
        return general
    return replace(by_levels(kept, questions), point=general.point)


def analyse(
    case: Case, questions: Sequence[Question], store: SampleStore, *, detail: bool
) -> Analysis:
    """The answers to these questions, or the reason that there are none.

    With `detail`, the sample is also made good enough for each mechanism's β.
    """
    if case.settings.method == SEMI_PROBABILISTIC:
        return guarded(partial(by_factors, case), partial(failed, case))
    return guarded(partial(_probabilistic, case, questions, store, detail), partial(failed, case))
