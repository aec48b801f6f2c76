"""The ground level at the exit points, from a raster."""

import warnings
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
from rasterio.errors import NotGeoreferencedWarning, RasterioError

from limitstates.arrays import Array

from ..errors import StudyError
from ..files.quantities import unit_factor
from ..files.sources import Sources
from ..findings import finding
from ..problems import BAD_INPUT
from .doubts import Doubt
from .geometry.layers import known_system
from .geometry.plane import Plane, converted

_ON_EARTH = (-450.0, 9000.0)  # m; beyond it lie codes for gaps, such as -9999, left undeclared
_GAP_CODES = (-99.0, -99.9, -99.99)  # that do lie on earth, though no dike does
# Behind a dike, the ground keeps within this of its usual level, but for the slope of the river.
_RELIEF = 5.0  # m
_SLOPE = 1e-3


def _to_metres(raster: Any, system: Any, path: Path, sources: Sources) -> float:
    """The factor from the raster's heights to metres, by the unit of its band or of its system."""
    axes = system.axis_info if system else []
    if unit := (raster.units[0] or "").strip():
        try:
            return unit_factor(unit.replace("US survey ", ""), "m")
        except BAD_INPUT:
            raise StudyError(
                f"{path}: its values are in {unit!r}, which is no known length; give a raster of "
                "ground levels in metres"
            ) from None
    if heights := [axis for axis in axes if axis.direction == "up"]:
        return float(heights[0].unit_conversion_factor)
    if system and system.is_projected and axes[0].unit_conversion_factor != 1:
        sources.warn(finding("layout-height-unit", path.name, texts={"unit": axes[0].unit_name}))
    return 1.0


def _cell_values(raster: Any, points: Array) -> Array:
    """The value of the cell under each point, and NaN in a gap or outside the raster."""
    inverse = np.reshape(tuple(~raster.transform), (3, 3))
    columns, rows, _ = np.floor(inverse @ np.vstack([points.T, np.ones(len(points))]))
    values = np.full(len(points), np.nan)
    inside = (rows >= 0) & (rows < raster.height) & (columns >= 0) & (columns < raster.width)
    for index in np.flatnonzero(inside):  # cell by cell, as a terrain model may not fit in memory
        row, column = int(rows[index]), int(columns[index])
        cell = raster.read(1, window=((row, row + 1), (column, column + 1)), masked=True)
        values[index] = cell.astype(float).filled(np.nan).item()
    values[np.isin(values.round(4), _GAP_CODES)] = np.nan
    return values * raster.scales[0] + raster.offsets[0]


def _levels(raster: Any, path: Path, points: Array, plane: Plane, sources: Sources) -> Array:
    if raster.count != 1 or raster.transform.is_identity:
        fault = f"has {raster.count} bands" if raster.count != 1 else "has no place on the map"
        raise StudyError(f"{path}: {fault}; give a georeferenced raster with one band of levels")
    stated = known_system(raster.crs.to_wkt(), str(path)) if raster.crs else None
    is_placed = stated is not None and (stated.is_projected or stated.is_geographic)
    system = plane.system_of(path.name, stated if is_placed else None, sources)
    values = _cell_values(raster, converted(points, plane.measured, system, str(path)))
    factor = _to_metres(raster, stated, path, sources)
    levels = values * factor
    is_level = (_ON_EARTH[0] < levels) & (levels < _ON_EARTH[1])
    if len(found := levels[is_level]):
        sources.understood(
            Path(path.name),
            "The ground level is that of the cell under each exit point"
            + ("" if factor == 1 else f", times {factor:.4g} for metres")
            + f": {found.min():.2f} to {found.max():.2f} m.",
        )
        if found.any() and (found == found.round()).all():
            sources.warn(finding("layout-whole-heights", path.name))
    return np.where(is_level, levels, np.nan)


def ground_levels(path: Path, points: Array, plane: Plane, sources: Sources) -> Array:
    """The level at each of these points of the plane, in metres. NaN where the raster has none."""
    if not path.is_file():
        raise StudyError(f"{path}: does not exist; check the path")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", NotGeoreferencedWarning)  # it is refused by name
            with rasterio.open(path) as raster:
                levels = _levels(raster, path, points, plane, sources)
    except RasterioError as error:
        raise StudyError(
            f"{path}: cannot be read as a raster ({error}); export a GeoTIFF"
        ) from None
    if np.isnan(levels).all():
        raise StudyError(
            f"{path}: has no level at any exit point; check its extent and its coordinate system"
        )
    return levels


def doubts_of_levels(levels: Array, chainages: Array, label: str) -> list[Doubt]:
    """Gaps, and levels that may be a code for one or be in another unit. Arrays are by point."""
    allowed = _RELIEF + _SLOPE * np.abs(chainages - np.median(chainages))
    is_far = np.abs(levels - np.nanmedian(levels)) > allowed
    return [
        Doubt("layout-gap", label, "no ground level", np.isnan(levels)),
        Doubt("layout-zero-level", label, "ground level of exactly 0", levels == 0),
        Doubt("layout-odd-level", label, "ground level far from the others", is_far),
    ]
