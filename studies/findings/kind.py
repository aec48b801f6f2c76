"""What all findings of one kind have in common."""

from collections.abc import Callable
from typing import Literal, NamedTuple

# Critical findings can mean that the verdict is wrong; a note only says what was done.
Severity = Literal["critical", "warning", "note"]
SEVERITIES: tuple[Severity, ...] = ("critical", "warning", "note")
# How the dike looks because of it, compared with the truth. "neither" does not touch pf.
Effect = Literal["safer", "less safe", "either", "neither"]


class Kind(NamedTuple):
    """A kind of finding. `badness` orders its findings by their numbers, the worst highest."""

    severity: Severity
    template: str
    badness: Callable[[dict[str, float]], float] = lambda numbers: 0.0
    effect: Effect = "either"
