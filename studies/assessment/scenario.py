"""The calculation of one scenario. It is the unit of work that executors receive."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np

from limitstates.variables import VARIABLES
from reliability import Result, form

from ..results.records import Attempt, InputRecord, ScenarioResult
from ..study.keys import SEMI_PROBABILISTIC
from . import insight, semi_probabilistic
from .case import Case
from .validity import check_solver, range_warnings


def _described(case: Case) -> dict[str, Any]:
    scenario = case.scenario
    with np.errstate(all="ignore"):
        inputs = [
            InputRecord(
                name=each.name,
                unit=VARIABLES[each.name].unit,
                distribution=each.describe(),
                origin=each.origin,
                basis=each.basis,
                used=each.name in scenario.used,
                median=each.distribution.median,
                mean=each.distribution.mean,
                sd=each.distribution.sd,
            )
            for each in scenario.inputs
        ]
    return {
        "name": scenario.name,
        "weight": scenario.weight,
        "method": case.settings.method,
        "inputs": inputs,
        "assumed": [each.name for each in inputs if each.origin == "assumed"],
        "unused": [each.name for each in inputs if not each.used],
    }


def failed(case: Case, reason: str) -> ScenarioResult:
    warning = f"The calculation failed, and does not count as safe: {reason}"
    return ScenarioResult(**_described(case), error=reason, warnings=(warning,))


@contextmanager
def _optional(what: str, warnings: list[str]) -> Iterator[None]:
    """The probability stands even when something that explains it cannot be computed."""
    try:
        yield
    except ValueError as error:
        warnings.append(f"{what} could not be computed: {error}")


def _with_design_point(case: Case, result: Result) -> Result:
    if result.design_point or case.survived_level is not None or not 0 < result.pf < 1:
        return result
    first_order = form(case.g, case.inputs)
    if not first_order.converged:
        return result
    return replace(result, alpha=first_order.alpha, design_point=first_order.design_point)


def _probabilistic(case: Case, explain: bool) -> dict[str, Any]:
    result = case.solve()
    if np.isnan(result.pf):
        raise ValueError(" ".join(result.warnings))
    result = _with_design_point(case, result)
    fast_path_error, solver_warnings = check_solver(case, result)
    warnings = [*result.warnings, *range_warnings(case, result), *solver_warnings]
    tried = result.attempts if case.survived_level is None else result.attempts[0].attempts
    idle = dict.fromkeys(insight.uncertain_but_unused(case), 0.0)
    alpha = {name: result.alpha[name] for name in case.inputs.random_names if result.alpha}
    level = case.design_water_level
    at_design_level = case.medians | {"water_level": level}
    fields = {
        name: getattr(result, name)
        for name in (
            "pf",
            "beta",
            "method",
            "cov",
            "interval",
            "converged",
            "evaluations",
            "history",
        )
    } | {
        "alpha": alpha and alpha | idle,
        "design_point": result.design_point,
        "survival_probability": getattr(result, "survival_probability", 1.0),
        "attempts": [Attempt(method=a.method, pf=a.pf, beta=a.beta, cov=a.cov) for a in tried],
        "fast_path_error": fast_path_error,
        "design_water_level": level,
        "factors_of_safety": {
            m: s.factor_of_safety(**at_design_level) for m, s in case.states.items()
        },
    }
    return fields | (_explained(case, result, warnings) if explain else {}) | {"warnings": warnings}


def _explained(case: Case, result: Result, warnings: list[str]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    with _optional("The sensitivities", warnings):
        if case.inputs.random_names:
            fields["sensitivity"], notes = insight.sensitivity(case, result)
            warnings += notes
    with _optional("The fragility curve", warnings):
        fields["fragility"], notes = insight.fragility_points(case, result)
        warnings += notes
    with _optional("The comparison of models", warnings):
        fields["models"] = insight.compare_models(case)
    return fields


def assess_scenario(case: Case, *, explain: bool) -> ScenarioResult:
    """Raises ValueError where there is no probability; the caller records that as a failure."""
    semi = case.settings.method == SEMI_PROBABILISTIC
    fields = semi_probabilistic.check(case) if semi else _probabilistic(case, explain)
    if np.isnan(fields["pf"]):
        raise ValueError("the model has no value at the characteristic values")
    used = (each for each in case.scenario.inputs if each.name in case.scenario.used)
    warnings = [*fields["warnings"], *(f"{i.name}: {text}" for i in used for text in i.warnings)]
    fields["warnings"] = tuple(dict.fromkeys(warnings))
    return ScenarioResult(**_described(case) | fields)
