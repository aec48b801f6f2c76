"""The one definition of what tests are worth.

C is the least expected cost of works, plus their risk, that keeps the stretch within its limit if
the works may follow the soil. The value of tests is C without them less C with them.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from limitstates.arrays import Array

from .decisions import HAZARD, LOSS, WIDENING, Profile, changes_by_news, outlay_without_tests
from .news import SHARES, Subject
from .places import Indices, Places

Shares = Mapping[Subject, Array]  # r² at each place


class Least(NamedTuple):
    """C, and the `mix` of the tabulated prices at which it is reached, which sums to 1."""

    cost: float
    mix: Array


def between_shares(shares: Array) -> tuple[Indices, Array]:
    """The index of the tabulated share below each, and how far it lies towards the next."""
    below = np.clip(SHARES.searchsorted(shares, "right") - 1, 0, len(SHARES) - 2)
    return below, np.clip((shares - SHARES[below]) / np.diff(SHARES)[below], 0, 1)


def _looked_up(table: Array, rows: Indices, shares: Array) -> Array:
    """These rows of a table (row, share), each at its own share."""
    below, part = between_shares(shares)
    cells = rows * len(SHARES) + below
    return (1 - part) * table.take(cells) + part * table.take(cells + 1)


def _shares_that_save(table: Array, savings: Array) -> Array:
    """The share at which a `table` reaches each of the `savings`, or 1; both are (row, share)."""
    steps = np.maximum(np.diff(table), np.finfo(float).tiny)[:, None]
    parts = np.clip(savings[..., None] - table[:, None, :-1], 0, steps) / steps
    return parts @ np.diff(SHARES)


class _Exchange(NamedTuple):
    """How the shares of several subjects count as one.

    `lead` is the most telling subject of each profile. `worth` has, for each subject, the share of
    that one which saves as much as its own does, as (profile, share).
    """

    lead: Indices
    worth: dict[Subject, Array]


class Valuation:
    """C of a stretch, for any shares of the variance that tests remove at its places.

    Each of the `families` holds subjects that read the same fields.
    """

    def __init__(
        self,
        places: Places,
        profiles: Sequence[Profile],
        families: Sequence[Sequence[Subject]],
        prices: Array,
        allowed: float,
    ) -> None:
        self.places, self.families, self.prices, self.allowed = places, families, prices, allowed
        self.subjects = [each for family in families for each in family]
        self._today = np.array([outlay_without_tests(each, prices) for each in profiles])
        self._total_today = np.tensordot([each.weight for each in profiles], self._today, 1)
        self.without_tests = self._least(self._total_today)
        # As (subject, profile, share, term, price).
        self._changes = np.zeros((len(self.subjects), len(profiles), len(SHARES), 3, len(prices)))
        for index, (profile, news) in enumerate(zip(profiles, places.news, strict=True)):
            for subject, own in news.items():
                row = self.subjects.index(subject)
                self._changes[row, index] = changes_by_news(profile, own, prices)
        self._savings_today = self.savings_at(self.without_tests)
        self._exchanges: dict[frozenset[Subject], _Exchange] = {}

    def _least(self, total: Array) -> Least:
        """C from the stretch's terms (term, price): between the prices that straddle the limit."""
        hazard, mix = total[HAZARD], np.zeros(len(self.prices))
        enough = np.flatnonzero(hazard <= self.allowed)
        if not enough.size:  # what is left is bought off at the highest price
            mix[-1] = 1
            return Least(total[LOSS, -1] + self.prices[-1] * (hazard[-1] - self.allowed), mix)
        if first := enough[0]:
            mix[first - 1] = (self.allowed - hazard[first]) / (hazard[first - 1] - hazard[first])
        mix[first] = 1 - mix.sum()
        return Least(float(total[LOSS] @ mix), mix)

    def savings_at(self, least: Least) -> Array:
        """What news saves at the price of `least`, as (subject, profile, share)."""
        used = np.flatnonzero(least.mix)
        changes = self._changes[..., used]
        priced = changes[..., LOSS, :] + self.prices[used] * changes[..., HAZARD, :]
        return np.maximum.accumulate(-priced @ least.mix[used], axis=2)

    def _exchange(self, subjects: frozenset[Subject]) -> _Exchange:
        if subjects not in self._exchanges:
            rows = np.flatnonzero([each in subjects for each in self.subjects])
            savings = self._savings_today
            lead = rows[savings[rows, :, -1].argmax(0)]
            of_lead = savings[lead, np.arange(len(lead))]
            worth = {
                self.subjects[row]: np.where(
                    (lead == row)[:, None], SHARES, _shares_that_save(of_lead, savings[row])
                )
                for row in rows
            }
            self._exchanges[subjects] = _Exchange(lead, worth)
        return self._exchanges[subjects]

    def leads(self, shares: Shares) -> list[Subject]:
        """The most telling of these subjects, for each profile."""
        return [self.subjects[each] for each in self._exchange(frozenset(shares)).lead]

    def parts(self, shares: Shares, where: Indices) -> dict[Subject, Array]:
        """For each subject, the share of the most telling one that saves as much at these places.

        Within a family only the largest counts, and the others are 0.
        """
        worth, profiles = self._exchange(frozenset(shares)).worth, self.places.profile[where]
        parts: dict[Subject, Array] = {}
        for family in self.families:
            own = {
                e: _looked_up(worth[e], profiles, shares[e][where]) for e in family if e in shares
            }
            if len(own) > 1:
                largest = np.argmax(list(own.values()), axis=0)
                own = {e: part * (largest == row) for row, (e, part) in enumerate(own.items())}
            parts |= own
        return parts

    def _as_one_subject(self, shares: Shares, where: Indices) -> tuple[Indices, Array]:
        """For each place in `where`: a row (subject, profile), and its share that is worth all.

        The news of several subjects adds up as that of one does, if β is linear in them. So their
        `parts` are summed, up to 1.
        """
        lead, profiles = self._exchange(frozenset(shares)).lead, self.places.profile[where]
        total = sum(self.parts(shares, where).values(), np.zeros(len(where)))
        return lead[profiles] * len(lead) + profiles, np.minimum(total, 1)

    def saved_at_each(self, shares: Shares, where: Indices, savings: Array) -> Array:
        """Each place's part of the value, with the price held at that of `savings`."""
        return self.places.weight[where] * _looked_up(savings, *self._as_one_subject(shares, where))

    def _change(self, shares: Shares, where: Indices) -> Array:
        """How the news at these places changes the stretch's terms (term, price)."""
        where = where[sum((each[where] for each in shares.values()), np.zeros(len(where))) > 0]
        if not where.size:
            return np.zeros_like(self._total_today)
        table, own = self._as_one_subject(shares, where)
        (below, part), weight = between_shares(own), self.places.weight[where]
        row = table * len(SHARES) + below
        # Places that are alike use the same few rows, which are then read once.
        weights = np.bincount(
            np.append(row, row + 1), np.append(weight * (1 - part), weight * part)
        )
        rows = np.flatnonzero(weights)
        return np.tensordot(
            weights[rows], self._changes.reshape(-1, *self._total_today.shape)[rows], 1
        )

    def least(self, shares: Shares) -> Least:
        """C with tests that remove these shares."""
        return self._least(self._total_today + self._change(shares, np.arange(len(self.places))))

    def value(self, shares: Shares) -> float:
        """What such tests are worth. Only rounding could make that negative."""
        return max(self.without_tests.cost - self.least(shares).cost, 0.0)

    def widening(self, shares: Shares, section: int) -> float:
        """The mean widening along a section after such tests, in metres."""
        where = np.flatnonzero(self.places.section == section)
        today = self.places.weight[where] @ self._today[self.places.profile[where], WIDENING]
        return max(
            float((today + self._change(shares, where)[WIDENING]) @ self.least(shares).mix), 0.0
        )
