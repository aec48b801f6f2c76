"""Everything that results.json holds."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import Field

from ...files.lines import SectionLines
from .base import Record, WithFindings
from .plan import SectionPlan, StretchPlan
from .section import SectionResult
from .stretch import StretchResult

if TYPE_CHECKING:
    import pandas as pd


class ModelRecord(Record):
    mechanism: str
    model: str
    source: str
    equation: str
    limits: tuple[str, ...]
    note: str


class Provenance(Record):
    created: str
    versions: dict[str, str]
    checksums: dict[str, str]
    settings: dict[str, Any]
    readings: dict[str, tuple[str, ...]] = {}  # what was understood of each file


class StudyResult(WithFindings):
    """The outcome of `run_study` or `plan_study`, with the fields of results.json as attributes."""

    format: Literal[1] = 1
    name: str
    model: str
    method: str
    seed: int
    explained: bool = True  # whether sensitivities and other models were asked for
    stretch: StretchResult
    sections: Annotated[tuple[SectionResult, ...], Field(min_length=1)]
    plan: tuple[SectionPlan, ...] = ()
    stretch_plan: StretchPlan | None = None
    equations: tuple[ModelRecord, ...] = ()
    map: SectionLines | None = None
    provenance: Provenance

    @property
    def complete(self) -> bool:
        """Whether every calculation succeeded, those of the plan included."""
        failures = [each.error for each in self.plan]
        failures += [each.detail for each in self.findings if each.kind == "plan-failed"]
        return self.stretch.status == "complete" and not any(failures)

    def to_frame(self, table: str = "sections") -> pd.DataFrame:
        """One of the tables of the workbook, by its name there."""
        from ..frames import make_frame

        return make_frame(self, table)

    def __repr__(self) -> str:
        from ..wording import headline

        return f"<{self.name}: {headline(self)}>"

    __str__ = __repr__
