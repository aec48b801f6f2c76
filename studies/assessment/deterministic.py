"""One case without uncertainty, under every model that its inputs allow."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from limitstates import LimitState, PipingSolution, solve_piping
from limitstates.catalogue import MODELS
from limitstates.derivation import conflicts
from limitstates.margin import quiet_head, requirements

from ..errors import InputError
from ..study.physics import Physics, with_priors


@dataclass(frozen=True)
class Comparison:
    """Each model's answer as a `table`, the solvers' whole `solutions`, and what was `assumed`.

    `length` is the seepage length that the solvers saw, with what a foreland adds.
    """

    table: pd.DataFrame
    solutions: dict[str, PipingSolution]
    assumed: dict[str, float]
    length: float


def solve_all(given: Mapping[str, float], physics: Physics) -> Comparison:
    """The given case under each model. What is not given takes the median of its prior."""
    for message in conflicts(frozenset(given)):
        raise InputError(message)
    loaded, solver = {"water_level", "exit_level"} <= given.keys(), physics.solver
    available = with_priors(frozenset(given), physics.priors, physics.ends)
    ends = physics.ends.as_options()
    rows, solutions, length = [], {}, math.nan
    assumed: dict[str, float] = {}
    for model, definition in MODELS.items():
        is_solver = "panels" in definition.options
        options: dict[str, Any] = solver.model_dump() | {"fast_path": False} if is_solver else {}
        state = LimitState(model, **ends, **options)
        needs = requirements(state, available, levels=loaded)
        used = needs.used
        if needs.missing or not (used & given.keys()) - {"water_level", "exit_level"}:
            continue
        own = replace(physics, model=model)
        priors = {n: float(own.prior(n).distribution.median) for n in sorted(used - given.keys())}
        values: dict[str, Any] = {**given, **priors}
        row = {"model": model, "critical_head": float(quiet_head(state, values))}
        notes = list(state.out_of_range(**values))
        if loaded:
            row["factor_of_safety"] = float(state.factor_of_safety(**values))
        if physics.priors == "measured" and "model_factor" in priors:
            row["model_factor"] = priors.pop("model_factor")
        assumed |= priors
        if is_solver:
            solution = solve_piping(model, boil=solver.boil, panels=solver.panels, **ends, **values)
            solutions[model], notes = solution, list(solution.warnings)
            length = float(needs.apply(values)["seepage_length"])
        rows.append(row | {"warnings": "; ".join(notes)})
    if not rows:
        raise InputError("no model applies; give at least seepage_length")
    return Comparison(pd.DataFrame(rows), solutions, assumed, length)
