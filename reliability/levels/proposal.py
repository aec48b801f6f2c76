"""A mixture of unit normals to draw the points from."""

from dataclasses import dataclass

import numpy as np

from distributions.parameters import Array

from .nets import normal_nets

_FEWEST_EFFECTIVE = 30


@dataclass(frozen=True)
class Proposal:
    """`centres` has a row for each component, the one that matters most first.

    The nets are turned so that their axes are the columns of `axes`.
    """

    centres: Array
    shares: Array
    axes: Array

    def _counts(self, size: int) -> Array:
        counts = (self.shares * size / self.shares.sum()).astype(int)
        counts[0] += size - counts.sum()
        return counts

    def draw(self, rng: np.random.Generator, size: int) -> Array:
        """`size` points for each net, as columns, net after net."""
        dimension = self.centres.shape[1]
        white = normal_nets(rng, dimension, size)
        u = (self.axes @ white.reshape(dimension, -1)).reshape(white.shape)
        u += self.centres.T.repeat(self._counts(size), axis=1)[:, None]
        return u.reshape(dimension, -1)

    def weights(self, u: Array, size: int, *, without: Array | None = None) -> Array:
        """The standard normal density over this one.

        `without` has orthonormal rows: directions in which the caller replaces the points.
        """
        centres, counts = self.centres, self._counts(size)
        if without is not None:
            centres = centres - centres @ without.T @ without
        centres, counts = centres[counts > 0], counts[counts > 0]
        ratios = centres @ u
        ratios -= 0.5 * np.vecdot(centres, centres)[:, None]
        with np.errstate(over="ignore", divide="ignore"):
            return size / (counts @ np.exp(ratios, out=ratios))

    def aimed_at(self, u: Array, terms: list[Array]) -> "Proposal":
        """With half of the points around where each of these sums has its weight."""
        found = [u @ _flattened(each) for each in terms if each.any()]
        return self.joined(np.array(found)) if found else self

    def joined(self, centres: Array) -> "Proposal":
        """With half of the points around these rows."""
        shares = np.full(len(centres), self.shares.sum() / len(centres))
        return Proposal(
            np.vstack([centres, self.centres]), np.concatenate([shares, self.shares]), self.axes
        )


def _flattened(terms: Array) -> Array:
    """As shares that sum to 1, evened out so that one lucky point does not set the centre."""
    shares = terms / terms.sum()
    for _ in range(3):
        if shares @ shares * _FEWEST_EFFECTIVE > 1:
            shares = shares**0.7 / (shares**0.7).sum()
    return shares
