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
    """The head difference at which a model fails, without a model factor or any prior.

    Args:
        model: One of `model_names()`, a `Model`, or a function of our variables that returns the
            critical head in m.
        **variables: Numbers or arrays by name, in the units of the manual. Those that the
            model does not use are ignored. `bligh_ratio` and `lane_ratio` may name a soil. The full
            solvers take the options `boil`, `panels` and `fast_path`, and every model takes
            `foreland_end` and `hinterland_end`.

    Returns:
        The critical head in m. Arrays broadcast. An impossible value in an array gives NaN and a
        `ModelRangeWarning`. An implausible value, or one outside the model's range, also warns.

    Raises:
        ValueError: If a name is unknown, a variable is missing, or a single number is impossible.

    Examples:
        >>> from limitstates import critical_head
        >>> print(critical_head("bligh", seepage_length=[45, 90], bligh_ratio="fine sand"))
        [3. 6.]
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
    """Solve Sellmeijer's model for one case, directly and in full.

    Args:
        model: "full-solver" or "full-solver-finite".
        boil: Whether to include the boil. By default it is, if `friction_angle` and `void_ratio`
            are given.
        panels: The number of panels along the slit.
        foreland_end: How the foreland's blanket ends: "open", "block", "endless", "tight" or
            "none".
        hinterland_end: The same for the hinterland.
        **variables: Single numbers by name, in the units of the manual.

    Returns:
        The critical head, with the equilibrium at any other erosion length.

    Raises:
        ValueError: If a variable is unknown, missing, impossible or an array.

    Examples:
        >>> from limitstates import solve_piping
        >>> sand = dict(seepage_length=0.8, grain_size=2e-4, permeability_ratio=5e-4)
        >>> sand.update(bedding_angle=54, drag_factor=4, surface_factor=0.4, weight_ratio=1.65)
        >>> print(f"{solve_piping(**sand).critical_head:.1f}")
        0.3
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
