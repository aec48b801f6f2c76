"""pf of the stretch and of each section, from drawn fields. The load is integrated exactly."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from limitstates.arrays import Array
from reliability.options import generator

from ...study.keys import Settings
from ...study.model import Section, Study, every_scenario
from ..history.evidence import EVERY_PIECE, OBSERVED
from ..scenario.case import cases_of, seed_of
from .draws import Draws
from .places import Alike, fate_of

# Calls of a model for one place and draw: about three seconds' worth, without and with floods.
_BUDGET, _FLOOD_BUDGET = 8_000_000, 300_000
_AT_ONCE = 400_000  # places times draws, in memory
_MOST_PLACES = 2500  # beyond which the fields' covariance takes too long to factor
_FEWEST_DRAWS, _FEWEST_EFFECTIVE = 200, 20  # below these, an error cannot be judged


class Simulated(NamedTuple):
    """Probabilities and their covs, as (year, the stretch and then each section).

    A cov is infinite where the draws tell nothing.
    """

    pf: Array
    cov: Array


def _alike(settings: Settings, sections: Sequence[Section]) -> Iterator[tuple[int, Alike]]:
    """Each group of like places, with the index of its section."""
    first_row = 0
    for number, section in enumerate(sections):
        rows, observed = defaultdict(list), section.observed_places
        for index, place in enumerate(section.places):
            kind = OBSERVED if index in observed else EVERY_PIECE
            rows[place.cross_section, kind].append(first_row + index)
        filter_failure = (section.works.filter if section.works else None) or 1.0
        for (point, kind), own in rows.items():
            cases = cases_of(settings, section, section.cross_sections[point])
            yield number, Alike(np.array(own), cases, kind, filter_failure)
        first_row += len(section.places)


def _most_draws(groups: Sequence[Alike], sections: Sequence[Section], years: int) -> int:
    physics = [each.physics for each in every_scenario(sections)]
    calls = sum(len(each.rows) * len(each.cases) for each in groups)
    if any(each.is_costly for each in physics):
        return 0
    if any(each.flood for each in physics):  # which is computed anew for each year, and the history
        return _FLOOD_BUDGET // (calls * (years + 1))
    return _BUDGET // calls


def _largest_chance(groups: Sequence[Alike], years: Sequence[int]) -> Array:
    """The most that one draw can give in each year, as a column.

    That is 1, unless every place bore some flood on the same dike, and nothing has changed since.
    """
    cases = [case for each in groups for case in each.cases]
    higher = (1.0 if c.safe_level is None else float(c.load().sf(c.safe_level)) for c in cases)
    return np.where(np.array(years) == 0, max(higher), 1.0)[:, None]


class _Sums:
    """Running sums over weighted draws, of which each gives an array of chances."""

    def __init__(self) -> None:
        self.weights = self.squared_weights = 0.0
        self.terms = self.squared_terms = self.mixed = np.zeros(())

    def add(self, weights: Array, chances: Array) -> None:
        self.weights += weights.sum()
        self.squared_weights += weights @ weights
        self.terms = self.terms + chances @ weights
        self.squared_terms = self.squared_terms + chances**2 @ weights**2
        self.mixed = self.mixed + chances @ weights**2

    def estimate(self, largest: Array) -> Simulated:
        """The weighted means. Their error includes one more draw with the `largest` chance."""
        pf = self.terms / self.weights
        scatter = self.squared_terms - 2 * pf * self.mixed + pf**2 * self.squared_weights
        unseen = largest * self.squared_weights / self.weights
        cov = np.sqrt(np.maximum(scatter, 0) + unseen**2) / self.terms
        is_known = self.terms**2 >= _FEWEST_EFFECTIVE * self.squared_terms
        return Simulated(pf, np.where(is_known & (pf > 0), cov, np.inf))


@np.errstate(all="ignore")
def simulate(study: Study, sections: Sequence[Section], years: Sequence[int]) -> Simulated:
    """pf so many `years` on, for these sections in order of chainage.

    It draws until the stretch meets the study's target, or the budget is spent.
    """
    settings, numbered = study.settings, list(_alike(study.settings, sections))
    groups = [alike for _, alike in numbered]
    chainages = np.array([place.chainage for section in sections for place in section.places])
    shape = len(years), 1 + len(sections)
    found = Simulated(np.full(shape, np.nan), np.full(shape, np.inf))
    most = _most_draws(groups, sections, len(years))
    if len(chainages) > _MOST_PLACES or most < _FEWEST_DRAWS:
        return found
    draws = Draws(study.field, chainages, generator(seed_of(settings, "fields")))
    size, sums, largest = (
        min(most, _AT_ONCE // len(chainages)),
        _Sums(),
        _largest_chance(groups, years),
    )
    for _ in range(math.ceil(most / size)):
        draws.start(size)
        failing, weights = np.full((*shape, size), np.inf), np.ones(size)
        for number, alike in numbered:
            fate = fate_of(alike, years, draws)
            failing[:, 1 + number] = np.minimum(failing[:, 1 + number], fate.failing.min(1))
            weights *= fate.likelihood.prod(0)
        failing[:, 0] = failing.min(1)
        sums.add(weights, ndtr(-failing))
        if sums.weights > 0:
            found = sums.estimate(largest)
        if (found.cov[:, 0] <= settings.sampling.target_cov).all():
            break
    return found
