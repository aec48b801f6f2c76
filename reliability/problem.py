"""A limit state with its inputs: the one place where g is called, counted and checked."""

import inspect
import math
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import TypeAlias
from weakref import WeakKeyDictionary

import numpy as np

from distributions import Joint
from distributions.errors import ParameterError
from distributions.parameters import Array, Value

from .scalars import takes_only_scalars

Margin: TypeAlias = Callable[..., Value]
# Reading a signature takes as long as a step of FORM.
_SIGNATURES: WeakKeyDictionary[Margin, tuple[dict[str, bool], bool]] = WeakKeyDictionary()


class LimitStateError(ValueError):
    """g gave something that no probability can be based on, such as NaN.

    Examples:
        >>> import numpy as np
        >>> from distributions import Joint, Normal
        >>> from reliability import LimitStateError, monte_carlo
        >>> inputs = Joint({"r": Normal(mean=7, sd=0.8), "s": Normal(mean=3, sd=0.6)})
        >>> try:
        ...     monte_carlo(lambda r, s: np.sqrt(r - 7) - s, inputs, seed=1)
        ... except LimitStateError as error:
        ...     print(str(error)[:8])
        g is NaN
    """


def _read_signature(g: Margin) -> tuple[dict[str, bool], bool]:
    """Whether each named parameter is required, and whether g takes any other name."""
    function = g.pyfunc if isinstance(g, np.vectorize) else g  # which hides its arguments
    parameters = inspect.signature(function).parameters.values()
    named = (p for p in parameters if p.kind not in (p.VAR_KEYWORD, p.VAR_POSITIONAL))
    return (
        {p.name: p.default is p.empty for p in named},
        any(p.kind is p.VAR_KEYWORD for p in parameters),
    )


def _signature(g: Margin) -> tuple[dict[str, bool], bool]:
    try:
        return _SIGNATURES.get(g) or _SIGNATURES.setdefault(g, _read_signature(g))
    except TypeError:  # not every callable can be a key
        return _read_signature(g)


def accepted_names(g: Margin, names: tuple[str, ...], called: str = "g") -> tuple[str, ...]:
    """The inputs that g takes. It may leave some out, but must not need others."""
    named, takes_any = _signature(g)
    for name, is_required in named.items():
        if is_required and name not in names:
            raise ParameterError(f"{called} needs {name!r}, but the inputs are {', '.join(names)}")
    return names if takes_any else tuple(name for name in named if name in names)


def is_thread_safe(g: Margin) -> bool:
    """Whether g allows calls from several threads at once, by `g.thread_safe = True`."""
    return getattr(g, "thread_safe", False) is True


def show_medians(g: Margin, inputs: Joint) -> None:
    """Let g check its inputs. From its calls it cannot tell their bulk from a probed tail."""
    if hasattr(g, "check_inputs"):
        origin = np.zeros((len(inputs.random_names), *inputs.batch_shape))
        g.check_inputs(**inputs.from_standard(origin))


@cache
def keep_freed_memory() -> None:
    """glibc returns memory to the system until it has seen one large block freed. Fetching it back
    for every chunk of samples can take a third of the time."""
    np.empty(2**21)


