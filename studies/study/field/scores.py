"""A measurement as a normal score, in the study's distribution at its nearest place."""

import math
import operator
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from distributions.fields.mixture import MOST_SCORE, Mixture

from ...display import with_unit
from ...errors import InputError
from ..model import CrossSection, Section
from ..variables.input import Input
from .spots import Source
from .table import Measurement

_SAYS_NOTHING = 1e3  # the error in score of a reading that is vaguer than its whole distribution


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


def scored(
    measurements: Sequence[Measurement], sections: Sequence[Section], source: Source
) -> list[Scored]:
    """Without those of a variable that is constant or unused at their nearest place."""
    places = sorted(
        (
            (at, section.cross_sections[index])
            for section in sections
            for at, index in section.places
        ),
        key=lambda pair: pair[0],
    )
    chainages = np.array([at for at, _ in places])
    borders = (chainages[:-1] + chainages[1:]) / 2
    done, idle = [], dict[tuple[str, str], list[Measurement]]()
    for each in measurements:
        at = each.spot.chainage
        assert at is not None
        point = places[int(np.searchsorted(borders, at))][1]
        if (found := mixed(point, each.variable)) is None:
            is_used = any(each.variable in scenario.used for scenario in point.scenarios)
            kind = "readings-of-constant" if is_used else "readings-unused"
            idle.setdefault((kind, each.variable), []).append(each)
            continue
        with source.problems.at(source.table.place(each.spot.row, each.variable)):
            done.append(Scored(each, at, found.mixture, *_score_and_error(found.mixture, each)))
    for (kind, variable), own in idle.items():
        source.warn(kind, (each.spot.row for each in own), [variable])
    return done
