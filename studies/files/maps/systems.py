"""How long a map's units are on the ground."""

import numpy as np

from limitstates.arrays import Array

_EQUATOR_RADIUS, _ECCENTRICITY_SQUARED = 6_378_137.0, 0.00669438  # of WGS 84
# National grids and UTM are truer than this, and chainages are measured in them as they are.
_TRUE_ENOUGH = 0.002


def metres_in_a_degree(latitudes: Array) -> Array:
    """The length of a degree of longitude and of latitude, by (latitude, axis)."""
    angle = np.radians(latitudes)
    flattened = 1 - _ECCENTRICITY_SQUARED * np.sin(angle) ** 2
    across = _EQUATOR_RADIUS / np.sqrt(flattened)
    radii = [across * np.cos(angle), across * (1 - _ECCENTRICITY_SQUARED) / flattened]
    return np.radians(np.stack(radii, axis=-1))


def metres_in_a_unit(system: str | None, x: float, y: float) -> Array:
    """The ground length of a step along x and along y in a projected system, near this point.

    It is not 1 in feet, nor in Web Mercator. Without pyproj or a known system it is taken as 1.
    """
    try:
        from pyproj import CRS, Transformer
        from pyproj.exceptions import ProjError
    except ImportError:
        return np.ones(2)
    try:
        crs = CRS(system)
        to_degrees = Transformer.from_crs(crs, "EPSG:4326", always_xy=True)
    except ProjError:
        return np.ones(2)
    here, *others = np.transpose(to_degrees.transform([x, x + 1, x], [y, y, y + 1]))
    if not np.isfinite([here, *others]).all():
        return np.ones(2)
    lengths = np.linalg.norm((others - here) * metres_in_a_degree(here[1]), axis=1)
    return np.ones(2) if np.abs(lengths - 1).max() < _TRUE_ENOUGH else lengths
