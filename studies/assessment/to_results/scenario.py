"""From the analysis of a case to its stored result."""

from typing import Any

import numpy as np

from reliability import form

from ...findings import Finding, finding
from ...results.schema import Attempt, ScenarioResult
from ...study.keys import SEMI_PROBABILISTIC
from ...study.model import Scenario
from ..explain.at_medians import Growth, at_design_level, growth_at, input_result
from ..explain.design_point import DesignPoint, design_point_of
from ..explain.fragility import fragility_of
from ..explain.other_models import compare_models
from ..explain.sensitivity import Sensitivities, sensitivities_of, uncertain_but_unused
from ..failures import attempted
from ..scenario.analysis import Analysis
from ..scenario.by_factors import mechanism_betas
from ..scenario.case import INSTANTANEOUS, PRIOR
from ..scenario.validity import check_solver, range_findings

_Fields = dict[str, Any]  # some of those of a ScenarioResult


def _of_the_inputs(scenario: Scenario) -> _Fields:
    inputs = tuple(input_result(each, each.name in scenario.used) for each in scenario.inputs)
    return {
        "name": scenario.name,
        "weight": scenario.weight,
        "inputs": inputs,
        "assumed": tuple(each.name for each in inputs if each.origin == "assumed"),
        "unused": tuple(each.name for each in inputs if not each.used),
    }


def _of_the_probability(analysis: Analysis, kind: int) -> _Fields:
    case, answer = analysis.case, analysis.answer(kind)
    attempts = (
        Attempt(method=a.method, pf=a.pf, beta=a.beta, cov=a.cov) for a in analysis.attempts
    )
    at_once = analysis.answer(kind, INSTANTANEOUS).chance.pf if case.settings.flood else None
    return {
        "pf": answer.chance.pf,
        "beta": answer.chance.beta,
        "cov": answer.cov,
        "interval": answer.chance.interval,
        "converged": analysis.converged,
        "evaluations": analysis.evaluations,
        "attempts": tuple(attempts),
        "history": analysis.convergence,
        "survival_probability": answer.evidence,
        "prior_pf": analysis.answer(kind, PRIOR).chance.pf if case.has_history else None,
        "instantaneous_pf": at_once,
    }


def _mechanism_betas(analysis: Analysis, point: DesignPoint) -> dict[str, float | None]:
    """Each mechanism's own β, before any history."""
    states = analysis.case.scenario.physics.states
    if analysis.method == SEMI_PROBABILISTIC:
        betas = mechanism_betas(analysis.case, point.values, np.zeros(1))
        return {name: float(beta[0]) for name, beta in betas.items()}
    if analysis.kept is None:
        return {name: form(g, analysis.case.inputs).beta for name, g in states.items()}
    if len(states) == 1:
        return dict.fromkeys(states, analysis.answer(0, PRIOR).chance.beta)
    return {name: each.beta for name, each in analysis.kept.get().mechanisms.items()}


def _of_the_design_point(analysis: Analysis, point: DesignPoint) -> _Fields:
    """The design point, and the single numbers that help to read it."""
    case, physics = analysis.case, analysis.case.scenario.physics
    is_check = analysis.method == SEMI_PROBABILISTIC
    typical = at_design_level(case, point.values if is_check else case.medians)
    idle = dict.fromkeys(uncertain_but_unused(case) if point.alpha else (), 0.0)
    return {
        "alpha": {**point.alpha, **idle},
        "design_point": dict(point.values),
        "mechanism_beta": _mechanism_betas(analysis, point),
        "design_water_level": typical.level,
        "factors_of_safety": typical.factors_of_safety,
        "geometry": typical.geometry,
        "blanket": typical.blanket,
        "exit_type": physics.exit_type if physics.priors == "measured" else None,
    }


def _of_the_failures(
    analysis: Analysis, kind: int, point: DesignPoint, findings: list[Finding]
) -> _Fields:
    """The curves of how it fails. Doubts about where that happens are added to `findings`."""
    findings += range_findings(analysis, kind, point.values)
    curve = attempted("fragility", lambda: fragility_of([(1, analysis)], kind), (), findings)
    growth = attempted("growth", lambda: growth_at(analysis.case, point.values), Growth(), findings)
    return {
        "fragility": curve,
        "growth": growth.points,
        "growth_seepage_length": growth.seepage_length,
    }


def _of_the_explanation(analysis: Analysis, findings: list[Finding]) -> _Fields:
    """The sensitivities and the other models. What fails of them is added to `findings`."""
    found = Sensitivities()
    if analysis.case.inputs.random_names:
        found = attempted("sensitivities", lambda: sensitivities_of(analysis), found, findings)
    models = attempted("models", lambda: compare_models(analysis.case), (), findings)
    findings += found.findings
    return {
        "sensitivity": found.indices,
        "sobol_method": found.sobol_method,
        "sobol_validation_error": found.validation_error,
        "models": models,
    }


def scenario_result(
    analysis: Analysis, kind: int, *, is_ruled_out: bool, explain: bool, check: bool
) -> ScenarioResult:
    """The stored result of one scenario, for this kind of piece. After an error, only its inputs.

    It `is_ruled_out` if the history has left it next to no weight. With `check`, the fast path is
    held against the direct solver.
    """
    scenario, findings = analysis.case.scenario, list(analysis.findings)
    fields = _of_the_inputs(scenario)
    fields.update(method=analysis.method, error=analysis.error)
    if analysis.error:
        return ScenarioResult(**fields, findings=analysis.findings)
    point = design_point_of(analysis, kind)
    fields |= _of_the_probability(analysis, kind) | _of_the_design_point(analysis, point)
    if analysis.method != SEMI_PROBABILISTIC:
        if is_ruled_out or not analysis.answer(kind).evidence:
            # How well it was sampled no longer matters either.
            findings = [finding("ruled-out", detail=repr(scenario.name))]
        else:
            fields |= _of_the_failures(analysis, kind, point, findings)
            if check:
                fields["fast_path_error"], doubts = check_solver(analysis.case, point.values)
                findings += doubts
        if explain:
            fields |= _of_the_explanation(analysis, findings)
    for each in (each for each in scenario.inputs if each.name in scenario.used):
        findings += each.findings
    return ScenarioResult(**fields, findings=tuple(findings))
