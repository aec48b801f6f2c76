"""A series system along a line: the chance that all of a row of correlated members hold.

Each member counts for the failures that it adds to those of one earlier neighbour, to which a
normal copula joins it:

    ln P(all hold) = ln(1 − F₁) + Σᵢ aᵢ ln(1 − P(k holds, i fails) / (1 − Fₖ))

The neighbour k is the one of the few before i that leaves it the fewest new failures. Taking simply
the last would overcount where weak and strong members alternate.
"""

from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri, owens_t

from distributions.parameters import Array, Value

NEIGHBOURS = 8  # the members before one, among which its neighbour is chosen
ALMOST_SURE = 1 - 1e-15  # keeps the logarithm of holding finite
_ALMOST_ONE = 1 - 1e-12  # keeps a correlation's complement above 0
_NUDGE = 1e-9  # keeps a reliability index off 0, where Owen's formula divides by it
_LIKE_CHANCES = ndtr(np.arange(-10, 6, 0.1))  # between which to interpolate, to within 0.1%
_WORTH_A_CHANGE = 0.01  # of another neighbour's chance: what it must save on a like one
_DIGITS = 9  # of a correlation, to which two links count as the same


@dataclass(frozen=True, eq=False)
class Member:
    """A component. Members that are alike are one object, and are then computed once.

    `failing` is its chance to fail for each value of what all members share; those of all members
    must broadcast. `key_cell` is the index there that matters most to it. `direction` is the unit
    vector towards its failures, with an entry for each field that varies along the line.

    Where a second part of `failing` matters, in which another neighbour may be the better one,
    `second_cell` is the key to that. Each cell then takes the better of the two neighbours.
    Where `matters` is given, its other cells count all of their failures as new, which is quick.
    """

    failing: Array
    key_cell: tuple[int, ...]
    direction: Array
    second_cell: tuple[int, ...] | None = None
    matters: Array | bool = True

    def failing_at(self, cell: tuple[int, ...]) -> float:
        """Its chance in this cell of the broadcast array."""
        return self.failing[tuple(map(min, cell, (size - 1 for size in self.failing.shape)))]

    @cached_property
    def log_hold(self) -> Array:
        return np.log1p(-np.minimum(self.failing, ALMOST_SURE))


class Link(NamedTuple):
    """A member at its place in the row.

    `correlations` has the axes (member before it, field), with the nearest member first. `share`
    is the part of its new failures that counts.
    """

    member: Member
    correlations: Array
    share: float = 1.0


def _beta(failing: Value) -> Value:
    beta = -ndtri(np.clip(failing, np.finfo(float).tiny, ALMOST_SURE))
    return np.where(beta == 0, _NUDGE, beta)


def new_failures(own: Value, neighbour: Value, correlation: Value) -> Value:
    """The chance that a member fails while its neighbour holds, from each one's chance to fail."""
    rho = np.clip(correlation, -_ALMOST_ONE, _ALMOST_ONE)
    first, second, spread = _beta(own), _beta(neighbour), np.sqrt(1 - rho**2)
    found = (own - neighbour + (first * second < 0)) / 2
    found += owens_t(first, (second - rho * first) / (first * spread))
    found += owens_t(second, (first - rho * second) / (second * spread))
    return np.clip(found, np.maximum(own - neighbour, 0), own)


def _log_hold_beside(
    own: Array, other: Array, correlation: float, matters: Array | bool = True
) -> Array:
    """ln P(a member holds | its neighbour does), from each one's chance to fail."""
    own, other, matters = np.broadcast_arrays(own, other, matters)
    both = matters & (own > 0) & (other > 0) & (other < ALMOST_SURE)
    given_holding = own.copy()
    given_holding[both] = new_failures(own[both], other[both], correlation) / (1 - other[both])
    return np.log1p(-np.minimum(given_holding, ALMOST_SURE))


def _log_hold_beside_its_like(member: Member, correlation: float) -> Array:
    """The same for a neighbour that is alike, where it is a smooth function of one chance."""
    part = _log_hold_beside(_LIKE_CHANCES, _LIKE_CHANCES, correlation) / np.log1p(-_LIKE_CHANCES)
    with np.errstate(divide="ignore"):
        log_hazard = np.log(-member.log_hold)
    return member.log_hold * np.interp(log_hazard, np.log(-np.log1p(-_LIKE_CHANCES)), part)


class Chain:
    """A row of members, taken one by one. Only the last few are kept."""

    def __init__(self) -> None:
        self.last: deque[Member] = deque(maxlen=NEIGHBOURS)
        self._pair: tuple[Member, set[tuple[Member, float]]] | None = None
        self._pair_term = np.zeros(())

    def _neighbour(self, link: Link, cell: tuple[int, ...]) -> tuple[Member, float]:
        """The earlier member that leaves the fewest new failures here, and the correlation."""
        member, before = link.member, list(reversed(self.last))
        directions = np.array([each.direction for each in before])
        correlations = (directions * link.correlations[: len(before)]) @ member.direction
        if all(each is before[0] for each in before):
            best = correlations.argmax()
        else:
            others = np.array([each.failing_at(cell) for each in before])
            new = new_failures(member.failing_at(cell), others, correlations)
            if before[0] is member:  # which is far quicker to compute
                new += _WORTH_A_CHANGE * others * [each is not member for each in before]
            best = new.argmin()
        return before[best], round(float(correlations[best]), _DIGITS)

    def _log_hold(self, link: Link) -> Array:
        """ln P(this member holds | its neighbour does). A run of like pairs is computed once."""
        member = link.member
        cells = (each for each in (member.key_cell, member.second_cell) if each is not None)
        neighbours = {self._neighbour(link, cell) for cell in cells}
        if (member, neighbours) != self._pair:
            terms = (
                _log_hold_beside_its_like(member, correlation)
                if member is neighbour
                else _log_hold_beside(
                    member.failing, neighbour.failing, correlation, member.matters
                )
                for neighbour, correlation in neighbours
            )
            self._pair, self._pair_term = (member, neighbours), reduce(np.maximum, terms)
        return self._pair_term

    def add(self, links: Iterable[Link]) -> Array:
        """ln P(these all hold | those before them do)."""
        total = np.zeros(())
        for link in links:
            term = link.share * self._log_hold(link) if self.last else link.member.log_hold
            total = total + term
            self.last.append(link.member)
        return total
