"""What the table of models records about each failure criterion."""

import inspect
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from functools import cache

from .arrays import Value
from .variables import VARIABLES


class ModelRangeWarning(UserWarning):
    """A model was used outside its range of validity, or had no answer."""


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
    """The variables that a function requires, and those that it can do without."""
    if isinstance(function, Narrowed):
        return function.required, function.optional
    parameters = inspect.signature(function).parameters
    taken = [p for name, p in parameters.items() if name in VARIABLES]
    return (
        tuple(p.name for p in taken if p.default is p.empty),
        tuple(p.name for p in taken if p.default is not p.empty),
    )


@dataclass(frozen=True)
class Limit:
    """One edge of a model's validity. `outside` takes variables by name and gives a mask.

    A built-in limit has a `key`, by which results store it. A key never changes.
    """

    message: str
    outside: Callable[..., Value]
    key: str = ""


@dataclass(frozen=True)
class Model:
    """A criterion as a critical head difference. `head` takes variables by name."""

    head: Callable[..., Value]
    source: str
    equation: str
    limits: tuple[Limit, ...] = ()
    note: str = ""
    options: tuple[str, ...] = ()
    factor: str | None = "model_factor"
    cover_credit: float = 0.3  # head lost in the fluidised channel, a metre of cover
    under_cover: bool = False  # whether its load is the head under the cover
    erodes_backward: bool = False  # whether a pipe must grow from the exit to the entry
    unsafe_bias: str = ""  # what docs/validation.md found; it continues "In tests, MODEL gives"
    thesis_constants: bool = False  # whether it uses the thesis's bedding angle and drag factor
    stretches_depth: bool = False  # whether `anisotropy` is met by stretching its aquifer
    costly_with: Callable[..., bool] | None = None  # takes its options by name

    def is_costly(self, options: Mapping[str, object]) -> bool:
        """Whether, with these options, every sample needs a numerical solution of its own."""
        return self.costly_with is not None and self.costly_with(**options)
