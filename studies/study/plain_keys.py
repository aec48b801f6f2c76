"""Values from Python, as those that a study file could hold."""

import os
import unicodedata
from collections.abc import Mapping
from typing import Any

import numpy as np


def plain(value: Any) -> Any:
    """A copy, of dicts, lists, text and numbers. A key whose value is None is left out."""
    if isinstance(value, Mapping):
        return {str(key): plain(each) for key, each in value.items() if each is not None}
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if isinstance(value, list | tuple | range):
        return [plain(each) for each in value]
    if isinstance(value, str | os.PathLike):
        return unicodedata.normalize("NFC", os.fspath(value))
    return value
