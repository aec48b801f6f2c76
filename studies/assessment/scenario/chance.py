"""Probabilities that keep their digits near 0 and near 1, and how they combine.

Sums are exact (`fsum`), so the order of scenarios and sections cannot change a digit.
"""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri, ndtri_exp

from limitstates.arrays import Array

from ...results.schema import Interval, Verdict

LARGEST_BETA = 38.0  # of the smallest pf that a float can hold


class Chance(NamedTuple):
    """A probability of failure, with its 95% interval where it was sampled.

    `hazard` is −ln(1 − pf). It adds over independent parts, and tells a pf of 1 from another.
    """

    pf: float
    hazard: float
    interval: Interval | None = None

    @classmethod
    def of(
        cls, pf: float, interval: Interval | None = None, *, safe: float | None = None
    ) -> "Chance":
        """The chance with this pf. `safe` is 1 − pf, where that is known to more digits."""
        pf = min(float(pf), 1.0)
        if pf < 0.5 or safe is None:
            return cls(pf, -math.log1p(-pf) if pf < 1 else math.inf, interval)
        return cls(pf, -math.log(safe) if safe > 0 else math.inf, interval)

    @classmethod
    def with_beta(cls, pf: float, beta: float, interval: Interval | None = None) -> "Chance":
        return cls.of(pf, interval, safe=float(ndtr(beta)))

    @property
    def beta(self) -> float:
        return float(-ndtri(self.pf) if self.pf < 0.5 else ndtri_exp(-self.hazard))

    @property
    def bound(self) -> float:
        """pf, or its upper bound where no failure was found."""
        return self.interval[1] if self.interval and not self.pf else self.pf

    def scaled(self, factor: float) -> "Chance":
        if factor == 1:
            return self
        interval = None
        if self.interval:
            interval = min(self.interval[0] * factor, 1.0), min(self.interval[1] * factor, 1.0)
        return Chance.of(self.pf * factor, interval)

    @property
    def reach(self) -> float:
        """How far its interval reaches above pf, relatively."""
        return self.interval[1] / self.pf - 1 if self.interval and self.pf else 0.0

    def widened(self, reach: float) -> "Chance":
        """With another independent error in its interval, relative to the rarer outcome."""
        if self.interval is None or not reach:
            return self
        more = reach * min(self.pf, 1 - self.pf)
        down, up = (math.hypot(end - self.pf, more) for end in self.interval)
        return self._replace(interval=(max(self.pf - down, 0.0), min(self.pf + up, 1.0)))

    def at_most(self, bound: "Chance") -> "Chance":
        """This chance, where `bound` is known to be no smaller."""
        if self.pf >= bound.pf:
            return bound
        if self.interval is None or bound.interval is None:
            return self
        return self._replace(interval=(self.interval[0], min(self.interval[1], bound.interval[1])))

    def moved_to(self, pf: float) -> "Chance":
        """This pf, with an interval that is relatively as wide. A pf of 0 stays as it is."""
        return self.scaled(pf / self.pf)._replace(pf=pf) if self.pf else self


def beta_of(pf: Array, largest: float = LARGEST_BETA, least: float | None = None) -> Array:
    """The reliability index of each pf, kept finite so that it can be interpolated.

    It is at least `least`, or else −`largest`.
    """
    return np.clip(-ndtri(np.minimum(pf, 1)), -largest if least is None else least, largest)


def required_beta(limit: float | None) -> float | None:
    """The reliability index of this limit on pf, if there is one."""
    return None if limit is None else float(-ndtri(limit))


def _interval(
    total: float, parts: Sequence[tuple[float, Chance]], more: Iterable[float] = ()
) -> Interval | None:
    """The interval of a sum, from each part's factor in it and `more` such errors.

    Independent sampling errors add in squares. The bounds of parts without a failing sample are no
    such errors, and add in full.
    """
    reaches = [
        (factor * (each.pf - each.interval[0]), factor * (each.interval[1] - each.pf), each.pf)
        for factor, each in parts
        if each.interval
    ]
    if not reaches:
        return None
    others = list(more)
    down = math.hypot(*sorted([*others, *(down for down, _, pf in reaches if pf)]))
    up = math.hypot(*sorted([*others, *(up for _, up, pf in reaches if pf)]))
    up += math.fsum(up for _, up, pf in reaches if not pf)
    return max(total - down, 0.0), min(total + up, 1.0)


def mixture(parts: Sequence[tuple[float, Chance]], weight_errors: Sequence[float]) -> Chance:
    """The chance over weighted cases that exclude each other. `weight_errors` are relative."""
    pf = min(math.fsum(weight * each.pf for weight, each in parts), 1.0)
    safe = math.fsum(weight * math.exp(-each.hazard) for weight, each in parts)
    pairs = zip(parts, weight_errors, strict=True)
    shifts = (weight * error * abs(each.pf - pf) for (weight, each), error in pairs if weight)
    return Chance.of(pf, _interval(pf, parts, shifts), safe=safe)


def any_fails(parts: Sequence[tuple[float, Chance]]) -> Chance:
    """The chance that any independent part fails. Each comes with the times that it occurs."""
    parts = [(times, each) for times, each in parts if times]
    if len(parts) == 1 and parts[0][0] == 1:
        return parts[0][1]
    hazard = math.fsum(times * each.hazard for times, each in parts)
    pf = max(-math.expm1(-hazard) + 0.0, *(each.pf for times, each in parts if times >= 1))
    # The slope of pf to a part's own is its count times the chance that all else holds.
    slopes = [
        (times * (math.exp(each.hazard - hazard) if hazard < math.inf else 1.0), each)
        for times, each in parts
    ]
    return Chance(pf, hazard, _interval(pf, slopes))


def verdict_on(chance: Chance | None, limit: float | None) -> Verdict | None:
    """The verdict on this chance, which is None where it failed; none without a limit."""
    if limit is None:
        return None
    if chance is None:
        return "incomplete"
    low, high = chance.interval or (chance.pf, chance.pf)
    return "pass" if high <= limit else "fail" if low > limit else "undecided"
