"""The cheapest plan along one river by branch and bound, or how much cheaper it can be at most.

A branch allows each section some of its options. With L the least hazard that those give in a
cell, d the excess of each section over its own least, and shares θ that sum to 1, concavity gives

    1 − exp(−L − Σ d) ≥ 1 − exp(−L) + exp(−L) Σ θ (1 − exp(−d/θ))

That is a sum over the sections, so a price on pf bounds the loss of the whole branch from below.
With θ in proportion to the largest d, it is exact at both the safest and the weakest choice.
"""

import heapq
import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from itertools import count

import numpy as np

from limitstates.arrays import Array

from ..optimum import Choices, Optimum, priced, total
from .model import RiverModel

# The search ends after so many entries of tables, which take a second or two. Unlike a limit on
# time, that gives the same plan on every machine.
_MOST_WORK = 1e8
_WORK_FOR_A_SECTION = 10_000  # what handling one costs, however small its table
_WORK_AT_A_BORDER = 50_000  # for each time that the chain is computed there
_LEAST_SHARE = 1e-12  # keeps θ above 0
_ROUNDING = 1e-9  # of a loss, within which two count as equal

Allowed = list[Array]  # the indices of the options that each section may take


@dataclass
class _Search:
    """The open branches, the lowest bound first, and the `best` choice below the `ceiling`."""

    model: RiverModel
    losses: Sequence[Array]
    limit: float
    excluded: Collection[Choices]
    ceiling: float
    best: Choices | None = None
    entries: float = 0.0
    branches: list[tuple[float, int, Allowed, int]] = field(default_factory=list)
    _order: count = field(default_factory=count)  # settles ties between branches

    @property
    def work(self) -> float:
        return self.entries + _WORK_AT_A_BORDER * self.model.borders.runs

    def could_improve(self, loss: float | Array) -> bool | Array:
        return loss < self.ceiling * (1 - _ROUNDING)

    def consider(self, choices: Choices) -> None:
        """Keep this choice if it is the best so far."""
        loss = total(self.losses, choices)
        is_wanted = self.could_improve(loss) and choices not in self.excluded
        if is_wanted and self.model.pf(choices) <= self.limit:
            self.best, self.ceiling = choices, loss

    def _rises(self, allowed: Allowed) -> tuple[float, list[Array]]:
        """The room that the safest choice leaves, and the least that each option takes of it.

        An option that does not fit even beside the safest of all others takes an endless amount.
        """
        hazards = [self.model.at_least(section, allowed) for section in range(len(allowed))]
        self.entries += sum(each.size + _WORK_FOR_A_SECTION for each in hazards)
        lowest = [each.min(0) for each in hazards]
        least = np.sum(lowest, axis=0, dtype=float)
        room, holding = self.limit - self.model.pf_with(least), self.model.weights * np.exp(-least)
        excesses = [each - low for each, low in zip(hazards, lowest, strict=True)]
        fits = [-np.expm1(-each) @ holding <= room for each in excesses]
        largest = [each[own].max(0, initial=0) for each, own in zip(excesses, fits, strict=True)]
        shares = np.array(largest) + _LEAST_SHARE
        shares /= shares.sum(0)
        return float(room), [
            np.where(own, -np.expm1(-each / share) @ (share * holding), np.inf)
            for each, share, own in zip(excesses, shares, fits, strict=True)
        ]

    def open(self, allowed: Allowed) -> None:
        """Bound this branch, and keep the part of it that may hold a better choice."""
        room, rises = self._rises(allowed)
        losses = [own[each] for own, each in zip(self.losses, allowed, strict=True)]
        if (found := priced(losses, rises, room)) is None:
            return
        self.consider(tuple(int(own[i]) for own, i in zip(allowed, found.choices, strict=True)))
        kept = [np.asarray(self.could_improve(found.bound + each)) for each in found.penalties]
        if not all(each.any() for each in kept):
            return
        allowed = [own[each] for own, each in zip(allowed, kept, strict=True)]
        if all(len(each) == 1 for each in allowed):
            self.consider(tuple(int(each[0]) for each in allowed))
            return
        spreads = [np.ptp(r[k]) if k.sum() > 1 else -1 for r, k in zip(rises, kept, strict=True)]
        widest = int(np.argmax(spreads))
        heapq.heappush(self.branches, (found.bound, next(self._order), allowed, widest))

    def split_lowest(self) -> None:
        """Split the branch of the lowest bound, into one section's safer and weaker options."""
        *_, allowed, section = heapq.heappop(self.branches)
        options = allowed[section]
        for half in np.array_split(options[self.model.alone[section][options].argsort()], 2):
            self.open([*allowed[:section], half, *allowed[section + 1 :]])

    @property
    def bound(self) -> float:
        return min(self.branches[0][0] if self.branches else math.inf, self.ceiling)


def cheapest_along_river(
    model: RiverModel,
    losses: Sequence[Array],
    limit: float,
    *,
    ceiling: float = math.inf,
    excluded: Collection[Choices] = (),
) -> Optimum:
    """The best choice found with a pf within the limit and a loss below the ceiling."""
    search = _Search(model, losses, limit, excluded, ceiling)
    most_work = search.work + _MOST_WORK
    allowed = [model.possible(section, limit) for section in range(len(losses))]
    if all(map(len, allowed)):
        search.open(allowed)
    while search.could_improve(search.bound) and search.work < most_work:
        search.split_lowest()
    return Optimum(search.best, search.bound)
