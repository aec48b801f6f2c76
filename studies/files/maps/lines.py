"""The lines of the sections on a map, as results.json stores them."""

import re
from collections.abc import Sequence
from typing import Annotated, Any, NamedTuple

import numpy as np
from pydantic import BaseModel, ConfigDict, Field

from ...errors import InputError

Point = Annotated[list[float], Field(min_length=2)]
Parts = list[list[list[float]]]

# EPSG numbers its geographic systems from 4000, and WKT starts with the kind of system.
_GEOGRAPHIC = re.compile(r"(?i)GEOG(CS|CRS)\[.*|[^\[]*(CRS84|CRS83|\D4\d{3})", re.S)


class Feature(NamedTuple):
    properties: dict[str, Any]
    geometry: Any  # as in GeoJSON, and not yet checked; or {"type": "other", "wkb": bytes}


class LayerChoice(NamedTuple):
    """Which layers of a file are wanted: the one of this name, or else all that fit."""

    name: str | None = None
    only_lines: bool = True

    @property
    def noun(self) -> str:
        return "layer of lines" if self.only_lines else "layer"


class MapLayer(NamedTuple):
    """What the reader of any map format gives."""

    name: str  # empty in a format without layers
    crs: Any  # as in GeoJSON
    features: list[Feature]


class SectionLines(BaseModel):
    """The parts of each section's line, by the section's name."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    crs: Any = None
    lines: dict[str, list[list[Point]]]

    @property
    def crs_name(self) -> str | None:
        """The map's system as a code such as EPSG:28992, or as WKT. None if it names none."""
        stated = self.crs.get("properties") if isinstance(self.crs, dict) else {"name": self.crs}
        if not isinstance(stated, dict):
            return None
        name = f"EPSG:{stated['code']}" if "code" in stated else stated.get("name")
        if not isinstance(name, str) or not name:
            return None
        return re.sub(r"(?i)^urn:ogc:def:crs:(\w+):[\d.]*:", r"\1:", name)

    @property
    def in_degrees(self) -> bool:
        """Whether x and y are degrees. A map that names no system is, if its numbers allow it."""
        points = (point for parts in self.lines.values() for part in parts for point in part)
        geographic = _GEOGRAPHIC.fullmatch(self.crs_name or "CRS84") is not None
        return geographic and all(abs(x) <= 180 and abs(y) <= 90 for x, y, *_ in points)


def point_along(
    parts: Sequence[Sequence[Sequence[float]]], share: float, *, degrees: bool = False
) -> tuple[float, float]:
    """The x and y at this share (0 to 1) of a line's length, from its first point.

    Parts count in their order, and the gaps between them do not. With `degrees`, x is a longitude,
    whose degrees are shorter than those of latitude.
    """
    if not -1e-9 <= share <= 1 + 1e-9:
        raise InputError(f"share must be from 0 to 1, not {share}")
    points = np.array([point[:2] for part in parts for point in part], dtype=float)
    squeeze = np.cos(np.radians(points[:, 1].mean())) if degrees else 1.0
    steps = np.linalg.norm(np.diff(points, axis=0) * [squeeze, 1], axis=1)
    steps[np.cumsum([len(part) for part in parts])[:-1] - 1] = 0
    distance = np.concatenate([[0], np.cumsum(steps)])
    x, y = (float(np.interp(share * distance[-1], distance, axis)) for axis in points.T)
    return x, y
