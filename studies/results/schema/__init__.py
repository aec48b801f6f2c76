"""Results as they are stored. The fields are the format of results.json: add, never change."""

from .base import FragilityPoint, Interval, Record, Verdict, WithFindings, with_findings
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
    InputRecord,
    ModelComparison,
    ScenarioResult,
    Sensitivity,
    Share,
)
from .section import ExitPointResult, ObservationRecord, Outlook, SectionResult, SectionYear
from .stretch import Calibrated, StretchFragilityPoint, StretchResult, StretchYear
from .study import ModelRecord, Provenance, StudyRecord

__all__ = [
    "Attempt",
    "Blanket",
    "BuildStep",
    "Calibrated",
    "Campaign",
    "ExitPointResult",
    "FragilityPoint",
    "GrowthPoint",
    "InputRecord",
    "Interval",
    "Measure",
    "ModelComparison",
    "ModelRecord",
    "ObservationRecord",
    "Outlook",
    "PlannedMeasure",
    "Provenance",
    "RankedCampaign",
    "Record",
    "ScenarioResult",
    "SectionPlan",
    "SectionResult",
    "SectionYear",
    "Sensitivity",
    "Share",
    "StretchFragilityPoint",
    "StretchPlan",
    "StretchResult",
    "StretchYear",
    "StudyRecord",
    "Verdict",
    "WithFindings",
    "with_findings",
]
