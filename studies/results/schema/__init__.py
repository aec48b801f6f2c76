"""Results as they are stored. The fields are the format of results.json: add, never change."""

from .base import FragilityPoint, Interval, ResultPart, Verdict, WithFindings, with_findings
from .investigation import Investigation, NextMeasurement, OneMoreTest, PlannedTest
from .measured import BandResult, MeasuredResult, ReadingResult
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
from .section import (
    ExitPointResult,
    ObservationResult,
    Outlook,
    PlaceResult,
    SectionByModel,
    SectionResult,
    SectionYear,
    WaterLevelPoint,
)
from .stretch import Calibrated, OtherExit, StretchFragilityPoint, StretchResult, StretchYear
from .study import ModelResult, Provenance, StoredResult
from .worked import Balance, WorkedExample, WorkedPoint

__all__ = [
    "Attempt",
    "Balance",
    "BandResult",
    "Blanket",
    "BuildStep",
    "Calibrated",
    "Campaign",
    "ExitPointResult",
    "FragilityPoint",
    "GrowthPoint",
    "InputResult",
    "Interval",
    "Investigation",
    "Measure",
    "MeasuredResult",
    "ModelComparison",
    "ModelResult",
    "NextMeasurement",
    "ObservationResult",
    "OneMoreTest",
    "OtherExit",
    "Outlook",
    "PlaceResult",
    "PlannedMeasure",
    "PlannedTest",
    "Provenance",
    "RankedCampaign",
    "ReadingResult",
    "ResultPart",
    "ScenarioResult",
    "SectionByModel",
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
    "WaterLevelPoint",
    "WithFindings",
    "WorkedExample",
    "WorkedPoint",
    "with_findings",
]
