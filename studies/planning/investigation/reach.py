"""How much tests at some spots tell of each place: the share r² of its variance that they remove.

That follows from the fields alone, by kriging, whatever the tests will read.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from distributions.fields.kernel import Kernel
from distributions.fields.kriging import Kriging
from limitstates.arrays import Array

from ...study.fields import Field
from ...study.kernels import WITHOUT_FIELD
from ...study.keys import SiteTest
from .news import Subject
from .places import Indices, Places

LEAST_NOISE = 1e-8  # variance; keeps the kriging solvable where exact tests coincide
_CHUNK = 2000  # places that are kriged together, which bounds the memory


class Spot(NamedTuple):
    """One test at a chainage, or so many `repeats` of it."""

    test: SiteTest
    chainage: float
    repeats: float = 1.0


class Reach:
    """The field of one subject along the `places`, given today's measurements, with variance 1."""

    def __init__(self, field: Field, places: Places, subject: Subject) -> None:
        one_value = Kriging(Kernel(math.inf), None, np.eye(len(WITHOUT_FIELD)))
        self.field = field.given(WITHOUT_FIELD, one_value)
        self.places, self.news = places, [each.get(subject) for each in places.news]
        names = dict.fromkeys(name for each in self.news if each for name in each.loadings)
        # By variable and place. They are 0 where the subject tells nothing.
        self.loadings = {
            name: self._by_place(
                [each.loadings.get(name, 0.0) if each else 0.0 for each in self.news]
            )
            for name in names
        }
        self._sd = {name: self._sd_at(name, places.chainage) for name in names}
        self._errors: dict[SiteTest, Array] = {}

    def _by_place(self, by_profile: Sequence[float]) -> Array:
        return np.array(by_profile)[self.places.profile]

    def _sd_at(self, name: str, chainages: Array) -> Array:
        return np.sqrt(np.maximum(self.field.variance(name, chainages), LEAST_NOISE))

    def noise(self, test: SiteTest) -> Array:
        """The variance τ² of one such test at each place."""
        if test not in self._errors:
            errors = [each.errors[test] if each else 1.0 for each in self.news]
            self._errors[test] = self._by_place(errors)
        return np.maximum(self._errors[test] ** 2, LEAST_NOISE)

    def _scales(self, chainages: Array) -> dict[str, Array]:
        """By variable: what turns its field at these chainages into its part of the subject's."""
        nearest = self.places.nearest(chainages)
        if np.array_equal(self.places.chainage[nearest], chainages):
            return {n: own[nearest] / self._sd[n][nearest] for n, own in self.loadings.items()}
        return {n: own[nearest] / self._sd_at(n, chainages) for n, own in self.loadings.items()}

    def covariance(self, readings: Array, others: Array) -> Array:
        """The matrix of readings at some chainages with the field, or other readings, at others."""
        rows, columns = self._scales(readings), self._scales(others)
        found = np.zeros((len(readings), len(others)))
        for name in self.loadings:
            own = self.field.reading_covariance(name, readings, others)
            found += rows[name][:, None] * own * columns[name]
        return found

    def _within_reach(self, chainages: Array) -> Indices:
        kernels = [self.field.kernel(name) for name in self.loadings]
        far = max((math.inf if each.constant_share else each.reach for each in kernels), default=0)
        return np.arange(
            *self.places.chainage.searchsorted([min(chainages) - far, max(chainages) + far])
        )

    def _told(self, spots: Sequence[Spot]) -> Iterator[tuple[Indices, Array]]:
        """Some places at a time, and how their means follow whitened readings: (reading, place)."""
        at = np.array([each.chainage for each in spots])
        pairs = zip(spots, self.places.nearest(at), strict=True)
        noise = np.array([self.noise(each.test)[place] for each, place in pairs])
        between = self.covariance(at, at)
        # Repeats average out all that two readings at one spot do not share.
        own = (1 + noise - np.diag(between)) / [each.repeats for each in spots]
        whiten = np.linalg.inv(np.linalg.cholesky(between + np.diag(np.maximum(own, LEAST_NOISE))))
        near = self._within_reach(at)
        for chunk in (near[start : start + _CHUNK] for start in range(0, len(near), _CHUNK)):
            yield chunk, whiten @ self.covariance(at, self.places.chainage[chunk])

    def shares(self, spots: Sequence[Spot]) -> Array:
        """r² at each place, by these tests together."""
        shares = np.zeros(len(self.places))
        for chunk, told in self._told(spots):
            shares[chunk] = np.square(told).sum(0)
        return np.minimum(shares, 1)

    def drawn(self, spots: Sequence[Spot], normals: Array) -> Array:
        """The standardised news as (place, draw), from standard `normals` (test, draw)."""
        news = np.zeros((len(self.places), normals.shape[1]))
        for chunk, told in self._told(spots):
            sd = np.maximum(np.linalg.norm(told, axis=0), np.finfo(float).tiny)
            news[chunk] = (told / sd).T @ normals
        return news

    def shares_of_each(self, test: SiteTest, chainages: Array) -> Array:
        """r² as (chainage, place), by one such test alone at each of the chainages."""
        variance = 1 + self.noise(test)[self.places.nearest(chainages)]
        return np.minimum(
            self.covariance(chainages, self.places.chainage) ** 2 / variance[:, None], 1
        )

    def overlaps(self, other: "Reach") -> bool:
        """Whether both read the same field, as a piezometer and a test of the response factor."""
        return not self.loadings.keys().isdisjoint(other.loadings)
