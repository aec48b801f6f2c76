"""Everything that results.json holds."""

from typing import Annotated, Any, Literal

from pydantic import Field

from ...files.maps.lines import SectionLines
from .base import ResultPart, WithFindings
from .investigation import NextMeasurement
from .measured import MeasuredResult
from .plan import SectionPlan, StretchPlan
from .section import SectionResult
from .stretch import StretchResult


class ModelResult(ResultPart):
    mechanism: str
    model: str
    source: str
    equation: str
    limits: tuple[str, ...]
    note: str


class Provenance(ResultPart):
    created: str
    versions: dict[str, str]
    checksums: dict[str, str]
    settings: dict[str, Any]
    readings: dict[str, tuple[str, ...]] = {}  # what was understood of each file
    command: str = ""  # that repeats the run, from the folder of the results
    # The study and every file that it read, by name; as text, or in base64 after "base64:".
    inputs: Annotated[dict[str, str], Field(repr=False)] = {}


class StoredResult(WithFindings):
    """The stored fields. `StudyResult` adds the ways to show them."""

    format: Literal[1] = 1
    name: str
    author: str | None = None
    organisation: str | None = None
    revision: str | None = None
    datum: str | None = None  # of all levels, as the study or its files name it
    model: str
    method: str
    seed: int
    explained: bool = True  # whether sensitivities and other models were asked for
    stretch: StretchResult
    sections: Annotated[tuple[SectionResult, ...], Field(min_length=1)]
    plan: tuple[SectionPlan, ...] = ()
    stretch_plan: StretchPlan | None = None
    next_measurement: NextMeasurement | None = None
    measured: tuple[MeasuredResult, ...] = ()
    equations: tuple[ModelResult, ...] = ()
    map: SectionLines | None = None
    provenance: Provenance

    @property
    def complete(self) -> bool:
        """Whether every calculation succeeded, those of the plan included."""
        failures = [each.error for each in self.plan]
        failures += [each.detail for each in self.findings if each.kind == "plan-failed"]
        return self.stretch.status == "complete" and not any(failures)
