"""One maximum for each year that the readings cover."""

import calendar
from dataclasses import dataclass

import numpy as np

from ....findings import Finding, finding
from ...phrases import listed
from .gauge_table import RowKind

_FULL_YEAR, _WHOLE_YEAR = 0.8, 0.95  # the share of the time that readings cover
_SHORT_GAP, _MONTHLY, _LONGEST_STEP, _STANDSTILL = 3.0, 20.0, 46.0, 30.0  # days
_DAY = np.timedelta64(1, "D")


@dataclass(frozen=True)
class YearlyMaxima:
    """The reading that counts for each year, and what a year means here."""

    highest: np.ndarray  # the index of each year's highest reading
    labels: np.ndarray
    meaning: str
    findings: list[Finding]


def year_labels(times: np.ndarray, first_month: int) -> np.ndarray:
    """The year of each time. One that starts after January is named for the year of its end."""
    months = times.astype("datetime64[M]").astype(int)
    return (months + (13 - first_month) % 12) // 12 + 1970


def _groups(labels: np.ndarray) -> list[np.ndarray]:
    order = np.argsort(labels, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(labels[order])) + 1)


def _months(times: np.ndarray) -> int:
    return len(np.unique(times.astype("datetime64[M]")))


def kind_of(times: np.ndarray) -> RowKind:
    """What rows with these times are: a maximum a year, single peaks, or a whole series."""
    times = np.unique(times)
    years = [times[group] for group in _groups(year_labels(times, 1))]
    counts, steps = [len(year) for year in years], np.diff(times) / _DAY
    if max(counts) > 60 or sum(_months(year) == 12 for year in years) > len(years) / 4:
        return "series"
    step = np.median(steps) if len(steps) > 1 else np.inf
    if step < _LONGEST_STEP and np.mean(abs(steps - step) <= 0.15 * step) > 0.6:
        return "series"
    span = np.ptp(year_labels(times, 1)) + 1
    return "annual" if np.mean(counts) < 1.5 or len(times) <= span + 1 else "peaks"


def _start_that_parts(times: np.ndarray) -> str | None:
    """A start of the year that gives each of these maxima a year of its own."""
    for month in (10, 9, 11, 7, 8, 4, 12, 6, 5, 3, 2):
        if len(set(year_labels(times, month))) == len(times):
            return f"in {calendar.month_name[month]}"
    # Blocks of a mean year's length, counted from the first reading of a series.
    days = np.sort(times - times.min()) / _DAY
    blocks = (days + np.arange(0, 365.25, 0.25)[:, None]) // 365.2425
    return "on another day" if np.diff(blocks).all(axis=1).any() else None


def of_maxima(
    labels: np.ndarray, levels: np.ndarray, times: np.ndarray | None, meaning: str, kind: RowKind
) -> YearlyMaxima:
    """The highest of each year's maxima or peaks.

    With `times`, the years may start on another day than was assumed.
    """
    groups = _groups(labels)
    years = [int(labels[group[0]]) for group in groups]
    twice = [year for year, group in zip(years, groups, strict=True) if len(group) > 1]
    findings = []
    if kind == "annual" and twice:
        if times is not None and (start := _start_that_parts(times)):
            shifted = finding("years-shifted", texts={"years": listed(twice), "start": start})
            order = np.argsort(times)
            return YearlyMaxima(order, labels[order], f"years that start {start}", [shifted])
        findings.append(finding("years-repeated", texts={"years": str(twice)}))
    usual = np.median([len(group) for group in groups])
    few = [
        year for year, group in zip(years, groups, strict=True) if len(group) < _FULL_YEAR * usual
    ]
    if kind == "annual" and usual > 10 and few:
        findings.append(finding("years-few-readings", texts={"years": listed(few)}))
    absent = sorted(set(range(years[0], years[-1])) - set(years))
    if kind == "peaks":
        findings.append(finding("single-peaks"))
        if absent:
            findings.append(finding("years-without-peak", texts={"years": listed(absent)}))
    highest = np.array([group[levels[group].argmax()] for group in groups])
    return YearlyMaxima(highest, np.array(years), meaning, findings)


