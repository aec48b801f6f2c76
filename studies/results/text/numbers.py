"""Numbers as text, the same in every output."""

import math
import re
from collections.abc import Callable
from functools import lru_cache
from typing import Any

BLANK = "–"
_SCALES = ((1e9, " billion"), (1e6, " million"), (1.0, ""))


def signed_beta(beta: float | None, pf: float | None) -> float | None:
    """JSON has no infinity, so a stored beta of null beside a pf of 0 or 1 stands for one."""
    if beta is not None or pf is None:
        return beta
    return -math.inf if pf > 0.5 else math.inf


def pf_of(beta: float) -> float:
    return 0.5 * math.erfc(beta / math.sqrt(2))


def odds(pf: float | None, digits: int = 2) -> str:
    """0.0339 is "1 in 29"."""
    if pf is None:
        return BLANK
    if pf > 0.95:
        return "1 in 1 (certain)" if pf > 0.9999 else "nearly 1 in 1"
    if pf < 1.005e-12:
        return "less than 1 in a trillion" if pf else "0"
    years = float(f"{1 / pf:.{digits}g}")
    scale, word = next(each for each in _SCALES if years >= each[0])
    return f"1 in {years / scale:,g}{word}"


def odds_within(pf: float | None, interval: tuple[float, float] | None) -> str:
    """Where sampling found no failure, all that is known is a bound."""
    if pf == 0 and interval and interval[1] >= 1.005e-12:
        return f"below {odds(interval[1])}"
    return odds(pf)


def brief(pf: float) -> str:
    """As it is said: 0.162, or 2.33e-6."""
    return f"{pf:.3g}" if pf >= 1e-3 or not pf else f"{pf:.2e}".replace("e-0", "e-")


def percent(share: float) -> str:
    if 0 < share < 0.005:
        return "under 1%"
    return "over 99%" if 0.995 <= share < 1 else f"{share:.0%}"


def money(amount: float) -> str:
    return f"{amount:,.0f}" if abs(amount) >= 0.5 else "0"


def _index(value: float) -> str:
    if math.isinf(value):
        return "−∞" if value < 0 else "∞"
    return f"{value:.3f}".replace("-0.000", "0.000")


def _plain(value: float) -> str:
    return money(value) if 1e4 <= abs(value) < 1e15 else f"{value:.4g}"


@lru_cache(maxsize=1024)
def _format_of(column: str) -> Callable[[float], str]:
    words = set(re.split(r"[_. ]", column))
    if "pf" in words:
        return lambda value: f"{value:.2e}" if value else "0"
    if words & {"beta", "alpha", "sobol", "shapley"} or column == "failure_total":
        return _index
    if words & {"cov", "share"} or column in ("pass_probability", "verdict_change"):
        return "{:.1%}".format
    if {"seepage", "length"} <= words or column.endswith("widening"):
        return lambda value: f"{round(value, 1) + 0:.1f}"
    if is_money(column):
        return money
    return _plain


def is_money(column: str) -> bool:
    words = set(re.split(r"[_. ]", column))
    return bool(words & {"cost", "risk", "saving", "information"}) or column == "net_value"


def show(value: Any, column: str = "") -> str:
    """A value as text. Its column's name says how many digits mean something."""
    if value is None or value != value:
        return BLANK
    if isinstance(value, bool):
        return "yes" if value else "no"
    return _format_of(column)(value) if isinstance(value, float) else str(value)


def listed(names: list[str] | tuple[str, ...], most: int = 6) -> str:
    if len(names) > most:
        return f"{', '.join(names[:most])} and {len(names) - most:,} more"
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))
