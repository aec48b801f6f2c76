"""The types of single keys."""

import unicodedata
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field

from limitstates.catalogue import MODELS
from limitstates.practice.leakage import BLANKET_ENDS
from limitstates.variables import VARIABLES, unknown_name

from ...errors import InputError
from ...files import limits
from ...files.quantities import quantity
from ..priors import EXIT_TYPES

OWN = "own:"  # opens the name of a user's model, which so never passes for a built-in one


def checked_name(name: Any) -> str:
    if isinstance(name, bool) or not isinstance(name, str | int):
        raise InputError("a name must be text; put it in quotes")
    text = " ".join(str(name).split())
    unprintable = any(unicodedata.category(c) in ("Cc", "Cs") or c in "\ufffe\uffff" for c in text)
    if not text or len(text) > limits.NAME_LENGTH or unprintable:
        raise InputError(f"a name needs 1 to {limits.NAME_LENGTH} printable characters")
    return text


def one_of(kind: str, known: list[str]) -> AfterValidator:
    def check(name: str) -> str:
        if name.strip().casefold() not in known:
            raise InputError(unknown_name(kind, name, known))
        return name.strip().casefold()

    return AfterValidator(check)


def _model_name(name: str) -> str:
    if (known := name.strip().casefold()).startswith(OWN):
        return OWN + checked_name(name.strip()[len(OWN) :])
    if known not in MODELS:
        raise InputError(unknown_name("model", name, list(MODELS)))
    return known


def _in_unit(unit: str) -> BeforeValidator:
    def convert(value: Any) -> float:
        try:
            return quantity(value, unit)
        except OverflowError:
            raise InputError("the number is too large") from None

    return BeforeValidator(convert)


def _whole(value: Any) -> Any:
    if isinstance(value, bool):
        raise InputError("must be a whole number")
    return value


def _plausible_duration(seconds: float) -> float:
    shortest, longest = VARIABLES["peak_duration"].usual
    if seconds and not shortest <= seconds <= longest:
        raise InputError(f'{seconds:g} s is no duration of a flood; give its unit, as in "48 h"')
    return seconds


Name = Annotated[str, BeforeValidator(checked_name)]
Level = Annotated[float, _in_unit("m"), Field(gt=-500, lt=6000)]
Length = Annotated[float, _in_unit("m"), Field(ge=1e-3, le=1e6)]
Duration = Annotated[float, _in_unit("s"), AfterValidator(_plausible_duration)]
Number = Annotated[float, _in_unit("")]
Probability = Annotated[Number, Field(ge=1e-30, lt=1)]
Share = Annotated[Number, Field(ge=0, le=1)]
Cost = Annotated[Number, Field(ge=0, le=1e15)]
Whole = Annotated[int, BeforeValidator(_whole)]
Year = Annotated[Whole, Field(ge=1000, le=3000)]
Chainage = Annotated[float, _in_unit("m"), Field(ge=-1e7, le=1e7)]
ExitType = Annotated[str, one_of("exit_type", list(EXIT_TYPES))]
BlanketEnd = Annotated[str, one_of("end of a blanket", list(BLANKET_ENDS))]
ModelName = Annotated[str, AfterValidator(_model_name)]
VariableName = Annotated[str, one_of("variable", list(VARIABLES))]


class Keys(BaseModel):
    model_config = ConfigDict(
        extra="forbid", frozen=True, defer_build=True, protected_namespaces=()
    )
