"""A section's pf against its extra seepage length, from a few lengths that are computed."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import log_ndtr, ndtr

from limitstates.arrays import Array

from ..assessment.failures import NO_ANSWER
from ..assessment.scenario.chance import beta_of
from .options import Design, Option, Site, discount_factors

_LONGER = (1.2, 1.5, 1.9, 2.5, 3.3, 4.5, 6.5, 10, 16, 26, 40)  # times the present length
_SHORTER = (0.8, 0.6, 0.42, 0.3, 0.2)  # the same, to tell how much a safe section has to spare
_DEFAULT_STEP = 1.0  # m
_MOST_STEPS = 2000  # beyond these, the plan takes only some multiples of the step
_STEP_DIGITS = 9  # so that three steps of 0.1 m make 0.3 m
# In β: how far past the requirement the lengths go, and how far if a test may bring bad news.
_JUST_PAST, _BAD_NEWS = 0.05, 1.5
_NEGLIGIBLE_RISK = 0.002  # of a widening's cost, as more widening could not earn that back
_NEGLIGIBLE_HAZARD = 1e-15  # whatever the damage
_SEED_MARGIN = 6  # covs of pf, by which a length must pass to do so with any seed
_LEAST_MARGIN = 1e-4  # of pf, so that an exact calculation does not fail by rounding
_CURVE_POINTS = 400  # between which β is taken as straight
_LEAST_EXTRA = 1e-3  # m, so that a length that is needed stays above 0


def interpolated(lengths: Array, beta: Array, wanted: Array) -> Array:
    """β at the `wanted` seepage lengths, from that at these. The first axis is the length.

    β is close to linear in ln L, and is taken so past the last length.
    """
    from scipy.interpolate import PchipInterpolator

    known, wanted = np.log(lengths), np.log(wanted)
    inside = PchipInterpolator(known, beta)(np.minimum(wanted, known[-1]))
    slope = np.maximum(beta[-1] - beta[-2], 0) / (known[-1] - known[-2])
    return inside + np.multiply.outer(np.maximum(wanted - known[-1], 0), slope)


class Required(NamedTuple):
    """The `extra` seepage length that meets the cross-section's limit in every year.

    It is below 0, and has no `design`, where the section has some to spare.
    """

    extra: float
    design: Design | None


@dataclass(frozen=True)
class Widenings:
    """A section's `designs` at some `extras` of seepage length, which ascend and include 0."""

    site: Site
    length: float
    extras: Array
    designs: Sequence[Design]

    def between(self, beta: Array, extras: Array) -> Array:
        """β at these extra lengths, from a row of it for each design."""
        return interpolated(self.length + self.extras, beta, self.length + extras)

    def steps(self, furthest: float) -> Array:
        """The widenings that the plan allows, up to the first that reaches this far."""
        plan = self.site.plan
        step = plan.widening_step or _DEFAULT_STEP
        allowed = np.floor(np.round((plan.widening_limit or np.inf) / step, _STEP_DIGITS))
        count = int(min(np.ceil(furthest / step), allowed))
        if count <= _MOST_STEPS:
            multiples = np.arange(1, count + 1)
        else:
            multiples = np.unique(np.geomspace(1, count, _MOST_STEPS).round())
        return (step * multiples).round(_STEP_DIGITS)

    def options(self) -> list[Option]:
        """An option for each step, as far as the designs go."""
        extras = self.steps(self.extras[-1])
        of_cross_section = np.array([each.annual for each in self.designs])
        of_section = -np.expm1(-np.array([each.hazard for each in self.designs]))
        annual = ndtr(-self.between(beta_of(of_cross_section), extras))
        hazard = -log_ndtr(self.between(beta_of(of_section), extras))
        rows = zip(extras, self.site.widening_cost(extras), annual, hazard, strict=True)
        return [Option(self.site.widening(x), float(cost), *row) for x, cost, *row in rows]

    def _goal(self, cov: float) -> float:
        """The β at which a cross-section with this sampling error passes with any seed."""
        margin = max(_SEED_MARGIN * cov, _LEAST_MARGIN)
        return float(beta_of(np.array(self.site.limit * np.exp(-margin))))

    def required(self) -> Required | None:
        """What the cross-section's own limit asks for; None if that lies beyond the designs."""
        beta = beta_of(np.array([each.annual.max() for each in self.designs]))
        present = self.designs[int(self.extras.searchsorted(0))]  # the only one that is not rough
        goal = self._goal(present.cov)
        if not beta[0] < goal < beta[-1]:
            return None
        shortest, longest = self.length + self.extras[[0, -1]]
        extras = np.geomspace(shortest, longest, _CURVE_POINTS) - self.length
        curve = np.maximum.accumulate(self.between(beta, extras))
        extra = float(np.interp(goal, curve, extras))
        if extra <= 0:
            return Required(extra, None)
        # The curve is set right by what the length that it gives turns out to do.
        design = self.site.design(self.site.widening(extra))
        found = float(beta_of(design.annual.max()))
        # One design's cov is itself uncertain, so the larger of the two counts.
        error, goal = found - goal, max(goal, self._goal(design.cov))
        extra = max(float(np.interp(goal, curve + error, extras)), _LEAST_EXTRA)
        return Required(extra, design._replace(annual=ndtr(found - goal - beta_of(design.annual))))


def _is_not_worth_more(site: Site, extra: float, design: Design) -> bool:
    """Whether the risk that is left could not pay for more widening."""
    if not site.may_widen or design.hazard.max() < _NEGLIGIBLE_HAZARD:
        return True
    risk = design.hazard @ discount_factors(site.plan, len(design.hazard))
    return bool(risk <= _NEGLIGIBLE_RISK * site.widening_cost(extra))


def _is_enough(site: Site, extra: float, design: Design) -> bool:
    """Whether neither the section's limit, nor the stretch's, nor the risk could ask for more."""
    wanted = site.target_beta + (_BAD_NEWS if site.plan.tests else _JUST_PAST)
    return bool(
        beta_of(design.annual.max()) > wanted
        and design.hazard.max() < site.negligible
        and _is_not_worth_more(site, extra, design)
    )


def widenings_of(site: Site, present: Design) -> Widenings | None:
    """Designs from a length that fails to one that is enough; None if it cannot be widened."""
    if (length := site.shortest_length) is None:
        return None
    designs = {0.0: present}
    for factor in _LONGER:
        extra = (factor - 1) * length
        designs[extra] = site.design(site.widening(extra), rough=True)
        if _is_enough(site, extra, designs[extra]):
            break
    for factor in _SHORTER:
        if designs[min(designs)].annual.max() > site.limit:
            break
        extra = (factor - 1) * length
        try:
            designs[extra] = site.design(site.widening(extra), rough=True)
        except NO_ANSWER:  # so short a length is outside what its distribution allows
            break
    extras = sorted(designs)
    return Widenings(site, length, np.array(extras), [designs[extra] for extra in extras])
