"""Sobol indices read from the coefficients of a polynomial chaos expansion."""

from math import comb

import numpy as np

from distributions import Joint
from distributions.parameters import require

from ..doubts import doubt
from ..options import count, generator, settle_seed
from ..problem import Margin, Problem
from .expansion import basis_at, least_squares, orders
from .indices import (
    NO_VARIANCE,
    Groups,
    Indices,
    constant_labels,
    finite_margins,
    group_masks,
    quasi_normal,
    without_variance,
)

_HIGHEST_DEGREE = 12
_POINTS_A_TERM = 3


def chaos_sobol(
    g: Margin,
    inputs: Joint,
    *,
    samples: int = 2048,
    degree: int | None = None,
    max_degree: int | None = None,
    groups: Groups | None = None,
    seed: int | None = None,
) -> Indices:
    """Sobol indices from a polynomial chaos expansion, for a smooth, costly g.

    Args:
        g: The limit state. It takes arrays by name, and is below 0 at failure.
        inputs: The distributions of its variables.
        samples: The points to fit on, rounded up to a power of 2. A quarter more validate the fit.
        degree: The degree of the polynomial. Without it, the degree rises while that helps, and as
            far as there are 3 samples for each term.
        max_degree: How far it may rise; 12 by default.
        groups: By label, variables that count as one. Correlated variables must share a group.
        seed: The same seed gives the same result.

    Returns:
        First-order and total indices, with the `validation_error` of the expansion.

    Raises:
        LimitStateError: If g gives NaN, or not one number for each point.

    Examples:
        >>> from distributions import Joint, Normal
        >>> from reliability import chaos_sobol
        >>> inputs = Joint({"r": Normal(mean=7, sd=0.8), "s": Normal(mean=3, sd=0.6)})
        >>> print(f"{chaos_sobol(lambda r, s: r - s, inputs, seed=1).first['r']:.2f}")
        0.64
    """
    problem, masks = Problem.single(g, inputs), group_masks(inputs, groups)
    size, rng = count("samples", samples, least=16), generator(settle_seed(seed))
    require(degree is None or max_degree is None, "give degree or max_degree, not both")
    highest = _HIGHEST_DEGREE if max_degree is None else count("max_degree", max_degree)
    wanted = range(1, highest + 1) if degree is None else [count("degree", degree)]
    if not problem.dimension:
        return without_variance(list(masks), NO_VARIANCE, method="chaos", evaluations=0)
    fitted = quasi_normal(rng, problem.dimension, size, 1)[:, :, 0]
    size = fitted.shape[1]
    u = np.concatenate([fitted, rng.standard_normal((problem.dimension, size // 4))], 1)
    margins = finite_margins(problem, inputs.from_standard(u), u.shape[1])
    if not np.ptp(margins):
        return without_variance(
            list(masks), NO_VARIANCE, method="chaos", evaluations=problem.evaluations
        )
    margins = (margins - margins.mean()) / margins.std()
    degrees = [d for d in wanted if comb(d + len(u), d) * _POINTS_A_TERM <= size]
    require(bool(degrees), f"{size} samples are too few for degree {wanted[0]}; raise samples")
    with np.errstate(all="ignore"):
        ends = [inputs.marginals[n].from_standard([-np.inf, np.inf]) for n in inputs.random_names]
    bounded = [bool(np.isfinite(pair).all()) for pair in ends]
    error, best = np.inf, degrees[0]
    for trial in degrees:
        basis = basis_at(u, bounded, trial)
        fit = least_squares(basis[:, :size], margins[:size])
        if (missed := float(np.mean((fit @ basis[:, size:] - margins[size:]) ** 2))) < error:
            error, best, coefficients = missed, trial, fit
        if error < 1e-5 or trial > best + 2:
            break
    # Terms far below the error of the fit are its noise, and would credit unused variables.
    power = coefficients[1:] ** 2
    power = np.where(power > 10 * error / size + 1e-24, power, 0)
    power, involved = power / (power.sum() or 1), np.sign(orders(best, len(u))[1:], dtype=float)
    members = np.array(list(masks.values())).T
    first, total = power @ (involved @ ~members == 0), power @ (involved @ members > 0)
    warning = doubt("rough-expansion", error=error)
    return Indices(
        method="chaos",
        first=dict(zip(masks, first.tolist(), strict=True)),
        total=dict(zip(masks, total.tolist(), strict=True)),
        evaluations=problem.evaluations,
        validation_error=error,
        warnings=(warning,) if error > 0.01 else (),
        _constants=constant_labels(masks),
    )
