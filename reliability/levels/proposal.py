"""A mixture of unit normals to draw the points from."""

from dataclasses import dataclass

import numpy as np

from distributions.parameters import Array

from .nets import LARGEST_NET, normal_nets

_FEWEST_EFFECTIVE = 30  # points that must have a say in a new centre
_FLATTENING, _MOST_FLATTENINGS = 0.7, 3  # the power that evens out weights, and how often


@dataclass(frozen=True)
class Proposal:
    """A mixture of unit normals in standard space.

    `centres` has the axes (component, coordinate), with the component that matters most first.
    `shares` need not sum to 1. The nets are turned so that their axes are the columns of `axes`.
    """

    centres: Array
    shares: Array
    axes: Array

    def _counts(self, net_size: int) -> Array:
        """How many points of one net each component gets."""
        counts = (self.shares * net_size / self.shares.sum()).astype(int)
        counts[0] += net_size - counts.sum()
        return counts

    def draw(self, rng: np.random.Generator, net_size: int) -> Array:
        """Points as (coordinate, point), net after net."""
        dimension = self.centres.shape[1]
        white = normal_nets(rng, dimension, net_size)
        u = (self.axes @ white.reshape(dimension, -1)).reshape(white.shape)
        u += self.centres.T.repeat(self._counts(net_size), axis=1)[:, None]
        return u.reshape(dimension, -1)

    def weights(
        self, u: Array, net_size: int = LARGEST_NET, *, without: Array | None = None
    ) -> Array:
        """The standard normal density over this one, at points drawn in nets of this size.

        `without` has orthonormal rows: directions in which the caller replaces the points.
        """
        centres, counts = self.centres, self._counts(net_size)
        if without is not None:
            centres = centres - centres @ without.T @ without
        centres, counts = centres[counts > 0], counts[counts > 0]
        log_ratios = centres @ u
        log_ratios -= 0.5 * np.vecdot(centres, centres)[:, None]
        with np.errstate(over="ignore", divide="ignore"):
            return net_size / (counts @ np.exp(log_ratios, out=log_ratios))

    def aimed_at(self, u: Array, sums: list[Array]) -> "Proposal":
        """This proposal with half of its points moved to where these sums over `u` have weight."""
        found = [u @ _flattened(terms) for terms in sums if terms.any()]
        return self.joined(np.array(found)) if found else self

    def joined(self, centres: Array) -> "Proposal":
        """This proposal with half of its points moved to these centres, given as rows."""
        shares = np.full(len(centres), self.shares.sum() / len(centres))
        return Proposal(
            np.vstack([centres, self.centres]), np.concatenate([shares, self.shares]), self.axes
        )


def _flattened(terms: Array) -> Array:
    """The terms as shares of 1, evened out so that one lucky point does not set a centre."""
    shares = terms / terms.sum()
    for _ in range(_MOST_FLATTENINGS):
        if 1 / (shares @ shares) < _FEWEST_EFFECTIVE:
            shares = shares**_FLATTENING / (shares**_FLATTENING).sum()
    return shares
