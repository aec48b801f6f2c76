"""Limit states that combine others. Every engine takes them; FORM and SORM use their parts."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import reduce

import numpy as np

from distributions.errors import ParameterError
from distributions.parameters import Value

from .problem import Margin, accepted_names, is_thread_safe


@dataclass(frozen=True)
class System:
    components: tuple[Margin, ...]
    is_parallel: bool
    _names: dict[tuple[str, ...], list[tuple[str, ...]]] = field(
        default_factory=dict, repr=False, compare=False
    )

    @property
    def thread_safe(self) -> bool:
        return all(map(is_thread_safe, self.components))

    def check_inputs(self, **typical: Value) -> None:
        for g in self.components:
            if hasattr(g, "check_inputs"):
                g.check_inputs(**typical)

    def __call__(self, **values: Value) -> Value:
        names = tuple(values)
        if names not in self._names:
            self._names[names] = [accepted_names(g, names) for g in self.components]
        parts = zip(self.components, self._names[names], strict=True)
        margins = (g(**{name: values[name] for name in taken}) for g, taken in parts)
        return reduce(np.maximum if self.is_parallel else np.minimum, margins)


def _combine(components: tuple[Margin, ...], is_parallel: bool) -> Margin:
    if not components or not all(callable(g) for g in components):
        raise ParameterError("a system needs one or more limit states, as separate arguments")
    flat: list[Margin] = []
    for g in components:
        flat += g.components if isinstance(g, System) and g.is_parallel == is_parallel else [g]
    return flat[0] if len(flat) == 1 else System(tuple(flat), is_parallel)


def series(*components: Margin) -> Margin:
    """Combine limit states into one that fails when any of them fails.

    Args:
        *components: The limit states. Each takes the variables that it needs.

    Returns:
        A g for any engine: the least of their values.

    Examples:
        >>> from reliability import series
        >>> either = series(lambda a: 3 - a, lambda b: 2 - b)
        >>> print(either(a=4.0, b=1.0))
        -1.0
    """
    return _combine(components, False)


def parallel(*components: Margin) -> Margin:
    """Combine limit states into one that fails only when all of them fail.

    Args:
        *components: The limit states. Each takes the variables that it needs.

    Returns:
        A g for any engine: the largest of their values.

    Examples:
        >>> from reliability import parallel
        >>> both = parallel(lambda a: 3 - a, lambda b: 2 - b)
        >>> print(both(a=4.0, b=1.0))
        1.0
    """
    return _combine(components, True)


def reroute(g: Margin, names: tuple[str, ...], change: Callable[..., dict[str, Value]]) -> Margin:
    """g of the variables `names` that `change` makes from others. A system stays a system."""
    if isinstance(g, System):
        return System(tuple(reroute(part, names, change) for part in g.components), g.is_parallel)
    taken = accepted_names(g, names)

    def rerouted(**values: Value) -> Value:
        changed = change(**values)
        return g(**{name: changed[name] for name in taken})

    return rerouted


def complement(g: Margin, names: tuple[str, ...]) -> Margin:
    """Fails exactly where g does not, so also where g is 0."""
    named = reroute(g, names, dict)
    return lambda **values: -named(**values) - np.finfo(float).tiny
