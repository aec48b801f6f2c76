"""What a report shows of each measured variable: its readings, their check, and its band."""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy.special import ndtri

from distributions.fields.kriging import Kriging
from distributions.fields.left_out import FEWEST, LeftOut

from ...results.schema import BandResult, ReadingResult
from ..fields import Measured
from ..model import Section
from .scores import Scored, mixed
from .spots import Source

_BAND = ndtri([0.05, 0.5, 0.95])
_OUTLIER = 3.5  # sd from its prediction
_TOO_ROUGH = 1.5  # times the predicted scatter


def _band(sections: Sequence[Section], variable: str) -> Iterator[BandResult]:
    for section in sorted(sections, key=lambda each: each.start):
        found = (mixed(each, variable) for each in section.cross_sections)
        values = [each.mixture.value(_BAND).tolist() if each else None for each in found]
        for place, (chainage, index) in enumerate(section.places):
            if own := values[index]:
                low, median, high = own
                yield BandResult(
                    section=section.name,
                    place=place,
                    chainage=chainage,
                    low=low,
                    median=median,
                    high=high,
                )


def _root_mean_square(misses: Sequence[float]) -> float:
    return float(np.sqrt(np.mean(np.square(misses))))


def summaries(
    readings: Sequence[Scored], kriging: Kriging, sections: Sequence[Section], source: Source
) -> Iterator[Measured]:
    """Of the variables in one kriging, with warnings. `sections` are given the measurements."""
    every = LeftOut.of(kriging)
    names = np.array([each.measurement.variable for each in readings])
    for variable in dict.fromkeys(names.tolist()):
        check, own = (
            every.only(names == variable),
            [each for each in readings if each.measurement.variable == variable],
        )
        medians = [float(e.mixture.value(z)) for e, z in zip(own, check.predicted, strict=True)]
        values = tuple(
            ReadingResult(
                name=each.measurement.spot.name,
                chainage=each.chainage,
                value=each.measurement.value,
                sd=each.measurement.sd or each.measurement.cov * each.measurement.value,
                predicted=predicted,
                miss=float(miss),
                cov=each.measurement.cov or None,
            )
            for each, predicted, miss in zip(own, medians, check.misses, strict=True)
        )
        rows = [each.measurement.spot.row for each in own]
        odd = (rows[each] for each in np.flatnonzero(np.abs(check.misses) > _OUTLIER))
        source.warn("readings-odd", odd, [variable], most=float(np.abs(check.misses).max()))
        if len(own) >= FEWEST and check.scatter > _TOO_ROUGH:
            source.warn("readings-scatter", rows, [variable], scatter=check.scatter)
        alone = [each.measurement.value - float(each.mixture.value(0.0)) for each in own]
        yield Measured(
            variable=variable,
            readings=tuple(sorted(values, key=lambda each: each.chainage)),
            band=tuple(_band(sections, variable)),
            with_neighbour=int(check.has_neighbour.sum()),
            scatter=check.scatter,
            error=_root_mean_square([e.value - m for e, m in zip(values, medians, strict=True)]),
            error_without_neighbours=_root_mean_square(alone),
        )
