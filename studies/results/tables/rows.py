"""From a part of a result to a row."""

import math
from collections.abc import Iterator
from typing import Any

from ..schema import ResultPart

Row = dict[str, Any]
Rows = Iterator[Row]


def fields(part: ResultPart, names: str = "") -> Row:
    """These fields, or all. An interval is two columns, and certain failure has a beta of −∞."""
    row = {}
    for name in names.split() or type(part).model_fields:
        value = getattr(part, name)
        if name.endswith("interval"):
            stem = name.replace("interval", "pf")
            row[f"{stem}_lower"], row[f"{stem}_upper"] = value or (None, None)
        elif value is None and name.endswith("beta"):
            pf = getattr(part, name.replace("beta", "pf"), None)
            row[name] = -math.inf if pf is not None and pf > 0.5 else None
        else:
            row[name] = value
    return row
