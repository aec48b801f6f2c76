"""Whether the failures lie where the models and the water-level line can be trusted."""

from typing import Any

import numpy as np

from distributions import ExceedanceLine
from limitstates import solve_piping
from limitstates.catalogue import MODELS
from limitstates.margin import quiet_head
from reliability import Result
from reliability.options import generator
from reliability.problem import Problem
from reliability.sampling.failures import proposal_of, sample_failures

from .case import Case

_REAL_SHARE = 0.05  # of pf
_FAST_PATH_TOLERANCE = 1e-3


def out_of_range(case: Case, values: dict[str, Any]) -> dict[str, Any]:
    masks: dict[str, Any] = {}
    for state in case.states.values():
        masks |= {f"{state.model}: {m}": mask for m, mask in state.out_of_range(**values).items()}
    water = case.inputs.marginals["water_level"]
    if isinstance(line := getattr(water, "base", water), ExceedanceLine):
        level = values["water_level"]
        masks["the water level is above its table, on the extended line"] = level > line.levels[-1]
        masks["the water level is below its table, on the extended line"] = level < line.levels[0]
    return {message: mask for message, mask in masks.items() if np.any(mask)}


def reference_point(case: Case, result: Result) -> dict[str, Any]:
    known = result.design_point and np.isfinite(list(result.design_point.values())).all()
    return dict(result.design_point) if known else case.medians


def range_warnings(case: Case, result: Result) -> list[str]:
    shares = {}
    if case.inputs.random_names and result.pf > 0:
        problem = Problem(case.g, case.inputs)
        u, weights = sample_failures(
            problem, proposal_of(problem, result), generator(case.seed, 2), 1000
        )
        values = case.inputs.from_standard(u)
        if case.survived_level is not None and weights.size:
            weights = weights * (case.g(**values | {"water_level": case.survived_level}) >= 0)
        if weights.any():
            masks = out_of_range(case, values)
            shares = {text: (weights * mask).sum() / weights.sum() for text, mask in masks.items()}
    warnings = {
        text: f"For {share:.0%} of pf, {text}."
        for text, share in shares.items()
        if share > _REAL_SHARE
    }
    point = reference_point(case, result)
    where = "the medians" if point == case.medians else "the design point"
    for text in out_of_range(case, point):
        warnings.setdefault(text, f"At {where}, {text}.")
    return list(warnings.values())


def check_solver(case: Case, result: Result) -> tuple[float | None, list[str]]:
    """The direct solver at every design point: the fast path's largest error, and its warnings."""
    solver, errors, warnings = case.settings.solver, [], []
    tried = (each for attempt in result.attempts for each in (attempt, *attempt.attempts))
    points = [reference_point(case, each) for each in (result, *tried) if each.design_point]
    for state in (s for s in case.states.values() if "panels" in MODELS[s.model].options):
        for point in {tuple(p.values()): p for p in points or [case.medians]}.values():
            direct = solve_piping(state.model, boil=solver.boil, panels=solver.panels, **point)
            known = state.out_of_range(**point)  # those are reported with their share of pf
            warnings += [f"{state.model}: {text}." for text in direct.warnings if text not in known]
            if solver.fast_path:
                errors.append(abs(quiet_head(state, point) / direct.critical_head - 1))
    error = float(np.max(errors)) if errors else None
    if error is not None and not error <= _FAST_PATH_TOLERANCE:
        warnings.append(f"The fast path is off by {error:.2%}; set fast_path = false in [solver].")
    return error, warnings
