"""The growth of a pipe during one flood, after Pol et al. 2024."""

from .flood import Flood
from .history import pipe_growth
from .peak import critical_peak

__all__ = ["Flood", "critical_peak", "pipe_growth"]
