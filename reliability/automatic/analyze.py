"""Pick a method that copes with the problem, and check it against another."""

from dataclasses import replace

import numpy as np
from scipy.special import gammainc

from distributions import Joint
from distributions.parameters import Array

from ..doubts import doubt
from ..options import count, fraction, generator, settle_seed
from ..problem import Margin, Problem
from ..results import Result
from ..sampling.estimates import from_counts, missed_target, without_uncertainty
from ..sampling.importance import adapt, estimate
from ..sampling.mixture import MANY_VARIABLES, Mixture
from ..sampling.monte_carlo import count_failures
from ..sampling.regions import Regions, explore, first_region, spread_out
from ..sampling.subset import repeat_runs, run_levels, summarise
from ..systems import complement

_COMMON = 0.05  # from this pf on, plain sampling is as cheap as anything


class _Analysis:
    def __init__(self, problem: Problem, target: float, seed: int) -> None:
        self.problem, self.target, self.seed = problem, target, seed
        self.rng = generator(seed)
        self.points: tuple[Result, ...] = ()
        self.attempts: list[Result] = []

    def size(self, wanted: int, share: float) -> int:
        return int(min(wanted, share * self.problem.remaining))

    def note(self, result: Result) -> Result:
        self.attempts.append(result)
        return result

    def run(self) -> Result:
        size = self.size(1000, 0.1)
        u = self.rng.standard_normal((self.problem.dimension, size))
        seen = u[:, self.problem.defined_at(u) < 0]
        pilot = from_counts(seen.shape[1], size, None, evaluations=size)
        if pilot.pf:
            self.note(pilot)
        if pilot.pf >= _COMMON:
            return self.plain(self.problem.remaining)
        regions = self.find_regions(seen)
        mixture = Mixture.around(regions.centres) if len(regions.centres) else None
        if regions.betas.size and self.problem.dimension <= MANY_VARIABLES and mixture:
            result = self.weighted(mixture, 0.25)
            first_order = sum(point.pf for point in self.points)
            # Sampling far above the design points means that they miss part of the picture.
            if result.converged and result.pf <= 5 * first_order:
                return result
        return self.guided_by_subset(mixture)

    def find_regions(self, seen: Array) -> Regions:
        budget = self.problem.budget
        self.problem.budget = self.problem.evaluations + max(
            0.3 * self.problem.remaining, self.problem.dimension + 1
        )
        regions = first_region(self.problem)
        if regions.origin_margin > 0:
            regions = explore(self.problem, self.rng, regions, seen, self.size(750, 0.2))
        self.problem.budget = budget
        self.points = regions.as_results(self.problem)
        return regions

    def plain(self, most: float) -> Result:
        return self.note(
            count_failures(self.problem, samples=int(most), target_cov=self.target, seed=self.seed)
        )

    def weighted(self, mixture: Mixture, share: float) -> Result:
        fitted = adapt(self.problem, mixture, self.rng)
        most = int(share * self.problem.remaining)
        return self.note(estimate(self.problem, fitted, self.rng, most, self.target))

    def guided_by_subset(self, mixture: Mixture | None) -> Result:
        if (size := self.size(4000, 0.03)) < 100:
            return self.weighted(mixture, 1) if mixture else self.plain(self.problem.remaining)
        budget = self.problem.budget
        self.problem.budget -= self.problem.remaining / 2
        run = run_levels(self.problem, self.rng, size)
        self.problem.budget = budget
        subset = self.note(summarise(self.problem, [run], None))
        if run.failures.size:
            found = _cover(run.failures)
            mixture = mixture.joined(found, 0.6) if mixture else found
        if mixture is None:
            plain = self.plain(self.size(200_000, 1))
            return plain if plain.pf else min(subset, plain, key=lambda each: each.interval or ())
        result = self.weighted(mixture, 0.5)
        if not result.converged and run.failures.size and self.problem.remaining > 20 * size:
            self.note(repeat_runs(self.problem, self.rng, size, self.target))
        return min(reversed(self.attempts), key=lambda each: each.cov or 0.0)


def _cover(failures: Array) -> Mixture:
    if len(failures) > MANY_VARIABLES:
        # The chains are too few to tell one direction's spread from another's.
        mixture = Mixture.around(failures.mean(1)[None])
        return replace(mixture, variances=mixture.variances * max(failures.var(1).mean(), 0.05))
    # Chains repeat their states, so a thinned set shows better how much they really know.
    thinned = failures[:, ::3]
    return Mixture.around(spread_out(failures, 6).T).refitted(thinned, np.ones(thinned.shape[1]))


