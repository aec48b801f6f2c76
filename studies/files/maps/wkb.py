"""Lines and points in well-known binary, the form of pyogrio and of a GeoPackage.

It is read by hand so that `sandboil import` draws its map without the `gis` extra.
"""

import struct
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .lines import Parts

_POINT, _LINE, _LINES = 1, 2, 5
_HEADER_BYTES = 9


class _Header(NamedTuple):
    order: str  # of the bytes, as struct and numpy name it
    kind: int
    width: int  # the numbers in a point
    size: int  # of points, or of lines


def _header_at(data: bytes, at: int) -> _Header | None:
    if at + _HEADER_BYTES > len(data):
        return None
    order = "<" if data[at] else ">"
    code, count = struct.unpack_from(f"{order}II", data, at + 1)
    # Further dimensions are told by the thousands, or in an older form by the two highest bits.
    thousands, kind = divmod(code & 0xFFFF, 1000)
    return _Header(order, kind, 2 + (thousands + 1) // 2 + (code >> 30).bit_count(), count)


def _line_at(data: bytes, at: int) -> tuple[list[list[float]], int] | None:
    """The points of the line at this offset and where it ends, if a whole line stands there."""
    if (header := _header_at(data, at)) is None or header.kind != _LINE:
        return None
    start, numbers = at + _HEADER_BYTES, header.width * header.size
    if (end := start + 8 * numbers) > len(data):
        return None
    points = np.frombuffer(data[start:end], f"{header.order}f8").reshape(-1, header.width)
    return points[:, :2].tolist(), end


def decode_lines(data: bytes) -> Parts | None:
    """The parts of a line, without heights and measures. None for other or damaged geometry."""
    header = _header_at(data, 0)
    count, at = (header.size, _HEADER_BYTES) if header and header.kind == _LINES else (1, 0)
    parts = Parts()
    for _ in range(count):
        if (line := _line_at(data, at)) is None:
            return None
        points, at = line
        if points:
            parts.append(points)
    return parts


def encode_lines(parts: Parts) -> bytes:
    lines = (
        struct.pack("<BII", 1, _LINE, len(part)) + np.array([p[:2] for p in part], "<f8").tobytes()
        for part in parts
    )
    return struct.pack("<BII", 1, _LINES, len(parts)) + b"".join(lines)


def encode_point(point: Sequence[float]) -> bytes:
    return struct.pack("<BIdd", 1, _POINT, *point)
