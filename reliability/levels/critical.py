"""The public front of the engine: critical levels of any g that falls with a load."""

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
from .estimates import T95, Estimate, estimate
from .fragility import Staircase, fragility_cov
from .reweighted import Reweighted
from .root_search import (
    Levels,
    RootSearch,
    refuse_unseen_levels,
    refuse_unseen_loads,
    taking,
    trial_loads,
)
from .sampler import FEWEST_EVALUATIONS, METHOD, Sample, Sampler

_FRAGILITY_COV = 0.05  # of the rarer side of each point of a fragility curve


@dataclass(frozen=True, kw_only=True, eq=False)
class SampledFragility(FragilityCurve):
    """A `FragilityCurve` that was sampled, as `CriticalLevels.fragility` returns it.

    Attributes:
        interval: The 95% interval of pf at each value: its lower ends, then its upper ends.

    Examples:
        >>> from distributions import Joint, Normal
        >>> from reliability import critical_levels
        >>> inputs = Joint({"r": Normal(mean=7, sd=0.8), "s": Normal(mean=3, sd=0.6)})
        >>> curve = critical_levels(lambda r, s: r - s, inputs, load="s", seed=1).fragility([7])
        >>> lower, upper = curve.interval
        >>> print(f"{lower[0]:.1f} {upper[0]:.1f}")
        0.5 0.5
    """

    interval: tuple[Array, Array]


class CriticalLevels:
    """What `critical_levels` returns: a weighted sample of the load at which g fails.

    Each question draws more points if it needs them.

    Attributes:
        levels: The sampled critical levels, in the unit of the load.
        weights: The weight of each.
        evidence: The probability beforehand of what was `given`.

    Examples:
        >>> from distributions import Joint, Normal
        >>> from reliability import critical_levels
        >>> inputs = Joint({"r": Normal(mean=7, sd=0.8), "s": Normal(mean=3, sd=0.6)})
        >>> levels = critical_levels(lambda r, s: r - s, inputs, load="s", seed=1)
        >>> survived = levels.given(lambda critical_level: critical_level > 7)
        >>> print(f"{survived.evidence:.1f}")
        0.5
    """

    def __init__(self, sampler: Sampler[Levels], target: float, reach: Array | None) -> None:
        self._sampler, self._target = sampler, target
        self._reach = reach  # the ends of the root search, where there is one
        self._sample = sampler.draw()
        self._likelihoods: tuple[Callable[..., Value], ...] = ()

    @property
    def levels(self) -> Array:
        """The sampled critical levels, in the unit of the load."""
        return self._sample.levels.copy()

    @property
    def weights(self) -> Array:
        """The mean of weights × f(levels) estimates the expected value of f."""
        return self._reweighted(self._sample).weights.copy()

    @property
    def evidence(self) -> float:
        """The mean of the likelihood beforehand: for a survival, its probability."""
        return self._reweighted(self._sample).evidence

    def given(self, likelihood: Callable[..., Value]) -> CriticalLevels:
        """Returns a copy, re-weighted by the likelihood of what was observed.

        That is a function of `critical_level` and the other inputs, taken by name. For a
        survived load of 4, it is `lambda critical_level: critical_level > 4`.
        """
        if self._reach is not None:
            refuse_unseen_levels(self._sample, self._reach, likelihood)
        updated = copy.copy(self)
        updated._likelihoods = (*self._likelihoods, likelihood)
        updated._improve(self._sampler.load)
        require(updated.evidence > 0, "no sample agrees with this likelihood; check it and inputs")
        return updated

    def probability(self, load: Distribution | float | None = None) -> Result:
        """Returns pf under this load, or under that of the inputs."""
        point = self._sampler.design_point if load is None and not self._likelihoods else None
        chosen = self._sampler.load if load is None else as_distribution(load)
        require(not chosen.batch_shape, "give one load, with single numbers as parameters")
        found = self._improve(chosen)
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
            **(point._point() if point else {}),
            attempts=(point,) if point else (),
            options={"target_cov": self._target, "max_evaluations": self._sampler.budget},
        )

    def fragility(self, values: ArrayLike) -> SampledFragility:
        """Returns pf at each of these loads, with the rarer of pf and 1 − pf to a cov of 5%."""
        loads = np.unique(finite("values", values))
        if self._reach is not None:
            inside = (self._reach[0] <= loads) & (loads <= self._reach[1])
            require(inside, "values must lie within the root search; widen the bounds")

        def shortfalls(sample: Sample[Levels]) -> list[Estimate]:
            likelihood = self._reweighted(sample).likelihood
            cov = fragility_cov(loads, sample.levels, sample.weights, likelihood)
            short = loads[(cov > _FRAGILITY_COV) & np.isfinite(cov)]
            ends = np.union1d(short[:1], short[-1:])
            steps = (np.where(sample.levels <= end, -np.inf, np.inf) for end in ends)
            return [estimate(sample.weights, step, likelihood) for step in steps]

        self._sample = self._sampler.improved(self._sample, shortfalls)
        sample, given = self._sample, self._reweighted(self._sample)
        beta = Staircase(sample.levels, given.weights / len(sample.levels)).beta_at(loads)
        cov = fragility_cov(loads, sample.levels, sample.weights, given.likelihood)
        exact = not self._sampler.dimension
        return _with_interval(loads, beta, np.zeros_like(cov) if exact else cov)

    def _reweighted(self, sample: Sample[Levels]) -> Reweighted:
        if not self._likelihoods:
            return Reweighted(sample)
        values = {**sample.response.values, "critical_level": sample.levels}
        product = np.ones(len(sample.levels))
        for likelihood in self._likelihoods:
            product = product * taking(likelihood, values)
        require(np.isfinite(product) & (product >= 0), "a likelihood must be finite and 0 or more")
        return Reweighted(sample, product)

    def _improve(self, load: Distribution) -> Estimate:
        """pf under this load, from a sample that is first made good enough for it."""

        def shortfalls(sample: Sample[Levels]) -> list[Estimate]:
            found = self._reweighted(sample).estimate(load)
            return [] if found.meets(self._target) else [found]

        self._sample = self._sampler.improved(self._sample, shortfalls)
        return self._reweighted(self._sample).estimate(load)

    def _undefined(self, found: Estimate) -> list[str]:
        """A warning where g is NaN in far tails. Raises where that is more than a tail."""
        mask = self._sample.undefined
        if not (share := self._reweighted(self._sample).undefined_share(found.value)):
            return []
        if share > TOLERATED_NAN:
            raise LimitStateError(
                f"g is NaN at {mask.sum()} of {mask.size} points, too likely to leave out. Make g "
                "defined there, or bound the distribution that leads there"
            )
        return [f"g is NaN far in the tails; that counts as failure, {share:.1g} of pf."]

    def __repr__(self) -> str:
        return f"<critical levels: {len(self._sample.levels)} weighted samples>"


