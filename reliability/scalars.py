"""Functions of single numbers: how to wrap one for arrays, and how to tell that one was not."""

import sys
from collections.abc import Callable, Mapping
from functools import update_wrapper
from typing import Any

import numpy as np

from distributions.parameters import Value, require


class _Vectorized:
    """A class, not a closure, so that it can be sent to another process."""

    def __init__(self, function: Callable[..., Value]) -> None:
        update_wrapper(self, function, updated=())
        self._function = function

    def __call__(self, **values: Value) -> Value:
        names = [name for name, value in values.items() if np.ndim(value)]
        columns = np.broadcast_arrays(*(np.asarray(values[name], dtype=float) for name in names))
        if not columns:
            return self._function(**values)
        points = zip(*(column.flat for column in columns), strict=True)
        answers = [self._at(values | dict(zip(names, point, strict=True))) for point in points]
        return np.reshape(answers, columns[0].shape)

    def _at(self, point: Mapping[str, Value]) -> Value:
        # An `if` would quietly send NaN down one of its branches.
        if any(value != value for value in point.values()):
            return np.nan
        try:
            return self._function(**point)
        except Exception as error:
            error.add_note(f"At {', '.join(f'{name}={value}' for name, value in point.items())}")
            raise

    def __reduce__(self) -> str | tuple[Any, ...]:
        # Used as a decorator, it has taken the name by which pickle would find the function.
        name = getattr(self, "__name__", "")
        if getattr(sys.modules.get(self.__module__), name, None) is self:
            return name
        return _Vectorized, (self._function,)


def vectorize(function: Callable[..., Value]) -> Callable[..., Value]:
    """Wrap a function of single numbers, so that it takes the arrays that the engines give.

    The function is called once for each point, so one written with numpy is far faster. The result
    serves as a g, and as the critical head of a `limitstates.Model`.

    Args:
        function: Takes numbers by name, and returns one number. It may use `math` and `if`.

    Returns:
        A function with the same arguments, by keyword. Arrays broadcast, and NaN gives NaN.

    Examples:
        >>> import math
        >>> from distributions import Joint, Normal
        >>> from reliability import form, vectorize
        >>> @vectorize
        ... def g(load):
        ...     return math.exp(3) - math.exp(load)
        >>> print(f"{form(g, Joint({'load': Normal(mean=0, sd=1)})).beta:.2f}")
        3.00
    """
    require(callable(function), "vectorize takes a function")
    return _Vectorized(function)


def takes_only_scalars(function: Callable[..., Value], values: Mapping[str, Value]) -> bool:
    """Whether it accepts the first of these points alone, but not an array of that same point."""
    alone = {name: np.ravel(x)[0] if np.ndim(x) else x for name, x in values.items()}
    twice = {name: np.full(2, alone[name]) if np.ndim(x) else x for name, x in values.items()}

    def accepts(point: Mapping[str, Value]) -> bool:
        try:
            function(**point)
        except (TypeError, ValueError):
            return False
        return True

    return accepts(alone) and not accepts(twice)
