"""Sobol indices read from the coefficients of a polynomial chaos expansion."""

from functools import cache
from math import comb

import numpy as np
from scipy.special import ndtr

from distributions import Joint
from distributions.parameters import Array, require

from ..options import count, generator, settle_seed
from ..problem import Margin, Problem
from .indices import (
    NO_VARIANCE,
    Groups,
    Indices,
    finite_margins,
    group_masks,
    quasi_normal,
    without_variance,
)

_HIGHEST_DEGREE = 12
_POINTS_A_TERM = 3


@cache
def _polynomials(degree: int, bounded: bool) -> Array:
    """Power coefficients, a row each, of chaospy's orthonormal polynomials in one variable."""
    import chaospy

    germ = chaospy.Uniform(-1, 1) if bounded else chaospy.Normal()
    expansion = chaospy.generate_expansion(degree, germ, normed=True)
    table = np.zeros((degree + 1, degree + 1))
    for (power,), coefficients in expansion.todict().items():
        table[:, power] = coefficients
    return table


@cache
def _orders(degree: int, dimension: int) -> Array:
    import chaospy

    return np.asarray(chaospy.glexindex(degree + 1, dimensions=dimension, graded=True), dtype=int)


def _basis(u: Array, bounded: list[bool], degree: int) -> Array:
    """Hermite in u. For a bounded variable, Legendre in its probability converges faster."""
    orders = _orders(degree, len(u))
    basis = np.ones((len(orders), u.shape[1]))
    for row, has_bounds, order in zip(u, bounded, orders.T, strict=True):
        powers = np.vander(2 * ndtr(row) - 1 if has_bounds else row, degree + 1, increasing=True)
        basis[order > 0] *= (_polynomials(degree, has_bounds) @ powers.T)[order[order > 0]]
    return basis


def chaos_sobol(
    g: Margin,
    inputs: Joint,
    *,
    samples: int = 2048,
    degree: int | None = None,
    groups: Groups | None = None,
    seed: int | None = None,
) -> Indices:
    """Sobol indices for a smooth, costly g: `samples` to fit, and a quarter more to validate.

    `samples` is rounded up to a power of 2. Without `degree`, it rises while that helps.
    """
    problem, masks = Problem.single(g, inputs), group_masks(inputs, groups)
    size, rng = count("samples", samples, least=16), generator(settle_seed(seed))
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
    wanted = range(1, _HIGHEST_DEGREE + 1) if degree is None else [count("degree", degree)]
    degrees = [d for d in wanted if comb(d + len(u), d) * _POINTS_A_TERM <= size]
    require(bool(degrees), f"{size} samples are too few for degree {wanted[0]}; raise samples")
    with np.errstate(all="ignore"):
        ends = [inputs.marginals[n].from_standard([-np.inf, np.inf]) for n in inputs.random_names]
    bounded = [bool(np.isfinite(pair).all()) for pair in ends]
    error, best = np.inf, degrees[0]
    for trial in degrees:
        basis = _basis(u, bounded, trial)
        fit = np.linalg.lstsq(basis[:, :size].T, margins[:size], rcond=None)[0]
        if (missed := float(np.mean((fit @ basis[:, size:] - margins[size:]) ** 2))) < error:
            error, best, coefficients = missed, trial, fit
        if error < 1e-5 or trial > best + 2:
            break
    # Terms far below the error of the fit are its noise, and would credit unused variables.
    power = coefficients[1:] ** 2
    power = np.where(power > 10 * error / size + 1e-24, power, 0)
    power, involved = power / (power.sum() or 1), _orders(best, len(u))[1:] > 0
    warning = (
        f"The expansion misses {error:.1%} of the variance, so its indices are rough; use sobol."
    )
    return Indices(
        method="chaos",
        first={label: float(power @ ~involved[:, ~mask].any(1)) for label, mask in masks.items()},
        total={label: float(power @ involved[:, mask].any(1)) for label, mask in masks.items()},
        evaluations=problem.evaluations,
        validation_error=error,
        warnings=(warning,) if error > 0.01 else (),
    )
