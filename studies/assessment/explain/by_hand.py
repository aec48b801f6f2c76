"""What a reader needs to follow a section by hand: its load, and its equations in numbers."""

import numpy as np

from distributions import ExceedanceLine

from ...results.schema import Balance, ScenarioResult, WaterLevelPoint, WorkedExample, WorkedPoint
from ...study.keys import SEMI_PROBABILISTIC
from ..scenario.case import LOAD, Case
from ..scenario.strength import Strength
from .equations import lines_of

# Three to a decade where a line bends most, and then one, down to the strictest standards.
_PROBABILITIES = np.array([0.9, 0.5, 0.2, 0.1, 0.05, 0.02, *(10.0**-n for n in range(2, 8))])


def water_levels_of(case: Case) -> tuple[WaterLevelPoint, ...]:
    """The water-level line in the first year, from the lowest level up.

    Of a table it includes both ends, beyond which the line is an extension.
    """
    if (load := case.load()).is_constant:
        return ()
    ends = load.levels[[0, -1]] if isinstance(load, ExceedanceLine) else np.array([])
    levels = np.asarray(load.isf(_PROBABILITIES))
    # Rounded to a tenth of a millimetre, so that a table's end is not there twice.
    line = dict(zip(levels.round(4).tolist(), _PROBABILITIES.tolist(), strict=True))
    line |= {round(level, 4): float(load.sf(level)) for level in ends.tolist()}
    low, high = ends.round(4) if ends.size else (-np.inf, np.inf)
    return tuple(
        WaterLevelPoint(probability=chance, water_level=level, extended=not low <= level <= high)
        for level, chance in sorted(line.items())
        if np.isfinite(level)
    )


def _worked_point(case: Case, given: dict[str, float]) -> WorkedPoint:
    strength, level = Strength(case.scenario.physics, given), given[LOAD]
    balances = {}
    for mechanism, head in strength.heads.items():
        start, resistance = strength.balance(mechanism)
        balances[mechanism] = Balance(
            critical_head=float(head), resistance=float(resistance), load=float(level - start)
        )
    values = sorted({**strength.values, LOAD: level}.items())
    return WorkedPoint(values={name: float(value) for name, value in values}, balances=balances)


def worked_example(case: Case, result: ScenarioResult, sensitive_fraction: float) -> WorkedExample:
    """The equations of this case at its typical values and at the design point of its `result`."""
    physics, used = case.scenario.physics, case.scenario.used
    point = {name: value for name, value in result.design_point.items() if value is not None}
    is_semi = result.method == SEMI_PROBABILISTIC  # its design point has the characteristic values
    typical = point if is_semi else case.medians | {LOAD: case.design_water_level()}
    design_point, standard = None, {}
    if point and not is_semi and case.inputs.random_names:
        design_point = _worked_point(case, point)
        distances = np.ravel(case.inputs.to_standard(point)).tolist()
        standard = dict(zip(case.inputs.random_names, distances, strict=True))
    return WorkedExample(
        sensitive_fraction=sensitive_fraction,
        equations={name: "\n".join(lines_of(name, physics, used)) for name in physics.states},
        derived=tuple(name for name, _ in physics.derivation(frozenset(typical)).steps),
        typical=_worked_point(case, typical),
        design_point=design_point,
        standard=standard,
    )
