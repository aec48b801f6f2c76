"""Lines from the geometry column of a GeoPackage, which may carry heights and measures."""

import struct
from typing import NamedTuple

import numpy as np

from ...files.maps.lines import Parts
from ...files.maps.wkb import decode_lines
from .database import DatabaseRow

_HEADER_BYTES = 8
_ENVELOPE_BYTES = (0, 32, 48, 48, 64)  # by the kind that the header's flags name


class Geometry(NamedTuple):
    parts: Parts
    epsg: int

    @property
    def length(self) -> float:
        return float(sum(np.hypot(*np.diff(part, axis=0).T).sum() for part in self.parts))


def line_of(row: DatabaseRow) -> Geometry | None:
    """The line of a row, or None where it has no geometry that can be read as one."""
    blobs = (cell for cell in row.cells.values() if isinstance(cell, bytes) and cell[:2] == b"GP")
    data = next(blobs, b"")
    if len(data) < _HEADER_BYTES or (envelope := data[3] >> 1 & 7) >= len(_ENVELOPE_BYTES):
        return None
    (epsg,) = struct.unpack_from("<i" if data[3] & 1 else ">i", data, 4)
    found = decode_lines(data[_HEADER_BYTES + _ENVELOPE_BYTES[envelope] :]) or []
    parts = [part for part in found if len(part) > 1]
    is_sound = all((np.abs(part) < 1e12).all() for part in parts)
    return Geometry(parts, epsg) if parts and is_sound else None
