"""A model as a limit state: the metres that the water can still rise."""

from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any

import numpy as np

from .arrays import Value
from .catalogue import find_model
from .derivation import Derivation, call, conflicts, derive
from .exit_head import threshold, threshold_variables
from .model import arguments
from .variables import PERMEABILITIES, VARIABLES, unknown_name


class LimitState:
    """g = m·Hc − (h − h_exit − 0.3·d_cover), for the critical head Hc of a model.

    Call it with variables by name. Left out, the model factor is 1 and the cover 0. Uplift, heave
    and the checks of a structure take no credit for a cover. A `polder_level` above the exit level
    takes its place. An impossible value in an array, such as a negative length in the tail of a
    normal distribution, gives NaN there.
    """

    def __init__(self, model: str, **options: Any) -> None:
        self.model = model
        self._options = options
        self._plans: dict[tuple[tuple[str, ...], bool], Derivation] = {}
        definition = find_model(model)
        for option in options:
            if option not in definition.options:
                known = ", ".join(definition.options) or "none"
                raise ValueError(f"{model} has no option {option!r}; its options: {known}")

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
        return self._passed_limits(self._prepare(variables, levels=False))

    def _derivation(self, given: Iterable[str], *, levels: bool = True) -> Derivation:
        definition = find_model(self.model)
        required, optional = arguments(definition.head)
        if self._options.get("boil") is False:
            optional = tuple(n for n in optional if n not in ("friction_angle", "void_ratio"))
        if levels:
            required += ("water_level", "exit_level")
            optional += (definition.factor,) if definition.factor else ()
            optional += threshold_variables(definition)
        return derive(required, optional, frozenset(given))

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(LimitState, self.model, **self._options), ()

    def _prepare(self, variables: Mapping[str, Value], *, levels: bool) -> dict[str, Value]:
        key = tuple(variables), levels
        plan = self._plans.get(key) or self._plans.setdefault(key, self._checked_plan(*key))
        return plan.apply({name: possible(name, variables[name]) for name in plan.used})

    def _checked_plan(self, variables: tuple[str, ...], levels: bool) -> Derivation:
        for name in sorted(set(variables) - set(VARIABLES)):
            raise ValueError(unknown_name("variable", name, list(VARIABLES)))
        for message in conflicts(frozenset(variables)):
            raise ValueError(message)
        derivation = self._derivation(variables, levels=levels)
        if derivation.missing:
            names = ", ".join(describe_missing(name) for name in derivation.missing)
            raise ValueError(f"{self.model} needs {names}")
        return derivation

    def _head(self, values: Mapping[str, Value]) -> Value:
        return call(find_model(self.model).head, values, **self._options)

    def _passed_limits(self, values: Mapping[str, Value]) -> dict[str, Value]:
        limits = find_model(self.model).limits
        usable = (each for each in limits if values.keys() >= set(arguments(each.outside)[0]))
        masks = {limit.message: call(limit.outside, values) for limit in usable}
        return {message: mask for message, mask in masks.items() if np.any(mask)}

    def _balance(self, variables: Mapping[str, Value]) -> tuple[Value, Value]:
        definition, values = find_model(self.model), self._prepare(variables, levels=True)
        resistance = self._head(values)
        if definition.factor in values:
            resistance = resistance * values[definition.factor]
        return resistance, values["water_level"] - threshold(definition, values)

    def __repr__(self) -> str:
        options = "".join(f", {name}={value!r}" for name, value in self._options.items())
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
            raise ValueError(f"{name} must be {variable.possible}, not {given}")
        return value[()]
    # argmin and argmax also find a NaN, and start several times faster than min and max.
    if not value.size or (
        variable.lower < value.item(value.argmin()) and value.item(value.argmax()) < variable.upper
    ):
        return value
    if name == "cover_thickness":
        value = np.maximum(value, 0)  # the tail of a thin cover is no cover
    return np.where(variable.is_possible(value), value, np.nan)
