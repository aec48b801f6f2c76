"""One option for each section, at the least loss that keeps the summed hazard within a limit."""

import math
from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from limitstates.arrays import Array

_MOST_NODES = 500  # of the solver's search: about a second, which leaves a gap of 0.02% or so
# The solver's tolerances are absolute, so its limit and its largest loss are scaled to these.
_ROW_SCALE, _LOSS_SCALE = 1e3, 1e4
_TIGHTER = 1 - 1e-5  # takes the solver's tolerance off the limit
_LOG_PRICES = (-25.0, 25.0)  # about the largest loss for the whole room
_BISECTIONS = 32  # which find the price to eight digits
_ROUNDING = 1e-9  # of the largest loss

Choices = tuple[int, ...]  # the index of each section's option


class Optimum(NamedTuple):
    """The best choice that a search found, if any, and a loss that no other is below."""

    choices: Choices | None
    bound: float


class Priced(NamedTuple):
    """What a price on hazard tells: a choice that fits, and a loss that none is below.

    A choice with some option is above that `bound` by at least the option's entry in `penalties`.
    """

    choices: Choices
    bound: float
    penalties: list[Array]


def total(values: Sequence[Array], choices: Choices) -> float:
    """The sum of each section's value for its chosen option."""
    return math.fsum(own[choice] for own, choice in zip(values, choices, strict=True))


def _padded(rows: Sequence[Array]) -> Array:
    table = np.full((len(rows), max(map(len, rows))), np.inf)
    for padded, row in zip(table, rows, strict=True):
        padded[: len(row)] = row
    return table


def priced(losses: Sequence[Array], hazards: Sequence[Array], room: float) -> Priced | None:
    """Each section's own best at the lowest price of hazard that makes the sum fit in the room.

    Both lists have an entry for each option of each section. None if nothing fits.
    """
    loss, hazard, sections = _padded(losses), _padded(hazards), np.arange(len(losses))
    choices, least = hazard.argmin(1), hazard.min(1)
    if not (spare := room - least.sum()) >= 0:
        return None
    excess, (low, high) = hazard - least[:, None], _LOG_PRICES
    scale = (max(each.max() for each in losses) or 1.0) / (spare or 1.0)
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        best = (loss + scale * math.exp(middle) * excess).argmin(1)
        if excess[sections, best].sum() <= spare:
            choices, high = best, middle
        else:
            low = middle
    price = scale * math.exp(high)
    scores = loss + price * excess
    lowest = scores.min(1)
    penalties = [scores[i, : len(own)] - lowest[i] for i, own in enumerate(losses)]
    return Priced(tuple(choices.tolist()), float(lowest.sum() - price * spare), penalties)


class _Program(NamedTuple):
    """The options that are left, in one row. `hazard` is (option, year), in shares of the limit."""

    section: Array
    option: Array
    loss: Array
    hazard: Array

    def solved(self, years: list[int], room: float, excluded: Collection[Choices]) -> Optimum:
        """The optimum that keeps these years within the room, by scipy's integer solver."""
        from scipy.optimize import Bounds, LinearConstraint, milp
        from scipy.sparse import csr_array

        size, scale = len(self.loss), _LOSS_SCALE / (self.loss.max() or 1)
        one_each = csr_array((np.ones(size), (self.section, np.arange(size))))
        constraints = [
            LinearConstraint(one_each, 1, 1),
            LinearConstraint(_ROW_SCALE * self.hazard[:, years].T, ub=_ROW_SCALE * room),
        ]
        for choices in excluded:
            taken = self.option == np.array(choices)[self.section]
            constraints.append(LinearConstraint(taken.astype(float), ub=len(choices) - 1))
        found = milp(
            scale * self.loss,
            integrality=np.ones(size),
            bounds=Bounds(0, 1),
            constraints=constraints,
            options={"mip_rel_gap": 0, "node_limit": _MOST_NODES},
        )
        if found.x is None:
            is_infeasible = found.status == 2
            return Optimum(None, math.inf if is_infeasible else 0.0)
        taken = found.x > 0.5
        bound = self.loss[taken].sum() if found.success else found.mip_dual_bound / scale
        return Optimum(tuple(self.option[taken].tolist()), float(bound))


def _by_year(hazards: Sequence[Array], choices: Choices) -> Array:
    return np.sum([own[choice] for own, choice in zip(hazards, choices, strict=True)], axis=0)


def cheapest(
    losses: Sequence[Array],
    hazards: Sequence[Array],
    limit: float,
    *,
    ceiling: float = math.inf,
    excluded: Collection[Choices] = (),
) -> Optimum:
    """The best choice whose hazard is within the limit in every year, and loss below the ceiling.

    Each section's `hazards` are (option, year). Only the years that bind are solved for.
    """
    shares, best = [each / limit for each in hazards], None
    years = [int(_by_year(shares, tuple(int(each.argmin()) for each in losses)).argmax())]
    fitting = [np.where(each.max(1) <= 1, each[:, years[0]], np.inf) for each in shares]
    if (first := priced(losses, fitting, 1.0)) is None:
        return Optimum(None, ceiling)
    is_allowed = first.choices not in excluded and _by_year(shares, first.choices).max() <= 1
    if is_allowed and total(losses, first.choices) < ceiling:
        best, ceiling = first.choices, total(losses, first.choices)
    slack = ceiling - first.bound - _ROUNDING * max(each.max() for each in losses)
    if slack <= 0:
        return Optimum(best, ceiling)
    kept = [np.flatnonzero(each < slack) for each in first.penalties]
    program = _Program(
        np.repeat(np.arange(len(kept)), [len(each) for each in kept]),
        np.concatenate(kept),
        np.concatenate([own[each] for own, each in zip(losses, kept, strict=True)]),
        np.concatenate([own[each] for own, each in zip(shares, kept, strict=True)]),
    )
    room = 1.0
    while True:
        choices, bound = program.solved(years, room, excluded)
        bound = min(max(bound, first.bound), ceiling)
        if choices is None or total(losses, choices) >= ceiling:
            return Optimum(best, bound)
        if (used := _by_year(shares, choices)).max() <= 1:
            return Optimum(choices, bound)
        if (year := int(used.argmax())) in years:
            room *= _TIGHTER
        else:
            years.append(year)
