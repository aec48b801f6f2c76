"""pf in each year, and through each year, from the one sample of the soil.

Following every sample through every year would be slow. So samples that fare alike are put in
bins, their levels are computed in a few anchor years, and the years between are interpolated.
Both ends of the course are then set to what the whole sample gives.
"""

from typing import NamedTuple

import numpy as np
from numpy.polynomial.hermite_e import hermegauss
from scipy.special import ndtr, ndtri

from limitstates.arrays import Array

from ...study.keys import SEMI_PROBABILISTIC
from ..scenario.analysis import Analysis
from ..scenario.by_factors import mechanism_betas
from ..scenario.case import LOAD, Case, Question
from ..scenario.earlier_dike import DURATION
from ..scenario.sampling import Sampled
from ..scenario.strength import highest

_BIN_WIDTH = 0.1  # in the load's standard value
_STANDARD_RANGE = (-9.0, 40.0)  # beyond which a sample surely fails, or never does
_LEVEL_RANGE = (-1e4, 1e4)  # m, which keeps the means of infinite levels finite
# Years over which a level that bends is taken as straight. A flood's is costly, and bends gently.
_LONGEST_LINE, _LONGEST_FLOOD_LINE = 4, 20
_NEGLIGIBLE = 1e-6  # of pf: a bin that holds less in every year is dropped
# Gauss and Hermite's rule, for the duration of each year's flood. Three nodes were 4% off.
_DURATION_NODES, _DURATION_WEIGHTS = hermegauss(7)


class Course(NamedTuple):
    """pf in each year, and in that year or an earlier one.

    The semi-probabilistic check knows no `lifetime`.
    """

    annual: Array
    lifetime: Array | None


def _standard(case: Case, levels: Array) -> Array:
    """The load's standard value at these levels, which have the axes (year, bin)."""
    given = case.scenario.input(LOAD)
    assert given is not None
    assert case.settings.years is not None
    if given.yearly is None:
        return given.distribution.to_standard(levels)
    return given.yearly.to_standard(case.settings.years.start + np.arange(len(levels)), levels)


def _anchor_years(sampled: Sampled, span: int) -> Array:
    """The years after the first in which the levels are computed."""
    longest = _LONGEST_FLOOD_LINE if sampled.case.settings.flood else _LONGEST_LINE
    steps = 1 if sampled.strength.is_linear_in_time else -(-span // longest)
    return np.linspace(0, span, steps + 1).round().astype(int)


def _levels_by_duration(sampled: Sampled, anchors: Array) -> tuple[Array, Array]:
    """The weights of some durations of a flood, and the levels as (duration, anchor, sample).

    Where the duration is certain or does not matter, there is one.
    """
    duration = sampled.case.inputs.marginals.get(DURATION)
    if duration is None or duration.is_constant or sampled.strength.physics.flood is None:
        return np.ones(1), np.array([[sampled.levels(Question(int(t))) for t in anchors]])
    durations = {DURATION: np.maximum(duration.from_standard(_DURATION_NODES), 0)[:, None]}
    shape = len(_DURATION_NODES), len(sampled.sample.levels)
    with np.errstate(all="ignore"):
        found = [highest(sampled.strength.levels(int(t), changes=durations)) for t in anchors]
    levels = np.stack([np.broadcast_to(each, shape) for each in found], axis=1)
    return _DURATION_WEIGHTS / _DURATION_WEIGHTS.sum(), np.where(np.isnan(levels), -np.inf, levels)


def _bins_of(first: Array, last: Array) -> Array:
    """A number for each sample, the same for those that are as safe in the first and last year."""
    lowest, highest = _STANDARD_RANGE
    row, column = ((np.clip([first, last], lowest, highest) - lowest) / _BIN_WIDTH).astype(int)
    return np.unique(row * (column.max() + 1) + column, return_inverse=True)[1]


def _binned(sampled: Sampled, kind: int, span: int, levels: Array) -> tuple[Array, Array]:
    """The weights of the bins that matter, and their mean `levels` as (duration, anchor, bin)."""
    usual = levels[len(levels) // 2]
    first, last = (
        sampled.case.load().to_standard(usual[0]),
        sampled.case.load(span).to_standard(usual[-1]),
    )
    bins, weights = _bins_of(first, last), sampled.posterior_weights(kind)
    mass = np.bincount(bins, weights)
    at_worst = np.bincount(bins, weights * ndtr(-np.minimum(first, last)))
    kept = at_worst > _NEGLIGIBLE * (weights @ ndtr(-np.maximum(first, last)))
    sums = [[np.bincount(bins, weights * row)[kept] for row in rows] for rows in levels]
    return mass[kept] / mass.sum(), np.array(sums) / mass[kept]


def _every_year(anchors: Array, levels: Array) -> Array:
    """Levels with the axes (anchor, bin), interpolated to (year, bin)."""
    years = np.arange(anchors[-1] + 1)
    before = anchors[1:-1].searchsorted(years)
    part = (years - anchors[before]) / np.diff(anchors)[before]
    return levels[before] + part[:, None] * np.diff(levels, axis=0)[before]


def _binned_course(sampled: Sampled, kind: int, span: int) -> tuple[Array, Array]:
    """The annual and the lifetime pf in each year, as the bins give them."""
    anchors = _anchor_years(sampled, span)
    duration_weights, levels = _levels_by_duration(sampled, anchors)
    mass, means = _binned(sampled, kind, span, levels.clip(*_LEVEL_RANGE))
    by_duration = [ndtr(-_standard(sampled.case, _every_year(anchors, each))) for each in means]
    failing = np.minimum(np.tensordot(duration_weights, by_duration, 1), 1)  # (year, bin)
    with np.errstate(divide="ignore"):
        through = -np.expm1(np.log1p(-failing).cumsum(0))
    return np.minimum(failing @ mass, 1), through @ mass


def _sampled_course(analysis: Analysis, kind: int, span: int) -> Course:
    first, last = (analysis.answer(kind, Question(t)).chance for t in (0, span))
    if not span or not (first.pf or last.pf):
        return Course(np.full(span + 1, first.pf), np.full(span + 1, first.pf))
    assert analysis.sampled is not None
    rough, through = _binned_course(analysis.sampled, kind, span)
    with np.errstate(invalid="ignore", divide="ignore"):
        beta = -ndtri(rough)
        shifts = np.array([first.beta, last.beta]) - beta[[0, -1]]
        at_first, at_last = np.where(np.isfinite(shifts), shifts, 0)
        annual = ndtr(-beta - np.linspace(at_first, at_last, span + 1))
        annual[[0, -1]] = first.pf, last.pf
        lifetime = np.nan_to_num(through / rough.cumsum()) * annual.cumsum()
    never_falling = np.maximum.accumulate(np.maximum(lifetime, annual))
    return Course(annual, np.minimum(never_falling, 1))


def course_of(analysis: Analysis, kind: int) -> Course:
    """One scenario's course, for this kind of piece."""
    case = analysis.case
    assert case.settings.years is not None
    span = case.settings.years.end - case.settings.years.start
    if case.settings.method != SEMI_PROBABILISTIC:
        return _sampled_course(analysis, kind, span)
    assert analysis.point is not None
    betas = mechanism_betas(case, dict(analysis.point.design_point), np.arange(span + 1))
    return Course(ndtr(-np.max(list(betas.values()), axis=0)), None)


def first_year_above(start: int, annual: Array, limit: float | None) -> int | None:
    """The first year whose pf exceeds the limit, if any does."""
    if limit is None or not (annual > limit).any():
        return None
    return start + int((annual > limit).argmax())
