"""A basis of orthonormal polynomials in several variables, and a least-squares fit on it."""

from functools import cache

import numpy as np
from scipy.special import ndtr

from distributions.parameters import Array

_WORST_CONDITION = 1e6  # of normal equations that single precision can still solve
_MOST_REFINEMENTS = 12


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
    """The coefficients, to full precision.

    An orthonormal basis suits the normal equations. Forming them is most of the work, so that is
    done in single precision, and the residual in double precision then refines the solution.
    """
    # numpy and scipy each have their own BLAS threads, which hinder each other if used in turn.
    from scipy.linalg import blas, lapack

    design = np.asfortranarray(basis.T)
    gram = blas.ssyrk(1.0, design, trans=True, lower=True)
    factor, failed = lapack.spotrf(gram, lower=True, clean=False)
    norm = (abs(gram).sum(0) + abs(gram).sum(1)).max()
    if not failed and lapack.spocon(factor, norm, uplo="L")[0] > 1 / _WORST_CONDITION:
        coefficients = np.zeros(len(basis))
        for _ in range(_MOST_REFINEMENTS):
            residual = values - blas.dgemv(1.0, design, coefficients)
            slope = blas.dgemv(1.0, design, residual, trans=True)
            correction = lapack.spotrs(factor, slope, lower=True)[0]
            coefficients += correction
            if abs(correction).max() < 1e-13 * abs(coefficients).max():
                return coefficients
    # At a high degree the points do not reach the tails that make the basis orthogonal.
    return np.linalg.lstsq(basis.T, values, rcond=None)[0]
