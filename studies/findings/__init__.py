"""Warnings as data. Each kind is worded here, in the file of its subject, and nowhere else."""

from .finding import Finding, distinct, finding, sentences
from .kind import SEVERITIES, Severity

__all__ = ["SEVERITIES", "Finding", "Severity", "distinct", "finding", "sentences"]