class Problem:
    def __init__(self, g: Margin, inputs: Joint, *, budget: float = np.inf) -> None:
        if not isinstance(inputs, Joint):
            raise TypeError("inputs must be a distributions.Joint")
        self.g, self.inputs, self.budget = g, inputs, budget
        self.dimension = len(inputs.random_names)
        self.evaluations = 0
        self.whole: Problem | None = None
        self._names = accepted_names(g, inputs.names)
        show_medians(g, inputs)

    @classmethod
    def single(cls, g: Margin, inputs: Joint, *, budget: float = np.inf) -> "Problem":
        keep_freed_memory()
        problem = cls(g, inputs, budget=budget)
        if inputs.batch_shape:
            raise ParameterError(
                "only form and sorm take a batch; give single numbers as parameters"
            )
        return problem

    @property
    def remaining(self) -> float:
        return self.budget - self.evaluations

    def part(self, g: Margin) -> "Problem":
        """One component of a system. Evaluating all of them counts as one evaluation of this."""
        part = Problem(g, self.inputs)
        part.whole = self
        return part

    def at(self, u: Array, inputs: Joint | None = None) -> Array:
        """g at standard normal points, NaN included. `inputs` may be a part of the batch."""
        with np.errstate(all="ignore"):
            return np.array(evaluate([self], u, inputs or self.inputs)[0])

    def defined_at(self, u: Array) -> Array:
        margins = self.at(u)
        if (undefined := np.isnan(margins)).any():
            raise self.undefined(self.inputs.from_standard(u), undefined)
        return margins

    def call(self, values: Mapping[str, Value], size: int) -> Array:
        self.evaluations += size
        return self.margins(values, size)

    def margins(self, values: Mapping[str, Value], size: int) -> Array:
        """`call` without the count, so that it changes nothing and any thread may use it."""
        takes_all = self._names is self.inputs.names
        taken = values if takes_all else {name: values[name] for name in self._names}
        try:
            margins = np.asarray(self.g(**taken))
        except (TypeError, ValueError) as error:
            # A subclass was raised on purpose, and says what is wrong itself.
            if type(error) in (TypeError, ValueError) and takes_only_scalars(self.g, taken):
                raise LimitStateError(
                    "g works for single numbers, but the engines give it arrays; wrap it as "
                    "reliability.vectorize(g), or write it with numpy in the place of math and if"
                ) from error
            raise
        if margins.shape == (size,) and margins.dtype == float:
            return margins
        if margins.dtype.kind not in "fiu":
            raise LimitStateError(
                f"g must return real numbers, negative at failure, not {margins.dtype}"
            )
        if margins.shape == (size,):
            return margins.astype(float)
        if margins.ndim == 0 and self._is_constant(taken, margins):
            return np.full(size, float(margins))
        raise LimitStateError(
            f"g must return one value for each of the {size} points, not shape {margins.shape}; "
            "use np.minimum rather than np.min, and put array constants in the inputs"
        )

    def _is_constant(self, values: Mapping[str, Value], margin: Array) -> bool:
        """Tell a g that is constant from one that reduces all points to one number."""
        ends = ({n: x[end] if np.ndim(x) else x for n, x in values.items()} for end in ([0], [-1]))
        return all(np.array_equal(self.g(**end), margin, equal_nan=True) for end in ends)

    def undefined(self, values: Mapping[str, Value], mask: Array, what: str = "NaN") -> Exception:
        first = np.flatnonzero(mask)[0]
        point = ", ".join(
            f"{name}={np.ravel(x)[first] if np.ndim(x) else x:.6g}" for name, x in values.items()
        )
        return LimitStateError(
            f"g is {what} at {mask.sum()} of {mask.size} points, such as {point}. Make g defined "
            "there, or bound the distribution that leads there"
        )


def evaluate(problems: Sequence[Problem], u: Array, inputs: Joint) -> list[Array]:
    """Several limit states at the same points. Call it in np.errstate."""
    shape = u.shape[1:]
    size = math.prod(shape)
    if inputs.batch_shape:
        values = inputs._values_at(u)
        for name, value in values.items():
            if isinstance(value, np.ndarray) and value.ndim:
                full = value if value.shape == shape else np.broadcast_to(value, shape)
                values[name] = full.reshape(-1)
    else:
        values = inputs._values_at(u if u.ndim == 2 else u.reshape(len(u), size))
    margins = []
    for problem in problems:
        flat = problem.call(values, size)
        margins.append(flat if u.ndim == 2 else flat.reshape(shape).copy())
    if problem.whole is not None:
        problem.whole.evaluations += size
    return margins
