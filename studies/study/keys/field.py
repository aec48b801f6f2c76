"""The keys of `[field]`, which say how the soil varies along the dike."""

import math
from typing import Annotated, Any, Literal

from pydantic import Field, PlainSerializer, ValidatorFunctionWrapHandler, WrapValidator

from .base import Keys, Length, Share, VariableName

ENDLESS: Literal["endless"] = "endless"


def _or_endless(value: Any, as_length: ValidatorFunctionWrapHandler) -> Any:
    """A word stands for infinity, which JSON cannot hold."""
    if value == math.inf or (isinstance(value, str) and value.strip().casefold() == ENDLESS):
        return ENDLESS
    return as_length(value)


def _as_it_is(value: Any) -> Any:
    return value


CorrelationLength = Annotated[Length, WrapValidator(_or_endless), PlainSerializer(_as_it_is)]


class FieldKeys(Keys):
    spacing: Annotated[Length, Field(ge=1)] = 25.0
    correlation_length: dict[VariableName, CorrelationLength] = {}
    regional_share: dict[VariableName, Share] = {}
    local_share: dict[VariableName, Share] = {}
