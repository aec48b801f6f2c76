"""The public face of the sample of critical levels."""

from __future__ import annotations

import copy
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from distributions import Distribution, Joint
from distributions.marginals.adapters import as_distribution
from distributions.parameters import Array, Value, finite, require

from ..conditional.fragility import FragilityCurve
from ..options import count, fraction, settle_seed
from ..problem import LimitStateError, Margin
from ..results import Result
from ..sampling.estimates import missed_target
from ..sampling.importance import TOLERATED_NAN
from .design_point import first_order
from .estimates import T95, Estimate, estimate, evidence, fragility_at
from .other_regions import with_every_region
from .proposal import Proposal
from .root_search import (
    Levels,
    RootSearch,
    refuse_unseen_levels,
    refuse_unseen_loads,
    taking,
    trial_loads,
)
from .sampler import Sample, Sampler

METHOD = "critical-levels"
FEWEST_EVALUATIONS = 10_000
_FRAGILITY_COV = 0.05


@dataclass(frozen=True, kw_only=True, eq=False)
class SampledFragility(FragilityCurve):
    """A fragility curve with a 95% `interval` of pf: its lower ends, then its upper ends."""

    interval: tuple[Array, Array]


class CriticalLevels:
    """What `critical_levels` returns. Each question draws more points if it needs them."""

    def __init__(
        self,
        sampler: Sampler[Levels],
        proposal: Proposal,
        target: float,
        point: Result | None,
        reach: Array | None,
    ) -> None:
        self._sampler, self._target, self._point, self._reach = sampler, target, point, reach
        self._sample = sampler.draw(proposal=proposal)
        self._likelihoods: tuple[Callable[..., Value], ...] = ()

    @property
    def levels(self) -> Array:
        return self._sample.levels.copy()

    @property
    def weights(self) -> Array:
        """The mean of weights × f(levels) estimates the expected value of f."""
        weights, likelihood = self._sample.weights, self._likelihood(self._sample)
        if likelihood is None:
            return weights.copy()
        return weights * likelihood / evidence(weights, likelihood).mean()

    @property
    def evidence(self) -> float:
        """The mean of the likelihood beforehand: for a survival, its probability."""
        likelihood = self._likelihood(self._sample)
        if likelihood is None:
            return 1.0
        return float(evidence(self._sample.weights, likelihood).mean())

    def given(self, likelihood: Callable[..., Value]) -> CriticalLevels:
        """Re-weighted by a function of `critical_level` and the other inputs, taken by name.

        For a survived load of 4, that is `lambda critical_level: critical_level > 4`.
        """
        if self._reach is not None:
            refuse_unseen_levels(self._sample, self._reach, likelihood)
        updated = copy.copy(self)
        updated._likelihoods, updated._point = (*self._likelihoods, likelihood), None
        updated._improve(lambda sample: self._sampler.load.to_standard(sample.levels), self._target)
        require(updated.evidence > 0, "no sample agrees with this likelihood; check it and inputs")
        return updated

    def probability(self, load: Distribution | float | None = None) -> Result:
        """pf under this load, or under that of the inputs."""
        point = self._point if load is None else None
        chosen = self._sampler.load if load is None else as_distribution(load)
        require(not chosen.batch_shape, "give one load, with single numbers as parameters")
        found = self._improve(lambda sample: chosen.to_standard(sample.levels), self._target)
        warnings = missed_target(found.cov, self._target)
        if not found.rare:
            warnings = [f"{'Every' if found.flipped else 'No'} sample fails under this load."]
        warnings += self._undefined(found)
        if self._reach is not None:
            refuse_unseen_loads(self.levels, self.weights, self._reach, chosen, found.value)
        exact = not self._sampler.dimension
        return Result(
            method=METHOD,
            pf=found.value,
            beta=found.beta,
            converged=exact or (found.rare > 0 and found.cov <= self._target),
            cov=0.0 if exact else found.cov,
            interval=(found.value, found.value) if exact else found.interval,
            evaluations=self._sampler.evaluations,
            warnings=tuple(warnings),
            alpha=point.alpha if point else {},
            design_point=point.design_point if point else {},
            attempts=(point,) if point else (),
            options={"target_cov": self._target, "max_evaluations": self._sampler.budget},
        )

    def fragility(self, values: ArrayLike) -> SampledFragility:
        """pf at each of these loads, with the rarer of pf and 1 − pf to a cov of 5%."""
        loads = np.unique(finite("values", values))
        if self._reach is not None:
            inside = (self._reach[0] <= loads) & (loads <= self._reach[1])
            require(inside, "values must lie within the root search; widen the bounds")

        def curve(sample: Sample[Levels]) -> tuple[Array, Array]:
            return fragility_at(loads, sample.levels, sample.weights, self._likelihood(sample))

        def shortfalls(sample: Sample[Levels]) -> list[Estimate]:
            cov, likelihood = curve(sample)[1], self._likelihood(sample)
            short = loads[(cov > _FRAGILITY_COV) & np.isfinite(cov)]
            ends = np.union1d(short[:1], short[-1:])
            steps = (np.where(sample.levels <= end, -np.inf, np.inf) for end in ends)
            return [estimate(sample.weights, step, likelihood) for step in steps]

        self._sample = self._sampler.improved(self._sample, shortfalls)
        beta, cov = curve(self._sample)
        exact = not self._sampler.dimension
        return _with_interval(loads, beta, np.zeros_like(cov) if exact else cov)

    def _likelihood(self, sample: Sample[Levels]) -> Array | None:
        if not self._likelihoods:
            return None
        values = {**sample.response.values, "critical_level": sample.levels}
        product = np.ones(len(sample.levels))
        for likelihood in self._likelihoods:
            product = product * taking(likelihood, values)
        require(np.isfinite(product) & (product >= 0), "a likelihood must be finite and 0 or more")
        return product

    def _improve(self, standard: Callable[[Sample[Levels]], Array], target: float) -> Estimate:
        def of(sample: Sample[Levels]) -> Estimate:
            return estimate(sample.weights, standard(sample), self._likelihood(sample))

        def shortfalls(sample: Sample[Levels]) -> list[Estimate]:
            return [each for each in [of(sample)] if not each.meets(target)]

        self._sample = self._sampler.improved(self._sample, shortfalls)
        return of(self._sample)

    def _undefined(self, found: Estimate) -> list[str]:
        mask = self._sample.undefined
        if not mask.any():
            return []
        share = float(self._sample.weights @ mask) / len(mask) / self.evidence / (found.value or 1)
        if share > TOLERATED_NAN:
            raise LimitStateError(
                f"g is NaN at {mask.sum()} of {mask.size} points, too likely to leave out. Make g "
                "defined there, or bound the distribution that leads there"
            )
        return [f"g is NaN far in the tails; that counts as failure, {share:.1g} of pf."]

    def __repr__(self) -> str:
        return f"<critical levels: {len(self._sample.levels)} weighted samples>"


