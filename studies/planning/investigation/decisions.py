"""What would be built at a place after each outcome of tests, at each price of hazard.

At the price λ a place takes the measure of the least cost + risk + λ · hazard. The mean of that
over the outcomes is the L(r², λ) of docs/explanation/value-of-tests.md; here its terms are
kept apart.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from limitstates.arrays import Array

from .choices import Choices, piece_beta
from .news import News

LOSS, HAZARD, WIDENING = range(3)  # the terms of an outlay; the loss is the cost plus the risk

# Prices, over that without tests. They are 5% apart near it, where the answer will lie, and reach
# a factor of 900 either way.
_RELATIVE_PRICES = np.append(0, np.exp(0.5 * np.sinh(np.linspace(-3.3, 3.3, 61))))
_LOG_PRICE_RANGE, _HALVINGS = (-20.0, 120.0), 24  # holds any currency and any requirement
_TINY = np.finfo(float).tiny


class Profile(NamedTuple):
    """One of a section's profiles, by its worst cross-section, and its share of that section."""

    choices: Choices
    cross_section: int
    weight: float

    @property
    def hazard(self) -> Array:
        return self.choices.hazard[self.cross_section]

    @property
    def risk(self) -> Array:
        return self.choices.risk[self.cross_section]


def _hazard_at(profiles: Sequence[Profile], price: float) -> float:
    """The stretch's hazard without tests, if each place takes its best measure at this price."""
    return sum(
        each.weight * each.hazard[np.argmin(each.choices.cost + each.risk + price * each.hazard)]
        for each in profiles
    )


def prices_for(profiles: Sequence[Profile], allowed: float, damage: float) -> Array:
    """0, and then prices around the lowest that keeps the stretch within the `allowed` hazard.

    Where even 0 does, only the discounted `damage` says what a price that matters would be.
    """
    if _hazard_at(profiles, 0.0) <= allowed:
        return _RELATIVE_PRICES * (damage or 1.0)
    low, high = _LOG_PRICE_RANGE
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        is_enough = _hazard_at(profiles, np.exp(middle)) <= allowed
        low, high = (low, middle) if is_enough else (middle, high)
    return _RELATIVE_PRICES * np.exp(high)


def hazard_ratios(profile: Profile, news: News) -> Array:
    """Each choice's pf afterwards over that before, as (share, outcome, choice).

    Its mean over the outcomes is made exactly 1, as tests leave the dike as it is. That is why no
    value is negative.
    """
    choices = profile.choices
    shift = np.tensordot(news.shift, choices.blend, (0, 1))
    pf = ndtr(-(piece_beta(profile.hazard, choices.length_factor) + shift)) + _TINY
    return pf / np.einsum("so,soc->sc", news.chance, pf)[:, None]


def _outlays(profile: Profile, chance: Array, ratios: Array, prices: Array) -> Array:
    """The mean terms of the best choices, as (share, term, price)."""
    loss, hazard = profile.choices.cost + profile.risk * ratios, profile.hazard * ratios
    best = np.stack([(loss + price * hazard).argmin(2) for price in prices], axis=2)
    terms = [np.take_along_axis(each, best, 2) for each in (loss, hazard)]
    return np.einsum("so,tsop->stp", chance, [*terms, profile.choices.widening[best]])


def outlay_without_tests(profile: Profile, prices: Array) -> Array:
    """The terms of the best choice today, as (term, price)."""
    return _outlays(profile, np.ones((1, 1)), np.ones((1, 1, 1)), prices)[0]


def changes_by_news(profile: Profile, news: News, prices: Array) -> Array:
    """How the news changes those terms, on average, as (share, term, price)."""
    changes = _outlays(profile, news.chance, hazard_ratios(profile, news), prices)
    changes -= outlay_without_tests(profile, prices)
    changes[0] = 0  # which it is but for rounding
    return changes
