"""A mixture of normals to draw the points from."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from distributions.parameters import Array

from .nets import LARGEST_NET, normal_nets

_FEWEST_EFFECTIVE = 30  # points that must have a say in a new component
_FLATTENING, _MOST_FLATTENINGS = 0.7, 3  # the power that evens out weights, and how often
_POINTS_FOR_EACH_AXIS = 8  # that must have a say in its spread
_NARROW = 0.3  # a variance so small is no accident among that many points
_WIDENING = 2.0  # of such a variance, as a component that is too narrow gives wild weights
_LEAST_VARIANCE = 1e-4


@dataclass(frozen=True)
class Proposal:
    """A mixture of normals in standard space.

    `centres` has the axes (component, coordinate), with the component that matters most first.
    `shares` need not sum to 1. The nets are turned so that their axes are the columns of `axes`.

    Most components are unit normals. The first few may be squeezed, where evidence leaves only a
    thin slab: each of `squeezes` is a matrix S with orthogonal rows, for a covariance I − SᵀS.
    """

    centres: Array
    shares: Array
    axes: Array
    squeezes: tuple[Array, ...] = ()

    def _counts(self, net_size: int) -> Array:
        """How many points of one net each component gets."""
        counts = (self.shares * net_size / self.shares.sum()).astype(int)
        counts[0] += net_size - counts.sum()
        return counts

    def draw(self, rng: np.random.Generator, net_size: int) -> Array:
        """Points as (coordinate, point), net after net."""
        dimension, counts = self.centres.shape[1], self._counts(net_size)
        white = normal_nets(rng, dimension, net_size)
        u = (self.axes @ white.reshape(dimension, -1)).reshape(white.shape)
        for squeeze, end, count in zip(self.squeezes, counts.cumsum(), counts, strict=False):
            own = u[..., end - count : end]
            removed = np.vecdot(squeeze, squeeze)  # the variance that each row takes away
            shrink = (squeeze.T * ((1 - np.sqrt(1 - removed)) / removed)) @ squeeze
            own -= np.tensordot(shrink, own, 1)
        u += self.centres.T.repeat(counts, axis=1)[:, None]
        return u.reshape(dimension, -1)

    def weights(
        self, u: Array, net_size: int = LARGEST_NET, *, without: Array | None = None
    ) -> Array:
        """The standard normal density over this one, at points drawn in nets of this size.

        `without` has orthonormal rows: directions in which the caller replaces the points.
        """

        def kept(rows: Array) -> Array:
            return rows if without is None else rows - rows @ without.T @ without

        centres, counts = kept(self.centres), self._counts(net_size)
        log_ratios = centres @ u
        log_ratios -= 0.5 * np.vecdot(centres, centres)[:, None]
        for row, centre, squeeze in zip(log_ratios, centres, self.squeezes, strict=False):
            row += _log_squeezed(kept(squeeze), centre, u)
        log_ratios[counts == 0] = -np.inf
        with np.errstate(over="ignore", divide="ignore"):
            return net_size / (counts @ np.exp(log_ratios, out=log_ratios))

    def aimed_at(self, u: Array, sums: list[Array]) -> "Proposal":
        """This proposal with half of its points moved to where these sums over `u` have weight."""
        shares = [_flattened(terms) for terms in sums if terms.any()]
        if not shares:
            return self
        centres = np.array([u @ each for each in shares])
        squeezes = [
            _squeeze(u - at[:, None], each) for at, each in zip(centres, shares, strict=True)
        ]
        return self.joined(centres, squeezes)

    def joined(self, centres: Array, squeezes: Sequence[Array] = ()) -> "Proposal":
        """This proposal with half of its points moved to these centres, given as rows."""
        shares = np.full(len(centres), self.shares.sum() / len(centres))
        if self.squeezes and not squeezes:
            squeezes = [np.zeros((0, centres.shape[1]))] * len(centres)
        return Proposal(
            np.vstack([centres, self.centres]),
            np.concatenate([shares, self.shares]),
            self.axes,
            (*squeezes, *self.squeezes),
        )


def _log_squeezed(squeeze: Array, centre: Array, u: Array) -> Array | float:
    """The logarithm of a squeezed normal's density over that of the unit one at its centre."""
    if not len(squeeze):
        return 0.0
    left = np.eye(len(squeeze)) - squeeze @ squeeze.T
    along = squeeze @ u - (squeeze @ centre)[:, None]
    return -0.5 * (((np.linalg.inv(left) @ along) * along).sum(0) + np.linalg.slogdet(left)[1])


def _squeeze(offsets: Array, shares: Array) -> Array:
    """The squeeze along the directions in which these weighted points lie close together."""
    if 1 / (shares @ shares) < _POINTS_FOR_EACH_AXIS * len(offsets):
        return np.zeros((0, len(offsets)))
    variances, directions = np.linalg.eigh((offsets * shares) @ offsets.T)
    narrow = variances < _NARROW
    kept = np.maximum(_WIDENING * variances[narrow], _LEAST_VARIANCE)
    return (directions[:, narrow] * np.sqrt(1 - kept)).T


def _flattened(terms: Array) -> Array:
    """The terms as shares of 1, evened out so that one lucky point does not set a centre."""
    shares = terms / terms.sum()
    for _ in range(_MOST_FLATTENINGS):
        if 1 / (shares @ shares) < _FEWEST_EFFECTIVE:
            shares = shares**_FLATTENING / (shares**_FLATTENING).sum()
    return shares
