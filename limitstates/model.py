"""What the table of models records about each failure criterion."""

import inspect
from collections.abc import Callable, Hashable, Mapping
from dataclasses import KW_ONLY, dataclass, replace
from functools import cache, partial
from typing import TypeAlias

from .arrays import Value, require
from .errors import VariableError
from .own_models import bound_values, check_arguments, function_name
from .variables import VARIABLES, unknown_name


class ModelRangeWarning(UserWarning):
    """A model was used outside its range of validity, got an implausible input or had no answer.

    Examples:
        >>> import warnings
        >>> from limitstates import ModelRangeWarning, critical_head
        >>> with warnings.catch_warnings(record=True, action="always") as caught:
        ...     head = critical_head("bligh", seepage_length=60_000, bligh_ratio=18)
        >>> caught[0].category is ModelRangeWarning
        True
    """


@dataclass(frozen=True)
class Narrowed:
    """A function of a choice and of variables, with the variables that this choice takes."""

    function: Callable[..., Value]
    choice: Hashable
    required: tuple[str, ...]
    optional: tuple[str, ...]

    def __call__(self, **values: Value) -> Value:
        return self.function(self.choice, **values)


@cache
def arguments(function: Callable[..., Value]) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The variables that a function requires, and those that it can do without.

    One that `functools.partial` has bound is neither, so nothing can take that value's place.
    """
    if isinstance(function, Narrowed):
        return function.required, function.optional
    parameters, bound = inspect.signature(function).parameters, bound_values(function)
    taken = [p for name, p in parameters.items() if name in VARIABLES and name not in bound]
    return (
        tuple(p.name for p in taken if p.default is p.empty),
        tuple(p.name for p in taken if p.default is not p.empty),
    )


@dataclass(frozen=True)
class Limit:
    """One edge of the range in which a `Model` is valid.

    Args:
        message: What is the matter beyond it, as a warning should say that.
        outside: Takes variables by name, in their units, and gives True where they are beyond it.
        key: The name by which results store a built-in limit. It never changes.

    Examples:
        >>> from limitstates import Limit
        >>> long = Limit("L is above 200 m", lambda seepage_length: seepage_length > 200)
        >>> long.outside(seepage_length=250)
        True
    """

    message: str
    outside: Callable[..., Value]
    key: str = ""

    def __post_init__(self) -> None:
        check_arguments(self.outside, f"the limit {self.message!r}")


def _with_bound(limit: Limit, bound: Mapping[str, Value]) -> Limit:
    """A limit must judge the values that the head is given."""
    shared = {name: bound[name] for name in sum(arguments(limit.outside), ()) if name in bound}
    return replace(limit, outside=partial(limit.outside, **shared)) if shared else limit


@dataclass(frozen=True)
class Model:
    """A failure criterion as a critical head difference, for `LimitState` and `critical_head`.

    Args:
        head: Takes arrays of our variables by name, in their units, and returns the critical head
            in m. A variable with a default is optional. One that follows from others, as the
            permeability does from the conductivity, is derived for it. One that `functools.partial`
            binds keeps that value, in the head and in the limits.
        source: Where it was published.
        equation: Its formula, as a report prints it.
        limits: The edges of its validity.
        note: What else a reader should know.
        options: Those arguments of `head` that are settings and no variables.
        name: What messages call it. By default, the name of `head`.
        factor: The variable that multiplies the head in a limit state, or None.
        cover_credit: The head lost in the channel through the cover, in m for each m of cover.
        under_cover: Whether its load is the head under the cover, as for uplift.
        erodes_backward: Whether a pipe must grow from the exit to the entry, which takes time.
        unsafe_bias: What tests found, if it is too high. It continues "In tests, the model gives".
        thesis_constants: Whether it uses the thesis's bedding angle and drag factor.
        stretches_depth: Whether `anisotropy` is met by stretching its aquifer.
        costly_with: Takes the options by name, and says whether each sample is then slow.

    Raises:
        ValueError: If a function takes an argument that is no variable and no option.

    Examples:
        >>> from limitstates import Limit, LimitState, Model
        >>> def tenth(seepage_length):
        ...     return seepage_length / 10
        >>> long = Limit("L is above 200 m", lambda seepage_length: seepage_length > 200)
        >>> piping = LimitState(Model(tenth, equation="Hc = L/10", limits=(long,)))
        >>> print(piping(seepage_length=50, water_level=3, exit_level=0))
        2.0
        >>> print(*piping.out_of_range(seepage_length=250))
        L is above 200 m
    """

    head: Callable[..., Value]
    source: str = ""
    equation: str = ""
    limits: tuple[Limit, ...] = ()
    note: str = ""
    options: tuple[str, ...] = ()
    _: KW_ONLY
    name: str = ""
    factor: str | None = "model_factor"
    cover_credit: float = 0.3
    under_cover: bool = False
    erodes_backward: bool = False
    unsafe_bias: str = ""
    thesis_constants: bool = False
    stretches_depth: bool = False
    costly_with: Callable[..., bool] | None = None

    def __post_init__(self) -> None:
        limits = tuple(self.limits) if isinstance(self.limits, list | tuple) else (self.limits,)
        options = (self.options,) if isinstance(self.options, str) else tuple(self.options)
        name = self.name or function_name(self.head)
        check_arguments(self.head, name, options)
        require(all(isinstance(each, Limit) for each in limits), "each of limits must be a Limit")
        bound = bound_values(self.head)
        limits = tuple(_with_bound(each, bound) for each in limits)
        for field, value in (("limits", limits), ("options", options), ("name", name)):
            object.__setattr__(self, field, value)
        if self.factor is not None and self.factor not in VARIABLES:
            raise VariableError(unknown_name("variable", self.factor, list(VARIABLES)))
        require(
            self.factor not in (*sum(arguments(self.head), ()), *bound),
            f"{name} takes {self.factor}, by which a limit state multiplies the head already; "
            "leave it out, or give the Model factor=None",
        )

    def is_costly(self, options: Mapping[str, object]) -> bool:
        """Returns whether, with these options, every sample needs a numerical solution."""
        return self.costly_with is not None and self.costly_with(**options)


ModelLike: TypeAlias = str | Model | Callable[..., Value]
