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
from reliability.chain import ALMOST_SURE

from ...study.keys import SEMI_PROBABILISTIC
from ..scenario.analysis import Analysis
from ..scenario.by_factors import mechanism_betas
from ..scenario.case import LOAD, Case, Question
from ..scenario.chance import Chance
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

    `lifetime` is None where it was not asked for, and by the semi-probabilistic check.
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


class _Followed(NamedTuple):
    """Samples with their `weights`, and their `levels` as (duration, anchor year, sample)."""

    weights: Array
    levels: Array
    duration_weights: Array


def _as_drawn(sampled: Sampled, kind: int, anchors: Array) -> _Followed:
    """All samples, each in floods of the one duration that it drew."""
    levels = [sampled.levels(Question(int(each))) for each in anchors]
    return _Followed(sampled.posterior_weights(kind), np.array([levels]), np.ones(1))


def _duration_matters(case: Case) -> bool:
    duration = case.inputs.marginals.get(DURATION)
    has_flood = case.scenario.physics.flood is not None
    return has_flood and duration is not None and not duration.is_constant


def _in_every_duration(sampled: Sampled, kind: int, anchors: Array) -> _Followed:
    """The samples of one net, as floods are costly, each in floods of several durations."""
    part = np.arange(sampled.sample.net_size)
    durations = sampled.case.inputs.marginals[DURATION].from_standard(_DURATION_NODES)
    strength, changes = sampled.strength.subset(part), {DURATION: np.maximum(durations, 0)[:, None]}
    with np.errstate(all="ignore"):
        found = [highest(strength.levels(int(each), changes=changes)) for each in anchors]
    levels = np.stack([np.broadcast_to(each, (len(durations), len(part))) for each in found], 1)
    weights = sampled.posterior_weights(kind)[part]
    levels = np.where(np.isnan(levels), -np.inf, levels)
    return _Followed(weights, levels, _DURATION_WEIGHTS / _DURATION_WEIGHTS.sum())


def _bins_of(first: Array, last: Array) -> Array:
    """A number for each sample, the same for those that are as safe in the first and last year."""
    lowest, highest = _STANDARD_RANGE
    row, column = ((np.clip([first, last], lowest, highest) - lowest) / _BIN_WIDTH).astype(int)
    return np.unique(row * (column.max() + 1) + column, return_inverse=True)[1]


def _binned(case: Case, span: int, weights: Array, levels: Array) -> tuple[Array, Array]:
    """The weights of the bins that matter, and their mean `levels` as (duration, anchor, bin)."""
    usual = levels[len(levels) // 2]
    first, last = case.load().to_standard(usual[0]), case.load(span).to_standard(usual[-1])
    bins = _bins_of(first, last)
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


def _binned_course(case: Case, anchors: Array, followed: _Followed) -> tuple[Array, Array]:
    """The annual and the lifetime pf in each year, as the bins give them."""
    mass, means = _binned(case, anchors[-1], followed.weights, followed.levels.clip(*_LEVEL_RANGE))
    by_duration = [ndtr(-_standard(case, _every_year(anchors, each))) for each in means]
    failing = np.minimum(np.tensordot(followed.duration_weights, by_duration, 1), 1)  # (year, bin)
    with np.errstate(divide="ignore"):
        through = -np.expm1(np.log1p(-failing).cumsum(0))
    return np.minimum(failing @ mass, 1), through @ mass


def _set_to_the_ends(rough: Array, first: Chance, last: Chance) -> Array:
    """This annual pf, shifted in β so that it starts and ends with what the whole sample gives."""
    with np.errstate(invalid="ignore", divide="ignore"):
        beta = -ndtri(rough)
        shifts = np.array([first.beta, last.beta]) - beta[[0, -1]]
    at_first, at_last = np.where(np.isfinite(shifts), shifts, 0)
    annual = ndtr(-beta - np.linspace(at_first, at_last, len(rough)))
    annual[[0, -1]] = first.pf, last.pf
    return annual


def _lifetime(annual: Array, binned_annual: Array, binned_lifetime: Array) -> Array:
    """The lifetime pf that goes with `annual`, from the pair that the bins gave."""

    def hazard(pf: Array) -> Array:
        return -np.log1p(-np.minimum(pf, ALMOST_SURE))

    with np.errstate(invalid="ignore", divide="ignore"):
        # The part of the years' summed hazards that is left once the soil stays the same.
        share = np.nan_to_num(hazard(binned_lifetime) / hazard(binned_annual).cumsum())
    lifetime = -np.expm1(-np.minimum(share, 1) * hazard(annual).cumsum())
    return np.maximum.accumulate(np.maximum(lifetime, annual))


def _sampled_course(analysis: Analysis, kind: int, span: int, with_lifetime: bool) -> Course:
    case = analysis.case
    first, last = (analysis.answer(kind, Question(t)).chance for t in (0, span))
    if not span or not (first.pf or last.pf):
        return Course(np.full(span + 1, first.pf), np.full(span + 1, first.pf))
    sampled = analysis.sampled
    assert sampled is not None
    anchors = _anchor_years(sampled, span)
    rough, through = _binned_course(case, anchors, _as_drawn(sampled, kind, anchors))
    annual = _set_to_the_ends(rough, first, last)
    if not with_lifetime:
        return Course(annual, None)
    if _duration_matters(case):
        rough, through = _binned_course(case, anchors, _in_every_duration(sampled, kind, anchors))
    return Course(annual, _lifetime(annual, rough, through))


def course_of(analysis: Analysis, kind: int, *, with_lifetime: bool) -> Course:
    """One scenario's course, for this kind of piece."""
    case = analysis.case
    assert case.settings.years is not None
    span = case.settings.years.end - case.settings.years.start
    if case.settings.method != SEMI_PROBABILISTIC:
        return _sampled_course(analysis, kind, span, with_lifetime)
    assert analysis.point is not None
    betas = mechanism_betas(case, dict(analysis.point.design_point), np.arange(span + 1))
    return Course(ndtr(-np.max(list(betas.values()), axis=0)), None)


def first_year_above(start: int, annual: Array, limit: float | None) -> int | None:
    """The first year whose pf exceeds the limit, if any does."""
    if limit is None or not (annual > limit).any():
        return None
    return start + int((annual > limit).argmax())
