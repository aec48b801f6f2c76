"""From the variables that a user gives to those that a model takes."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from .arrays import Value
from .constants import GRAVITY, KINEMATIC_VISCOSITY
from .model import arguments
from .practice.ends import OPEN_ENDS, Ends, response_factor_rule, seepage_length_rule
from .sellmeijer.bedding import scaled_bedding_angle
from .variables import BEDDING_ANGLES, PERMEABILITIES

Rule = Callable[..., Value]

_THINNEST_COVER = 0.1  # m, as Dutch practice takes it where the sand reaches the surface


def _permeability(conductivity: Value, kinematic_viscosity: Value = KINEMATIC_VISCOSITY) -> Value:
    return conductivity * kinematic_viscosity / GRAVITY


def _conductivity(
    intrinsic_permeability: Value, kinematic_viscosity: Value = KINEMATIC_VISCOSITY
) -> Value:
    return intrinsic_permeability * GRAVITY / kinematic_viscosity


def _cover_thickness(ground_level: Value, sand_top_level: Value) -> Value:
    return np.maximum(ground_level - sand_top_level, _THINNEST_COVER)


def _foreland_resistance(
    foreland_leakage_length: Value, conductivity: Value, aquifer_thickness: Value
) -> Value:
    return foreland_leakage_length**2 / (conductivity * aquifer_thickness)


# What each rule gives, and the variables of which one must be given for it to apply.
_RULES: tuple[tuple[str, tuple[str, ...], Rule], ...] = (
    ("intrinsic_permeability", ("conductivity", "transmissivity"), _permeability),
    (
        "intrinsic_permeability",
        ("permeability_ratio",),
        lambda permeability_ratio, grain_size: permeability_ratio * grain_size * grain_size,
    ),
    (
        "conductivity",
        ("transmissivity",),
        lambda transmissivity, aquifer_thickness: transmissivity / aquifer_thickness,
    ),
    # After the rule above, or a transmissivity given beside a ratio would lead round in a circle.
    ("conductivity", ("intrinsic_permeability", "permeability_ratio"), _conductivity),
    (
        "permeability_ratio",
        ("conductivity", "intrinsic_permeability", "transmissivity"),
        lambda intrinsic_permeability, grain_size: intrinsic_permeability / grain_size**2,
    ),
    (
        "transmissivity",
        ("conductivity", "intrinsic_permeability", "permeability_ratio"),
        lambda conductivity, aquifer_thickness: conductivity * aquifer_thickness,
    ),
    ("bedding_angle", ("reference_bedding_angle",), scaled_bedding_angle),
    ("porosity", ("void_ratio",), lambda void_ratio: void_ratio / (1 + void_ratio)),
    ("cover_thickness", ("sand_top_level",), _cover_thickness),
    (
        "exit_level",
        ("ground_level",),
        lambda ground_level, dam_height=0.0: ground_level + dam_height,
    ),
    ("foreland_resistance", ("foreland_leakage_length",), _foreland_resistance),
)
_ALTERNATIVES = (
    PERMEABILITIES,
    BEDDING_ANGLES,
    ("response_factor", "hinterland_resistance"),
    ("cover_thickness", "sand_top_level"),
    ("foreland_resistance", "foreland_leakage_length"),
)


def _nothing() -> Value:
    return np.float64(0)


@dataclass(frozen=True)
class Derivation:
    """`used` are the given variables that matter; `missing` are needed and not derivable."""

    steps: tuple[tuple[str, Rule], ...]
    used: frozenset[str]
    missing: tuple[str, ...]

    def apply(self, values: Mapping[str, Value]) -> dict[str, Value]:
        derived = {name: values[name] for name in self.used}
        for name, rule in self.steps:
            derived[name] = call(rule, derived)
        return derived


def call(function: Rule, values: Mapping[str, Value], **options: object) -> Value:
    required, optional = arguments(function)
    return function(**{n: values[n] for n in required + optional if n in values}, **options)


def conflicts(given: frozenset[str]) -> list[str]:
    """Messages for variables that say the same thing twice, or half of one thing."""
    found = []
    for group in _ALTERNATIVES:
        if len(both := [name for name in group if name in given]) > 1:
            found.append(f"give only one of {' and '.join(both)}")
    if ("mean_exit_head" in given) != ("mean_water_level" in given):
        found.append("give both mean_exit_head and mean_water_level, or neither")
    return found


def forms_of(name: str) -> set[str]:
    """This variable, and those that say the same in another way."""
    return {name}.union(*(group for group in _ALTERNATIVES if name in group))


def stand_ins(name: str) -> list[str]:
    """The variables that may each be given in the place of this one."""
    return [given[0] for target, given, _ in _RULES if target == name and len(given) == 1]


def rule_for(name: str, given: frozenset[str], ends: Ends) -> Rule | None:
    """How this variable follows from the given ones, if it does."""
    if name == "seepage_length":
        return seepage_length_rule(ends, given)
    if name == "cover_thickness" and ends.hinterland == "none":
        return _nothing
    if name in given:
        return None
    if name == "response_factor":
        return _nothing if ends.hinterland == "none" else response_factor_rule(ends, given)
    usable = (
        rule for target, sources, rule in _RULES if target == name and given.intersection(sources)
    )
    return next(usable, None)


@lru_cache(maxsize=256)
def derive(
    required: tuple[str, ...],
    optional: tuple[str, ...],
    given: frozenset[str],
    ends: Ends = OPEN_ENDS,
) -> Derivation:
    steps: dict[str, Rule] = {}
    used: set[str] = set()
    missing: dict[str, None] = {}

    def available(names: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(name for name in names if name in given or rule_for(name, given, ends))

    def obtain(name: str, parent: str | None = None) -> None:
        rule = None if name == parent else rule_for(name, given, ends)
        if rule is not None:
            needs, may_use = arguments(rule)
            for argument in needs + available(may_use):
                obtain(argument, name)
            steps[name] = rule
        elif name in given:
            used.add(name)
        else:
            missing[name] = None

    for name in required + available(optional):
        obtain(name)
    return Derivation(tuple(steps.items()), frozenset(used), tuple(missing))
