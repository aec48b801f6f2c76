"""The campaign that gains most: tests are added one by one, where they save most for the money."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from limitstates.arrays import Array

from ...study.keys import SiteTest
from .news import Subject
from .places import Indices
from .reach import LEAST_NOISE, Reach, Spot
from .value import Least, Valuation

MOST_PLACES = 2000  # that are searched; each subject holds two square matrices of them, 48 MB
MOST_TESTS = 500  # far more than a crew makes before the plan is made again
_PATIENCE = 12  # tests that may follow the best campaign so far, as the first may not pay alone
_TRIED = 2  # spots of each kind of test that are valued exactly in each step
_TYPICAL_NEWS = 0.2  # a share, over which the slope of each place's saving is taken
_NEGLIGIBLE_COVARIANCE = 1e-4
_NEGLIGIBLE_VALUE = 1e-5  # of C: the least that a test must save, and that a free one counts as


class Found(NamedTuple):
    """The tests that the search adds, and whether a bound on its size may have cost it any."""

    spots: list[Spot]
    was_cut_short: bool


class _Told:
    """What the tests so far tell of one subject at the places in `where`.

    `covariance` (place, place) is that of one more reading with the field, given those tests.
    """

    def __init__(self, reach: Reach, where: Indices, given: Sequence[Spot]) -> None:
        self.reach, self.where = reach, where
        at = np.append(reach.places.chainage[where], [each.chainage for each in given])
        self.covariance, self.removed = reach.covariance(at, at), np.zeros(len(at))
        self.squares = np.square(self.covariance, dtype=np.float32)  # read whole in every step
        for row, each in enumerate(given, len(where)):
            self.add(row, float(reach.noise(each.test)[reach.places.nearest(each.chainage)]))

    def variance(self, noise: Array | float, rows: slice | int) -> Array:
        """That of one more reading in these rows."""
        return np.maximum(1 - self.removed[rows] + noise, LEAST_NOISE)

    def add(self, row: int, noise: float) -> None:
        told = self.covariance[row] / np.sqrt(self.variance(noise, row))
        self.removed += told**2
        if (reached := np.flatnonzero(np.abs(told) > _NEGLIGIBLE_COVARIANCE)).size:
            near = slice(reached[0], reached[-1] + 1)
            self.covariance[near, near] -= np.outer(told[near], told[near])
            self.squares[near, near] = self.covariance[near, near] ** 2

    def shares(self, more: Array | float = 0.0) -> Array:
        """r² at all of the stretch's places, with `more` added at those that are searched."""
        shares = np.zeros(len(self.reach.places))
        shares[self.where] = np.minimum(self.removed[: len(self.where)] + more, 1)
        return shares


class _Step(NamedTuple):
    test: SiteTest
    row: int
    least: Least


def _steps(
    valuation: Valuation, told: Mapping[Subject, _Told], test: SiteTest, savings: Array
) -> Iterator[_Step]:
    """C after one more such test, at the few spots where the slopes of the savings promise most."""
    subject = Subject.of(test)
    own, shares = told[subject], {name: each.shares() for name, each in told.items()}
    where, rows = own.where, slice(len(own.where))
    now = valuation.saved_at_each(shares, where, savings)
    later = valuation.saved_at_each(shares | {subject: own.shares(_TYPICAL_NEWS)}, where, savings)
    variance = own.variance(own.reach.noise(test)[where], rows)
    promise = own.squares[rows, rows] @ (later - now).astype(np.float32) / variance
    for row in np.argsort(-promise, kind="stable")[:_TRIED].tolist():
        more = own.shares(own.squares[row, rows] / variance[row])
        yield _Step(test, row, valuation.least(shares | {subject: more}))


def _searched_places(valuation: Valuation) -> tuple[Indices, bool]:
    """The places where perfect knowledge saves most, and whether others would save anything."""
    places = valuation.places
    best = valuation.savings_at(valuation.without_tests)[..., -1].max(0)
    stake = places.weight * best[places.profile]
    order = np.argsort(-stake, kind="stable")
    left_out = stake[order[MOST_PLACES:]].sum()
    return np.sort(order[:MOST_PLACES]), left_out > _NEGLIGIBLE_VALUE * valuation.without_tests.cost


def search(
    valuation: Valuation,
    reaches: Mapping[Subject, Reach],
    tests: Sequence[SiteTest],
    given: Sequence[Spot],
) -> Found:
    """The tests of these kinds that gain most after their cost, on top of the `given` ones."""
    if not tests or not (negligible := _NEGLIGIBLE_VALUE * valuation.without_tests.cost):
        return Found([], False)
    where, was_cut_short = _searched_places(valuation)
    told = {
        subject: _Told(reaches[subject], where, [s for s in given if Subject.of(s.test) == subject])
        for subject in dict.fromkeys(map(Subject.of, [*tests, *(each.test for each in given)]))
    }
    least = valuation.least({subject: each.shares() for subject, each in told.items()})
    spots, gains = list[Spot](), [0.0]
    while len(spots) < min(MOST_TESTS, int(np.argmax(gains)) + _PATIENCE):
        savings, before = valuation.savings_at(least), least.cost
        steps = (step for test in tests for step in _steps(valuation, told, test, savings))
        worthwhile = [each for each in steps if before - each.least.cost > negligible]
        if not worthwhile:
            break
        yields = [(before - e.least.cost) / max(e.test.cost, negligible) for e in worthwhile]
        test, row, least = worthwhile[int(np.argmax(yields))]
        own = told[Subject.of(test)]
        own.add(row, own.reach.noise(test)[where[row]])
        spots.append(Spot(test, float(valuation.places.chainage[where[row]])))
        gains.append(gains[-1] + before - least.cost - test.cost)
    count = int(np.argmax(gains))
    return Found(spots[:count], was_cut_short or count == MOST_TESTS)
