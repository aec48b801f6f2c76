"""Whether readings move the scenarios' weights further along the dike than a scenario reaches.

A reading tells of the scenario as far as its variable's field reaches. That is too far where the
variable is smoother than the scenarios: a few readings could rule out a channel a kilometre away.
"""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from ..kernels import kernel_of
from ..keys import Settings
from ..model import CrossSection, Section
from .scores import Scored
from .spots import Source

_FAR = 1.5  # correlation lengths of the scenarios, at which their correlation is a tenth
_NOTABLE = 1.25  # a factor on a scenario's weight


def _is_reweighted(point: CrossSection) -> bool:
    ratios = (each.weight / each.stated_weight for each in point.scenarios if each.stated_weight)
    return any(not 1 / _NOTABLE < each < _NOTABLE for each in ratios)


def _reweighted_places(sections: Sequence[Section]) -> Iterator[float]:
    for section in sections:
        yield from (at for at, i in section.places if _is_reweighted(section.cross_sections[i]))


def warn_of_far_news(
    settings: Settings,
    measured: Sequence[Section],
    telling: Mapping[tuple[str, ...], Sequence[Scored]],
    source: Source,
) -> None:
    """Warn of the readings that did so. `telling` has those of what differs between scenarios."""
    length = settings.length_effect.independent_length
    chainages = np.array([each.chainage for own in telling.values() for each in own])
    gaps = (np.abs(chainages - at).min(initial=np.inf) for at in _reweighted_places(measured))
    if (farthest := max(gaps, default=0.0)) <= _FAR * length:
        return
    for group, own in telling.items():
        kernel = kernel_of(settings, group)
        if kernel.length > length or kernel.regional_share:
            rows = (each.measurement.spot.row for each in own)
            source.warn("readings-reach-far", rows, group, farthest=farthest, length=length)
