"""Array types, and the input check that every stand-alone formula shares."""

from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from .errors import VariableError

Array: TypeAlias = NDArray[Any]
Value: TypeAlias = Any  # a number or an array; arguments broadcast against each other

_P = ParamSpec("_P")
_R = TypeVar("_R")


def require(condition: Value, message: str) -> None:
    if not np.all(condition):
        raise VariableError(message)


def formula(
    *, zero: tuple[str, ...] = (), signed: tuple[str, ...] = ()
) -> Callable[[Callable[_P, _R]], Callable[_P, _R]]:
    """Turn numeric arguments into arrays and refuse impossible ones.

    All must be above 0, but those in `zero` may be 0 and those in `signed` may be anything. NaN
    passes, because a limit state marks impossible samples with it.
    """

    def decorate(function: Callable[_P, _R]) -> Callable[_P, _R]:
        @wraps(function)
        def checked(*args: _P.args, **kwargs: _P.kwargs) -> _R:
            for name, given in kwargs.items():
                if given is None or isinstance(given, str | bool):
                    continue
                kwargs[name] = value = np.asarray(given, dtype=float)
                if name in zero:
                    require(~(value < 0), f"{name} must be 0 or more")
                elif name not in signed:
                    require(~(value <= 0), f"{name} must be above 0")
                if name == "porosity":
                    require(~(value >= 1), "porosity must be a fraction below 1")
            return function(*args, **kwargs)

        return checked

    return decorate
