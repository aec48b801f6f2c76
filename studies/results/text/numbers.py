"""Numbers as text, the same in every output."""

import math
from typing import Any

from .formats import money as money
from .headings import column_of

BLANK = "–"
_SCALES = ((1e9, " billion"), (1e6, " million"), (1.0, ""))


def signed_beta(beta: float | None, pf: float | None) -> float | None:
    """The stored β, or ±∞ where it is null beside a pf of 0 or 1, as JSON has no infinity."""
    if beta is not None or pf is None:
        return beta
    return -math.inf if pf > 0.5 else math.inf


def pf_of(beta: float) -> float:
    return 0.5 * math.erfc(beta / math.sqrt(2))


def odds(pf: float | None, digits: int = 2) -> str:
    """A chance as odds: 0.0339 is "1 in 29"."""
    if pf is None:
        return BLANK
    if pf > 0.95:
        return "1 in 1 (certain)" if pf > 0.9999 else "nearly 1 in 1"
    if pf < 1.005e-12:
        return "less than 1 in a trillion" if pf else "0"
    count = float(f"{1 / pf:.{digits}g}")
    scale, word = next(each for each in _SCALES if count >= each[0])
    return f"1 in {count / scale:,g}{word}"


def odds_within(pf: float | None, interval: tuple[float, float] | None) -> str:
    """The odds, or their bound where sampling found no failure."""
    if pf == 0 and interval and interval[1] >= 1.005e-12:
        return f"below {odds(interval[1])}"
    return odds(pf)


def brief(pf: float) -> str:
    """A pf as it is said: 0.162, or 2.33e-6."""
    return f"{pf:.3g}" if pf >= 1e-3 or not pf else f"{pf:.2e}".replace("e-0", "e-")


def percent(share: float) -> str:
    if 0 < share < 0.01:
        return "under 1%"
    return "over 99%" if 0.99 < share < 1 else f"{share:.0%}"


def compared(value: float, reference: float) -> str:
    """How a positive number compares with another: "6% higher", or "3.2 times lower"."""
    ratio = value / reference
    side, factor = ("higher", ratio) if ratio > 1 else ("lower", 1 / ratio)
    if abs(ratio - 1) < 0.01:
        return "the same within 1%"
    if factor < 2:
        return f"{abs(ratio - 1):.0%} {side}"
    return f"{float(f'{factor:.2g}'):,g} times {side}" if factor < 1e6 else f"far {side}"


def kilometres(metres: float, digits: int = 2) -> str:
    return f"{float(f'{metres / 1000:.{digits}g}'):,g} km"


def show(value: Any, column: str = "") -> str:
    """A value as text, in the format that its column declares."""
    if value is None or value != value:
        return BLANK
    if isinstance(value, bool):
        return "yes" if value else "no"
    return column_of(column).format.text(value) if isinstance(value, float) else str(value)


def in_prose(names: list[str] | tuple[str, ...], most: int = 6) -> str:
    """Names as a sentence lists them: "A, B and C"."""
    if len(names) > most:
        return f"{', '.join(names[:most])} and {len(names) - most:,} more"
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))
