"""Layered and anisotropic soil."""

import numpy as np

from ..arrays import Value, formula


@formula()
def layered_conductivity(*, conductivity: Value, thickness: Value) -> tuple[Value, Value]:
    """The conductivity of a stack of layers as a whole.

    Args:
        conductivity: That of each layer in m/s, on the last axis.
        thickness: That of each layer, in m.

    Returns:
        The conductivity along the layers and that across them, in m/s.

    Examples:
        >>> from limitstates.seepage import layered_conductivity
        >>> along, across = layered_conductivity(conductivity=[1e-4, 9e-4], thickness=[5, 5])
        >>> print(f"{along:.3g} {across:.3g}")
        0.0005 0.00018
    """
    conductivity, thickness = np.broadcast_arrays(conductivity, thickness)
    total = thickness.sum(-1)
    return (conductivity * thickness).sum(-1) / total, total / (thickness / conductivity).sum(-1)


@formula(signed=("angle",))
def directional_conductivity(*, horizontal: Value, vertical: Value, angle: Value) -> Value:
    """The conductivity along a sloping streamline, in anisotropic soil.

    Args:
        horizontal: The horizontal conductivity, in m/s.
        vertical: The vertical conductivity, in m/s.
        angle: That of the streamline, in degrees from the horizontal.

    Returns:
        The conductivity, in m/s.

    Examples:
        >>> from limitstates.seepage import directional_conductivity
        >>> found = directional_conductivity(horizontal=4e-4, vertical=1e-4, angle=45)
        >>> print(f"{found:.3g}")
        0.00016
    """
    radians = np.radians(angle)
    return 1 / (np.cos(radians) ** 2 / horizontal + np.sin(radians) ** 2 / vertical)


@formula()
def isotropic_equivalent(*, horizontal: Value, vertical: Value) -> tuple[Value, Value]:
    """The isotropic section that has the same flow as an anisotropic one.

    Args:
        horizontal: The horizontal conductivity, in m/s.
        vertical: The vertical conductivity, in m/s.

    Returns:
        Its conductivity in m/s, and the factor on horizontal lengths.

    Examples:
        >>> from limitstates.seepage import isotropic_equivalent
        >>> conductivity, factor = isotropic_equivalent(horizontal=4e-4, vertical=1e-4)
        >>> print(f"{conductivity:.3g} {factor:.3g}")
        0.0002 0.5
    """
    return np.sqrt(horizontal * vertical), np.sqrt(vertical / horizontal)
