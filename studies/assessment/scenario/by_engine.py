"""A case by one of the general engines."""

import math
from collections.abc import Sequence
from typing import Any

from reliability import Result, UpdatedResult, form, update_on_survival
from reliability.methods import options_of, run_method

from ...errors import CalculationError
from ...findings import Finding, engine_finding
from .analysis import Analysis, Answer
from .case import INSTANTANEOUS, LOAD, PRESENT, PRIOR, Case, Question
from .chance import Chance
from .store import KeptSample

_SUBSET_SAMPLES, _SUBSET_LEVELS = 20_000, 10  # of one level at most, and levels to allow for


def _options(case: Case) -> dict[str, Any]:
    """The study's settings for sampling, as options of its method."""
    method, sampling = case.settings.method, case.settings.sampling
    accepted = options_of(method)
    options: dict[str, Any] = {}
    if "target_cov" in accepted:
        options["target_cov"] = sampling.target_cov
    if budget := sampling.max_evaluations:
        if "max_evaluations" in accepted:
            options["max_evaluations"] = budget
        if "samples" in accepted:  # which for subset simulation are those of one level
            options["samples"] = (
                min(_SUBSET_SAMPLES, budget // _SUBSET_LEVELS) if method == "subset" else budget
            )
    return options


def solve(case: Case, survived: float | None = None) -> Result:
    """pf by the study's method. Raises CalculationError where that finds no probability."""
    method, options = case.settings.method, _options(case)
    if survived is None:
        result = run_method(method, case.g, case.inputs, case.seed, **options)
    else:
        result = update_on_survival(
            case.g,
            case.inputs,
            variable=LOAD,
            survived=survived,
            method=method,
            seed=case.seed,
            **options,
        )
    if math.isnan(result.pf):
        raise CalculationError(" ".join(result.warnings))
    return result


def _answer(result: Result) -> Answer:
    evidence = result.survival_probability if isinstance(result, UpdatedResult) else 1.0
    return Answer(Chance.with_beta(result.pf, result.beta, result.interval), result.cov, evidence)


def _findings(result: Result) -> list[Finding]:
    # The section says how likely its history was, over all of its scenarios.
    own = result.attempts[0] if isinstance(result, UpdatedResult) else result
    if own.converged:
        return [engine_finding("engine", own.method, text) for text in own.warnings]
    kind, numbers = "not-converged", {}
    if not own.pf and own.interval:
        kind, numbers = "no-failure", {"bound": own.interval[1]}
    elif own.cov is not None and math.isfinite(own.cov):
        numbers = {"cov": own.cov}
    return [engine_finding(kind, own.method, text, **numbers) for text in own.warnings]


def _with_design_point(case: Case, result: Result) -> Result | None:
    """This result if it has a design point, and otherwise FORM's where that finds one."""
    if result.design_point:
        return result
    if not case.inputs.random_names or (not 0 < result.pf < 1 and not case.has_history):
        return None
    first_order = form(case.g, case.inputs)
    return first_order if first_order.converged else None


def _can_survive(kept: KeptSample) -> bool:
    return kept.get().estimate(PRESENT).evidence > 0


def by_engine(case: Case, questions: Sequence[Question], kept: KeptSample | None) -> Analysis:
    """The case by the study's method.

    The `kept` sample serves the fragility curve and the tables, and knows what can survive.
    """
    survived = case.evidence[0].survived
    ruled_out = survived is not None and kept is not None and not _can_survive(kept)
    prior = solve(case)
    present = prior if survived is None or ruled_out else solve(case, survived)
    answers = {PRESENT: _answer(present), PRIOR: _answer(prior)}
    if ruled_out:
        answers[PRESENT] = answers[PRESENT]._replace(evidence=0.0)
    elif INSTANTANEOUS in questions and case.scenario.physics.flood is not None:
        answers[INSTANTANEOUS] = _answer(solve(case.changed(flood=None), survived))
    tried = present.attempts[0] if isinstance(present, UpdatedResult) else present
    return Analysis(
        case=case,
        method=present.method,
        answers={question: (answer,) for question, answer in answers.items()},
        converged=bool(present.converged),
        evaluations=present.evaluations,
        findings=tuple(_findings(present)),
        point=_with_design_point(case, prior),
        attempts=tried.attempts,
        convergence=present.history,
        kept=kept,
    )