def contradicts(other: Result, result: Result) -> bool:
    """A method that misses a region errs low, so only a higher estimate is evidence."""
    if not other.pf > result.pf > 0:
        return False
    cov, own_cov = other.cov or 0.0, result.cov or 0.0
    if other.method == "monte-carlo" and other.pf < 1:
        # A handful of failures is far from lognormal, so their exact Poisson tail is taken.
        failures = (1 - other.pf) / cov**2
        expected = failures * result.pf / other.pf * (1 + 4 * own_cov)
        return bool(gammainc(failures, expected) < 1e-6)
    scatter = np.sqrt(np.log1p(cov**2) + np.log1p(own_cov**2))
    return bool(np.log(other.pf / result.pf) > max(4.5 * scatter, 0.1))


def _cross_checked(result: Result, attempts: list[Result]) -> Result:
    """Widen the interval over every sampled estimate that contradicts the chosen one."""
    for other in attempts:
        if other.interval and result.interval and contradicts(other, result):
            warning = doubt(
                "methods-differ",
                other_method=other.method,
                other=other.pf,
                method=result.method,
                pf=result.pf,
            )
            result = replace(
                result,
                converged=False,
                interval=(result.interval[0], max(result.interval[1], other.interval[1])),
                warnings=(*result.warnings, warning),
            )
    return result


def _common_design_point(problem: Problem, result: Result) -> tuple[Result, ...]:
    """Plain sampling needs no design point, but users want its alphas."""
    if problem.remaining < 60 * (problem.dimension + 1):
        return ()
    flipped = result.pf > 0.5
    g = complement(problem.g, problem.inputs.names) if flipped else problem.g
    side = Problem(g, problem.inputs, budget=problem.remaining)
    points = first_region(side).as_results(side)
    problem.evaluations += side.evaluations
    if not flipped:
        return points
    return tuple(
        replace(p, pf=1 - p.pf, beta=-p.beta, alpha={n: 0.0 - a for n, a in p.alpha.items()})
        for p in points
    )


def analyze(
    g: Margin,
    inputs: Joint,
    *,
    target_cov: float = 0.02,
    max_evaluations: int = 2_000_000,
    seed: int | None = None,
) -> Result:
    """The failure probability by whichever method copes, to `target_cov` within the budget.

    It samples plainly if failure is common. Otherwise it searches for all design points and samples
    from a mixture fitted around them; where that is in doubt, subset simulation guides and checks
    it. `method` names the one used and `attempts` holds each design point and estimate. No method
    can promise to find a small, isolated region that g gives no hint of.

    Args:
        g: The limit state. It takes arrays by name, and is below 0 at failure.
        inputs: The distributions of its variables.
        target_cov: The coefficient of variation of pf to reach.
        max_evaluations: The most points at which g may be computed.
        seed: The same seed gives the same result.

    Returns:
        The failure probability with its 95% interval. Read `converged` and `warnings`.

    Raises:
        LimitStateError: If g gives NaN, or not one number for each point.

    Examples:
        >>> from distributions import Joint, Normal
        >>> from reliability import analyze
        >>> inputs = Joint({"r": Normal(mean=7, sd=0.8), "s": Normal(mean=3, sd=0.6)})
        >>> print(f"{analyze(lambda r, s: r - s, inputs, seed=1).beta:.1f}")
        4.0
    """
    target, seed = fraction("target_cov", target_cov), settle_seed(seed)
    budget = count("max_evaluations", max_evaluations, least=max(100, 4 * len(inputs.names)))
    problem = Problem.single(g, inputs, budget=budget)
    if not problem.dimension:
        return without_uncertainty(problem, "monte-carlo")
    analysis = _Analysis(problem, target, seed)
    result = _cross_checked(analysis.run(), analysis.attempts)
    points = analysis.points
    if not points and _COMMON / 2 < result.pf < 1:
        points = _common_design_point(problem, result)
    if points:
        result = replace(result, **points[0]._point())
    rivals = [point for point in points[1:] if point.pf > 0.1 * points[0].pf]
    if any(sum(a * p.alpha[n] for n, a in points[0].alpha.items()) < 0.95 for p in rivals):
        warning = doubt("several-points")
        result = replace(result, warnings=(*result.warnings, warning))
    if result.cov and result.cov > target and result.converged:
        result = replace(
            result, converged=False, warnings=(*result.warnings, *missed_target(result.cov, target))
        )
    return replace(
        result,
        evaluations=problem.evaluations,
        attempts=(*points, *analysis.attempts),
        options={"target_cov": target, "max_evaluations": budget, "seed": seed},
    )
