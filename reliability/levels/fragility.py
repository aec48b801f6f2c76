"""Fragility: the chance that the critical level lies at or below a load, from weighted levels."""

import numpy as np
from scipy.special import ndtr, ndtri

from distributions.parameters import Array

from .estimates import evidence_by_net
from .nets import NETS

_WINDOW = np.linspace(-0.5, 0.5, 9)  # of β around a point, over which the noise is evened out
_MIDDLE = len(_WINDOW) // 2
_PARABOLA = np.linalg.pinv(np.vander(_WINDOW, 3))[-1]  # gives a fitted parabola's middle value
_FEWEST_BEYOND = 8  # samples on the rarer side of a level, for it to count as known


class Staircase:
    """The distribution of weighted levels. The weights sum to about 1, and are not normalised.

    `levels` are those with any weight, in ascending order.
    """

    def __init__(self, levels: Array, weights: Array) -> None:
        order = np.flatnonzero(weights)
        order = order[levels[order].argsort()]
        self.levels, weights = levels[order], weights[order]
        # Each side is summed from its own end, which keeps the digits of a small probability.
        self._below = np.append(0, weights.cumsum())
        self._above = np.append(weights[::-1].cumsum()[::-1], 0)

    def beta_at(self, loads: Array) -> Array:
        """β of failing under each of these loads."""
        step = self.levels.searchsorted(loads, "right")
        failed, safe = self._below[step], self._above[step]
        rare = ndtri(np.minimum(np.minimum(failed, safe), 0.5))
        return np.where(failed < safe, -rare, rare)

    def _load_at(self, betas: Array) -> Array:
        """The load at which the curve passes each β; NaN where too few samples lie beyond."""
        rare = ndtr(-abs(betas))
        from_below = self._below[1:].searchsorted(rare)
        from_above = (-self._above[1:]).searchsorted(-rare)
        step = np.where(betas > 0, from_below, from_above)
        is_known = (step >= _FEWEST_BEYOND) & (step < len(self.levels) - _FEWEST_BEYOND)
        return np.where(is_known, self.levels[np.where(is_known, step, 0)], np.nan)

    def smooth_points(self, betas: Array) -> tuple[Array, Array]:
        """The loads at which the smoothed curve passes these β, and the β that it reaches."""
        around = self._load_at(betas[:, None] + _WINDOW)
        with np.errstate(invalid="ignore"):
            smooth = around @ _PARABOLA
            # At a bound or a step the parabola strays, and the samples themselves are right.
            is_close = (around[:, _MIDDLE + 1] <= smooth) & (smooth <= around[:, _MIDDLE - 1])
        found = np.where(is_close, smooth, around[:, _MIDDLE])
        return found[np.isfinite(found)], betas[np.isfinite(found)]


def fragility_cov(loads: Array, levels: Array, weights: Array, likelihood: Array | None) -> Array:
    """The cov of the rarer of pf and 1 − pf at these ascending loads; ∞ where no sample tells."""
    known = np.ones(NETS) if likelihood is None else evidence_by_net(weights, likelihood)
    weights = weights if likelihood is None else weights * likelihood
    width = len(loads) + 1
    cells = loads.searchsorted(levels).reshape(NETS, -1) + width * np.arange(NETS)[:, None]
    mass = np.bincount(cells.ravel(), weights, NETS * width).reshape(NETS, width)
    below, above = mass.cumsum(1)[:, :-1], mass[:, ::-1].cumsum(1)[:, -2::-1]
    nets = np.where(below.sum(0) > above.sum(0), above, below)  # (net, load)
    rare = nets.mean(0)
    with np.errstate(divide="ignore", invalid="ignore"):
        deviations = nets / rare - (known / known.mean())[:, None]
    cov = np.sqrt((deviations**2).sum(0) / (NETS * (NETS - 1)))
    return np.where(rare > 0, cov, np.inf)
