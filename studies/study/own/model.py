"""A user's function or `Model`, as the model of a study."""

import inspect
import zlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from numbers import Real
from typing import Any

import numpy as np

from limitstates import Limit, Model
from limitstates.arrays import Value
from limitstates.catalogue import MODELS, find_model, name_of
from limitstates.errors import VariableError
from limitstates.model import arguments
from limitstates.own_models import bound_values, checked_head
from limitstates.variables import VARIABLES

from ...errors import InputError, StudyError, is_debugging
from ...problems import BAD_INPUT
from ..keys.base import OWN, checked_name

# A study moves these without calling the model again: over the years, and along the stretch.
_MOVED = (
    *("model_factor", "uplift_model_factor", "exit_level", "polder_level", "dam_height"),
    *("water_level_rise", "subsidence", "polder_level_fall", "peak_duration"),
)
_LONGEST_SETTINGS = 60  # characters in a name, which must fit in a table's cell


@dataclass(frozen=True)
class _Theirs:
    """A user's function of variables. What goes wrong in it is bad input, and no fault of ours."""

    function: Callable[..., Value]
    called: str
    is_limit: bool = False

    @property
    def __signature__(self) -> inspect.Signature:
        signature, variables = inspect.signature(self.function), sum(arguments(self.function), ())
        return inspect.Signature([p for n, p in signature.parameters.items() if n in variables])

    def _numbers(self, **values: Value) -> Value:
        # Copies, or `seepage_length /= 2` in the function would change the study's own samples.
        found = self.function(**{name: np.copy(value)[()] for name, value in values.items()})
        return np.asarray(found, dtype=float) if self.is_limit else found

    def __call__(self, **values: Value) -> Value:
        try:
            found = checked_head(self._numbers, values, self.called)
        except VariableError:
            raise
        except Exception as error:
            if is_debugging() or isinstance(error, MemoryError):
                raise
            said = "; ".join(filter(None, [str(error), *getattr(error, "__notes__", ())]))
            raise VariableError(
                f"{self.called} raised {type(error).__name__} ({said}); correct your function"
            ) from error
        return found > 0 if self.is_limit else found


def fixed_variables(model: Model) -> list[str]:
    """The variables that `functools.partial` binds in the head of a study's own model."""
    assert isinstance(model.head, _Theirs)
    return [name for name in bound_values(model.head.function) if name in VARIABLES]


def variables_with_defaults(model: Model) -> set[str]:
    """Those for which its head or a limit has a value of its own. None is no value."""
    functions = (model.head, *(limit.outside for limit in model.limits))
    return {
        name
        for function in functions
        for name, parameter in inspect.signature(function).parameters.items()
        if parameter.default is not parameter.empty and parameter.default is not None
    }


def _settings(bound: Mapping[str, Any]) -> str:
    """Bound numbers and texts, as the end of a name. Other objects have no lasting wording."""
    text = ", ".join(
        f"{name}={value!r}" if isinstance(value, str | bool) else f"{name}={float(value):.12g}"
        for name, value in sorted(bound.items())
        if isinstance(value, str | Real)
    )
    if len(text) > _LONGEST_SETTINGS:
        text = f"settings {zlib.crc32(text.encode()):08x}"
    return f"({text})" if text else ""


def _always(answer: bool, /, **_: object) -> bool:
    return answer


def _default_options(model: Model) -> dict[str, Any]:
    """A study has no keys for a model's options, so they keep their defaults."""
    parameters = inspect.signature(model.head).parameters
    options = {name: parameters[name].default for name in model.options if name in parameters}
    if unset := [name for name, value in options.items() if value is inspect.Parameter.empty]:
        raise InputError(
            f"a study cannot set the option {', '.join(unset)} of {model.name}; give it a default, "
            "or bind it with functools.partial"
        )
    return options


def _for_a_study(model: Model) -> Model:
    bound = bound_values(model.head)
    name = OWN + checked_name(model.name.removeprefix(OWN).strip("<>") + _settings(bound))
    if moved := [each for each in (*sum(arguments(model.head), ()), *bound) if each in _MOVED]:
        raise InputError(
            f"{model.name} takes {', '.join(moved)}, which a study applies itself; leave that out, "
            "and return only the head difference that the soil resists"
        )
    if model.factor not in ("model_factor", None):
        raise InputError(f'the factor of {model.name} must be "model_factor" or None in a study')
    limits = (  # without keys, which would have them worded as a built-in model's
        Limit(each.message, _Theirs(each.outside, f"the limit {each.message!r} of {name}", True))
        for each in model.limits
    )
    return replace(
        model,
        name=name,
        head=_Theirs(model.head, f"your model {name}"),
        limits=tuple(limits),
        source=model.source or "the study's author",
        equation=model.equation or f"Hc is what the Python function of {name} returns",
        options=(),
        costly_with=partial(_always, model.is_costly(_default_options(model))),
    )


def with_model(
    keys: Mapping[str, Any], model: Any, place: str
) -> tuple[dict[str, Any], Model | None]:
    """The keys with the name of this model, and the model itself if it is the user's own."""
    if not (isinstance(model, Model) or callable(model)):
        return {**keys, **({} if model is None else {"model": model})}, None
    try:
        found = find_model(model)
        if name_of(found) in MODELS:
            return {**keys, "model": name_of(found)}, None
        own = _for_a_study(found)
    except BAD_INPUT as error:
        raise StudyError(f"{place}: {error}") from None
    return {**keys, "model": own.name}, own
