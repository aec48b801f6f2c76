"""A model as a limit state: the metres that the water can still rise."""

import warnings
from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any

import numpy as np

from .anisotropy import as_isotropic
from .arrays import Value
from .catalogue import MODELS, find_model, name_of
from .derivation import Derivation, Rule, call, conflicts, derive, forms_of
from .errors import VariableError
from .exit_head import threshold, threshold_variables
from .model import Limit, Model, ModelLike, ModelRangeWarning, arguments
from .own_models import bound_values, checked_head
from .practice.cover import uncovered_head
from .practice.ends import Ends
from .practice.leakage import check_end
from .variables import PERMEABILITIES, VARIABLES, implausible, unknown_name


class LimitState:
    """A model as a g for any engine: g = m·Hc − (h − h_exit − 0.3·d_cover), in metres.

    Call it with variables by name, in their units. Left out, the model factor is 1 and the cover 0.
    Uplift, heave and the checks of a structure take no credit for a cover. A `polder_level` above
    the exit level takes its place. An impossible value in an array, such as a negative length in
    the tail of a normal distribution, gives NaN there. An implausible input, such as a grain size
    of 0.25 m, gives a `ModelRangeWarning`.

    Args:
        model: One of `model_names()`, a `Model`, or a function of our variables that returns the
            critical head in m.
        foreland_end: How that blanket ends: "open", "block", "endless", "tight" or "none".
        hinterland_end: Likewise. With "none" there is no cover, so nothing resists uplift or heave.
        **options: The model's own. The full solvers take `boil`, `panels` and `fast_path`.

    Attributes:
        model: The name of the model.
        definition: The `Model` itself.

    Raises:
        ValueError: If the model, an option or, in a call, a variable is unknown or missing.

    Examples:
        >>> from limitstates import LimitState
        >>> piping = LimitState("bligh")
        >>> print(piping(seepage_length=90, bligh_ratio=18, water_level=[3, 6], exit_level=0))
        [ 2. -1.]
    """

    def __init__(
        self,
        model: ModelLike,
        *,
        foreland_end: str = "open",
        hinterland_end: str = "open",
        **options: Any,
    ) -> None:
        check_end("foreland_end", foreland_end)
        check_end("hinterland_end", hinterland_end)
        self.definition = find_model(model)
        self.model = name_of(self.definition)
        self._is_own = self.model not in MODELS
        self._ends = Ends(foreland_end, hinterland_end)
        self._options = options
        self._plans: dict[tuple[tuple[str, ...], bool], Derivation] = {}
        self._judged: set[str] = set()  # the variables of which `_warn_of_slips` has seen the bulk
        for option in options:
            if option not in self.definition.options:
                known = ", ".join(self.definition.options) or "none"
                raise VariableError(f"{self.model} has no option {option!r}; its options: {known}")

    @property
    def thread_safe(self) -> bool:
        """Whether engines may call it on several threads at once.

        A subclass must say so itself, and so must a function of your own: `thread_safe = True`.
        """
        allowed = not self._is_own or getattr(self.definition.head, "thread_safe", False) is True
        return allowed and type(self) is LimitState

    def __call__(self, **variables: Value) -> Value:
        resistance, load = self._balance(variables)
        return resistance - load

    def factor_of_safety(self, **variables: Value) -> Value:
        """Returns resistance over load, which is infinite where there is no net load."""
        resistance, load = self._balance(variables)
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.where(load <= 0, np.inf + 0 * resistance, np.divide(resistance, load))[()]

    def out_of_range(self, **variables: Value) -> dict[str, Value]:
        """Returns, by the message of each limit that some value passes, a mask of those values."""
        passed = self._passed_limits(self._prepare(variables, levels=False))
        return {limit.message: mask for limit, mask in passed.items()}

    def check_inputs(self, **typical: Value) -> None:
        """Warn of typical values that no real case has. The engines call it with the medians.

        Returns:
            None. What it finds is a `ModelRangeWarning`.
        """
        used = sorted(self._derivation(typical).used)
        self._judged.difference_update(used)
        self._warn_of_slips(typical, used)
        self._judged.update(used)

    def _warn_of_slips(self, variables: Mapping[str, Value], names: Iterable[str]) -> None:
        """Single numbers are always judged. Later arrays may be an engine's, far out in a tail."""
        for name in names:
            value = variables[name]
            if isinstance(value, np.ndarray) and value.ndim:
                if name in self._judged:
                    continue
                self._judged.add(name)
            if message := implausible(name, value):
                # From one line, so that Python shows it once however often an engine calls.
                warnings.warn(f"{self.model}: {message}", ModelRangeWarning, stacklevel=1)

    def _derivation(self, given: Iterable[str], *, levels: bool = True) -> Derivation:
        definition = self.definition
        required, optional = arguments(self._head_function(definition))
        if self._is_own:  # or a limit on a variable that the head does not take would never apply
            for limit in definition.limits:
                needs, may_use = arguments(limit.outside)
                required, optional = required + needs, optional + may_use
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
        model = self.definition if self._is_own else self.model
        return partial(LimitState, model, **self._keywords()), ()

    def _prepare(
        self, variables: Mapping[str, Value], *, levels: bool, warn: bool = False
    ) -> dict[str, Value]:
        key = tuple(variables), levels
        plan = self._plans.get(key) or self._plans.setdefault(key, self._checked_plan(*key))
        values = {name: possible(name, variables[name]) for name in plan.used}
        if warn:
            self._warn_of_slips(values, plan.used)
        return plan.apply(values)

    def _checked_plan(self, variables: tuple[str, ...], levels: bool) -> Derivation:
        for name in sorted(set(variables) - set(VARIABLES)):
            raise VariableError(unknown_name("variable", name, list(VARIABLES)))
        for message in conflicts(frozenset(variables)):
            raise VariableError(message)
        derivation = self._derivation(variables, levels=levels)
        if derivation.missing:
            names = ", ".join(describe_missing(name) for name in derivation.missing)
            raise VariableError(f"{self.model} needs {names}")
        for name in bound_values(self.definition.head):
            if given := sorted(forms_of(name).intersection(variables)):
                warnings.warn(
                    f"{self.model} keeps the {name} that functools.partial binds, so its head "
                    f"does not take it from the {given[0]} that is given",
                    stacklevel=1,
                )
        return derivation

    def _head(self, values: Mapping[str, Value]) -> Value:
        head, seen = self._head_function(self.definition), as_isotropic(self.definition, values)
        if not self._is_own:
            return call(head, seen, **self._options)
        taken = {name: seen[name] for name in sum(arguments(head), ()) if name in seen}
        return checked_head(partial(head, **self._options), taken, self.model)

    def _passed_limits(self, values: Mapping[str, Value]) -> dict[Limit, Value]:
        limits, values = self.definition.limits, as_isotropic(self.definition, values)
        usable = (each for each in limits if values.keys() >= set(arguments(each.outside)[0]))
        masks = {limit: call(limit.outside, values) for limit in usable}
        return {limit: mask for limit, mask in masks.items() if np.any(mask)}

    def _balance(self, variables: Mapping[str, Value]) -> tuple[Value, Value]:
        definition, values = self.definition, self._prepare(variables, levels=True, warn=True)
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
