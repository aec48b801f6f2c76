"""Layered and anisotropic soil."""

import numpy as np

from ..arrays import Value, formula


@formula()
def layered_conductivity(*, conductivity: Value, thickness: Value) -> tuple[Value, Value]:
    """(along, across) the layers, which lie on the last axis."""
    conductivity, thickness = np.broadcast_arrays(conductivity, thickness)
    total = thickness.sum(-1)
    return (conductivity * thickness).sum(-1) / total, total / (thickness / conductivity).sum(-1)


@formula(signed=("angle",))
def directional_conductivity(*, horizontal: Value, vertical: Value, angle: Value) -> Value:
    """Conductivity along a streamline at `angle` degrees from the horizontal."""
    radians = np.radians(angle)
    return 1 / (np.cos(radians) ** 2 / horizontal + np.sin(radians) ** 2 / vertical)


@formula()
def isotropic_equivalent(*, horizontal: Value, vertical: Value) -> tuple[Value, Value]:
    """(conductivity, factor on horizontal lengths) of the isotropic section with the same flow."""
    return np.sqrt(horizontal * vertical), np.sqrt(vertical / horizontal)
