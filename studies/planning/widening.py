"""A section's pf against its extra seepage length, from a few lengths that are computed."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import log_ndtr, ndtr, ndtri

from limitstates.arrays import Array

from ..assessment.failures import NO_ANSWER
from .options import Design, Option, Site, discount_factors

_LONGER = (1.2, 1.5, 1.9, 2.5, 3.3, 4.5, 6.5, 10, 16, 26, 40)  # times the present length
_SHORTER = (0.8, 0.6, 0.42, 0.3, 0.2)
_DEFAULT_STEP = 1.0  # m
_MOST_STEPS = 2000
_BAD_NEWS = 1.5  # in β: how far past the requirement the lengths go when tests are planned
_SEED_MARGIN = 6  # covs of pf, by which a length must pass to do so with any seed
_LARGEST_BETA = 38.0


def beta_of(pf: Array) -> Array:
    return np.clip(-ndtri(pf), -_LARGEST_BETA, _LARGEST_BETA)


@dataclass(frozen=True)
class Widenings:
    """A section's `designs` at some `extras` of seepage length, which ascend and include 0."""

    site: Site
    length: float
    extras: Array
    designs: Sequence[Design]

    def between(self, beta: Array, extras: Array) -> Array:
        """From a row for each design. β is close to linear in ln L, also past the last one."""
        from scipy.interpolate import PchipInterpolator

        known, wanted = np.log(self.length + self.extras), np.log(self.length + extras)
        inside = PchipInterpolator(known, beta)(np.minimum(wanted, known[-1]))
        slope = np.maximum(beta[-1] - beta[-2], 0) / (known[-1] - known[-2])
        return inside + np.multiply.outer(np.maximum(wanted - known[-1], 0), slope)

    def steps(self, furthest: float) -> Array:
        plan = self.site.plan
        step = plan.widening_step or _DEFAULT_STEP
        most = min(
            np.ceil(furthest / step), np.floor((plan.widening_limit or np.inf) / step + 1e-9)
        )
        return (step * np.arange(1, min(most, _MOST_STEPS) + 1)).round(9)

    def options(self) -> list[Option]:
        extras = self.steps(self.extras[-1])
        pf = np.array([each.annual for each in self.designs])
        whole = -np.expm1(-np.array([each.hazard for each in self.designs]))
        annual = ndtr(-self.between(beta_of(pf), extras))
        hazard = -log_ndtr(self.between(beta_of(whole), extras))
        rows = zip(extras, self.site.widening_cost(extras), annual, hazard, strict=True)
        return [Option(self.site.widening(x), float(cost), *row) for x, cost, *row in rows]

    def required(self) -> tuple[float, Design | None] | None:
        """What meets the limit in every year, and its design; below 0 with some to spare."""
        beta = beta_of(np.array([each.annual.max() for each in self.designs]))
        nearest = np.argsort(abs(beta - self.site.target_beta))[:3]
        margin = _SEED_MARGIN * np.sqrt(np.mean([self.designs[i].cov ** 2 for i in nearest]))
        goal = float(beta_of(np.array(self.site.limit * np.exp(-max(margin, 1e-4)))))
        if not beta[0] < goal < beta[-1]:
            return None
        shortest, longest = self.length + self.extras[[0, -1]]
        extras = np.geomspace(shortest, longest, 400) - self.length
        curve = np.maximum.accumulate(self.between(beta, extras))
        extra = float(np.interp(goal, curve, extras))
        if extra <= 0:
            return extra, None
        # The curve is set right by what the length that it gives turns out to do.
        design = self.site.design(self.site.widening(extra))
        error = float(beta_of(design.annual.max())) - goal
        extra = max(float(np.interp(goal, curve + error, extras)), 1e-3)
        return extra, design._replace(annual=ndtr(error - beta_of(design.annual)))


def _is_enough(site: Site, extra: float, design: Design) -> bool:
    wanted = site.target_beta + (_BAD_NEWS if site.plan.tests else 0.05)
    risk = design.hazard @ discount_factors(site.plan, len(design.hazard))
    cheap = risk <= 0.002 * site.widening_cost(extra) or design.hazard.max() < 1e-15
    cheap = cheap or not site.may_widen
    return bool(
        beta_of(design.annual.max()) > wanted and design.hazard.max() < site.negligible and cheap
    )


def widenings_of(site: Site, present: Design) -> Widenings | None:
    if (length := site.shortest_length) is None:
        return None
    designs = {0.0: present}
    for factor in _LONGER:
        extra = (factor - 1) * length
        designs[extra] = site.design(site.widening(extra))
        if _is_enough(site, extra, designs[extra]):
            break
    for factor in _SHORTER:
        if designs[min(designs)].annual.max() > site.limit:
            break
        try:
            designs[(factor - 1) * length] = site.design(site.widening((factor - 1) * length))
        except NO_ANSWER:  # so short a length is outside what its distribution allows
            break
    extras = sorted(designs)
    return Widenings(site, length, np.array(extras), [designs[extra] for extra in extras])
