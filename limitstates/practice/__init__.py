"""Dutch practice beside the piping rules. None of it claims statutory approval."""

from .creep import creep_ratio, weighted_creep_length
from .leakage import entry_length, response_factor
from .semi_probabilistic import calibrated_beta

__all__ = [
    "calibrated_beta",
    "creep_ratio",
    "entry_length",
    "response_factor",
    "weighted_creep_length",
]
