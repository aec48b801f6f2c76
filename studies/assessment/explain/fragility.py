"""pf at each water level, read off the weighted critical levels."""

from collections.abc import Sequence

import numpy as np
from scipy.special import ndtr, ndtri

from limitstates.arrays import Array
from reliability import fragility
from reliability.levels.fragility import Staircase

from ...results.schema import FragilityPoint
from ...study.keys import FragilityGrid
from ..scenario.analysis import Analysis
from ..scenario.case import LOAD

# The β at which a curve has its points, unless the study chooses the levels.
_BETAS = np.array([6, 5, 4, 3.25, 2.5, 1.75, 1, 0.25, -0.5, -1.25, -2, -3])
_FINE_BETAS = np.linspace(6.25, -3.25, 39)  # to read a chosen grid of levels from
_LOADS_FOR_FORM = np.linspace(0, 7, 12)  # standard values, where no sample tells the range
_STEP = 1e-6  # m to either side of a level that is certain
_Part = tuple[float, Analysis]  # a scenario with its weight
_Curve = tuple[Array, Array]  # water levels, and β at each


def _chosen_levels(grid: FragilityGrid) -> Array:
    count = int((grid.highest - grid.lowest) / grid.step + _STEP) + 1
    return (grid.lowest + grid.step * np.arange(count)).round(9)


def _staircase(parts: Sequence[_Part], kind: int) -> Staircase:
    """The critical levels of all these scenarios together, given the history."""
    levels, weights = [], []
    for weight, analysis in parts:
        sampled = analysis.sampled
        assert sampled is not None
        levels.append(sampled.sample.levels)
        weights.append(weight * sampled.posterior_weights(kind))
    return Staircase(np.concatenate(levels), np.concatenate(weights))


def _is_smooth(levels: Array) -> bool:
    """Whether these points make a curve. Levels that are certain make steps instead."""
    return len(levels) > 2 and bool((np.diff(levels) > 0).all())


def _at_chosen_levels(stairs: Staircase, chosen: Array) -> _Curve:
    """The smooth curve where it reaches, and the samples themselves beyond it."""
    levels, beta = stairs.smooth_points(_FINE_BETAS)
    between = np.full(len(chosen), np.nan)
    if _is_smooth(levels):
        between = np.interp(chosen, levels, beta, left=np.nan, right=np.nan)
    return chosen, np.where(np.isnan(between), stairs.beta_at(chosen), between)


def _at_own_levels(stairs: Staircase) -> _Curve:
    """The curve at the usual β, or on both sides of each of its steps."""
    levels, beta = stairs.smooth_points(_BETAS)
    if _is_smooth(levels):
        return levels, beta
    steps = np.unique(stairs.levels[np.isfinite(stairs.levels)])
    if len(steps) > len(_BETAS):
        steps = np.union1d(levels, steps[[0, -1]])
    levels = np.unique([steps[0] - 1, *(steps - _STEP), *(steps + _STEP), steps[-1] + 1])
    return levels, stairs.beta_at(levels)


def _from_samples(parts: Sequence[_Part], kind: int, chosen: Array | None) -> _Curve:
    stairs = _staircase(parts, kind)
    if chosen is not None:
        return _at_chosen_levels(stairs, chosen)
    levels, beta = _at_own_levels(stairs)
    safe, *others = {each.case.safe_level for _, each in parts}
    if safe is None or others:
        return levels, beta
    return np.append(safe, levels[levels > safe]), np.append(np.inf, beta[levels > safe])


def _form_is_exact(analysis: Analysis) -> bool:
    """Whether the design point is all of the boundary: one mechanism, and one uncertain input."""
    case, kept = analysis.case, analysis.kept
    if kept is None or case.has_history or case.scenario.physics.is_costly:
        return False
    return kept.sampler.dimension == 1 and len(case.scenario.physics.states) == 1


def _by_form(parts: Sequence[_Part], levels: Array | None) -> _Curve:
    """The curve by FORM. Soil that is correlated with the water level shifts with it."""
    if levels is None:
        levels = parts[0][1].case.load().from_standard(_LOADS_FOR_FORM)
    pf = np.zeros(len(levels))
    for weight, each in parts:
        curve = fragility(each.case.g, each.case.inputs, variable=LOAD, values=levels)
        pf += weight * ndtr(-curve.beta_at(levels))
    return levels, -ndtri(np.minimum(pf, 1))


def fragility_of(
    parts: Sequence[_Part], kind: int, filter_failure: float = 1.0
) -> tuple[FragilityPoint, ...]:
    """The curve of these weighted scenarios together, times the chance that a filter fails."""
    parts = sorted(((w, each) for w, each in parts if w), key=lambda p: p[1].case.scenario.name)
    grid = parts[0][1].case.settings.fragility
    chosen = _chosen_levels(grid) if grid else None
    if all(each.kept is not None for _, each in parts):
        levels, beta = _from_samples(parts, kind, chosen)
        if all(_form_is_exact(each) for _, each in parts):
            levels, beta = _by_form(parts, levels)
    else:
        levels, beta = _by_form(parts, chosen)
    pf = filter_failure * ndtr(-beta)
    beta = beta if filter_failure == 1 else -ndtri(pf)
    points = zip(levels.tolist(), pf.tolist(), beta.tolist(), strict=True)
    return tuple(FragilityPoint(water_level=h, pf=p, beta=b) for h, p, b in points)
