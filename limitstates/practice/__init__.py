"""Dutch and US practice beside the piping rules. None of it claims statutory approval."""

from .creep import creep_ratio, weighted_creep_length
from .leakage import blanket_flow, entry_length, response_factor
from .semi_probabilistic import calibrated_beta

__all__ = [
    "blanket_flow",
    "calibrated_beta",
    "creep_ratio",
    "entry_length",
    "response_factor",
    "weighted_creep_length",
]
