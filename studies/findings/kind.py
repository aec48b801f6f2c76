"""What all findings of one kind have in common."""

from collections.abc import Callable, Mapping
from typing import Literal, NamedTuple, Protocol

# Critical findings can mean that the verdict is wrong; a note only says what was done.
Severity = Literal["critical", "warning", "note"]
SEVERITIES: tuple[Severity, ...] = ("critical", "warning", "note")
# How the dike looks because of it, compared with the truth. "neither" does not touch pf.
Effect = Literal["safer", "less safe", "either", "neither"]


class Values(Protocol):
    """What of a finding its effect may follow from."""

    @property
    def subject(self) -> str: ...

    @property
    def numbers(self) -> Mapping[str, float]: ...


class Case(NamedTuple):
    """One case of a kind, such as one limit of a model. Its `effect` replaces that of the kind."""

    template: str
    effect: Effect | None = None


class Kind(NamedTuple):
    """A kind of finding.

    `template` words a finding without a case: one that quotes a user's own text, or that a release
    stored before the kind had `cases`. `badness` orders findings by their numbers, the worst
    highest. `effect` may be a function of its values. `details` words a `detail` that is a key.
    A finding that `is_of_a_file` opens with its subject, and is never merged with another.
    `for_author` follows the template, but not on a report's front pages: lines to paste, say.
    """

    severity: Severity
    template: str
    badness: Callable[[dict[str, float]], float] = lambda numbers: 0.0
    effect: Effect | Callable[[Values], Effect] = "either"
    cases: Mapping[str, Case] = {}
    details: Mapping[str, str] = {}
    is_of_a_file: bool = False
    for_author: str = ""
