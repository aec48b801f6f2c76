"""Subset simulation: a rare event as a chain of likelier ones."""

from dataclasses import dataclass, replace

import numpy as np

from distributions import Joint
from distributions.parameters import Array

from ..options import count, fraction, generator, settle_seed
from ..problem import Margin, Problem
from ..results import Result
from .estimates import (
    History,
    from_counts,
    from_logarithm,
    nothing_found,
    thinned,
    without_uncertainty,
)

_CHAIN = 10  # so each level keeps a tenth of the one before
_MOST_LEVELS = 45


@dataclass(frozen=True)
class Run:
    """Without failures, `probability` is an upper bound."""

    probability: float
    cov: float
    failures: Array


def _grow_chains(
    problem: Problem,
    rng: np.random.Generator,
    seeds: Array,
    margins: Array,
    threshold: float,
    spread: float,
) -> tuple[Array, Array, float]:
    """Crank–Nicolson steps, which keep the normal density in any dimension."""
    points, values = [seeds], [margins]
    for _ in range(_CHAIN - 1):
        trial = np.sqrt(1 - spread**2) * points[-1] + spread * rng.standard_normal(seeds.shape)
        reached = problem.defined_at(trial)
        accepted = reached < threshold
        points.append(np.where(accepted, trial, points[-1]))
        values.append(np.where(accepted, reached, values[-1]))
        spread = min(spread * np.exp(accepted.mean() - 0.4), 1.0)
    return np.concatenate(points, 1), np.concatenate(values), spread


def run_levels(problem: Problem, rng: np.random.Generator, size: int) -> Run:
    chains = size // _CHAIN
    size = chains * _CHAIN
    u = rng.standard_normal((problem.dimension, size))
    margins, ancestors = problem.defined_at(u), np.arange(size)
    probability, spread = 1.0, 0.6
    for _ in range(_MOST_LEVELS):
        threshold = np.partition(margins, chains)[chains]
        inside = np.flatnonzero(margins < threshold)
        if not inside.size:  # a plateau holds the lowest tenth: keep all of it, if that is less
            threshold = np.nextafter(threshold, np.inf)
            inside = np.flatnonzero(margins < threshold)
        if threshold <= 0 or inside.size == size or problem.remaining < size:
            break
        probability *= inside.size / size
        seeds = np.resize(rng.permutation(inside), chains)
        u, margins, spread = _grow_chains(
            problem, rng, u[:, seeds], margins[seeds], threshold, spread
        )
        ancestors = np.tile(ancestors[seeds], _CHAIN)
    failing = margins < 0
    if not failing.any():
        return Run(probability * 3.7 / len(np.unique(ancestors)), np.inf, u[:, :0])
    # Samples with different first-level ancestors are independent, so the scatter between families
    # includes the correlation within chains and between levels that the usual formula omits.
    shares = np.bincount(ancestors[failing]) / failing.sum()
    overlap = shares @ shares
    variance = max(overlap - 1 / size, 0) / max(1 - overlap, 1e-2)
    return Run(probability * failing.mean(), float(np.sqrt(variance)), u[:, failing])


def summarise(problem: Problem, runs: list[Run], target: float | None) -> Result:
    """Runs that found no failure count as 0."""
    estimates = np.array([run.probability * np.isfinite(run.cov) for run in runs])
    if not estimates.any():
        bound = max(run.probability for run in runs)
        return nothing_found(
            bound, "none-by-subsets", method="subset", evaluations=problem.evaluations
        )
    if estimates.min() == 1:
        samples = sum(run.failures.shape[1] for run in runs)
        return from_counts(samples, samples, target, evaluations=problem.evaluations)
    relative = estimates / estimates.mean()
    within = np.array([run.cov if run.failures.size else 0.0 for run in runs]) * relative
    between = relative.std(ddof=1) / np.sqrt(len(runs)) if len(runs) > 3 else 0.0
    cov = float(max(np.sqrt(within @ within) / len(runs), between))
    log_pf = float(np.log(estimates.mean()))
    return from_logarithm(log_pf, cov, target, method="subset", evaluations=problem.evaluations)


def repeat_runs(
    problem: Problem, rng: np.random.Generator, size: int, target: float | None
) -> Result:
    runs: list[Run] = []
    history: History = []
    while True:
        before = problem.evaluations
        runs.append(run_levels(problem, rng, size))
        result = summarise(problem, runs, target)
        history.append((problem.evaluations, result.pf, result.cov or 0.0))
        room = problem.remaining > 1.3 * (problem.evaluations - before)
        if target is None or result.converged or not result.pf or not room:
            return replace(result, history=thinned(history))


def subset_simulation(
    g: Margin,
    inputs: Joint,
    *,
    samples: int = 20_000,
    target_cov: float | None = None,
    max_evaluations: int = 10**7,
    seed: int | None = None,
) -> Result:
    """The failure probability, as a product of less rare steps towards failure.

    It needs no gradient and suits many variables. It follows g downhill, so it can miss a region
    that g gives no hint of; `analyze` also probes for those.

    Args:
        g: The limit state. It takes arrays by name, and is below 0 at failure.
        inputs: The distributions of its variables.
        samples: The number of samples in each step.
        target_cov: Repeat the run until pf has this coefficient of variation. Without it, one run.
        max_evaluations: The most points at which g may be computed.
        seed: The same seed gives the same result.

    Returns:
        The failure probability with its 95% interval.

    Raises:
        LimitStateError: If g gives NaN, or not one number for each point.

    Examples:
        >>> from distributions import Joint, Normal
        >>> from reliability import subset_simulation
        >>> inputs = Joint({"r": Normal(mean=7, sd=0.8), "s": Normal(mean=3, sd=0.6)})
        >>> print(f"{subset_simulation(lambda r, s: r - s, inputs, seed=1).beta:.0f}")
        4
    """
    size, seed = count("samples", samples, least=100), settle_seed(seed)
    budget = count("max_evaluations", max_evaluations, least=size)
    target = None if target_cov is None else fraction("target_cov", target_cov)
    problem = Problem.single(g, inputs, budget=budget)
    if not problem.dimension:
        return without_uncertainty(problem, "subset")
    options = {"samples": size, "target_cov": target, "max_evaluations": budget, "seed": seed}
    return replace(repeat_runs(problem, generator(seed), size, target), options=options)
