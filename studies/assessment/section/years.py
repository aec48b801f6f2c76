"""pf in each year, and through each year, from the one sample of the soil."""

from typing import NamedTuple

import numpy as np
from scipy.special import log_ndtr, ndtr, ndtri

from limitstates.arrays import Array

from ...study.keys import SEMI_PROBABILISTIC
from ..scenario.analysis import Analysis
from ..scenario.by_factors import mechanism_betas
from ..scenario.case import LOAD, Case, Question
from ..scenario.sampling import Sampled

_BIN = 0.1  # of the load's standard value, within which samples count as one
# Years over which a level that bends is taken as straight. A flood's is costly, and bends gently.
_LONGEST_LINE, _LONGEST_FLOOD_LINE = 4, 20
_NEGLIGIBLE = 1e-6


class Course(NamedTuple):
    """From the first year to the last. The semi-probabilistic check knows no lifetime."""

    annual: Array
    lifetime: Array | None


def _standard(case: Case, levels: Array) -> Array:
    """The load's standard value at these levels, which have a row for each year."""
    given = case.scenario.input(LOAD)
    assert given is not None
    assert case.settings.years is not None
    if given.yearly is None:
        return given.distribution.to_standard(levels)
    return given.yearly.to_standard(case.settings.years.start + np.arange(len(levels)), levels)


def _binned(sampled: Sampled, piece: int, span: int) -> tuple[Array, Array]:
    """The weights of bins of samples that fare alike, and their levels with a row for each year."""
    longest = _LONGEST_FLOOD_LINE if sampled.case.settings.flood else _LONGEST_LINE
    steps = 1 if sampled.strength.is_linear_in_time else -(-span // longest)
    anchors = np.linspace(0, span, steps + 1).round().astype(int)
    levels = np.clip([sampled.levels(Question(int(each))) for each in anchors], -1e4, 1e4)
    ends = [sampled.case.load(t).to_standard(levels[row]) for t, row in ((0, 0), (span, -1))]
    first, last = (np.clip(ends, -9, 40) / _BIN + 100).astype(int)
    bins = np.unique(first * 1000 + last, return_inverse=True)[1]
    weights = sampled.posterior_weights(piece)
    mass = np.bincount(bins, weights)
    worst = np.zeros(len(mass))
    worst[bins] = ndtr(-np.minimum(*ends))
    least = np.zeros(len(mass))
    least[bins] = ndtr(-np.maximum(*ends))
    kept = mass * worst > _NEGLIGIBLE * (mass @ least)
    means = np.array([np.bincount(bins, weights * row)[kept] for row in levels]) / mass[kept]
    before = anchors[1:-1].searchsorted(years := np.arange(span + 1))
    part = (years - anchors[before]) / np.diff(anchors)[before]
    yearly = means[before] + part[:, None] * np.diff(means, axis=0)[before]
    return mass[kept] / mass.sum(), yearly


def _sampled_course(analysis: Analysis, piece: int, span: int) -> Course:
    assert analysis.sampled is not None
    first, last = (analysis.answer(piece, Question(t)).chance for t in (0, span))
    if not span or not (first.pf or last.pf):
        return Course(np.full(span + 1, first.pf), np.full(span + 1, first.pf))
    mass, levels = _binned(analysis.sampled, piece, span)
    log_safe = log_ndtr(_standard(analysis.case, levels))
    rough = np.minimum(-np.expm1(log_safe) @ mass, 1)
    through = -np.expm1(log_safe.cumsum(0)) @ mass
    # Bins cost a little accuracy, so both ends are set to what the whole sample gives.
    with np.errstate(invalid="ignore", divide="ignore"):
        beta = -ndtri(rough)
        shifts = np.array([first.beta, last.beta]) - beta[[0, -1]]
        at_first, at_last = np.where(np.isfinite(shifts), shifts, 0)
        annual = ndtr(-beta - np.linspace(at_first, at_last, span + 1))
        annual[[0, -1]] = first.pf, last.pf
        lifetime = np.nan_to_num(through / rough.cumsum()) * annual.cumsum()
    return Course(annual, np.minimum(np.maximum.accumulate(np.maximum(lifetime, annual)), 1))


def course_of(analysis: Analysis, piece: int) -> Course:
    case = analysis.case
    assert case.settings.years is not None
    span = case.settings.years.end - case.settings.years.start
    if case.settings.method != SEMI_PROBABILISTIC:
        return _sampled_course(analysis, piece, span)
    assert analysis.point is not None
    betas = mechanism_betas(case, dict(analysis.point.design_point), np.arange(span + 1))
    return Course(ndtr(-np.max(list(betas.values()), axis=0)), None)


def first_year_above(start: int, annual: Array, limit: float | None) -> int | None:
    if limit is None or not (annual > limit).any():
        return None
    return start + int((annual > limit).argmax())
