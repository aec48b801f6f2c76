"""A sieve curve as read from a file, its checks, and the properties that follow from it."""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from limitstates.constants import GRAVITY, KINEMATIC_VISCOSITY
from limitstates.seepage import grain_size_conductivity

from ...errors import InputError

_FINES = 63e-6
_ROUNDING = 0.5  # per cent, by which a curve may fall or pass 100
_OVERLAP = 5  # per cent, by which sieve and hydrometer may differ at the size that they share
WIDEST_STEP = 5  # between neighbouring sieves; a usual series doubles


class Point(NamedTuple):
    size: float  # m
    passing: float  # per cent
    line: int


class CurveError(InputError):
    """What makes one curve unusable, with the line to look at."""

    def __init__(self, line: int, reason: str) -> None:
        super().__init__(reason)
        self.line = line


@dataclass
class SieveCurve:
    """One specimen's curve as it was read, before `check_curve`."""

    name: str
    line: int
    points: list[Point] = field(default_factory=list)
    conductivities: list[float] = field(default_factory=list)  # m/s
    unreadable: CurveError | None = None

    @property
    def conductivity(self) -> float:
        distinct = sorted(set(self.conductivities))
        if len(distinct) > 1:
            return float(np.exp(np.log(self.conductivities).mean()))
        return distinct[0] if distinct else np.nan


def _repeated(points: list[Point]) -> list[tuple[Point, Point]]:
    return [(a, b) for a, b in pairwise(points) if a.size == b.size and a.passing != b.passing]


def check_curve(curve: SieveCurve) -> None:
    """Raise `CurveError` unless the points form a cumulative curve in per cent."""
    if curve.unreadable:
        raise curve.unreadable
    points = sorted(curve.points)
    if len({point.size for point in points}) < 2:
        raise CurveError(curve.line, "a sieve curve needs two or more sizes")
    highest = max(point.passing for point in points)
    for point in points:
        if point.size <= 0 or not 0 <= point.passing <= 100 + _ROUNDING or highest <= 1.5:
            advice = "give sizes above 0, and what passes as a percentage from 0 to 100"
            raise CurveError(point.line, advice)
    repeated = _repeated(points)
    for first, second in repeated:
        if len(repeated) > 1 or second.passing - first.passing > _OVERLAP:
            raise CurveError(
                second.line,
                f"{1e3 * first.size:g} mm has another percentage on line {first.line}; if these "
                "are two curves, give each its own name, depth or specimen",
            )
    most = points[0]
    for point in points:
        if most.passing - point.passing > _ROUNDING:
            raise CurveError(
                point.line,
                f"less passes at {1e3 * point.size:g} mm ({point.passing:g}%) than at "
                f"{1e3 * most.size:g} mm ({most.passing:g}%, line {most.line}); give the "
                "cumulative percentage that passes",
            )
        most = max(point, most, key=lambda each: each.passing)


def _arrays(curve: SieveCurve) -> tuple[np.ndarray, np.ndarray]:
    sizes, percentages, _ = np.array(curve.points).T
    size, group = np.unique(sizes, return_inverse=True)
    return size, np.maximum.accumulate(np.bincount(group, percentages) / np.bincount(group))


def kinds_of_doubt(curve: SieveCurve) -> list[str]:
    """The kinds of finding that apply to a checked curve."""
    size, passing = _arrays(curve)
    above = int(np.searchsorted(passing, 70))
    between = 0 < above < len(size) and passing[above] != 70
    doubts = {
        "curve-size-twice": _repeated(sorted(curve.points)),
        "curve-conductivities": len(set(curve.conductivities)) > 1,
        "curve-rough-d70": between and size[above] > WIDEST_STEP * size[above - 1],
    }
    return [doubt for doubt, applies in doubts.items() if applies]


def properties_of(curve: SieveCurve) -> dict[str, Any]:
    """The grain sizes and conductivities of a checked curve.

    Sizes are interpolated in their logarithm, and never extrapolated.
    """
    size, passing = _arrays(curve)

    def diameter(percent: float) -> float:
        above = int(np.searchsorted(passing, percent))
        if not passing[0] <= percent <= passing[-1]:
            return np.nan
        pair = slice(max(above - 1, 0), above + 1)
        return float(np.exp(np.interp(percent, passing[pair], np.log(size[pair]))))

    d10, d50, d60, d70 = map(diameter, (10, 50, 60, 70))
    fines = np.interp(np.log(_FINES), np.log(size), passing, left=np.nan)
    remarks = {
        "the curve does not reach d10 or d70": np.isnan(d10 + d70),
        "over 10% fines: not a clean sand": fines > 10,
        "d60/d10 is above 4: Sellmeijer's models were tested on uniform sand": d60 / d10 > 4,
    }
    return {
        "sample": curve.name,
        "d10": d10,
        "median_grain_size": d50,
        "grain_size": d70,
        "uniformity": d60 / d10,
        "fines_percent": fines,
        "conductivity": curve.conductivity,
        "permeability_ratio": curve.conductivity * KINEMATIC_VISCOSITY / GRAVITY / d70**2,
        "conductivity_from_d10": float(grain_size_conductivity(d10=d10)),
        "warnings": "; ".join(remark for remark, applies in remarks.items() if applies),
    }
