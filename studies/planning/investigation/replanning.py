"""What tests would save if the study were planned again as it stands, by drawing their news.

Their value lets the works follow the soil, and meets the limit on average. A plan has one measure
for each section, and must meet the limit whatever the tests read.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from limitstates.arrays import Array

from .appraiser import Appraiser, allowed_hazard, by_subject
from .decisions import hazard_ratios
from .drawn_plans import Menu, least_losses
from .news import SHARES, News
from .places import Indices
from .reach import Spot
from .value import Shares, between_shares

# A long stretch gets fewer draws: they cost more there, and its sections even each other out.
_FEWEST_PAIRS, _MOST_PAIRS = 32, 512
_SECTION_DRAWS, _PLACE_DRAWS = 8_000, 250_000  # the most of each, which take about 0.1 s
_SEED = 0  # the same draws for every study, so that two plans can be compared
_CHUNK = 64  # places whose draws are held together, which bounds the memory
_ROUNDING = 1e-5  # relative, of a sum of hazards in single precision
_ROOTS = np.sqrt(SHARES)


class Replanned(NamedTuple):
    """The mean saving, its standard error, and the chance that no works pass after the tests."""

    saving: float
    error: float
    no_plan: float


def _direction(news: News | None) -> float:
    """1 where a high reading is good news, and -1 where it is bad."""
    if news is None:
        return 1.0
    outcomes = np.linspace(-1, 1, news.chance.shape[1])
    return math.copysign(1, (news.chance[-1] * outcomes) @ news.shift[0, -1])


class _Draws:
    """The news of some tests at each place, in pairs of opposite draws, as that of one subject."""

    def __init__(
        self, appraiser: Appraiser, spots: Sequence[Spot], shares: Shares, pairs: int
    ) -> None:
        places = appraiser.places
        parts = appraiser.valuation.parts(shares, np.arange(len(places)))
        rng, good = np.random.default_rng(_SEED), np.zeros((len(places), pairs))
        for subject, own in by_subject(spots).items():
            drawn = appraiser.reaches[subject].drawn(own, rng.standard_normal((len(own), pairs)))
            signs = np.array([_direction(each.get(subject)) for each in places.news])
            good += (signs[places.profile] * np.sqrt(parts[subject]))[:, None] * drawn
        total = sum(parts.values(), np.zeros(len(places)))
        good /= np.sqrt(np.where(total > 0, total, 1))[:, None]
        leads = appraiser.valuation.leads(shares)
        self.news = [own.get(lead) for own, lead in zip(places.news, leads, strict=True)]
        signs = np.array([_direction(each) for each in self.news])[places.profile, None]
        self.quantiles = ndtr(signs * np.hstack([good, -good]))  # as (place, draw)
        self.shares = np.minimum(total, 1)

    def ratios(self, news: News, logs: Array, where: Indices) -> Array:
        """Hazard after over before, as (place, draw, choice), from its `logs` as tabulated."""
        below, rows = between_shares(self.shares[where])[0], np.arange(len(where))[:, None]
        # The news moves β in proportion to r, not r².
        part = ((np.sqrt(self.shares[where]) - _ROOTS[below]) / np.diff(_ROOTS)[below])[:, None]
        chance = (1 - part) * news.chance[below] + part * news.chance[below + 1]
        table = np.exp(logs[below] + part[..., None] * (logs[below + 1] - logs[below]))
        table /= np.einsum("po,poc->pc", chance, table)[:, None]
        # Each place's row is moved up by 2, so that one search finds the outcomes of all.
        edges = (chance.cumsum(1)[:, :-1] + 2 * rows).ravel()
        cells = edges.searchsorted(self.quantiles[where] + 2 * rows) + rows
        return table.reshape(-1, table.shape[2]).astype(np.float32)[cells]


def _of_section(appraiser: Appraiser, draws: _Draws, section: int) -> Array:
    """The section's hazard and risk as (term, draw, choice). The first draw is without news.

    They are the mean over its places in a field, and else those of its worst place.
    """
    places, is_field = appraiser.places, appraiser.study.settings.assembly == "field"
    join: np.ufunc = np.add if is_field else np.maximum
    own, count = np.flatnonzero(places.section == section), draws.quantiles.shape[1]
    found = np.zeros((2, 1 + count, len(appraiser.sections[section].choices.cost)))
    for index in np.unique(places.profile[own]):
        profile, news = appraiser.profiles[index], draws.news[index]
        alike = own[places.profile[own] == index]
        told = alike[draws.shares[alike] > 0] if news else alike[:0]
        ratios = np.empty_like(found[0])
        ratios[0] = join.reduce(np.ones(len(alike)))
        ratios[1:] = join.reduce(np.ones(len(alike) - len(told)), initial=0)
        if news and told.size:
            logs = np.log(hazard_ratios(profile, news))
            for chunk in np.array_split(told, math.ceil(len(told) / _CHUNK)):
                ratios[1:] = join(ratios[1:], join.reduce(draws.ratios(news, logs, chunk)))
        found = join(found, np.array([profile.hazard, profile.risk])[:, None] * ratios)
    return found / len(own) if is_field else found


def _menu(appraiser: Appraiser, draws: _Draws) -> Menu:
    study, every = appraiser.study, [each.choices for each in appraiser.sections]
    shape = (1 + draws.quantiles.shape[1], len(every), max(len(each.cost) for each in every))
    loss, hazard = np.full(shape, np.inf, np.float32), np.full(shape, np.inf, np.float32)
    steps, today = np.ones(shape[1:]), []
    for index, choices in enumerate(every):
        (own, risk), size = _of_section(appraiser, draws, index), len(choices.cost)
        loss[:, index, :size], hazard[:, index, :size] = choices.cost + risk, own
        today.append((index, choices, own[0].copy()))
        if (widened := np.flatnonzero(choices.widening)).size:
            extras = choices.widening[widened]  # the first is one step
            steps[index, widened[1:]] = (np.diff(extras) / extras[0]).round()
    hazard /= (1 + _ROUNDING) * allowed_hazard(study, appraiser.plan, today, appraiser.plan.margin)
    return Menu(loss, hazard, steps)


def replanned(appraiser: Appraiser, spots: Sequence[Spot], shares: Shares) -> Replanned:
    """What these tests, which remove these `shares`, save on a plan that passes without them."""
    most = min(_SECTION_DRAWS // len(appraiser.sections), _PLACE_DRAWS // len(appraiser.places))
    pairs = min(max(most // 2, _FEWEST_PAIRS), _MOST_PAIRS)
    losses, passes = least_losses(_menu(appraiser, _Draws(appraiser, spots, shares, pairs)))
    savings = losses[0] - losses[1:].reshape(2, pairs).mean(0)
    error = savings.std(ddof=1) / math.sqrt(pairs)
    return Replanned(float(savings.mean()), float(error), float(1 - passes[1:].mean()))
