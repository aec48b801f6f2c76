"""Flat lines and points in well-known binary, the form in which pyogrio takes and gives them."""

import struct
from collections.abc import Sequence

import numpy as np

from .lines import Parts

_POINT, _LINE, _LINES = 1, 2, 5


def _head(data: bytes, at: int) -> tuple[str, int, int]:
    """Byte order, kind of geometry, and the count of its points or parts. They take 9 bytes."""
    order = "<" if data[at] else ">"
    kind, count = struct.unpack_from(f"{order}II", data, at + 1)
    return order, kind, count


def decode_lines(data: bytes) -> Parts | None:
    """None for any other kind of geometry."""
    _, kind, count = _head(data, 0)
    if kind not in (_LINE, _LINES):
        return None
    parts, at = [], 9 if kind == _LINES else 0
    for _ in range(count if kind == _LINES else 1):
        order, _, points = _head(data, at)
        if points:
            parts.append(
                np.frombuffer(data, f"{order}f8", 2 * points, at + 9).reshape(-1, 2).tolist()
            )
        at += 9 + 16 * points
    return parts


def encode_lines(parts: Parts) -> bytes:
    lines = (
        struct.pack("<BII", 1, _LINE, len(part)) + np.array([p[:2] for p in part], "<f8").tobytes()
        for part in parts
    )
    return struct.pack("<BII", 1, _LINES, len(parts)) + b"".join(lines)


def encode_point(point: Sequence[float]) -> bytes:
    return struct.pack("<BIdd", 1, _POINT, *point)
