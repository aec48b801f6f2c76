"""Lines and points in well-known binary, the form of pyogrio and of a GeoPackage."""

import struct
from collections.abc import Sequence

import numpy as np

from .lines import Parts

_POINT, _LINE, _LINES = 1, 2, 5


def _add_parts(data: bytes, at: int, parts: Parts) -> int | None:
    """Adds those of the geometry at this offset, and returns where it ends, if it is a line."""
    order = "<" if data[at] else ">"
    code, count = struct.unpack_from(f"{order}II", data, at + 1)
    # Further dimensions are told by the thousands, or in an older form by the two highest bits.
    thousands, kind = divmod(code & 0xFFFF, 1000)
    width, at = 2 + (thousands + 1) // 2 + (code >> 30).bit_count(), at + 9
    if kind == _LINES:
        for _ in range(count):
            if (end := _add_parts(data, at, parts)) is None:
                return None
            at = end
        return at
    if kind != _LINE:
        return None
    if count:
        points = np.frombuffer(data, f"{order}f8", width * count, at).reshape(-1, width)
        parts.append(points[:, :2].tolist())
    return at + 8 * width * count


def decode_lines(data: bytes) -> Parts | None:
    """Without heights and measures. None for any other kind of geometry."""
    parts = Parts()
    return None if _add_parts(data, 0, parts) is None else parts


def encode_lines(parts: Parts) -> bytes:
    lines = (
        struct.pack("<BII", 1, _LINE, len(part)) + np.array([p[:2] for p in part], "<f8").tobytes()
        for part in parts
    )
    return struct.pack("<BII", 1, _LINES, len(parts)) + b"".join(lines)


def encode_point(point: Sequence[float]) -> bytes:
    return struct.pack("<BIdd", 1, _POINT, *point)
