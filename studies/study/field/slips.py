"""Likely slips in a table of measurements, whose rows are used as they stand all the same."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence

from limitstates.variables import PERMEABILITIES

from ...files.quantities import number_and_unit
from ..model import Section
from .places import SLACK, may_be_km
from .spots import Source
from .table import Measurement

# A cov from here on is more likely a percentage. Only a permeability is ever off by a factor of 3.
_PERCENTAGE, _PERCENTAGE_OF_A_PERMEABILITY = 1.0, 3.0
_MANY = 5  # readings at one spot; up to here, a campaign may well repeat a test


def _groups(
    measurements: Iterable[Measurement], key: Callable[[Measurement], Hashable]
) -> Iterable[list[Measurement]]:
    groups = defaultdict(list)
    for each in measurements:
        groups[key(each)].append(each)
    return groups.values()


def _as_written(each: Measurement) -> Hashable:
    spot = each.spot
    return spot.name, spot.chainage, spot.point, each.value, each.sd, each.cov


def _warn_of_repeats(own: Sequence[Measurement], variable: str, source: Source) -> None:
    twice = (each.spot.row for same in _groups(own, _as_written) for each in same[1:])
    source.warn("readings-repeated", twice, [variable])
    spots = _groups(own, lambda each: round((each.spot.chainage or 0.0) / SLACK))
    crowded = (each.spot.row for there in spots if len(there) > _MANY for each in there)
    source.warn("readings-crowded", crowded, [variable], most=max(map(len, spots)))


def _warn_of_percentages(own: Sequence[Measurement], variable: str, source: Source) -> None:
    least = _PERCENTAGE_OF_A_PERMEABILITY if variable in PERMEABILITIES else _PERCENTAGE
    cov = max(each.cov for each in own)
    rows = (each.spot.row for each in own if each.cov >= least)
    source.warn("readings-percent", rows, [variable], cov=cov, meant=cov / 100)


def _warn_of_km(
    measurements: Sequence[Measurement], sections: Sequence[Section], source: Source
) -> None:
    table, spots = source.table, [each.spot for each in measurements if not each.spot.point]
    written = (number_and_unit(each.row.cells["chainage"], table.decimal) for each in spots)
    has_unit = table.units.get("chainage") or any(each and each[1] for each in written)
    chainages = [each.chainage or 0.0 for each in spots]
    if not has_unit and may_be_km(chainages, sections):
        source.warn("readings-in-km", (each.row for each in spots), last=max(chainages))


def warn_of_slips(
    measurements: Sequence[Measurement], sections: Sequence[Section], source: Source
) -> None:
    """`measurements` are those on the dike, with their chainage."""
    _warn_of_km(measurements, sections, source)
    for own in _groups(measurements, lambda each: each.variable):
        _warn_of_percentages(own, own[0].variable, source)
        _warn_of_repeats(own, own[0].variable, source)
