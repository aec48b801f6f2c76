"""The isotropic aquifer with the same flow as one that conducts less well vertically."""

from collections.abc import Mapping

import numpy as np

from .arrays import Value
from .model import Model


def as_isotropic(model: Model, values: Mapping[str, Value]) -> Mapping[str, Value]:
    """k = kh/√Rk and D·√Rk, for the model's own eyes: leakage depends on the true kh and D."""
    if not model.stretches_depth or "anisotropy" not in values:
        return values
    stretch = np.sqrt(values["anisotropy"])
    return {
        **values,
        "intrinsic_permeability": values["intrinsic_permeability"] / stretch,
        "aquifer_thickness": values["aquifer_thickness"] * stretch,
    }
