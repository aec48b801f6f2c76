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

_BETAS = np.array([6, 5, 4, 3.25, 2.5, 1.75, 1, 0.25, -0.5, -1.25, -2, -3])
_FINE_BETAS = np.linspace(6.25, -3.25, 39)  # to read a chosen grid of levels from
_STEP = 1e-6  # m to either side of a level that is certain
_Part = tuple[float, Analysis]  # a scenario with its weight


def _grid_levels(grid: FragilityGrid) -> Array:
    count = int((grid.highest - grid.lowest) / grid.step + 1e-6) + 1
    return (grid.lowest + grid.step * np.arange(count)).round(9)


def _safe_level(parts: Sequence[_Part]) -> float | None:
    """The level up to which none of these scenarios can fail, if there is one."""
    levels = {each.case.safe_level for _, each in parts}
    return levels.pop() if len(levels) == 1 else None


def _from_samples(parts: Sequence[_Part], kind: int, grid: Array | None) -> tuple[Array, Array]:
    samples = [(weight, each.sampled) for weight, each in parts if each.sampled is not None]
    levels = np.concatenate([each.sample.levels for _, each in samples])
    weights = np.concatenate([weight * each.posterior_weights(kind) for weight, each in samples])
    stairs = Staircase(levels, weights)
    points, beta = stairs.smooth_points(_BETAS if grid is None else _FINE_BETAS)
    is_smooth = len(points) > 2 and (np.diff(points) > 0).all()
    if grid is not None:
        between = np.interp(grid, points, beta, left=np.nan, right=np.nan) if is_smooth else np.nan
        return grid, np.where(np.isnan(between), stairs.beta_at(grid), between)
    grid = points
    if not is_smooth:  # levels that are certain make steps
        steps = np.unique(stairs.levels[np.isfinite(stairs.levels)])
        steps = steps if len(steps) <= len(_BETAS) else np.union1d(points, steps[[0, -1]])
        grid = np.unique([steps[0] - 1, *(steps - _STEP), *(steps + _STEP), steps[-1] + 1])
        beta = stairs.beta_at(grid)
    if (survived := _safe_level(parts)) is None:
        return grid, beta
    return np.append(survived, grid[grid > survived]), np.append(np.inf, beta[grid > survived])


def _form_is_exact(analysis: Analysis) -> bool:
    """With one mechanism and one uncertain input, the design point is all of the boundary."""
    sampled = analysis.sampled
    if sampled is None or analysis.case.has_history or analysis.case.scenario.physics.is_costly:
        return False
    return sampled.sampler.dimension == 1 and len(sampled.strength.states) == 1


def _by_form(parts: Sequence[_Part], grid: Array | None) -> tuple[Array, Array]:
    """Also for a water level that is correlated with the soil, which then shifts with it."""
    if grid is None:
        grid = parts[0][1].case.load().from_standard(np.linspace(0, 7, 12))
    pf = np.zeros(len(grid))
    for weight, each in parts:
        curve = fragility(each.case.g, each.case.inputs, variable=LOAD, values=grid)
        pf += weight * ndtr(-curve.beta_at(grid))
    return grid, -ndtri(np.minimum(pf, 1))


def fragility_of(
    parts: Sequence[_Part], kind: int, residual: float = 1.0
) -> tuple[FragilityPoint, ...]:
    """Of scenarios together, times the chance that a filter fails."""
    parts = sorted(((w, each) for w, each in parts if w), key=lambda p: p[1].case.scenario.name)
    chosen = parts[0][1].case.settings.fragility
    grid = _grid_levels(chosen) if chosen else None
    if all(each.sampled is not None for _, each in parts):
        levels, beta = _from_samples(parts, kind, grid)
        if all(_form_is_exact(each) for _, each in parts):
            levels, beta = _by_form(parts, levels)
    else:
        levels, beta = _by_form(parts, grid)
    pf = residual * ndtr(-beta)
    beta = beta if residual == 1 else -ndtri(pf)
    points = zip(levels.tolist(), pf.tolist(), beta.tolist(), strict=True)
    return tuple(FragilityPoint(water_level=h, pf=p, beta=b) for h, p, b in points)
