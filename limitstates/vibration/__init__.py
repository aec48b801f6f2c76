"""Bažant: sand under a weir, vibrated while water seeps through it. SI units."""

from .similitude import dimensionless_groups, model_scales
from .stability import dynamic_head, required_depth, stability_ratio

__all__ = [
    "dimensionless_groups",
    "dynamic_head",
    "model_scales",
    "required_depth",
    "stability_ratio",
]
