"""The types that all parts of a result share."""

import math
from typing import Annotated, Any, Literal, TypeVar

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, model_validator

from ...findings import Finding, distinct, sentences


def _finite_or_none(value: float | None) -> float | None:
    return value if value is not None and math.isfinite(value) else None


# Strict JSON has no infinity or NaN. A beta of null beside a pf of 0 or 1 is infinite.
Maybe = Annotated[float | None, AfterValidator(_finite_or_none)]
Probability = Annotated[float, Field(ge=0, le=1)]
Interval = tuple[Probability, Probability]
Verdict = Literal["pass", "fail", "undecided", "incomplete"]


class ResultPart(BaseModel):
    # Built on first use, so that a command waits only for the parts that it needs.
    model_config = ConfigDict(
        frozen=True, extra="forbid", defer_build=True, protected_namespaces=()
    )


class WithFindings(ResultPart):
    """`warnings` are the `findings` as sentences. Results of release 1.0 have only those."""

    warnings: tuple[str, ...] = ()
    findings: tuple[Finding, ...] = ()

    @model_validator(mode="before")
    @classmethod
    def _word_the_findings(cls, fields: Any) -> Any:
        if not isinstance(fields, dict) or "warnings" in fields:
            return fields
        found = list(fields.get("findings", ()))
        if not all(isinstance(each, Finding) for each in found):
            return fields
        return fields | {"findings": distinct(found), "warnings": sentences(found)}


_WithFindings = TypeVar("_WithFindings", bound=WithFindings)


def with_findings(part: _WithFindings, *more: Finding) -> _WithFindings:
    if not more:
        return part
    found = distinct((*part.findings, *more))
    return part.model_copy(update={"findings": found, "warnings": sentences(found)})


class FragilityPoint(ResultPart):
    water_level: float
    pf: Maybe
    beta: Maybe
