"""Values from Python, as those that a study file could hold."""

import numbers
import os
import unicodedata
from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import Any

import numpy as np

from ...errors import StudyError


def refuse(value: Any, place: str) -> Any:
    raise StudyError(
        f"{place}: a study cannot hold a {type(value).__name__} here; give a number, text, a list "
        "or a dict"
    )


def plain(value: Any, place: str, other: Callable[[Any, str], Any] = refuse) -> Any:
    """A copy that has only dicts, lists, text and numbers.

    `other` is asked about anything else. A key whose value is None is left out.
    """
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if isinstance(value, str | os.PathLike):
        return unicodedata.normalize("NFC", str.__str__(os.fspath(value)))
    if isinstance(value, numbers.Integral) and not isinstance(value, np.timedelta64):
        return int(value)
    if isinstance(value, np.float32):
        return float(str(value))  # so that 0.1 stays 0.1
    if isinstance(value, float | np.floating | Decimal):
        return float(value)
    if isinstance(value, Mapping):
        lead = f"{place}." if ", " in place else f"{place}, "
        given = ((str(key), each) for key, each in value.items() if each is not None)
        return {key: plain(each, lead + key, other) for key, each in given}
    if isinstance(value, np.ndarray) and not value.ndim:
        return plain(value[()], place, other)
    if isinstance(value, list | tuple | range) or getattr(value, "ndim", 0) == 1:
        return [plain(each, f"{place}[{n}]", other) for n, each in enumerate(value, 1)]
    return other(value, place)
