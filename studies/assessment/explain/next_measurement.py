"""The one reading, at one spot, that most narrows the stretch's pf. It takes no prices.

A section's outlook says how far β moves once a variable is known. With β linear in that variable's
score, a reading that removes a share r² of its variance at a place turns β into
(β − a r z)/√(1 − a² r²), with z standard normal. Each place's part of the stretch's hazard follows
its pf.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import log_ndtr, ndtri

from limitstates.arrays import Array

from ...results.schema import NextMeasurement, SectionResult
from ...results.text.what_to_measure import prospects_of
from ...study.field.scores import mixed
from ...study.model import Section, Study

_Z95 = float(ndtri(0.95))
_WIDEST_BETA = 10.0  # an outlook that reaches further decides the matter as well
# The places with most at stake are counted, and of those the first are tried as the spot.
_MOST_PLACES, _MOST_SPOTS = 2000, 200
_LEAST_VARIANCE = 1e-12


class _Place(NamedTuple):
    section: int
    chainage: float
    beta: float
    share: float  # of the stretch's hazard


def _places(study: Study, results: Sequence[SectionResult]) -> Iterator[_Place]:
    """Those that may fail. A section whose places are not known has one, in its middle."""
    for index, (section, result) in enumerate(zip(study.sections, results, strict=True)):
        own = [(each.chainage, each.pf or 0.0) for each in result.places]
        own = own or [(section.middle, result.cross_section_pf or 0.0)]
        total = math.fsum(pf for _, pf in own)
        for chainage, pf in own:
            if 0 < pf < 1 and result.share:
                yield _Place(index, chainage, -ndtri(pf), result.share * pf / total)


def _influences(section: Section, result: SectionResult) -> Iterator[tuple[str, float]]:
    """The a of each variable of which a table of measurements would take a reading."""
    for each in prospects_of(result):
        if any(mixed(point, each.variable) for point in section.cross_sections):
            low, high = np.clip([each.low, each.high], -_WIDEST_BETA, _WIDEST_BETA)
            slope = (high - low) / (2 * _Z95)  # which is a/√(1 − a²)
            yield each.variable, float(slope / math.hypot(1, slope))


def _best_spot(
    study: Study, variable: str, places: Sequence[_Place], influence: Array
) -> tuple[_Place, Array]:
    """The best place to read this variable, and the factors on the hazard after good and bad news.

    `influence` is the a of each place's section, which holds at its worst place.
    """
    section, chainage, beta, share = (np.array(each) for each in zip(*places, strict=True))
    sd = np.sqrt(np.maximum(study.field.variance(variable, chainage), _LEAST_VARIANCE))
    safest_first = np.argsort(-beta)
    sd_at_worst = dict(zip(section[safest_first], sd[safest_first], strict=True))
    # Where earlier readings have left more doubt, or less, the variable counts for more or less.
    part = influence * sd / [sd_at_worst[each] for each in section]
    a = part / np.sqrt(1 - influence**2 + part**2)
    counted = np.argsort(-share * a, kind="stable")[:_MOST_PLACES]
    spots = _spots_among(counted, share * a)
    covariance = study.field.reading_covariance(variable, chainage[spots], chainage[counted])
    moved = a[counted] * np.clip(covariance / np.outer(sd[spots], sd[counted]), -1, 1)
    news = np.array([_Z95, -_Z95])[:, None, None]
    after = (beta[counted] + news * moved) / np.sqrt(1 - moved**2)  # (news, spot, place)
    factors = 1 + np.expm1(log_ndtr(-after) - log_ndtr(-beta[counted])) @ share[counted]
    best = int(np.argmax(factors[1] - factors[0]))
    return places[spots[best]], factors[:, best]


def _spots_among(counted: Array, stake: Array) -> Array:
    """The places to try: along the dike, as densely as their stake, and the one with the most."""
    along = np.sort(counted)
    wanted = (np.arange(_MOST_SPOTS) + 0.5) / _MOST_SPOTS * stake[along].sum()
    return np.unique([counted[0], *along[stake[along].cumsum().searchsorted(wanted)]])


def next_measurement(
    study: Study, results: Sequence[SectionResult], pf: float | None
) -> NextMeasurement | None:
    """The best reading for a stretch with this `pf`; None if no outlook says that any tells."""
    if pf is None or not 0 < pf < 1 or not any(each.outlook for each in results):
        return None
    places = list(_places(study, results))
    by_section = [dict(_influences(*pair)) for pair in zip(study.sections, results, strict=True)]
    found = []
    for variable in sorted({name for each in by_section for name in each}):
        influence = np.array([by_section[each.section].get(variable, 0.0) for each in places])
        if influence.any():
            place, factors = _best_spot(study, variable, places, influence)
            low, high = -np.expm1(np.maximum(factors, 0) * math.log1p(-pf))
            found.append(
                NextMeasurement(
                    variable=variable,
                    section=study.sections[place.section].name,
                    chainage=place.chainage,
                    pf_low=low,
                    pf_high=high,
                )
            )
    return max(found, key=lambda each: each.pf_high - each.pf_low, default=None)