def _with_interval(loads: Array, beta: Array, cov: Array) -> SampledFragility:
    """The curve with its 95% interval, from the cov of the rarer side at each load."""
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
    """Sample the value of the load at which g fails, for a g that falls with the load.

    That one sample answers for any distribution of the load. Each level counts as one evaluation.

    Args:
        g: The limit state. It takes arrays by name, and is below 0 at failure.
        inputs: The distributions of its variables.
        load: The name of that input.
        level: Gives the critical level from the other inputs, by name. Without it, a root search
            finds it.
        bounds: Where to search, in the unit of the load; by default wherever the load can be. A
            later question that hangs on levels beyond them raises `ValueError`.
        target_cov: The coefficient of variation of pf to reach.
        max_evaluations: The most points at which g may be computed.
        seed: The same seed gives the same result.

    Returns:
        The sample, which gives probabilities and fragility curves, and takes in observations.

    Raises:
        LimitStateError: If the search finds that g rises with the load.

    Examples:
        >>> from distributions import Joint, Normal
        >>> from reliability import critical_levels
        >>> inputs = Joint({"r": Normal(mean=7, sd=0.8), "s": Normal(mean=3, sd=0.6)})
        >>> levels = critical_levels(lambda r, s: r - s, inputs, load="s", seed=1)
        >>> print(f"{levels.probability().beta:.1f} {levels.probability(5.0).beta:.1f}")
        4.0 2.5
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
    sampler = Sampler(model, g, inputs, load, seed=settle_seed(seed), budget=budget)
    return CriticalLevels(sampler, target, reach)
