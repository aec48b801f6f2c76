"""Axes that hold given values, with round ticks."""

import math
from collections.abc import Callable, Iterable, Sequence

from ...results.text.numbers import odds
from .chart import Axis

_MOST_DECADES = 11


def _number(value: float) -> str:
    return f"{value:.10g}".replace("-", "−")


def _amount(value: float) -> str:
    scale, suffix = next(
        each for each in ((1e9, " bn"), (1e6, " M"), (1e3, " k"), (0, "")) if abs(value) >= each[0]
    )
    return f"{_number(value / (scale or 1))}{suffix}"


def between(
    start: float, end: float, label: str, most: int = 6, text: Callable[[float], str] = _number
) -> Axis:
    rough = (end - start) / most
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * each for each in (1, 2, 5, 10) if power * each >= rough * (1 - 1e-9))
    counts = range(math.ceil(start / step - 1e-9), math.floor(end / step + 1e-9) + 1)
    return Axis(start, end, label, [(n * step, text(n * step)) for n in counts])


def around(
    values: Iterable[float], label: str, most: int = 6, text: Callable[[float], str] = _number
) -> Axis:
    finite = [each for each in values if math.isfinite(each)] or [0.0]
    low, high = min(finite), max(finite)
    room = 0.05 * (high - low if high - low > 1e-9 * abs(high) else abs(high) or 1)
    return between(low - room, high + room, label, most, text)


def amounts(values: Iterable[float], label: str, most: int = 6) -> Axis:
    """Money or counts, from 0."""
    return around([0.0, *values], label, most, _amount)


def shares(label: str) -> Axis:
    return between(0, 1, label, 2, "{:.0%}".format)


def chances(values: Iterable[float], label: str, most: int = 6) -> Axis:
    """Logarithmic, in whole decades. What lies far below the largest value is left off."""
    positive = [each for each in values if each > 1e-280] or [1e-9]
    top = min(math.ceil(math.log10(max(positive)) + 1e-9), 0)
    bottom = min(max(math.floor(math.log10(min(positive))), top - _MOST_DECADES), top - 1)
    powers = range(top, bottom - 1, (bottom - top) // most)
    ticks = [
        (10.0**n, odds(10.0**n) if -12 < n < 0 else f"1e{n}" if n else "certain") for n in powers
    ]
    return Axis(10.0**bottom, 10.0**top, label, ticks, log=True, grid=True)


def rows(names: Sequence[str]) -> Axis:
    """From the top down, at 0, 1, 2 and so on."""
    return Axis(len(names) - 0.5, -0.5, ticks=list(enumerate(names)))


def bare(axis: Axis) -> Axis:
    return axis._replace(label="", ticks=())


def within(axis: Axis, value: float) -> float:
    return min(max(value, min(axis.start, axis.end)), max(axis.start, axis.end))
