"""The critical head of any model, with a warning wherever it cannot be trusted."""

import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np

from .anisotropy import as_isotropic
from .arrays import Value
from .catalogue import find_model
from .errors import VariableError
from .margin import LimitState
from .model import ModelLike, ModelRangeWarning
from .practice.creep import SOIL_TABLES, creep_ratio
from .solver.groups import DEFAULT_PANELS
from .solver.solution import PipingSolution


def critical_head(model: ModelLike, **variables: Any) -> Value:
    """The head difference, in metres, at which `model` fails. Arrays broadcast.

    Variables are in the units of docs/variables.md; those that the model does not use are
    ignored. `bligh_ratio` and `lane_ratio` may name a soil. The full solvers take the options
    `boil`, `panels` and `fast_path`, and every model takes `foreland_end` and `hinterland_end`.
    An impossible single number raises ValueError; in an array it gives NaN and a
    `ModelRangeWarning`, as does a value outside the model's range.
    """
    definition = find_model(model)
    known = (*definition.options, "foreland_end", "hinterland_end")
    options = {name: variables.pop(name) for name in known if name in variables}
    for name in SOIL_TABLES.keys() & variables.keys():
        if isinstance(variables[name], str):
            variables[name] = creep_ratio(name, variables[name])
    state = LimitState(definition, **options)
    values = state._prepare(variables, levels=False, warn=True)
    head = np.asarray(state._head(values))
    messages = [limit.message for limit in state._passed_limits(values)]
    if np.isnan(head).any():
        messages.append("some heads are NaN: an input is impossible or the model has no solution")
    for message in messages:
        warnings.warn(f"{state.model}: {message}", ModelRangeWarning, stacklevel=2)
    return head[()]


def solve_piping(
    model: str = "full-solver",
    *,
    boil: bool | None = None,
    panels: int = DEFAULT_PANELS,
    foreland_end: str = "open",
    hinterland_end: str = "open",
    **variables: float,
) -> PipingSolution:
    """One case of `full-solver` or `full-solver-finite`, solved directly and in full.

    The boil is included when `friction_angle` and `void_ratio` are given, unless `boil=False`.
    """
    state = LimitState(model, foreland_end=foreland_end, hinterland_end=hinterland_end)
    if state._is_own or "panels" not in state.definition.options:
        raise VariableError(f"{state.model} has no profiles; use full-solver or full-solver-finite")
    values: Mapping[str, Value] = state._prepare(variables, levels=False, warn=True)
    if any(np.ndim(value) for value in values.values()):
        raise VariableError("solve_piping takes single numbers; critical_head takes arrays")
    values = as_isotropic(state.definition, values)
    if state.model == "full-solver":  # a foreland needs the thickness, but this aquifer has no base
        values = {name: value for name, value in values.items() if name != "aquifer_thickness"}
    return PipingSolution(values, boil=boil, panels=panels)
