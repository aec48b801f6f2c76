"""Single numbers that help to read a scenario: its inputs, factors of safety, blanket and pipe."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from limitstates.blanket_results import blanket_results
from limitstates.exit_head import exit_head
from limitstates.growth import pipe_growth
from limitstates.variables import VARIABLES

from ...results.schema import Blanket, GrowthPoint, InputResult
from ...study.variables.input import Input
from ..scenario.by_factors import factors_of_safety
from ..scenario.case import Case
from ..scenario.strength import Strength

_GEOMETRY = ("seepage_length", "aquifer_thickness", "cover_thickness", "exit_level", "cutoff_depth")
_MOST_GROWTH_POINTS = 80
_OVERSHOOT = (
    0.005  # of the critical head: at the very level that breaches, the pipe stalls for ever
)


@lru_cache(maxsize=256)  # scenarios share most of their inputs
def input_result(given: Input, used: bool) -> InputResult:
    family, parameters = given.stated()
    with np.errstate(all="ignore"):
        return InputResult(
            name=given.name,
            unit=VARIABLES[given.name].unit,
            distribution=given.describe(),
            family=family,
            parameters={**parameters},
            origin=given.origin,
            basis=given.basis,
            source=given.source,
            used=used,
            median=given.distribution.median,
            mean=given.distribution.mean,
            sd=given.distribution.sd,
        )


class AtDesignLevel(NamedTuple):
    level: float
    factors_of_safety: dict[str, float | None]
    geometry: dict[str, float | None]
    blanket: Blanket | None


def at_design_level(case: Case, values: dict[str, float]) -> AtDesignLevel:
    """The factors of safety, geometry and blanket for these values, at the design water level."""
    scenario, level = case.scenario, case.design_water_level()
    strength = Strength(scenario.physics, values)
    unused = (each for each in scenario.inputs if each.name not in scenario.used)
    known = {each.name: each.distribution.median for each in unused} | values
    derived = known | strength.values
    geometry = {name: derived[name] for name in _GEOMETRY if name in derived}
    geometry["exit_head"] = exit_head(derived)
    blanket = None
    if "response_factor" in strength.values or "dike_base_length" in known:
        found = blanket_results(known, level, *scenario.physics.ends)
        blanket = Blanket(**found._asdict()) if found else None
    return AtDesignLevel(level, factors_of_safety(strength, level), geometry, blanket)


class Growth(NamedTuple):
    points: tuple[GrowthPoint, ...] = ()
    seepage_length: float | None = None


def growth_at(case: Case, point: dict[str, float]) -> Growth:
    """The pipe's growth in the flood that only just breaches the dike at this design point."""
    flood = case.scenario.physics.flood
    if flood is None or not point:
        return Growth()
    strength = Strength(case.scenario.physics, point)
    given = strength.growth(strength.eroding[0], strength.values)
    peak = max(strength.parts) + _OVERSHOOT * given["critical_head"]
    course = pipe_growth(flood, peak_level=peak, **given)
    rows = np.transpose([course.time, course.water_level, course.pipe_length])
    kept = np.linspace(0, len(rows) - 1, min(len(rows), _MOST_GROWTH_POINTS)).round().astype(int)
    points = (GrowthPoint(time=t, water_level=h, pipe_length=x) for t, h, x in rows[kept].tolist())
    return Growth(tuple(points), float(given["seepage_length"]))