def _covered(times: np.ndarray, step: float) -> float:
    """The share of a year that these readings cover, if meant to be `step` days apart."""
    if step > _MONTHLY:
        return _months(times) / 12
    gaps = np.diff(times) / _DAY
    gaps = np.append(gaps, 365.25 - gaps.sum())  # before the first and after the last
    return float(np.where(gaps <= max(1.5 * step, _SHORT_GAP), gaps, step).sum() / 365.25)


def _standstill(times: np.ndarray, levels: np.ndarray) -> list[Finding]:
    """A finding for a level that lasts too long, as a code such as 0 among real levels does."""
    order = np.argsort(times, kind="stable")
    times, levels = times[order], levels[order]
    starts = np.flatnonzero(np.diff(levels, prepend=np.nan))
    ends = np.append(starts[1:], len(levels)) - 1
    days = np.where(ends - starts >= 5, (times[ends] - times[starts]) / _DAY, 0)
    if days.max() < _STANDSTILL:
        return []
    first = starts[days.argmax()]
    texts = {"date": str(np.datetime_as_string(times[first], "D"))}
    return [finding("standstill", texts=texts, level=levels[first], days=days.max())]


def of_series(
    labels: np.ndarray, levels: np.ndarray, times: np.ndarray, meaning: str
) -> YearlyMaxima:
    """The highest reading of each year that a continuous series covers."""
    groups = _groups(labels)
    years = np.array([labels[group[0]] for group in groups])
    highest = np.array([group[levels[group].argmax()] for group in groups])
    moments = [np.unique(times[group]) for group in groups]
    # A high quantile of the gaps, so that hourly floods between daily readings do not set it.
    steps = np.array([np.quantile(np.diff(m) / _DAY, 0.9) if len(m) > 1 else 0 for m in moments])
    # A long interval counts as meant only if several years have it.
    meant = np.sort(steps[steps < _LONGEST_STEP])[-3:]
    steps = np.minimum(steps, meant[0] if len(years) > 2 and len(meant) else _LONGEST_STEP)
    covered = np.array([_covered(*year) for year in zip(moments, steps, strict=True)])
    stuck = np.array([len(group) > 5 and np.ptp(levels[group]) == 0 for group in groups])
    if stuck.mean() > 0.5:
        stuck[:] = False  # each year's maximum, repeated on its rows
    full, findings = (covered >= _FULL_YEAR) & ~stuck, []
    if (short := covered < _FULL_YEAR).any():
        texts = {"years": str(years[short].tolist())}
        findings.append(finding("years-short", texts=texts, share=_FULL_YEAR))
    if (stuck & ~short).any():
        findings.append(finding("years-stuck", texts={"years": listed(years[stuck & ~short])}))
    if full.any():
        counted = np.isin(labels, years[full])
        findings += _standstill(times[counted], levels[counted])
        if (floods := ~full & (levels[highest] > np.quantile(levels[highest[full]], 0.75))).any():
            reached = listed(f"{levels[i]:.4g} m in {labels[i]}" for i in highest[floods])
            findings.append(finding("floods-left-out", texts={"levels": reached}))
        if (partial := full & (covered < _WHOLE_YEAR)).any():
            shares = zip(years[partial], covered[partial], strict=True)
            shown = listed(f"{year} ({share:.0%})" for year, share in shares)
            findings.append(finding("years-with-gaps", texts={"years": shown}))
        if (sparse := full & (steps > _SHORT_GAP)).any():
            texts = {"years": listed(years[sparse])}
            findings.append(finding("years-sparse", texts=texts, days=steps[sparse].max()))
    return YearlyMaxima(highest[full], years[full], meaning, findings)
