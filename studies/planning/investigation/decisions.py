"""What would be built after each outcome of a campaign, and what that would cost."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.special import log_ndtr

from limitstates.arrays import Array

from ..options import Site, discount_factors
from ..widening import Widenings, beta_of

_MOST_STEPS = 80
_YEAR_GROUPS = 10
_FURTHEST = 20  # times the longest length that was computed


class Decision(NamedTuple):
    """For each outcome. With damage, the loss is the cost of the works plus the discounted risk."""

    loss: Array
    widening: Array
    stuck: Array | bool = False  # where a measure must pass, and none that is allowed does


@dataclass(frozen=True)
class Decider:
    """Takes pf as (design, first and last year, outcome): those of `costs`, then widenings."""

    site: Site
    costs: Sequence[float]  # of doing nothing, and of each measure that has one size
    widenings: Widenings | None
    years: int

    def __call__(self, pf: Array) -> Decision:
        beta, count = beta_of(pf), len(self.costs)
        if self.site.plan.damage is None:
            return self._cheapest_that_passes(beta[:count].min(1), beta[count:].min(1))
        return self._least_loss(beta[:count], beta[count:])

    def _risk(self, beta: Array) -> Array:
        factors = discount_factors(self.site.plan, self.years)
        times = np.linspace(0, 1, self.years)
        risk = np.zeros(beta[:, 0].shape)
        for group in np.array_split(np.arange(self.years), min(self.years, _YEAR_GROUPS)):
            if weight := factors[group].sum():
                part = factors[group] @ times[group] / weight
                risk -= weight * log_ndtr(beta[:, 0] + part * (beta[:, -1] - beta[:, 0]))
        return self.site.length_factor * risk

    def _least_loss(self, fixed: Array, widened: Array) -> Decision:
        losses, sizes = np.array(self.costs)[:, None] + self._risk(fixed), np.zeros(len(fixed))
        if self.widenings is not None:
            extras = self.widenings.steps(1.5 * self.widenings.extras[-1])
            extras = extras[
                np.unique(np.geomspace(1, len(extras), 2 * _MOST_STEPS).round().astype(int)) - 1
            ]
            risk = self._risk(self.widenings.between(widened, extras))
            losses = np.vstack([losses, self.site.widening_cost(extras)[:, None] + risk])
            sizes = np.append(sizes, extras)
        return Decision(losses.min(0), sizes[losses.argmin(0)])

    def _needed_widening(self, widenings: Widenings, beta: Array) -> Array:
        target, length = self.site.target_beta, widenings.length
        x = np.linspace(np.log(length), np.log(length + widenings.extras[-1]), 40)
        beta = widenings.between(beta, np.exp(x) - length)
        segment = np.clip((beta < target).sum(0) - 1, 0, len(x) - 2)
        low, high = np.take_along_axis(beta, np.array([segment, segment + 1]), 0)
        part = np.maximum(target - low, 0) / np.maximum(high - low, 1e-9)
        reached = np.minimum(x[segment] + part * (x[1] - x[0]), x[-1] + np.log(_FURTHEST))
        extra = np.maximum(np.exp(reached) - length, 0)
        if step := self.site.plan.widening_step:
            return step * np.maximum(np.ceil(extra / step), 1)
        return extra

    def _cheapest_that_passes(self, fixed: Array, widened: Array) -> Decision:
        costs = np.array(self.costs)[:, None]
        loss = np.where(fixed >= self.site.target_beta, costs, np.inf).min(0)
        if self.widenings is None:  # where nothing passes, the dearest measure is still built
            return Decision(np.minimum(loss, costs.max()), np.zeros(len(loss)), np.isinf(loss))
        extra = self._needed_widening(self.widenings, widened)
        cost = self.site.widening_cost(extra)
        allowed = extra <= (self.site.plan.widening_limit or np.inf)
        widens = (cost < loss) & (allowed | np.isinf(loss))
        stuck = ~allowed & np.isinf(loss)
        return Decision(np.where(widens, cost, loss), np.where(widens, extra, 0), stuck)


def from_zero(widenings: Widenings | None) -> Widenings | None:
    """Without the lengths shorter than today's, which no decision can choose."""
    if widenings is None:
        return None
    first = int((widenings.extras < 0).sum())
    return replace(widenings, extras=widenings.extras[first:], designs=widenings.designs[first:])
