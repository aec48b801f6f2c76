"""The isotropic aquifer with the same flow as one that conducts less well vertically."""

from collections.abc import Mapping

import numpy as np

from .arrays import Value
from .model import Model

# Every form of the permeability but the transmissivity, which stretching leaves as it is.
_PER_METRE = ("intrinsic_permeability", "conductivity", "permeability_ratio")


def as_isotropic(model: Model, values: Mapping[str, Value]) -> Mapping[str, Value]:
    """k = kh/√Rk and D·√Rk, for the model's own eyes: leakage depends on the true kh and D."""
    if not model.stretches_depth or "anisotropy" not in values:
        return values
    stretch = np.sqrt(values["anisotropy"])
    seen = {name: values[name] / stretch for name in _PER_METRE if name in values}
    if "aquifer_thickness" in values:
        seen["aquifer_thickness"] = values["aquifer_thickness"] * stretch
    return {**values, **seen}
