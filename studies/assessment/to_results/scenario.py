"""From the analysis of a case to its stored result."""

import numpy as np

from reliability import form

from ...findings import finding
from ...results.schema import Attempt, FragilityPoint, ModelComparison, ScenarioResult
from ...study.keys import SEMI_PROBABILISTIC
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


def bare_result(analysis: Analysis) -> ScenarioResult:
    """The inputs alone, which is all that a failed calculation has."""
    scenario = analysis.case.scenario
    inputs = tuple(input_result(each, each.name in scenario.used) for each in scenario.inputs)
    return ScenarioResult(
        name=scenario.name,
        weight=scenario.weight,
        method=analysis.method,
        inputs=inputs,
        assumed=tuple(each.name for each in inputs if each.origin == "assumed"),
        unused=tuple(each.name for each in inputs if not each.used),
        error=analysis.error,
        findings=analysis.findings,
    )


def _mechanism_beta(analysis: Analysis, point: DesignPoint) -> dict[str, float | None]:
    if analysis.method == SEMI_PROBABILISTIC:
        betas = mechanism_betas(analysis.case, point.values, np.zeros(1))
        return {name: float(beta[0]) for name, beta in betas.items()}
    if analysis.sampled is None:
        states = analysis.case.scenario.physics.states
        return {n: form(g, analysis.case.inputs).beta for n, g in states.items()}
    if len(analysis.sampled.strength.states) == 1:
        return dict.fromkeys(
            analysis.sampled.strength.states, analysis.answer(0, PRIOR).chance.beta
        )
    return {name: each.beta for name, each in analysis.sampled.mechanisms.items()}


def scenario_result(
    analysis: Analysis, kind: int, *, matters: bool, explain: bool, check: bool
) -> ScenarioResult:
    """The stored result of one scenario, for this kind of piece.

    It `matters` unless the history has left it next to no weight. With `check`, the fast path is
    held against the direct solver.
    """
    if analysis.error:
        return bare_result(analysis)
    case, answer, findings = analysis.case, analysis.answer(kind), list(analysis.findings)
    scenario, semi = case.scenario, analysis.method == SEMI_PROBABILISTIC
    counts = not semi and matters and answer.evidence > 0
    point = design_point_of(analysis, kind)
    fast_path_error, growth, found = None, Growth(), Sensitivities()
    fragility: tuple[FragilityPoint, ...] = ()
    models: tuple[ModelComparison, ...] = ()
    if counts:
        findings += range_findings(analysis, kind, point.values)
        if check:
            fast_path_error, doubts = check_solver(case, point.values)
            findings += doubts
        fragility = attempted(
            "The fragility curve", lambda: fragility_of([(1, analysis)], kind), (), findings
        )
        growth = attempted(
            "The pipe's growth", lambda: growth_at(case, point.values), growth, findings
        )
    elif not semi:
        # How well it was sampled no longer matters either.
        findings = [finding("ruled-out", detail=repr(scenario.name))]
    if explain and not semi:
        if case.inputs.random_names:
            found = attempted(
                "The sensitivities", lambda: sensitivities_of(analysis), found, findings
            )
        models = attempted("The comparison of models", lambda: compare_models(case), (), findings)
    findings += found.findings
    for each in (each for each in scenario.inputs if each.name in scenario.used):
        findings += each.findings
    typical = at_design_level(case, point.values if semi else case.medians)
    inputs = tuple(input_result(each, each.name in scenario.used) for each in scenario.inputs)
    idle = dict.fromkeys(uncertain_but_unused(case) if point.alpha else (), 0.0)
    return ScenarioResult(
        name=scenario.name,
        weight=scenario.weight,
        pf=answer.chance.pf,
        beta=answer.chance.beta,
        method=analysis.method,
        cov=answer.cov,
        interval=answer.chance.interval,
        converged=analysis.converged,
        evaluations=analysis.evaluations,
        alpha={**point.alpha, **idle},
        design_point=dict(point.values),
        findings=tuple(findings),
        survival_probability=answer.evidence,
        inputs=inputs,
        assumed=tuple(each.name for each in inputs if each.origin == "assumed"),
        unused=tuple(each.name for each in inputs if not each.used),
        design_water_level=typical.level,
        factors_of_safety=typical.factors_of_safety,
        geometry=typical.geometry,
        blanket=typical.blanket,
        sensitivity=found.indices,
        sobol_method=found.sobol_method,
        sobol_validation_error=found.validation_error,
        fragility=fragility,
        attempts=tuple(
            Attempt(method=a.method, pf=a.pf, beta=a.beta, cov=a.cov) for a in analysis.attempts
        ),
        history=analysis.convergence,
        models=models,
        fast_path_error=fast_path_error,
        mechanism_beta=_mechanism_beta(analysis, point),
        prior_pf=analysis.answer(kind, PRIOR).chance.pf if case.has_history else None,
        instantaneous_pf=analysis.answer(kind, INSTANTANEOUS).chance.pf
        if case.settings.flood
        else None,
        exit_type=scenario.physics.exit_type if scenario.physics.priors == "measured" else None,
        growth=growth.points,
        growth_seepage_length=growth.seepage_length,
    )
