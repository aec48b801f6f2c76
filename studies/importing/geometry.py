"""Lines from the geometry column of a GeoPackage, which may carry heights and measures."""

import struct
from typing import NamedTuple

import numpy as np

from ..files.lines import Parts
from .database import Record

_ENVELOPE_BYTES = (0, 32, 48, 48, 64)
_LINE, _LINES = 2, 5


class Geometry(NamedTuple):
    parts: Parts
    epsg: int

    @property
    def length(self) -> float:
        return float(sum(np.hypot(*np.diff(part, axis=0).T).sum() for part in self.parts))


def _parts(data: bytes, at: int, parts: Parts) -> int:
    """Adds those of the well-known binary at this offset, and returns where it ends."""
    order = "<" if data[at] else ">"
    code, count = struct.unpack_from(f"{order}II", data, at + 1)
    # Further dimensions are told by the thousands, or in an older form by the two highest bits.
    thousands, kind = divmod(code & 0xFFFF, 1000)
    width, at = 2 + (thousands + 1) // 2 + (code >> 30).bit_count(), at + 9
    if kind == _LINES:
        for _ in range(count):
            at = _parts(data, at, parts)
        return at
    points = np.frombuffer(data, f"{order}f8", width * count, at).reshape(-1, width)[:, :2]
    if kind != _LINE or not (abs(points) < 1e12).all():
        raise ValueError("not a line")
    if count > 1:
        parts.append(points.tolist())
    return at + 8 * width * count


def line_of(row: Record) -> Geometry | None:
    """None where the row has no geometry that can be read as a line."""
    blobs = (cell for cell in row.cells.values() if isinstance(cell, bytes) and cell[:2] == b"GP")
    data, parts = next(blobs, b""), Parts()
    try:
        (epsg,) = struct.unpack_from("<i" if data[3] & 1 else ">i", data, 4)
        _parts(data, 8 + _ENVELOPE_BYTES[data[3] >> 1 & 7], parts)
    except (IndexError, ValueError, RecursionError, struct.error):
        return None
    return Geometry(parts, epsg) if parts else None
