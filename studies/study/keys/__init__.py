"""The keys of a study file. Variables are checked apart, since their keys depend on each other."""

from .base import Keys, checked_name
from .plan import PIEZOMETER, Pile, Plan, SiteTest, Works
from .sections import CHOICES, COSTS, ExitPointKeys, Observation, ScenarioKeys, SectionKeys
from .stretch import (
    FORMAT,
    SEMI_PROBABILISTIC,
    FloodKeys,
    FragilityGrid,
    Requirement,
    Settings,
    Solver,
    StudyKeys,
    TableFile,
    Years,
)

__all__ = [
    "CHOICES",
    "COSTS",
    "FORMAT",
    "PIEZOMETER",
    "SEMI_PROBABILISTIC",
    "ExitPointKeys",
    "FloodKeys",
    "FragilityGrid",
    "Keys",
    "Observation",
    "Pile",
    "Plan",
    "Requirement",
    "ScenarioKeys",
    "SectionKeys",
    "Settings",
    "SiteTest",
    "Solver",
    "StudyKeys",
    "TableFile",
    "Works",
    "Years",
    "checked_name",
]
