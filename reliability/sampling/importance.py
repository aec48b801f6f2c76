"""Importance sampling from a mixture that is first fitted to the failure domain."""

from dataclasses import replace

import numpy as np

from distributions import Joint
from distributions.parameters import Array

from ..doubts import doubt
from ..options import count, fraction, generator, settle_seed
from ..problem import Margin, Problem
from ..results import Result
from .estimates import History, from_logarithm, nothing_found, thinned, without_uncertainty
from .mixture import MANY_VARIABLES, MOST_COMPONENTS, Mixture
from .monte_carlo import count_failures
from .regions import explore, first_region

_METHOD = "importance-sampling"
_FEWEST = 8000  # fewer samples can miss the rare large weights that set the true error
_BLOCK = 8192
TOLERATED_NAN = 0.01  # as a share of pf


def _failures(
    problem: Problem, proposal: Mixture, rng: np.random.Generator, size: int
) -> tuple[Array, Array, Array]:
    """The points that are not safe, their log-weights, and which of them are NaN."""
    u = proposal.draw(rng, size)
    margins = problem.at(u)
    unsafe = np.flatnonzero(~(margins >= 0))
    u = u.take(unsafe, 1)
    return u, proposal.log_weights(u), np.isnan(margins[unsafe])


def adapt(problem: Problem, mixture: Mixture, rng: np.random.Generator) -> Mixture:
    """Refit until the weights are even, or get no better."""
    wanted = max(1000, 60 * problem.dimension, 250 * len(mixture.weights))
    size, efficiency = int(min(wanted, problem.remaining / 12)), 0.0
    for attempt in range(6 if size >= 50 else 0):
        u, log_weights, _ = _failures(problem, mixture.guarded, rng, size)
        if not log_weights.size:
            continue
        weights = np.exp(log_weights - log_weights.max())
        previous, efficiency = efficiency, weights.sum() ** 2 / (weights @ weights) / size
        room = len(mixture.weights) < MOST_COMPONENTS and problem.dimension <= MANY_VARIABLES
        if weights.sum() < 8 and room:
            # One point carries the estimate, so no component covers its neighbourhood.
            mixture = mixture.joined(Mixture.around(u.T[[weights.argmax()]]), 0.1)
        # Capping the largest weights keeps one lucky point from undoing the fit.
        mixture = mixture.refitted(u, np.minimum(weights, weights.mean() * np.sqrt(len(weights))))
        if efficiency > 0.1 or (attempt > 2 and 0.02 < efficiency < 1.2 * previous):
            break
    # A poor fit means that failure lies all around, where the wide density does better.
    poor = efficiency < 0.05 and len(mixture.weights) > 8
    return replace(mixture, wide_share=0.4) if poor else mixture


def estimate(
    problem: Problem, mixture: Mixture, rng: np.random.Generator, most: int, target: float | None
) -> Result:
    """Sample from a fixed mixture, so that the estimate and its cov are those of a plain mean."""
    offset, sums, done, cov = -np.inf, np.zeros(3), 0, np.inf  # Σw, Σw², and Σw where g is NaN
    history: History = []
    example = None
    while done < most:
        wanted: float = max(done, 1000)  # doubling gives the history its first points cheaply
        if target is not None and done >= _FEWEST:
            wanted = max(done * (cov / target) ** 2 - done, done / 10, 1000)
        size = int(min(wanted, _BLOCK, most - done))
        u, log_weights, undefined = _failures(problem, mixture.guarded, rng, size)
        done += size
        if not log_weights.size:
            continue
        top = max(offset, log_weights.max())
        weights, rescale = np.exp(log_weights - top), np.exp(offset - top)
        sums *= [rescale, rescale**2, rescale]
        sums += [weights.sum(), weights @ weights, weights @ undefined]
        offset = top
        if undefined.any():
            example = problem.undefined(problem.inputs.from_standard(u), undefined)
        cov = float(np.sqrt(max(sums[1] / sums[0] ** 2 - 1 / done, 0)))
        history.append((problem.evaluations, float(np.exp(offset) * sums[0] / done), cov))
        # A single weight that makes up much of the error means that the error is not known yet.
        if target is not None and done >= _FEWEST and cov <= target and sums[1] > 4:
            break
    if not sums[0]:
        return nothing_found(
            1.0, "none-by-importance", method=_METHOD, evaluations=problem.evaluations
        )
    warnings, share = [], sums[2] / sums[0]
    if example is not None and share > TOLERATED_NAN:
        raise example
    if example is not None:
        warnings.append(doubt("nan-in-tails", part=share))
    if sums[1] < 2 and cov > 0.01:
        warnings.append(doubt("dominant-sample"))
    return from_logarithm(
        float(offset + np.log(sums[0] / done)),
        cov,
        target,
        warnings,
        method=_METHOD,
        evaluations=problem.evaluations,
        history=thinned(history),
        _proposal=mixture.guarded,
    )


def importance_sampling(
    g: Margin,
    inputs: Joint,
    *,
    samples: int | None = None,
    target_cov: float | None = None,
    seed: int | None = None,
) -> Result:
    """The failure probability, by sampling around the design point.

    Where the medians fail, or no failure is found to aim at, it samples plainly. `analyze` also
    searches for other design points.

    Args:
        g: The limit state. It takes arrays by name, and is below 0 at failure.
        inputs: The distributions of its variables.
        samples: How many to draw; with `target_cov`, at most. 10⁶ by default.
        target_cov: Stop at this coefficient of variation of pf. It is 2% if neither is given.
        seed: The same seed gives the same result.

    Returns:
        The failure probability with its 95% interval.

    Raises:
        LimitStateError: If g gives NaN, or not one number for each point.

    Examples:
        >>> from distributions import Joint, Normal
        >>> from reliability import importance_sampling
        >>> inputs = Joint({"r": Normal(mean=7, sd=0.8), "s": Normal(mean=3, sd=0.6)})
        >>> print(f"{importance_sampling(lambda r, s: r - s, inputs, seed=1).beta:.1f}")
        4.0
    """
    problem, seed = Problem.single(g, inputs), settle_seed(seed)
    most = 10**6 if samples is None else count("samples", samples)
    default = 0.02 if samples is None else None
    target = default if target_cov is None else fraction("target_cov", target_cov)
    if not problem.dimension:
        return without_uncertainty(problem, _METHOD)
    rng, regions = generator(seed), first_region(problem)
    if regions.origin_margin > 0 and not regions.betas.size:
        regions = explore(problem, rng, regions, regions.other_points, 750)
    if len(regions.centres):
        points = regions.as_results(problem)
        mixture = adapt(problem, Mixture.around(regions.centres), rng)
        result = estimate(problem, mixture, rng, most, target)
        if points:
            result = replace(result, **points[0]._point())
    else:
        result = count_failures(problem, samples=most, target_cov=target, seed=seed)
    return replace(result, options={"samples": most, "target_cov": target, "seed": seed})
