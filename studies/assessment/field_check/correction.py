"""What the simulation says of the chain: a factor on its pf, and the doubt that is left."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..scenario.chance import Chance
from .simulate import Simulated

_CHAIN_ERROR = 0.2  # the usual sd of ln(true pf / the chain's), where it needs a check
_NORMAL_95 = 1.96


class Correction(NamedTuple):
    """A `factor` on the chain's pf, and the relative `reach` of its 95% interval."""

    factor: float = 1.0
    reach: float = 0.0

    def applied(self, chance: Chance) -> Chance:
        return chance.scaled(self.factor).widened(self.reach)


class Corrections(NamedTuple):
    """Those of the stretch by the years after the first, and of each section by its name."""

    stretch: Mapping[int, Correction]
    sections: Mapping[str, Correction]


def _correction(chain: float, simulated: float, cov: float) -> Correction:
    """The two probabilities, weighed by their errors. An infinite `cov` leaves the chain's."""
    if not (chain > 0 and math.isfinite(cov)):
        return Correction(1.0, _NORMAL_95 * _CHAIN_ERROR)
    # A difference beyond both errors shows that the chain's is larger than usual here.
    variance = max(_CHAIN_ERROR**2, math.log(simulated / chain) ** 2 - cov**2)
    trust = variance / (variance + cov**2)
    return Correction((simulated / chain) ** trust, _NORMAL_95 * cov * math.sqrt(trust))


def corrections(
    simulated: Simulated,
    by_year: Mapping[int, float],
    by_section: Mapping[str, float],
    names: Sequence[str],
) -> Corrections:
    """Those for the chain's pf in each simulated year, and of the sections with these `names`."""
    pf, cov = simulated.pf.tolist(), simulated.cov.tolist()
    return Corrections(
        {
            t: _correction(own, pf[row][0], cov[row][0])
            for row, (t, own) in enumerate(by_year.items())
        },
        {n: _correction(by_section[n], pf[0][i], cov[0][i]) for i, n in enumerate(names, 1)},
    )
