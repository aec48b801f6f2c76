"""The one reading, at one spot, that most narrows the stretch's pf. It takes no prices.

A section's outlook gives β at three values of a variable's score, and β is taken as straight
between and beyond those. A reading of z that has a correlation r with a place leaves the score
there normal, with mean rz and variance 1 − r², and the place's pf is the mean over that. Under a
field each place has a part of its section's hazard; under other assemblies the worst has all of it.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.polynomial.hermite_e import hermegauss
from scipy.special import ndtr, ndtri

from limitstates.arrays import Array

from ...results.schema import NextMeasurement, SectionResult
from ...results.text.what_to_measure import Prospect, prospects_of
from ...study.field.scores import mixed
from ...study.model import Section, Study

_Z95 = float(ndtri(0.95))
_NEWS = np.array([_Z95, -_Z95])  # good and bad
_WIDEST_BETA = 10.0  # an outlook that reaches further decides the matter as well
# The places with most at stake are counted, and of those the first are tried as the spot.
_MOST_PLACES, _MOST_SPOTS = 2000, 200
_LEAST_VARIANCE = 1e-12
_CORRELATIONS = np.linspace(0, 1, 41)  # at which the factors on pf are tabulated
_NODES, _WEIGHTS = hermegauss(32)  # of the mean over a score
_NOTABLE = 0.01  # of the stretch's hazard: a section that moves by less is not named


class _Places(NamedTuple):
    """The places that may fail, section by section."""

    section: Array
    chainage: Array
    of_worst: Array  # its pf over that of its section's worst place
    share: Array  # of the stretch's hazard


class _Reading(NamedTuple):
    place: int
    changes: Array  # as shares of the stretch's hazard, by (news, section)


def _places(study: Study, results: Sequence[SectionResult]) -> Iterator[tuple[float, ...]]:
    """The rows of `_Places`. A section whose places are not known has one, in its middle."""
    for index, (section, result) in enumerate(zip(study.sections, results, strict=True)):
        own = [(each.chainage, each.pf or 0.0) for each in result.places]
        own = own or [(section.middle, result.cross_section_pf or 0.0)]
        total, worst = math.fsum(pf for _, pf in own), max(pf for _, pf in own)
        for chainage, pf in own:
            if 0 < pf < 1 and result.share:
                yield index, chainage, pf / worst, result.share * pf / total


def _readable(section: Section, result: SectionResult) -> Iterator[tuple[str, Prospect]]:
    """The outlook of each variable of which a table of measurements would take a reading."""
    for each in prospects_of(result):
        if any(mixed(point, each.variable) for point in section.cross_sections):
            yield each.variable, each


def _betas(prospect: Prospect) -> Array:
    return np.clip([prospect.low, prospect.median, prospect.high], -_WIDEST_BETA, _WIDEST_BETA)


def _factors(prospect: Prospect, doubt: float) -> Array:
    """The factor on a place's pf, by (news, correlation).

    `doubt` is the sd of the score there, over that at the worst place, which the outlook is of.
    """
    low, median, high = _betas(prospect)
    r = _CORRELATIONS[:, None]
    score = doubt * (_NEWS[:, None, None] * r + np.sqrt(1 - r**2) * _NODES)
    pf = ndtr(-median - score * np.where(score > 0, high - median, median - low) / _Z95) @ _WEIGHTS
    return pf / pf[:, :1]


def _spots_among(counted: Array, stake: Array) -> Array:
    """The places to try: along the dike, as densely as their stake, and the one with the most."""
    wanted = (np.arange(_MOST_SPOTS) + 0.5) / _MOST_SPOTS * stake[counted].sum()
    return np.unique([stake.argmax(), *counted[stake[counted].cumsum().searchsorted(wanted)]])


def _best_reading(
    study: Study, variable: str, places: _Places, prospects: Mapping[int, Prospect]
) -> _Reading:
    """The best place to read this variable. `prospects` are by the index of their section."""
    section, chainage, of_worst, share = places
    sd = np.sqrt(np.maximum(study.field.variance(variable, chainage), _LEAST_VARIANCE))
    spreads = {index: np.ptp(_betas(each)) for index, each in prospects.items()}
    stake = share * sd * [spreads.get(each, 0.0) for each in section]
    counted = np.sort(np.argsort(-stake, kind="stable")[:_MOST_PLACES])
    spots = _spots_among(counted, stake)
    covariance = study.field.reading_covariance(variable, chainage[spots], chainage[counted])
    alike = np.clip(covariance / np.outer(sd[spots], sd[counted]), 0, 1)  # (spot, counted place)
    changes = np.zeros((len(_NEWS), len(spots), len(study.sections)))
    for index in prospects.keys() & set(section[counted]):
        own = np.flatnonzero(section == index)
        # Where earlier readings have left more doubt, or less, the variable counts accordingly.
        doubts = np.round(sd[own] / sd[own[of_worst[own].argmax()]], 1)
        factors = np.ones((len(_NEWS), len(spots), len(own)))
        is_counted = np.isin(own, counted)
        for doubt in np.unique(doubts[is_counted]):
            these = is_counted & (doubts == doubt)
            r = alike[:, counted.searchsorted(own[these])]
            tables = _factors(prospects[index], doubt)
            factors[..., these] = [np.interp(r, _CORRELATIONS, each) for each in tables]
        if study.settings.assembly == "field":
            changes[..., index] = (factors - 1) @ share[own]
        else:
            changes[..., index] = ((factors * of_worst[own]).max(-1) - 1) * share[own].sum()
    good, bad = changes.sum(-1)
    best = int(np.argmax(bad - good))
    return _Reading(int(spots[best]), changes[:, best])


def _stored(
    study: Study, variable: str, places: _Places, reading: _Reading, pf: float
) -> NextMeasurement:
    low, high = -np.expm1(np.maximum(1 + reading.changes.sum(1), 0) * math.log1p(-pf))
    moved = np.abs(reading.changes).max(0)
    notable = (each for each in np.argsort(-moved, kind="stable") if moved[each] >= _NOTABLE)
    return NextMeasurement(
        variable=variable,
        section=study.sections[places.section[reading.place]].name,
        chainage=places.chainage[reading.place],
        pf_low=low,
        pf_high=high,
        tells_of=tuple(study.sections[each].name for each in notable),
    )


def next_measurement(
    study: Study, results: Sequence[SectionResult], pf: float | None
) -> NextMeasurement | None:
    """The best reading for a stretch with this `pf`; None if no outlook says that any tells."""
    if pf is None or not 0 < pf < 1 or not any(each.outlook for each in results):
        return None
    if not (rows := list(_places(study, results))):
        return None
    places = _Places(*(np.array(each) for each in zip(*rows, strict=True)))
    by_variable: dict[str, dict[int, Prospect]] = {}
    for index in np.unique(places.section).tolist():
        for variable, prospect in _readable(study.sections[index], results[index]):
            if np.ptp(_betas(prospect)):
                by_variable.setdefault(variable, {})[index] = prospect
    found = [
        _stored(study, variable, places, _best_reading(study, variable, places, prospects), pf)
        for variable, prospects in sorted(by_variable.items())
    ]
    return max(found, key=lambda each: each.pf_high - each.pf_low, default=None)
