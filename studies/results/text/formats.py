"""The ways to show a number. Each column in `headings` declares one."""

import math
from collections.abc import Callable
from typing import NamedTuple


class Format(NamedTuple):
    """How a number is written as text, and the same as the number format of a workbook's cell."""

    text: Callable[[float], str]
    cell: str


def money(amount: float) -> str:
    return f"{amount:,.0f}" if abs(amount) >= 0.5 else "0"


def _index(value: float) -> str:
    if math.isinf(value):
        return "−∞" if value < 0 else "∞"
    return f"{value:.3f}".replace("-0.000", "0.000")


def _plain(value: float) -> str:
    return money(value) if 1e4 <= abs(value) < 1e15 else f"{value:.4g}"


PLAIN = Format(_plain, "General")
METRES = Format(_plain, "0.00")
FACTOR = Format(_plain, "0.000")
SMALL = Format(_plain, "0.00E+00")
PF = Format(lambda value: f"{value:.2e}" if value else "0", "0.00E+00")
INDEX = Format(_index, "0.000")  # β, α and the sensitivity indices
SHARE = Format("{:.1%}".format, "0.0%")
DECIMETRES = Format(lambda value: f"{round(value, 1) + 0:.1f}", "0.0")
MONEY = Format(money, "#,##0")
