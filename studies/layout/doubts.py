"""What is doubtful about some exit points, for the warnings, their table and the plan view."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from limitstates.arrays import Array

from ..files.phrases import listed
from ..findings import Finding, finding


class Doubt(NamedTuple):
    """A kind of finding about the layer `subject`, and whether it concerns each exit point."""

    kind: str
    subject: str
    remark: str  # a few words, for a point's row and for the legend
    concerns: Array


def about_points(kind: str, subject: str, names: Sequence[str], **numbers: Any) -> Finding:
    """A finding that counts these exit points and names the first."""
    return finding(kind, subject, texts={"points": listed(names)}, count=len(names), **numbers)
