"""Warnings as data. Each kind is worded here, in the file of its subject, and nowhere else."""

from .finding import Finding, distinct, engine_finding, finding, sentences
from .kind import SEVERITIES, Effect, Severity

__all__ = [
    "SEVERITIES",
    "Effect",
    "Finding",
    "Severity",
    "distinct",
    "engine_finding",
    "finding",
    "sentences",
]
