"""A basis of orthonormal polynomials in several variables, and a least-squares fit on it."""

from contextlib import suppress
from functools import cache

import numpy as np
from scipy.special import ndtr

from distributions.parameters import Array

_LARGEST_CORRECTION = 1e-9  # relative; the error that is left after it is far smaller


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
def orders(degree: int, dimension: int) -> Array:
    """A row for each term, lowest degree first: its order in each variable."""
    import chaospy

    return np.asarray(chaospy.glexindex(degree + 1, dimensions=dimension, graded=True), dtype=int)


@cache
def _factors(degree: int, dimension: int) -> list[tuple[int, int, int]]:
    """Each term but the first is an earlier term times one variable's polynomial of some order."""
    terms = [tuple(term) for term in orders(degree, dimension).tolist()]
    rows = {term: row for row, term in enumerate(terms)}
    factors = []
    for term in terms[1:]:
        variable = next(place for place, order in enumerate(term) if order)
        earlier = (0,) * (variable + 1) + term[variable + 1 :]
        factors.append((rows[earlier], variable, term[variable]))
    return factors


def basis_at(u: Array, bounded: list[bool], degree: int) -> Array:
    """Hermite in u. For a bounded variable, Legendre in its probability converges faster."""
    powers = np.ones((degree + 1, u.shape[1]))
    polynomials = []
    for row, has_bounds in zip(u, bounded, strict=True):
        powers[1] = 2 * ndtr(row) - 1 if has_bounds else row
        for order in range(2, degree + 1):
            np.multiply(powers[order - 1], powers[1], out=powers[order])
        polynomials.append(_polynomials(degree, has_bounds) @ powers)
    factors = _factors(degree, len(u))
    basis = np.empty((len(factors) + 1, u.shape[1]))
    basis[0] = 1
    for term, (earlier, variable, order) in enumerate(factors, 1):
        np.multiply(basis[earlier], polynomials[variable][order], out=basis[term])
    return basis


def least_squares(basis: Array, values: Array) -> Array:
    """The coefficients of the terms. `basis` has a row for each term and a column for each point.

    An orthonormal basis suits the normal equations, which are several times faster than `lstsq`.
    Solving them again for the residual shows their error.
    """
    gram = basis @ basis.T
    with suppress(np.linalg.LinAlgError):
        coefficients = np.linalg.solve(gram, basis @ values)
        correction = np.linalg.solve(gram, basis @ (values - coefficients @ basis))
        if abs(correction).max() <= _LARGEST_CORRECTION * abs(coefficients).max():
            return coefficients + correction
    # At a high degree the points do not reach the tails that make the basis orthogonal.
    return np.linalg.lstsq(basis.T, values, rcond=None)[0]
