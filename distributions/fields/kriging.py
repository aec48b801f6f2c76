"""Simple kriging of standard normal fields along a line, at a cost linear in its length.

The readings' covariance is a banded matrix A = LLᵀ plus the constant share. That share is taken as
one unknown number for each variable, so only L is ever solved with. For a position x with
covariances k(x), v = L⁻¹k is zero before the readings near x and dies out after them.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..parameters import Array, require
from .kernel import Kernel

Indices = NDArray[np.intp]

_LEAST_NOISE = 1e-8  # variance; keeps A positive definite where readings coincide
_DIED_OUT = 1e-11  # of v, whose length is at most 1
_CHUNK = 256  # positions that are solved together


@dataclass(frozen=True)
class Readings:
    """Normal scores with the sd of their errors. `variables` index the fields that were read."""

    positions: Array
    scores: Array
    errors: Array
    variables: Indices

    @classmethod
    def of(
        cls, positions: ArrayLike, scores: ArrayLike, errors: ArrayLike, variables: ArrayLike = 0
    ) -> "Readings":
        parts = np.broadcast_arrays(np.atleast_1d(positions), scores, errors, variables)
        numbers = [each.astype(float) for each in parts[:3]]
        require(np.isfinite(numbers), "positions, scores and errors of readings must be finite")
        return cls(numbers[0], numbers[1], numbers[2], parts[3].astype(np.intp))


class _Solved(NamedTuple):
    """Of some positions: v by (reading, position), for the readings in `rows` only."""

    rows: slice
    v: Array
    loadings: Array  # (variable, position): how each still depends on the constants


class Kriging:
    """Fields with one `kernel`, given `readings`. Without any, they are the prior fields.

    `correlation` is that between the fields at one position; the default is a single field.
    """

    def __init__(
        self, kernel: Kernel, readings: Readings | None = None, correlation: ArrayLike = ((1.0,),)
    ) -> None:
        self.kernel, self.correlation = kernel, np.asarray(correlation, dtype=float)
        self.readings = given = readings or Readings.of([], [], [])
        self._order = np.argsort(given.positions, kind="stable")
        self._positions = given.positions[self._order]
        self._variables = given.variables[self._order]
        self._factor = self._banded_factor(given.errors[self._order])
        count, everything = len(self.correlation), slice(0, len(self._order))
        self._design = self._solve(everything, np.eye(count)[self._variables])
        scores = self._solve(everything, given.scores[self._order, None])[:, 0]
        prior = kernel.constant_share * self.correlation
        gain = np.eye(count) + prior @ self._design.T @ self._design
        self._constant_covariance = np.linalg.solve(gain, prior)
        self._constant_mean = self._constant_covariance @ (self._design.T @ scores)
        self._residuals = scores - self._design @ self._constant_mean

    def moments(self, positions: ArrayLike) -> tuple[Array, Array]:
        """Means by (position, variable), and covariances by (position, variable, variable)."""
        at, count = np.ravel(positions).astype(float), len(self.correlation)
        means, covariances = np.empty((len(at), count)), np.empty((len(at), count, count))
        for chunk in _chunks(at):
            variables = np.tile(np.arange(count), len(chunk))
            rows, v, loadings = self._at(np.repeat(at[chunk], count), variables)
            mean = self._constant_mean[variables] + self._residuals[rows] @ v
            means[chunk] = mean.reshape(-1, count)
            v = v.reshape(len(v), len(chunk), count)
            loadings = loadings.reshape(count, len(chunk), count)
            covariances[chunk] = (
                (1 - self.kernel.constant_share) * self.correlation
                - np.einsum("rpi,rpj->pij", v, v)
                + np.einsum("api,ab,bpj->pij", loadings, self._constant_covariance, loadings)
            )
        return means, covariances

    def far_moments(self) -> tuple[Array, Array]:
        """The mean and covariance far from every reading, which differ by the constant share."""
        varying = (1 - self.kernel.constant_share) * self.correlation
        return self._constant_mean, varying + self._constant_covariance

    def correlation_between(self, first: ArrayLike, second: ArrayLike, variable: int = 0) -> Array:
        """C/(σσ′) of one field, element by element."""
        here, there = np.broadcast_arrays(np.asarray(first, float), np.asarray(second, float))
        prior = self.kernel.varying(here, there)
        if not len(self._order) or self.kernel.constant_share == 1:
            return prior + self.kernel.constant_share
        shape, here, there, prior = here.shape, here.ravel(), there.ravel(), prior.ravel()
        found = np.empty(len(here))
        for chunk in _chunks(here):
            at, pairs = np.unique([here[chunk], there[chunk]], return_inverse=True)
            one, other = pairs.reshape(2, -1)
            _, v, loadings = self._at(at, np.full(len(at), variable))
            change = loadings.T @ self._constant_covariance @ loadings - v.T @ v
            sd = np.sqrt(1 - self.kernel.constant_share + np.diag(change))
            found[chunk] = (prior[chunk] + change[one, other]) / (sd[one] * sd[other])
        return np.clip(found, -1, 1).reshape(shape)

    def covariance(
        self, first: ArrayLike, second: ArrayLike, variable: int = 0, *, read: bool = False
    ) -> Array:
        """The matrix C(first, second) of one field.

        With `read`, that of new readings at `first` with the field, or with other new readings, at
        `second`. A reading's variance is C(x, x) + τ².
        """
        here, there = np.ravel(first).astype(float), np.ravel(second).astype(float)
        at, count = np.concatenate([here, there]), len(here)
        _, v, loadings = self._at(at, np.full(len(at), variable))
        prior = self.kernel.varying_of_reading if read else self.kernel.varying
        return (
            prior(here[:, None], there)
            - v[:, :count].T @ v[:, count:]
            + loadings[:, :count].T @ self._constant_covariance @ loadings[:, count:]
        )

    def left_out(self) -> tuple[Array, Array]:
        """For each reading, in their given order: the mean and sd that the others predict."""
        misses, variances = np.empty((2, len(self._order)))
        for chunk in _chunks(self._positions):
            rows, v = self._solve_onwards(int(chunk[0]), np.eye(len(chunk)))
            shared = self._design[rows].T @ v
            precision = np.sum(v * v, 0) - np.sum(shared * (self._constant_covariance @ shared), 0)
            misses[self._order[chunk]] = self._residuals[rows] @ v / precision
            variances[self._order[chunk]] = 1 / precision
        return self.readings.scores - misses, np.sqrt(variances)

    def _banded_factor(self, errors: Array) -> Array:
        """L, with its i-th subdiagonal in row i."""
        at, variables, count = self._positions, self._variables, len(errors)
        if not count:
            return np.empty((1, 0))
        from scipy.linalg import cholesky_banded

        ends = np.searchsorted(at, at + self.kernel.reach, side="right")
        bands = np.zeros((int(np.max(ends - np.arange(count))), count), order="F")
        bands[0] = 1 - self.kernel.constant_share + np.maximum(errors**2, _LEAST_NOISE)
        for lag in range(1, len(bands)):
            between = self.correlation[variables[lag:], variables[:-lag]]
            bands[lag, :-lag] = between * self.kernel.varying_of_reading(at[lag:], at[:-lag])
        return cholesky_banded(bands, lower=True, overwrite_ab=True)

    def _solve(self, rows: slice, right: Array) -> Array:
        """These rows of L⁻¹b, where b is `right` in them and zero before them."""
        if not right.size:
            return right
        from scipy.linalg.lapack import dtbtrs

        return dtbtrs(self._factor[:, rows], right, uplo="L")[0]

    def _solve_onwards(self, start: int, right: Array) -> tuple[slice, Array]:
        """L⁻¹b as far as it has not died out, where b is `right` from row `start`, and else 0."""
        width = more = len(self._factor)
        while True:
            rows = slice(start, min(start + len(right) + more, len(self._order)))
            v = self._solve(rows, np.pad(right, ((0, rows.stop - start - len(right)), (0, 0))))
            if rows.stop == len(self._order) or np.all(np.abs(v[-width:]) < _DIED_OUT):
                return rows, v
            more *= 4

    def _at(self, at: Array, variables: Indices) -> _Solved:
        reach = self.kernel.reach
        start = int(np.searchsorted(self._positions, at.min(initial=np.inf) - reach))
        stop = int(np.searchsorted(self._positions, at.max(initial=-np.inf) + reach, side="right"))
        between = self.correlation[self._variables[start:stop, None], variables]
        near = between * self.kernel.varying_of_reading(self._positions[start:stop, None], at)
        rows, v = self._solve_onwards(start, near)
        own = np.eye(len(self.correlation))[:, variables]
        return _Solved(rows, v, own - self._design[rows].T @ v)


def _chunks(positions: Array) -> Iterator[Indices]:
    """The indices of these positions, neighbours together."""
    order = np.argsort(positions, kind="stable")
    return (order[start : start + _CHUNK] for start in range(0, len(order), _CHUNK))
