"""Results as they are stored. The fields are the format of results.json: add, never change."""

from .base import FragilityPoint, Interval, ResultPart, Verdict, WithFindings, with_findings
from .plan import (
    BuildStep,
    Campaign,
    Measure,
    PlannedMeasure,
    RankedCampaign,
    SectionPlan,
    StretchPlan,
)
from .scenario import (
    Attempt,
    Blanket,
    GrowthPoint,
    InputResult,
    ModelComparison,
    ScenarioResult,
    Sensitivity,
    Share,
)
from .section import ExitPointResult, ObservationResult, Outlook, SectionResult, SectionYear
from .stretch import Calibrated, StretchFragilityPoint, StretchResult, StretchYear
from .study import ModelResult, Provenance, StoredResult

__all__ = [
    "Attempt",
    "Blanket",
    "BuildStep",
    "Calibrated",
    "Campaign",
    "ExitPointResult",
    "FragilityPoint",
    "GrowthPoint",
    "InputResult",
    "Interval",
    "Measure",
    "ModelComparison",
    "ModelResult",
    "ObservationResult",
    "Outlook",
    "PlannedMeasure",
    "Provenance",
    "RankedCampaign",
    "ResultPart",
    "ScenarioResult",
    "SectionPlan",
    "SectionResult",
    "SectionYear",
    "Sensitivity",
    "Share",
    "StoredResult",
    "StretchFragilityPoint",
    "StretchPlan",
    "StretchResult",
    "StretchYear",
    "Verdict",
    "WithFindings",
    "with_findings",
]
