"""The likeliest way to fail, and each variable's part in it, also after a survived level."""

from typing import NamedTuple

import numpy as np

from limitstates.variables import VARIABLES
from reliability import form

from ..scenario.analysis import Analysis
from ..scenario.case import LOAD, Case

_TOLERANCE = 1e-3  # of FORM's search
_STEP = 0.01  # of the differences that give g's slopes


class DesignPoint(NamedTuple):
    values: dict[str, float]
    alpha: dict[str, float]


def _at_survived_level(case: Case, survived: float) -> DesignPoint | None:
    """The likeliest soil that only just survived, with the alphas of g there."""
    fixed = case.inputs.replace(**{LOAD: survived})
    standard = case.load().to_standard(survived)
    if not fixed.random_names or not np.isfinite(standard):
        return None
    found = form(case.g, fixed, tolerance=_TOLERANCE)
    if not found.converged:
        return None
    u = fixed.to_standard(found.design_point)
    outwards = u / (np.linalg.norm(u) or 1)
    margins = case.g(**fixed.from_standard(u[:, None] + np.outer(outwards, [-_STEP, _STEP])))
    soil = abs(np.diff(margins)[0])
    water = np.diff(case.load().from_standard(standard + np.array([-_STEP, _STEP])))[0]
    both = np.hypot(soil, water)
    alpha = {name: value * soil / both for name, value in found.alpha.items()}
    return DesignPoint(dict(found.design_point), alpha | {LOAD: -water / both})


def design_point_of(analysis: Analysis, kind: int) -> DesignPoint:
    """The design point for this kind of piece; empty where none is known."""
    case, point = analysis.case, analysis.point
    if point is None or not np.isfinite(list(point.design_point.values())).all():
        return DesignPoint({}, {})
    # The sample may have more variables, which only the history depends on.
    values = {name: value for name, value in point.design_point.items() if name in VARIABLES}
    found = DesignPoint(values, dict(point.alpha))
    survived = case.safe_level
    if survived is not None and found.values[LOAD] < survived and analysis.answer(kind).evidence:
        found = _at_survived_level(case, survived) or found
    names = case.inputs.random_names if found.alpha else ()
    return DesignPoint(found.values, {name: found.alpha[name] for name in names})
