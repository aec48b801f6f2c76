"""What happens when a calculation raises: it is reported, and it stops no other."""

from collections.abc import Callable
from typing import TypeVar

from reliability import LimitStateError

from ..errors import CalculationError, describe_fault, is_debugging
from ..findings import Finding, finding
from ..problems import BAD_INPUT

# What a calculation raises when it finds no answer. Anything else is a fault in our code.
NO_ANSWER = (CalculationError, LimitStateError, *BAD_INPUT)

_Result = TypeVar("_Result")
_Other = TypeVar("_Other")


def guarded(work: Callable[[], _Result], on_failure: Callable[[str], _Result]) -> _Result:
    """The result of `work`, or what `on_failure` makes of the reason that there is none."""
    try:
        return work()
    except NO_ANSWER as error:
        return on_failure(str(error))
    except Exception as error:  # the other calculations are still wanted
        if is_debugging():
            raise
        return on_failure(describe_fault(error))


def attempted(
    part: str, work: Callable[[], _Result], otherwise: _Other, findings: list[Finding]
) -> _Result | _Other:
    """The result of `work` that only explains a probability, or `otherwise` with a note.

    `part` is a case of that note. The probability stands where such work finds no answer. A fault
    in our code is not caught.
    """
    try:
        return work()
    except NO_ANSWER as error:
        findings.append(finding("left-out", case=part, detail=str(error)))
        return otherwise
