"""Codes, spikes and jumps, found by their distance from the rest of the data."""

import re

import numpy as np

from ....errors import StudyError
from ....findings import Finding, finding
from ...phrases import listed, option
from ...tables.read import Table
from .plausible import doubts_of_sample
from .readings import KEEP_ALL, GaugeReadings
from .yearly_maxima import YearlyMaxima

_CODE = re.compile(r"-?(9{3,}[09]*|8{4,}|7{4,}|3276[78]|65535)|-99|0")  # without its point
_POSSIBLE = (-500.0, 6000.0)  # m
# Gaps to the other readings, in ranges of those readings. The highest flood may lie apart.
_APART, _FAR = 1.0, 5.0
_FLOOD_RANGE = 30.0  # m, more than any flood rises
_SKETCH = 20  # a flood with no more levels than this may jump to its peak


def _attached_range(values: np.ndarray) -> tuple[float, float]:
    """The range that the middle of the values reaches without a gap wider than itself."""
    distinct = np.unique(values)  # so that a code counts once, however often it stands
    if len(distinct) < 5:
        possible = distinct[(distinct > _POSSIBLE[0]) & (distinct < _POSSIBLE[1])]
        return (possible[0], possible[-1]) if len(possible) else (np.inf, -np.inf)
    steps = np.diff(distinct)
    quarter = max(len(distinct) // 4, 1)
    low, high = quarter, len(distinct) - 1 - quarter
    while True:
        breaks = np.flatnonzero(steps > _APART * (distinct[high] - distinct[low]))
        reach = (
            breaks[breaks < low].max(initial=-1) + 1,
            breaks[breaks >= high].min(initial=len(steps)),
        )
        if reach == (low, high):
            return distinct[low], distinct[high]
        low, high = reach


def _looks_like_code(number: float) -> bool:
    return bool(_CODE.fullmatch(f"{number:.12g}".replace(".", "")))


def without_codes(
    table: Table, column: str, found: GaugeReadings, missing: str | None
) -> GaugeReadings:
    """The readings without clear codes. A spike is refused, and what may be either is queried."""
    rows, levels, numbers, findings = found.rows, found.levels, found.written, list(found.findings)
    if not rows:
        return found
    keep_all = (missing or "").casefold() == KEEP_ALL

    def named(chosen: np.ndarray) -> str:
        _, firsts = np.unique(numbers[chosen], return_index=True)
        examples = (rows[i] for i in np.flatnonzero(chosen)[firsts[::-1]])
        return listed(f"{row.cells[column]} on line {row.line}" for row in examples)

    low, high = _attached_range(levels)
    rest = f"the other readings ({low:.4g} to {high:.4g} m)" if low <= high else "any water level"
    apart = (levels < low) | (levels > high)
    far = apart & (np.maximum(levels - high, low - levels) > _FAR * (high - low))
    codes = [number for number in np.unique(numbers[apart]).tolist() if _looks_like_code(number)]
    # A few numbers that recur are codes too. Many are a stretch in another unit or datum.
    distinct, counts = np.unique(numbers[far | (levels < low)], return_counts=True)
    if len(distinct) <= 5:
        codes += distinct[counts >= 3].tolist()
    is_code = np.isin(numbers, codes) | (levels < _POSSIBLE[0]) | (levels > _POSSIBLE[1])
    is_code &= apart & (not keep_all)
    if is_code.any():
        count, texts = int(is_code.sum()), {"cells": named(is_code)}
        findings.append(
            finding("code-left-out", texts=texts, count=count, low=low, high=high)
            if low <= high
            else finding("impossible-left-out", texts=texts, count=count)
        )
    apart &= ~is_code
    far &= apart
    if far.mean() < 0.01:  # in a long series, a stray low reading changes no maximum
        far &= levels > high
    if far.any() and not keep_all:
        raise StudyError(
            f"{table.place(rows[far.argmax()], column)}: far from {rest}: {named(far)}. Correct "
            f"a spike or a change of unit, or leave it out with {option('missing')}; if it is "
            f"real, give that option the word {KEEP_ALL}"
        )
    if apart.any():
        texts = {"cells": named(apart)}
        findings.append(
            finding("reading-apart", texts=texts, low=low, high=high)
            if low <= high
            else finding("impossible-kept", texts=texts)
        )
    top = ~is_code & (levels == levels[~is_code].max(initial=-np.inf))
    if top.sum() > 1 and not (top & apart).any() and _looks_like_code(numbers[top][0]):
        findings.append(finding("highest-repeats", texts={"cells": named(top)}, count=top.sum()))
    kept = [row for row, code in zip(rows, is_code, strict=True) if not code]
    return GaugeReadings(kept, levels[~is_code], numbers[~is_code], findings, found.units)


def doubts_of_flood(table: Table, column: str, found: GaugeReadings) -> list[Finding]:
    """Refuse or query the spikes of a flood.

    A flood is scaled by its peak, so one false reading shrinks all the rest of it.
    """
    levels = found.levels

    def named(chosen: np.ndarray) -> str:
        rows = (found.rows[i] for i in np.flatnonzero(chosen))
        return listed(f"{row.cells[column]} on line {row.line}" for row in rows)

    is_code = np.array([bool(n) and _looks_like_code(n) for n in found.written.tolist()])
    usual = levels[~is_code] if not is_code.all() else levels
    is_false = is_code & (abs(levels - levels.clip(usual.min(), usual.max())) > _FLOOD_RANGE)
    low, high = _attached_range(levels)
    gap = np.maximum(levels - high, low - levels)
    is_false |= (levels < _POSSIBLE[0]) | (levels > _POSSIBLE[1])
    if len(np.unique(levels)) > _SKETCH:
        is_false |= gap > _FAR * (high - low)
    if is_false.any():
        raise StudyError(
            f"{table.place(found.rows[is_false.argmax()], column)}: far from the rest of the "
            f"flood: {named(is_false)}. Correct or remove a spike or a code for a missing value"
        )
    if not (steps := np.diff(levels)).any():
        return []
    # How far each reading stands out from both of its neighbours.
    jut = np.where(steps[:-1] * steps[1:] < 0, np.minimum(abs(steps[:-1]), abs(steps[1:])), 0)
    least = max(_FAR * np.median(abs(steps[steps != 0])), (high - low) / 4)
    if not (odd := (gap > 0) | (np.pad(jut, 1) > least)).any():
        return []
    return [finding("flood-reading-apart", texts={"cells": named(odd)})]


def doubts_of_maxima(found: YearlyMaxima, readings: GaugeReadings) -> list[Finding]:
    """Findings for maxima that are implausible, lie apart, or jump at some year."""
    maxima = readings.levels[found.highest]
    findings = doubts_of_sample(maxima)
    if len(maxima) < 8:
        return findings
    low, high = _attached_range(maxima)
    told_low, told_high = _attached_range(readings.levels)
    apart = ((maxima < low) | (maxima > high)) & (maxima >= told_low) & (maxima <= told_high)
    if apart.any():
        named = (
            f"{readings.levels[i]:.4g} m on line {readings.rows[i].line}"
            for i in found.highest[apart]
        )
        findings.append(finding("maxima-apart", texts={"cells": listed(named)}, low=low, high=high))
    for split in range(5, len(maxima) - 4):
        before, after = maxima[:split], maxima[split:]
        if before.max() < after.min() or before.min() > after.max():
            side = "above" if after[0] > before[0] else "below"
            findings.append(finding("maxima-jump", detail=side, year=found.labels[split]))
            break
    return findings
