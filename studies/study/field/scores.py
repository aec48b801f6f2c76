"""A measurement as a normal score, in the distribution at its own section's nearest place."""

import math
import operator
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from distributions.fields.mixture import MOST_SCORE, Mixture

from ...display import with_unit
from ...errors import InputError
from ...files.tables.read import Row
from ..model import CrossSection, Section
from ..variables.input import Input
from .places import SLACK
from .spots import Source
from .table import Measurement, Spot

_SAYS_NOTHING = 1e3  # the error in score of a reading that is vaguer than its whole distribution
_ALMOST_AS_NEAR = 3.0  # times as far as the nearest exit point: a reading may be about that too
_MOST_RIVALS = 4  # a ditch and a toe, on either side
_OTHER_NEWS = 1.0  # in score; by so much the choice of a place can turn bad news into good


class Mixed(NamedTuple):
    """A variable over the scenarios of a cross-section that use it, which `scenarios` index."""

    mixture: Mixture
    scenarios: tuple[int, ...]


class Scored(NamedTuple):
    measurement: Measurement
    chainage: float
    mixture: Mixture
    score: float
    error: float


def _are_alike(first: Input, second: Input) -> bool:
    warps = (getattr(each.distribution, "warp", None) for each in (first, second))
    return first.parameters == second.parameters and operator.is_(*warps)


def mixed(point: CrossSection, variable: str) -> Mixed | None:
    """None where no scenario that counts has the variable uncertain."""
    inputs = {
        index: (each, scenario.weight)
        for index, scenario in enumerate(point.scenarios)
        if variable in scenario.used and (each := scenario.input(variable))
    }
    if not any(weight and not each.distribution.is_constant for each, weight in inputs.values()):
        return None
    own, weights = zip(*inputs.values(), strict=True)
    alike = (next(first for first in own if _are_alike(first, each)) for each in own)
    return Mixed(Mixture([each.distribution for each in alike], weights), tuple(inputs))


def _score_and_error(mixture: Mixture, measurement: Measurement) -> tuple[float, float]:
    _, variable, value, sd, cov = measurement
    factor = math.exp(math.sqrt(math.log1p(cov**2)))
    low, score, high = mixture.score([value / factor - sd, value, value * factor + sd]).tolist()
    if not abs(score) <= MOST_SCORE:
        usual = (with_unit(variable, each) for each in mixture.value([-1.645, 1.645]).tolist())
        raise InputError(
            f"{with_unit(variable, value)} lies beyond what the study allows there, where 90% is "
            f"from {' to '.join(usual)}; check its unit, or widen the distribution, or add a "
            "scenario for such soil"
        )
    # Near a bound of the distribution, only the side that stays inside it has a score.
    sides = [each for each in (score - low, high - score) if math.isfinite(each)]
    return score, sum(sides) / len(sides) if sides else _SAYS_NOTHING


class _Places:
    """The places of each section. The parts of a cut one share theirs, so a cut changes nothing."""

    def __init__(self, sections: Sequence[Section]) -> None:
        own: dict[str, list[tuple[float, CrossSection]]] = defaultdict(list)
        for section in sorted(sections, key=lambda each: each.start):
            for name in {section.name, section.cut_from or section.name}:
                own[name] += [(at, section.cross_sections[i]) for at, i in section.places]
        self._points = {name: [point for _, point in each] for name, each in own.items()}
        self._chainages = {name: np.array([at for at, _ in each]) for name, each in own.items()}
        exits = [each for s in sections if s.has_exit_points for each in own[s.name]]
        self._exits, self._exit_chainages = exits, np.array([at for at, _ in exits])

    def near(self, spot: Spot) -> list[CrossSection]:
        """That at the nearest place of its own section, then others that it may be about."""
        found = {}
        for section in spot.within:
            is_named = section.name.casefold() == (spot.section or "").casefold()
            name = section.name if is_named else section.cut_from or section.name
            gaps = np.abs(self._chainages[name] - spot.chainage)
            reach = _ALMOST_AS_NEAR * gaps.min() if section.has_exit_points else gaps.min()
            near = np.flatnonzero(gaps <= reach + SLACK)
            for index in near[np.argsort(gaps[near], kind="stable")][:_MOST_RIVALS]:
                found[id(self._points[name][index])] = self._points[name][index]
            if section.has_exit_points and not spot.section:  # the nearest may be over the border
                _, point = self._exits[np.abs(self._exit_chainages - spot.chainage).argmin()]
                found[id(point)] = point
        return list(found.values())


def _depends_on_the_place(reading: Scored, rivals: Sequence[CrossSection]) -> bool:
    _, variable, value, *_ = reading.measurement
    others = (found.mixture for each in rivals if (found := mixed(each, variable)))
    return any(not abs(each.score(value) - reading.score) <= _OTHER_NEWS for each in others)


def scored(
    measurements: Sequence[Measurement], sections: Sequence[Section], source: Source
) -> list[Scored]:
    """Without those of a variable that is constant or unused at their place."""
    places, done = _Places(sections), []
    doubts: dict[tuple[str, str], list[Row]] = defaultdict(list)
    for each in measurements:
        spot, variable = each.spot, each.variable
        assert spot.chainage is not None
        point, *rivals = places.near(spot)
        if (found := mixed(point, variable)) is None:
            is_used = any(variable in scenario.used for scenario in point.scenarios)
            kind = "readings-of-constant" if is_used else "readings-unused"
            doubts[kind, variable].append(spot.row)
            continue
        with source.problems.at(source.table.place(spot.row, variable)):
            score, error = _score_and_error(found.mixture, each)
            done.append(Scored(each, spot.chainage, found.mixture, score, error))
            if _depends_on_the_place(done[-1], rivals):
                is_on_border = len(spot.within) > 1 or point.name is None
                kind = "readings-on-border" if is_on_border else "readings-between-points"
                doubts[kind, variable].append(spot.row)
    for (kind, variable), rows in doubts.items():
        source.warn(kind, rows, [variable])
    return done
