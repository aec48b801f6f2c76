"""Lines from the geometry column of a GeoPackage, which may carry heights and measures."""

import struct
from typing import NamedTuple

import numpy as np

from ...files.maps.lines import Parts
from ...files.maps.wkb import decode_lines
from .database import DatabaseRow

_ENVELOPE_BYTES = (0, 32, 48, 48, 64)


class Geometry(NamedTuple):
    parts: Parts
    epsg: int

    @property
    def length(self) -> float:
        return float(sum(np.hypot(*np.diff(part, axis=0).T).sum() for part in self.parts))


def line_of(row: DatabaseRow) -> Geometry | None:
    """None where the row has no geometry that can be read as a line."""
    blobs = (cell for cell in row.cells.values() if isinstance(cell, bytes) and cell[:2] == b"GP")
    data = next(blobs, b"")
    try:
        (epsg,) = struct.unpack_from("<i" if data[3] & 1 else ">i", data, 4)
        found = decode_lines(data[8 + _ENVELOPE_BYTES[data[3] >> 1 & 7] :]) or []
    except (IndexError, ValueError, RecursionError, struct.error):
        return None
    parts = [part for part in found if len(part) > 1]
    is_sound = all((np.abs(part) < 1e12).all() for part in parts)
    return Geometry(parts, epsg) if parts and is_sound else None
