"""Piezometer readings at one point, reduced to the straight line that fits them.

A model's head under the cover is linear in the water level. So any number of readings says only
two things about the soil: the head at their mean level, and the slope. What is left, their scatter
about that line, is the same for every sample and is judged apart.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import chdtrc

from limitstates.arrays import Array, Value
from limitstates.exit_head import head_under_cover

from ...study.keys import Observation


class HeadLine(NamedTuple):
    """The weighted least-squares line through some readings.

    A precision is 1 over a variance. That of the slope is 0 where all readings have one level.
    `scatter` is χ² about the line, with `freedom` degrees of freedom.
    """

    water_level: float
    head: float
    slope: float
    head_precision: float
    slope_precision: float
    scatter: float
    freedom: int

    def _misses(self, values: Mapping[str, Value]) -> list[Value]:
        """How far the model's head and slope lie from the line's, in standard errors."""
        head = head_under_cover(values, self.water_level)
        return [
            (head - self.head) * np.sqrt(self.head_precision),
            (values["response_factor"] - self.slope) * np.sqrt(self.slope_precision),
        ]

    def likelihood(self, values: Mapping[str, Value]) -> Value:
        """The likelihood of the readings for each sample, scaled to 1 for a perfect fit."""
        head, slope = self._misses(values)
        return np.exp(-0.5 * (head**2 + slope**2))

    def expected_evidence(self, values: Mapping[str, Value], weights: Array) -> float:
        """The mean likelihood that readings this precise have when they meet the model's mean.

        The sharper the readings, the fewer samples agree with them, however well they fit.
        """
        misses = np.array(np.broadcast_arrays(*self._misses(values), weights)[:2])
        known = np.isfinite(misses).all(0) & (weights > 0)
        if known.sum() < 2:
            return 1.0
        covariance = np.cov(misses[:, known], aweights=weights[known], ddof=0)
        return float(np.linalg.det(np.eye(2) + covariance) ** -0.5)

    @property
    def chance_of_scatter(self) -> float:
        """The chance that readings with their stated errors scatter at least this much."""
        return float(chdtrc(self.freedom, self.scatter)) if self.freedom else 1.0


def line_through(readings: Sequence[Observation]) -> HeadLine:
    """The line through one or more observations of the kind "head"."""
    levels, heads, errors = np.array([(r.water_level, r.head, r.sd) for r in readings]).T
    precisions = errors**-2
    level, head = (np.average(each, weights=precisions) for each in (levels, heads))
    has_slope = bool(np.ptp(levels))
    slope_precision = precisions @ (levels - level) ** 2 if has_slope else 0.0
    slope = precisions @ ((levels - level) * (heads - head)) / slope_precision if has_slope else 0.0
    residuals = heads - head - slope * (levels - level)
    return HeadLine(
        water_level=float(level),
        head=float(head),
        slope=float(slope),
        head_precision=float(precisions.sum()),
        slope_precision=float(slope_precision),
        scatter=float(precisions @ residuals**2),
        freedom=len(readings) - 1 - has_slope,
    )
