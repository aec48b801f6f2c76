"""Sobol indices of the failure event itself, by importance sampling."""

import numpy as np

from distributions import Joint
from distributions.errors import ParameterError

from ..automatic.analyze import analyze
from ..doubts import doubt
from ..options import count, generator, settle_seed
from ..problem import Margin, Problem
from ..results import Result
from ..sampling.failures import proposal_of, sample_failures
from ..systems import complement
from .indices import (
    REPLICATES,
    Groups,
    Indices,
    constant_labels,
    from_replicates,
    group_masks,
    without_variance,
)

_METHOD = "failure-event"


def failure_indices(
    g: Margin,
    inputs: Joint,
    *,
    samples: int = 2**14,
    groups: Groups | None = None,
    analysis: Result | None = None,
    seed: int | None = None,
) -> Indices:
    """Which variables decide failure: shares of the variance of the indicator of g < 0, at any pf.

    For a rare failure, `total` is the chance that a failing case turns safe when only that variable
    is drawn anew, and `first` the chance that it fails again when all others are. So totals do not
    sum to 1 and first-order indices are tiny: compare them with each other.

    Args:
        g: The limit state. It takes arrays by name, and is below 0 at failure.
        inputs: The distributions of its variables.
        samples: The number of failing points to draw anew.
        groups: By label, variables that count as one. Correlated variables must share a group.
        analysis: The result of `analyze` for this problem, to save repeating it.
        seed: The same seed gives the same result.

    Returns:
        First-order and total indices, with their 95% intervals.

    Examples:
        >>> from distributions import Joint, Normal
        >>> from reliability import failure_indices
        >>> inputs = Joint({"r": Normal(mean=7, sd=0.8), "s": Normal(mean=3, sd=0.6)})
        >>> shares = failure_indices(lambda r, s: r - s, inputs, seed=1)
        >>> shares.total["r"] > shares.total["s"]
        True
    """
    masks, seed = group_masks(inputs, groups), settle_seed(seed)
    size = count("samples", samples, least=64) // REPLICATES * REPLICATES
    spent = 0
    if analysis is None or (analysis._proposal is None and not analysis.design_point):
        analysis = analyze(g, inputs, seed=seed)
        spent += analysis.evaluations
    if analysis.pf > 0.5:  # the indices of survival are the same, and that is the rarer event
        g = complement(g, inputs.names)
        analysis = analyze(g, inputs, seed=seed)
        spent += analysis.evaluations
    if not 0 < analysis.pf < 1:
        warning = doubt("one-outcome")
        return without_variance(list(masks), warning, method=_METHOD, evaluations=spent)
    problem, rng = Problem.single(g, inputs), generator(seed, 1)
    proposal = proposal_of(problem, analysis)
    # A pool for each replicate, so that the intervals include its error.
    pool, weights = sample_failures(problem, proposal, rng, 4 * size)
    if pool.shape[1] < REPLICATES:
        raise ParameterError("too few samples fail for indices of the failure event; raise samples")
    picks = [
        rng.choice(part, size // REPLICATES, p=weights[part] / weights[part].sum())
        for part in np.array_split(rng.permutation(len(weights)), REPLICATES)
    ]
    failing = pool[:, np.concatenate(picks)]
    fresh = rng.standard_normal(failing.shape)
    aimed = proposal.draw(rng, size)[:, rng.permutation(size)]
    first, total = {}, {}
    for label, mask in masks.items():
        rescued, again = np.zeros(size), np.zeros(size)
        if mask.any():
            # As in `analyze`, which has checked that it is negligible, NaN counts as failure.
            rescued[:] = problem.at(np.where(mask[:, None], fresh, failing)) >= 0
        if rescued.any():
            again[:] = ~(problem.at(np.where(mask[:, None], failing, aimed)) >= 0)
            if not mask.all():
                hits = again > 0
                again[hits] = np.exp(proposal.marginal(~mask).log_weights(aimed[~mask][:, hits]))
            again -= analysis.pf
        first[label], total[label] = (
            each.reshape(REPLICATES, -1).mean(1) / (1 - analysis.pf) for each in (again, rescued)
        )
    return from_replicates(
        first,
        total,
        method=_METHOD,
        evaluations=spent + problem.evaluations,
        warnings=() if analysis.converged else analysis.warnings,
        _constants=constant_labels(masks),
    )
