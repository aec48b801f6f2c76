"""The correlation in normal space that gives two variables a wanted Pearson correlation."""

from functools import cache

import numpy as np
from numpy.polynomial.hermite_e import hermegauss, hermevander
from scipy.special import factorial

from ..base import Distribution
from ..parameters import Array, Value, require

_ORDERS = np.arange(1, 61)


@cache
def _projection() -> tuple[Array, Array]:
    nodes, weights = hermegauss(120)
    basis = hermevander(nodes, _ORDERS[-1])[:, 1:] / np.sqrt(factorial(_ORDERS))
    return nodes, basis * weights[:, None]


def _hermite_coefficients(marginal: Distribution) -> Array:
    """Coefficients of the standardised variable on orthonormal Hermite polynomials."""
    nodes, projection = _projection()
    values = marginal.from_standard(nodes.reshape((-1,) + (1,) * len(marginal.batch_shape)))
    centred = np.nan_to_num(values - marginal.median)  # adapters give NaN in weightless tails
    coefficients = np.tensordot(centred, projection, (0, 0))
    return coefficients / np.linalg.norm(coefficients, axis=-1, keepdims=True)


def pearson_correlation(first: Distribution, second: Distribution, normal: float) -> Value:
    """The Pearson correlation that a correlation in normal space gives, by Mehler's series."""
    series = _hermite_coefficients(first) * _hermite_coefficients(second)
    return np.sum(series * normal**_ORDERS, axis=-1)


def normal_correlation(first: Distribution, second: Distribution, pearson: Value) -> Value:
    """Solve Mehler's series, ρ = Σ aₖ bₖ rᵏ, for r."""
    for marginal in (first, second):
        usable = np.isfinite(marginal.sd) & (marginal.sd > 0)
        require(usable, f"{marginal!r} needs a finite sd above 0 to be correlated")
    series = _hermite_coefficients(first) * _hermite_coefficients(second)

    def reached(r: Value) -> Value:
        return np.sum(series * np.asarray(r)[..., None] ** _ORDERS, axis=-1)

    lowest, highest = reached(-1.0), reached(1.0)
    require(
        (lowest < pearson) & (pearson < highest),
        f"these two distributions can only correlate between {np.max(lowest):.3f} "
        f"and {np.min(highest):.3f}",
    )
    r = np.zeros(np.broadcast_shapes(np.shape(pearson), np.shape(lowest)))
    for step in 0.5 ** np.arange(1, 50):
        r = r + step * np.sign(pearson - reached(r))
    return r
