"""What the models give for some samples of the soil: the level at which each mechanism fails."""

from collections.abc import Mapping
from functools import cached_property, reduce
from typing import Any

import numpy as np

from limitstates.arrays import Array, Value
from limitstates.exit_head import exit_head, threshold
from limitstates.growth import critical_peak
from limitstates.margin import head_of, possible
from limitstates.variables import BEDDING_ANGLES

from ...study.physics import GROWTH_VARIABLES, Physics

Values = Mapping[str, Value]
_NO_CHANGES: Values = {}
_STEEPEST = 89.0  # degrees
_FALLS = {"exit_level": "subsidence", "polder_level": "polder_level_fall"}  # each level's rate


def below_a_right_angle(**values: Value) -> dict[str, Value]:
    """These values with the bedding angles capped.

    A normal tail past 90° would give NaN, and that would swamp the pf of a very safe section.
    Such grains are no easier to roll than at 89°. `check_plausible` refuses more than a far tail.
    """
    return values | {n: np.minimum(values[n], _STEEPEST) for n in BEDDING_ANGLES if n in values}


def highest(levels: Values) -> Value:
    """The dike's critical level, from those of its mechanisms: it fails once they all have."""
    return reduce(np.maximum, levels.values())


def sunk(values: Values, years_on: Value) -> dict[str, Value]:
    """These values with the exit level and the polder level as they are so many years on."""
    fallen = {
        level: values[level] - years_on * values[rate]
        for level, rate in _FALLS.items()
        if level in values and rate in values
    }
    return {**values, **fallen}


class Strength:
    """The models' answers for some samples of the soil, by mechanism.

    `given` are the samples, `values` also what is derived from them, and `heads` the critical
    heads. Each model is called once: years, model factors and floods then only move the levels.
    """

    def __init__(self, physics: Physics, given: Values) -> None:
        self.physics, self.given = physics, below_a_right_angle(**given)
        self.states = physics.states
        plan = physics.derivation(frozenset([*given, "water_level"]))
        checked = {n: possible(n, self.given[n]) for n in plan.used if n != "water_level"}
        self.values = plan.apply(checked | {"water_level": np.nan})
        self.heads = {name: head_of(state, self.values) for name, state in self.states.items()}

    @cached_property
    def present(self) -> dict[str, Value]:
        """The levels in the first year."""
        return self.levels()

    def each_by_itself(self, levels: Values, changes: Values = _NO_CHANGES) -> Values:
        """These first-year `levels` for each mechanism by itself, so with the cover unbroken."""
        if self.physics.flood is None or not np.any(self.values["initial_pipe_length"]):
            return levels
        unbroken = self.levels(flood=False, changes=changes)
        return unbroken | {name: levels[name] for name in self.eroding}

    @property
    def parts(self) -> list[Value]:
        """The first year's levels as a list, which is how the sampler takes them."""
        return list(self.present.values())

    def subset(self, index: Array) -> "Strength":
        """Some of the samples, without calling a model again."""
        part = object.__new__(Strength)
        part.physics, part.states = self.physics, self.states
        part.given, part.values, part.heads = (
            {name: value[index] if np.ndim(value) else value for name, value in each.items()}
            for each in (self.given, self.values, self.heads)
        )
        return part

    def balance(self, mechanism: str, values: Values | None = None) -> tuple[Value, Value]:
        """The level without a net load, and the head above that which the mechanism resists."""
        values, model = values or self.values, self.states[mechanism].definition
        factor = values.get(model.factor or "", 1.0)
        return threshold(model, values), factor * self.heads[mechanism]

    def levels(
        self, years_on: float = 0.0, *, flood: bool = True, changes: Values = _NO_CHANGES
    ) -> dict[str, Value]:
        """Each mechanism's critical level, less the water's rise so that the first load applies.

        `changes` replace values that no head depends on: the model factors, or a flood's duration.
        """
        values, rise = {**self.values, **changes}, 0.0
        if years_on:
            values = sunk(values, years_on)
            rise = years_on * values.get("water_level_rise", 0.0)
        levels = {name: np.add(*self.balance(name, values)) for name in self.states}
        if flood and self.physics.flood is not None:
            levels |= {
                name: critical_peak(self.physics.flood, **self.growth(name, values, rise))
                for name in self.eroding
            }
            levels = self.with_open_cover(levels)
        return {name: level - rise for name, level in levels.items()} if years_on else levels

    def with_open_cover(self, levels: Values) -> dict[str, Value]:
        """These levels in a flood, where a pipe from an earlier one has broken the cover."""
        pipe = self.values["initial_pipe_length"]
        if "uplift" not in levels or not np.any(pipe):
            return dict(levels)
        lifted = np.minimum(levels["uplift"], levels[self.eroding[0]])
        return {**levels, "uplift": np.where(pipe > 0, lifted, levels["uplift"])}

    @property
    def eroding(self) -> list[str]:
        """The mechanisms in which a pipe grows."""
        return [name for name, state in self.states.items() if state.definition.erodes_backward]

    def growth(self, mechanism: str, values: Values, rise: Value = 0.0) -> dict[str, Any]:
        """What the law of pipe growth takes, apart from the flood."""
        flood = self.physics.flood
        assert flood is not None
        start, head = self.balance(mechanism, values)
        base = exit_head(values) if self.physics.flood_from_exit else flood.base_level + rise
        gates = (name for name in ("uplift", "heave") if name in self.states)
        return {
            "threshold": start,
            "critical_head": head,
            "base_level": base,
            "peak_duration": values["peak_duration"] if flood.shape else None,
            **{name: values[name] for name in GROWTH_VARIABLES},
            **{f"{name}_level": np.add(*self.balance(name, values)) for name in gates},
        }

    @property
    def is_linear_in_time(self) -> bool:
        """Whether the dike's level moves at one rate, as it does where all move with the exit."""
        fixed_heads = {"polder_level", "mean_exit_head"} & self.values.keys()
        falls = not self.values.keys().isdisjoint(_FALLS.values())
        return self.physics.flood is None and not (fixed_heads and falls)
