"""One case without uncertainty, under every model that its inputs allow."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from limitstates import LimitState, PipingSolution, solve_piping
from limitstates.catalogue import MODELS
from limitstates.derivation import conflicts
from limitstates.margin import quiet_head, requirements

from ..study.keys import Solver
from ..study.physics import with_priors
from ..study.priors import prior


@dataclass(frozen=True)
class Comparison:
    table: pd.DataFrame
    solutions: dict[str, PipingSolution]
    assumed: dict[str, float]


def solve_all(given: Mapping[str, float], solver: Solver) -> Comparison:
    """What is not given takes the median of its prior."""
    for message in conflicts(frozenset(given)):
        raise ValueError(message)
    loaded = {"water_level", "exit_level"} <= given.keys()
    rows, solutions = [], {}
    assumed: dict[str, float] = {}
    for model, definition in MODELS.items():
        is_solver = "panels" in definition.options
        options: dict[str, Any] = solver.model_dump() | {"fast_path": False} if is_solver else {}
        state = LimitState(model, **options)
        needs = requirements(state, with_priors(frozenset(given)), levels=loaded)
        used = needs.used
        if needs.missing or not (used & given.keys()) - {"water_level", "exit_level"}:
            continue
        priors = {
            name: float(prior(name).distribution.median) for name in sorted(used - given.keys())
        }
        assumed |= priors
        values: dict[str, Any] = {**given, **priors}
        row = {"model": model, "critical_head": float(quiet_head(state, values))}
        notes = list(state.out_of_range(**values))
        if loaded:
            row["factor_of_safety"] = float(state.factor_of_safety(**values))
        if is_solver:
            solution = solve_piping(model, boil=solver.boil, panels=solver.panels, **values)
            solutions[model], notes = solution, list(solution.warnings)
        rows.append(row | {"warnings": "; ".join(notes)})
    if not rows:
        raise ValueError("no model applies; give at least seepage_length")
    return Comparison(pd.DataFrame(rows), solutions, assumed)
