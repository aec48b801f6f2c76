"""One maximum for each year that the readings cover."""

import calendar
from dataclasses import dataclass

import numpy as np

from ...phrases import listed, option
from .gauge_table import Kind

_FULL_YEAR, _WHOLE_YEAR = 0.8, 0.95  # the share of the time that readings cover
_SHORT_GAP, _MONTHLY, _LONGEST_STEP, _STANDSTILL = 3.0, 20.0, 46.0, 30.0  # days
_DAY = np.timedelta64(1, "D")


@dataclass(frozen=True)
class Years:
    highest: np.ndarray  # the index of each year's highest reading
    labels: np.ndarray
    meaning: str
    warnings: list[str]


def year_labels(times: np.ndarray, first_month: int) -> np.ndarray:
    """A year that starts after January is named for the calendar year in which it ends."""
    months = times.astype("datetime64[M]").astype(int)
    return (months + (13 - first_month) % 12) // 12 + 1970


def _groups(labels: np.ndarray) -> list[np.ndarray]:
    order = np.argsort(labels, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(labels[order])) + 1)


def _months(times: np.ndarray) -> int:
    return len(np.unique(times.astype("datetime64[M]")))


def kind_of(times: np.ndarray) -> Kind:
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
    # Blocks of a mean year's length, counted from the first reading of a record.
    days = np.sort(times - times.min()) / _DAY
    blocks = (days + np.arange(0, 365.25, 0.25)[:, None]) // 365.2425
    return "on another day" if np.diff(blocks).all(axis=1).any() else None


def of_maxima(
    labels: np.ndarray, levels: np.ndarray, times: np.ndarray | None, meaning: str, kind: Kind
) -> Years:
    """From maxima or peaks. With `times`, the years may start on another day than was assumed."""
    groups = _groups(labels)
    years = [int(labels[group[0]]) for group in groups]
    twice = [year for year, group in zip(years, groups, strict=True) if len(group) > 1]
    warnings = []
    if kind == "annual" and twice:
        if times is not None and (start := _start_that_parts(times)):
            warning = (
                f"Some calendar years hold two maxima ({listed(twice)}), but years that start "
                f"{start} hold one each, so all count. If that is wrong, give "
                f"{option('year_start')}."
            )
            order = np.argsort(times)
            return Years(order, labels[order], f"years that start {start}", [warning])
        warnings.append(
            f"Years with several values count once, with the highest: {twice}. If the years "
            f"start in another month, give {option('year_start')}."
        )
    usual = np.median([len(group) for group in groups])
    few = [
        year for year, group in zip(years, groups, strict=True) if len(group) < _FULL_YEAR * usual
    ]
    if kind == "annual" and usual > 10 and few:
        warnings.append(
            f"Years with fewer readings than usual are kept: {listed(few)}. Give full dates, so "
            "that the time which they cover can be judged."
        )
    absent = sorted(set(range(years[0], years[-1])) - set(years))
    if kind == "peaks":
        warnings.append(
            "The rows are single peaks or readings, so it is unknown whether each year was "
            "measured in full; each counts with its highest."
        )
        if absent:
            warnings.append(
                f"Years without a peak, perhaps low ones, are absent: {listed(absent)}."
            )
    highest = np.array([group[levels[group].argmax()] for group in groups])
    return Years(highest, np.array(years), meaning, warnings)


def _covered(times: np.ndarray, step: float) -> float:
    """The share of a year that these readings cover, if meant to be `step` days apart."""
    if step > _MONTHLY:
        return _months(times) / 12
    gaps = np.diff(times) / _DAY
    gaps = np.append(gaps, 365.25 - gaps.sum())  # before the first and after the last
    return float(np.where(gaps <= max(1.5 * step, _SHORT_GAP), gaps, step).sum() / 365.25)


def _standstill(times: np.ndarray, levels: np.ndarray) -> list[str]:
    """A code such as 0 may lie among the real levels, and then gives itself away by lasting."""
    order = np.argsort(times, kind="stable")
    times, levels = times[order], levels[order]
    starts = np.flatnonzero(np.diff(levels, prepend=np.nan))
    ends = np.append(starts[1:], len(levels)) - 1
    days = np.where(ends - starts >= 5, (times[ends] - times[starts]) / _DAY, 0)
    if days.max() < _STANDSTILL:
        return []
    first = starts[days.argmax()]
    return [
        f"The level stays at {levels[first]:.4g} m for {days.max():.0f} days from "
        f"{np.datetime_as_string(times[first], 'D')}. If that is a gap in the record, give its "
        f"value with {option('missing')}."
    ]


def of_series(labels: np.ndarray, levels: np.ndarray, times: np.ndarray, meaning: str) -> Years:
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
    full, warnings = (covered >= _FULL_YEAR) & ~stuck, []
    if (short := covered < _FULL_YEAR).any():
        warnings.append(
            f"Years whose readings cover under {_FULL_YEAR:.0%} of the time are left out: "
            f"{years[short].tolist()}."
        )
    if (stuck & ~short).any():
        constant = listed(years[stuck & ~short])
        warnings.append(f"Years with one unchanging value are left out: {constant}.")
    if full.any():
        counted = np.isin(labels, years[full])
        warnings += _standstill(times[counted], levels[counted])
        if (floods := ~full & (levels[highest] > np.quantile(levels[highest[full]], 0.75))).any():
            reached = listed(f"{levels[i]:.4g} m in {labels[i]}" for i in highest[floods])
            warnings.append(f"High levels are left out with their years: {reached}.")
        if (partial := full & (covered < _WHOLE_YEAR)).any():
            shares = zip(years[partial], covered[partial], strict=True)
            shown = listed(f"{year} ({share:.0%})" for year, share in shares)
            warnings.append(f"Years with gaps, which may hide their maximum, are kept: {shown}.")
        if (sparse := full & (steps > _SHORT_GAP)).any():
            warnings.append(
                f"Readings are up to {steps[sparse].max():.0f} days apart in "
                f"{listed(years[sparse])}. Unless each is a maximum, they miss the peaks."
            )
    return Years(highest[full], years[full], meaning, warnings)
