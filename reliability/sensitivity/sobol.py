"""Sobol indices of g by Saltelli's scheme, with SALib's estimators."""

from itertools import compress

import numpy as np

from distributions import Joint
from distributions.parameters import Array

from ..options import count, generator, settle_seed
from ..problem import Margin, Problem
from .indices import (
    NO_VARIANCE,
    REPLICATES,
    Groups,
    Indices,
    constant_labels,
    finite_margins,
    from_replicates,
    group_masks,
    quasi_normal,
    without_variance,
)


def sobol(
    g: Margin,
    inputs: Joint,
    *,
    samples: int = 2**15,
    groups: Groups | None = None,
    seed: int | None = None,
) -> Indices:
    """Sobol indices: the shares of the variance of g.

    They describe the bulk of the distribution. For what drives a rare failure, see
    `failure_indices`.

    Args:
        g: The limit state. It takes arrays by name, and is below 0 at failure.
        inputs: The distributions of its variables.
        samples: Rounded up to a power of 2. It costs `samples` × (variables + 2) evaluations.
        groups: By label, variables that count as one. Correlated variables must share a group.
        seed: The same seed gives the same result.

    Returns:
        First-order and total indices, with their 95% intervals.

    Raises:
        LimitStateError: If g gives NaN, or not one number for each point.

    Examples:
        >>> from distributions import Joint, Normal
        >>> from reliability import sobol
        >>> inputs = Joint({"r": Normal(mean=7, sd=0.8), "s": Normal(mean=3, sd=0.6)})
        >>> print(f"{sobol(lambda r, s: r - s, inputs, seed=1).first['r']:.2f}")
        0.64
    """
    from SALib.analyze.sobol import first_order, total_order

    problem, masks = Problem.single(g, inputs), group_masks(inputs, groups)
    size, rng = count("samples", samples, least=64), generator(settle_seed(seed))
    if not problem.dimension:
        return without_variance(list(masks), NO_VARIANCE, method="sobol", evaluations=0)
    u = quasi_normal(rng, 2 * problem.dimension, -(-size // REPLICATES), REPLICATES)
    a, b = (inputs.from_standard(half.reshape(len(half), -1)) for half in np.split(u.mT, 2))
    at_a, at_b = (finite_margins(problem, values, u[0].size) for values in (a, b))
    centre, spread = at_a.mean(), np.ptp([at_a, at_b])
    if not spread:
        return without_variance(
            list(masks), NO_VARIANCE, method="sobol", evaluations=problem.evaluations
        )

    def scaled(margins: Array) -> Array:
        """SALib takes a variance below 2e-16 for none at all, so g goes in without its scale."""
        return ((margins - centre) / spread).reshape(REPLICATES, -1).T

    first, total = {}, {}
    base, other = scaled(at_a), scaled(at_b)
    for label, mask in masks.items():
        swapped = {name: b[name] for name in compress(inputs.random_names, mask)}
        mixed = scaled(finite_margins(problem, a | swapped, at_a.size)) if swapped else base
        outputs = base, mixed, other
        first[label], total[label] = first_order(*outputs), total_order(*outputs)
    return from_replicates(
        first,
        total,
        method="sobol",
        evaluations=problem.evaluations,
        _constants=constant_labels(masks),
    )
