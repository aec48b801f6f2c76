"""Checks on a model that a user brings: what its functions take, and what its head returns."""

import inspect
from collections.abc import Callable, Hashable, Iterator, Mapping
from functools import partial, reduce
from typing import Any

import numpy as np

from .arrays import Value, require
from .errors import VariableError
from .variables import VARIABLES, unknown_name


def _layers(function: Any) -> Iterator[Any]:
    """A function, and then each that it wraps as a partial or a decorator does."""
    while function is not None:
        yield function
        is_partial = isinstance(function, partial)
        function = function.func if is_partial else getattr(function, "__wrapped__", None)


def function_name(function: Callable[..., Value]) -> str:
    """The name of a function, or of the one that it wraps."""
    return next((each.__name__ for each in _layers(function) if hasattr(each, "__name__")), "model")


def bound_values(function: Callable[..., Value]) -> dict[str, Any]:
    """The arguments that `functools.partial` has fixed, by name."""
    bound: dict[str, Any] = {}
    for layer in _layers(function):
        if isinstance(layer, partial):
            by_position = zip(inspect.signature(layer.func).parameters, layer.args, strict=False)
            bound = dict(by_position) | layer.keywords | bound
    return bound


def check_arguments(
    function: Callable[..., Value], called: str, options: tuple[str, ...] = ()
) -> None:
    """Each must be a variable or an option. Even with a default, another may be a misspelling."""
    require(callable(function), f"{called} must be a function, not {type(function).__name__}")
    require(isinstance(function, Hashable), f"{called} cannot be hashed; give its __call__ method")
    require(
        not any(isinstance(each, np.vectorize) for each in _layers(function)),
        f"{called} is wrapped in np.vectorize, which can hide its arguments and cut its results to "
        "whole numbers; use reliability.vectorize(function) instead",
    )
    bound = bound_values(function)
    for name, parameter in inspect.signature(function).parameters.items():
        require(
            parameter.kind in (parameter.POSITIONAL_OR_KEYWORD, parameter.KEYWORD_ONLY),
            f"{called} must name each variable that it takes, and take it by keyword",
        )
        if name not in (*VARIABLES, *options, *bound):
            raise VariableError(
                f"{called} takes an {unknown_name('variable', name, list(VARIABLES))} "
                "(a setting of your own goes in a Model's options, or in functools.partial)"
            )
        require(
            name != "water_level",
            f"{called} takes water_level, but a critical head cannot depend on the load. A "
            "function that subtracts the load is a g: give it to an engine directly",
        )


def checked_head(head: Callable[..., Value], values: Mapping[str, Value], name: str) -> Value:
    """One head for each point of the values, and NaN where one of them is."""
    try:
        found = np.asarray(head(**values))
    except (TypeError, ValueError) as error:
        if type(error) in (TypeError, ValueError) and _takes_only_scalars(head, values):
            raise VariableError(
                f"{name} works for single numbers, but is given arrays; wrap it as "
                "reliability.vectorize(function), or write it with numpy, without math and if"
            ) from error
        raise
    require(found.dtype.kind in "fiu", f"{name} must return a head in metres, not {found.dtype}")
    impossible = reduce(np.logical_or, map(np.isnan, values.values()), np.False_)
    require(
        found.shape == impossible.shape,
        f"{name} must return a head for each point, shape {impossible.shape}, not {found.shape}; "
        "use np.minimum rather than np.min, and take only the variables that it uses",
    )
    return np.where(impossible, np.nan, found)[()]


def _takes_only_scalars(head: Callable[..., Value], values: Mapping[str, Value]) -> bool:
    """Whether it accepts the first point alone, but not an array of that same point.

    `reliability.scalars` has the same test, since neither package may import the other.
    """

    def accepts(shape: tuple[int, ...]) -> bool:
        try:
            head(**{name: np.full(shape, np.ravel(x)[0])[()] for name, x in values.items()})
        except (TypeError, ValueError):
            return False
        return True

    return accepts(()) and not accepts((2,))
