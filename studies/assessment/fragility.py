"""pf at each water level, read off the weighted critical levels."""

from collections.abc import Sequence

import numpy as np
from scipy.special import ndtr, ndtri

from limitstates.arrays import Array
from reliability import fragility

from ..results.records import FragilityPoint
from ..study.keys import FragilityGrid
from .analysis import Analysis
from .case import LOAD

_BETAS = np.array([6, 5, 4, 3.25, 2.5, 1.75, 1, 0.25, -0.5, -1.25, -2, -3])
_FEWEST_BEYOND = 8  # samples on the rarer side of a level that the curve chooses itself
_Part = tuple[float, Analysis]  # a scenario with its weight


def _grid_levels(grid: FragilityGrid) -> Array:
    count = int((grid.highest - grid.lowest) / grid.step + 1e-6) + 1
    return (grid.lowest + grid.step * np.arange(count)).round(9)


def _own_levels(levels: Array, below: Array, above: Array) -> Array:
    """Where the curve passes each of `_BETAS`, to the millimetre."""
    if levels[0] == levels[-1]:  # nothing but the load is uncertain, so the curve is a step
        return levels[0] + np.array([-1, -1e-6, 1e-6, 1])
    rare = ndtr(-abs(_BETAS))
    index = np.where(_BETAS > 0, below.searchsorted(rare), (-above).searchsorted(-rare))
    fewest = min(_FEWEST_BEYOND, len(levels) // 4)
    found = levels[index.clip(fewest, len(levels) - 1 - fewest)]
    return np.unique(found[np.isfinite(found)].round(3))


def _from_samples(parts: Sequence[_Part], piece: int, grid: Array | None) -> tuple[Array, Array]:
    samples = [(weight, each.sampled) for weight, each in parts if each.sampled is not None]
    levels = np.concatenate([each.sample.levels for _, each in samples])
    weights = np.concatenate([weight * each.posterior_weights(piece) for weight, each in samples])
    order = np.flatnonzero(weights)
    order = order[levels[order].argsort()]
    levels, weights = levels[order], weights[order]
    # Each side is summed from its own end, which keeps the digits of a small probability.
    below, above = np.append(0, weights.cumsum()), np.append(weights[::-1].cumsum()[::-1], 0)
    if grid is None:
        grid = _own_levels(levels, below[1:], above[1:])
        if (survived := parts[0][1].case.evidence[piece].survived) is not None:
            grid = np.union1d([survived], grid[grid > survived])
    at = levels.searchsorted(grid, "right")
    failed, safe = below[at], above[at]
    beta = np.where(failed < safe, -ndtri(np.minimum(failed, 0.5)), ndtri(np.minimum(safe, 0.5)))
    return grid, beta


def _form_is_exact(analysis: Analysis) -> bool:
    """With one mechanism and one uncertain input, the design point is all of the boundary."""
    sampled = analysis.sampled
    if sampled is None or analysis.case.has_record or analysis.case.scenario.physics.is_costly:
        return False
    return sampled.sampler.dimension == 1 and len(sampled.sample.parts) == 1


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
    parts: Sequence[_Part], piece: int, residual: float = 1.0
) -> tuple[FragilityPoint, ...]:
    """Of scenarios together, times the chance that a filter fails."""
    parts = sorted(((w, each) for w, each in parts if w), key=lambda p: p[1].case.scenario.name)
    chosen = parts[0][1].case.settings.fragility
    grid = _grid_levels(chosen) if chosen else None
    if all(each.sampled is not None for _, each in parts):
        levels, beta = _from_samples(parts, piece, grid)
        if all(_form_is_exact(each) for _, each in parts):
            levels, beta = _by_form(parts, levels)
    else:
        levels, beta = _by_form(parts, grid)
    pf = residual * ndtr(-beta)
    beta = beta if residual == 1 else -ndtri(pf)
    points = zip(levels.tolist(), pf.tolist(), beta.tolist(), strict=True)
    return tuple(FragilityPoint(water_level=h, pf=p, beta=b) for h, p, b in points)
