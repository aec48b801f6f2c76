"""Standard normal fields at all places of the stretch, drawn together."""

import numpy as np

from limitstates.arrays import Array

from ...study.fields import Field

_TOLERANCE = 1e-4  # of a place's variance, that the factor may leave out


def _factor(covariance: Array) -> Array:
    """A matrix A (place, term) for which A Aᵀ is this correlation. A smooth one needs few terms."""
    from scipy.linalg.lapack import dpstrf

    sd = np.sqrt(np.diag(covariance))
    triangle, order, rank, _ = dpstrf(covariance / np.outer(sd, sd), tol=_TOLERANCE, lower=1)
    factor = np.empty((len(sd), rank))
    factor[order - 1] = np.tril(triangle[:, :rank])
    return factor


class Draws:
    """One batch of draws at a time. Each field is drawn when it is first asked for."""

    def __init__(self, field: Field, chainages: Array, rng: np.random.Generator) -> None:
        self._field, self._chainages, self._rng = field, chainages, rng
        self._factors: dict[object, Array] = {}
        self._drawn: dict[str, Array] = {}
        self.size = 0

    def start(self, size: int) -> None:
        """Begin a new batch of this many draws."""
        self._drawn, self.size = {}, size

    def along(self, label: str, variable: str) -> Array:
        """The field with this label, which varies as this variable does: (place, draw)."""
        if label not in self._drawn:
            key = self._field.krigings[variable]
            if key not in self._factors:
                at = self._chainages
                self._factors[key] = _factor(self._field.covariance(variable, at, at))
            factor = self._factors[key]
            self._drawn[label] = factor @ self._rng.standard_normal((factor.shape[1], self.size))
        return self._drawn[label]

    def shared(self, label: str) -> Array:
        """The same for a value that holds for the whole stretch."""
        if label not in self._drawn:
            shape = len(self._chainages), self.size
            self._drawn[label] = np.broadcast_to(self._rng.standard_normal(self.size), shape)
        return self._drawn[label]
