"""A model as a limit state: the metres that the water can still rise."""

from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any

import numpy as np

from .anisotropy import as_isotropic
from .arrays import Value
from .catalogue import find_model
from .derivation import Derivation, Rule, call, conflicts, derive
from .errors import VariableError
from .exit_head import threshold, threshold_variables
from .model import Limit, Model, arguments
from .practice.cover import uncovered_head
from .practice.ends import Ends
from .practice.leakage import check_end
from .variables import PERMEABILITIES, VARIABLES, unknown_name


class LimitState:
    """g = m·Hc − (h − h_exit − 0.3·d_cover), for the critical head Hc of a model.

    Call it with variables by name. Left out, the model factor is 1 and the cover 0. Uplift, heave
    and the checks of a structure take no credit for a cover. A `polder_level` above the exit level
    takes its place. An impossible value in an array, such as a negative length in the tail of a
    normal distribution, gives NaN there.

    `foreland_end` and `hinterland_end` say how each blanket ends: "open", "block", "endless",
    "tight" or "none". A hinterland with "none" has no cover, so nothing resists uplift or heave.
    """

    def __init__(
        self,
        model: str,
        *,
        foreland_end: str = "open",
        hinterland_end: str = "open",
        **options: Any,
    ) -> None:
        check_end("foreland_end", foreland_end)
        check_end("hinterland_end", hinterland_end)
        self.model = model
        self._ends = Ends(foreland_end, hinterland_end)
        self._options = options
        self._plans: dict[tuple[tuple[str, ...], bool], Derivation] = {}
        definition = find_model(model)
        for option in options:
            if option not in definition.options:
                known = ", ".join(definition.options) or "none"
                raise VariableError(f"{model} has no option {option!r}; its options: {known}")

    @property
    def thread_safe(self) -> bool:
        """Whether engines may call it on several threads at once. A subclass must say so itself."""
        return type(self) is LimitState

    def __call__(self, **variables: Value) -> Value:
        resistance, load = self._balance(variables)
        return resistance - load

    def factor_of_safety(self, **variables: Value) -> Value:
        """Resistance over load; infinite where there is no net load."""
        resistance, load = self._balance(variables)
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.where(load <= 0, np.inf + 0 * resistance, np.divide(resistance, load))[()]

    def out_of_range(self, **variables: Value) -> dict[str, Value]:
        """For each limit of the model's validity that some value passes, a mask of those values."""
        passed = self._passed_limits(self._prepare(variables, levels=False))
        return {limit.message: mask for limit, mask in passed.items()}

    def _derivation(self, given: Iterable[str], *, levels: bool = True) -> Derivation:
        definition = find_model(self.model)
        required, optional = arguments(self._head_function(definition))
        if self._options.get("boil") is False:
            optional = tuple(n for n in optional if n not in ("friction_angle", "void_ratio"))
        if definition.stretches_depth:
            optional += ("anisotropy",)
        if levels:
            required += ("water_level", "exit_level")
            optional += (definition.factor,) if definition.factor else ()
            optional += threshold_variables(definition)
        return derive(required, optional, frozenset(given), self._ends)

    def _head_function(self, definition: Model) -> Rule:
        if definition.under_cover and self._ends.hinterland == "none":
            return uncovered_head
        return definition.head

    def _keywords(self) -> dict[str, Any]:
        ends = {f"{side}_end": end for side, end in self._ends._asdict().items() if end != "open"}
        return ends | self._options

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(LimitState, self.model, **self._keywords()), ()

    def _prepare(self, variables: Mapping[str, Value], *, levels: bool) -> dict[str, Value]:
        key = tuple(variables), levels
        plan = self._plans.get(key) or self._plans.setdefault(key, self._checked_plan(*key))
        return plan.apply({name: possible(name, variables[name]) for name in plan.used})

    def _checked_plan(self, variables: tuple[str, ...], levels: bool) -> Derivation:
        for name in sorted(set(variables) - set(VARIABLES)):
            raise VariableError(unknown_name("variable", name, list(VARIABLES)))
        for message in conflicts(frozenset(variables)):
            raise VariableError(message)
        derivation = self._derivation(variables, levels=levels)
        if derivation.missing:
            names = ", ".join(describe_missing(name) for name in derivation.missing)
            raise VariableError(f"{self.model} needs {names}")
        return derivation

    def _head(self, values: Mapping[str, Value]) -> Value:
        definition = find_model(self.model)
        seen = as_isotropic(definition, values)
        return call(self._head_function(definition), seen, **self._options)

    def _passed_limits(self, values: Mapping[str, Value]) -> dict[Limit, Value]:
        definition = find_model(self.model)
        limits, values = definition.limits, as_isotropic(definition, values)
        usable = (each for each in limits if values.keys() >= set(arguments(each.outside)[0]))
        masks = {limit: call(limit.outside, values) for limit in usable}
        return {limit: mask for limit, mask in masks.items() if np.any(mask)}

    def _balance(self, variables: Mapping[str, Value]) -> tuple[Value, Value]:
        definition, values = find_model(self.model), self._prepare(variables, levels=True)
        resistance = self._head(values)
        if definition.factor in values:
            resistance = resistance * values[definition.factor]
        return resistance, values["water_level"] - threshold(definition, values)

    def __repr__(self) -> str:
        options = "".join(f", {name}={value!r}" for name, value in self._keywords().items())
        return f"LimitState({self.model!r}{options})"


def requirements(state: LimitState, available: Iterable[str], *, levels: bool = True) -> Derivation:
    """Which of the available variables a limit state uses, and which it still misses."""
    return state._derivation(available, levels=levels)


def quiet_head(state: LimitState, variables: Mapping[str, Value]) -> Value:
    """The critical head, for callers that report `out_of_range` themselves."""
    return state._head(state._prepare(variables, levels=False))


def head_of(state: LimitState, derived: Mapping[str, Value]) -> Value:
    """The critical head, from values that a derivation has already checked and completed."""
    return state._head(derived)


def limits_passed(state: LimitState, derived: Mapping[str, Value]) -> dict[Limit, Value]:
    """As `LimitState.out_of_range`, but by limit, for values that a derivation has completed."""
    return state._passed_limits(derived)


def describe_missing(name: str) -> str:
    return f"one of {', '.join(PERMEABILITIES)}" if name in PERMEABILITIES else name


def possible(name: str, given: Value) -> Value:
    """The value as numbers. What is impossible is NaN in an array, and an error alone."""
    variable = VARIABLES[name]
    if isinstance(given, float) and variable.lower < given < variable.upper:
        return np.float64(given)
    value = np.asarray(given, dtype=float)
    if value.ndim == 0:
        if not variable.is_possible(float(value)):
            raise VariableError(f"{name} must be {variable.possible}, not {given}")
        return value[()]
    # argmin and argmax also find a NaN, and start several times faster than min and max.
    if not value.size or (
        variable.lower < value.item(value.argmin()) and value.item(value.argmax()) < variable.upper
    ):
        return value
    if name == "cover_thickness":
        value = np.maximum(value, 0)  # the tail of a thin cover is no cover
    return np.where(variable.is_possible(value), value, np.nan)