def _with_interval(loads: Array, beta: Array, cov: Array) -> SampledFragility:
    rare, unseen = ndtr(-abs(beta)), np.isinf(cov)
    reach = np.exp(T95 * np.sqrt(np.log1p(np.where(unseen, 0, cov) ** 2)))
    low, high = rare / reach, np.minimum(rare * reach, 1)
    # Where no sample fell, the nearest value that had one bounds the probability.
    for side in (beta > 0, beta < 0):
        high[unseen & side] = high[~unseen & side].min(initial=1.0)
    interval = np.where(beta > 0, low, 1 - high), np.where(beta > 0, high, 1 - low)
    curve = SampledFragility(values=loads, beta=beta, interval=interval)
    if doubtful := int((cov > _FRAGILITY_COV).sum()):
        warning = f"At {doubtful} values too few samples fall on one side; see the interval."
        return replace(curve, warnings=(warning,))
    return curve


def critical_levels(
    g: Margin,
    inputs: Joint,
    *,
    load: str,
    level: Callable[..., Value] | None = None,
    bounds: tuple[float, float] | None = None,
    target_cov: float = 0.02,
    max_evaluations: int = 2_000_000,
    seed: int | None = None,
) -> CriticalLevels:
    """Sample the value of the input `load` at which g fails, for a g that falls with the load.

    `level` gives that value from the other inputs, by name. Without it a root search finds it
    between `bounds`, by default wherever the load can be, and a g that rises with the load raises
    `LimitStateError`. A question that hangs on levels beyond them raises `ValueError`.
    Each level counts as one evaluation.
    """
    target = fraction("target_cov", target_cov)
    budget = count("max_evaluations", max_evaluations, least=FEWEST_EVALUATIONS)
    require(load in inputs.names, f"{load!r} is not one of {', '.join(inputs.names)}")
    require(level is None or bounds is None, "bounds are for the root search; level needs none")
    model: Callable[[Mapping[str, Value]], Levels]
    if level is None:
        trials = trial_loads(inputs.marginals[load], bounds)
        model, reach = RootSearch(g, inputs, load, trials), trials[[0, -1]]
    else:
        model, reach = lambda values: Levels([taking(level, values)], values), None
    sampler = Sampler(model, inputs, load, seed=settle_seed(seed), budget=budget)
    point = first_order(sampler.ladder, g, inputs, load)
    return CriticalLevels(
        sampler, with_every_region(sampler, g, inputs, load), target, point, reach
    )
