"""From the variables that a user gives to those that a model takes."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache

from .arrays import Value
from .constants import GRAVITY, KINEMATIC_VISCOSITY
from .model import arguments
from .practice.leakage import entry_length, response_factor
from .variables import PERMEABILITIES

Rule = Callable[..., Value]

_RULES: tuple[tuple[str, Rule], ...] = (
    ("intrinsic_permeability", lambda conductivity: conductivity * KINEMATIC_VISCOSITY / GRAVITY),
    (
        "intrinsic_permeability",
        lambda permeability_ratio, grain_size: permeability_ratio * grain_size * grain_size,
    ),
    (
        "conductivity",
        lambda intrinsic_permeability: intrinsic_permeability * GRAVITY / KINEMATIC_VISCOSITY,
    ),
    ("porosity", lambda void_ratio: void_ratio / (1 + void_ratio)),
)
_FORELAND = frozenset({"foreland_length", "foreland_resistance"})
_HINTERLAND = frozenset({"hinterland_length", "hinterland_resistance", "dike_base_length"})


def _with_foreland(
    seepage_length: Value,
    conductivity: Value,
    aquifer_thickness: Value,
    foreland_length: Value,
    foreland_resistance: Value,
) -> Value:
    return seepage_length + entry_length(
        conductivity=conductivity,
        aquifer_thickness=aquifer_thickness,
        foreland_length=foreland_length,
        foreland_resistance=foreland_resistance,
    )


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
    """Messages for variables that say the same thing twice."""
    found = []
    for group in (PERMEABILITIES, ("response_factor", "hinterland_resistance")):
        if len(both := [name for name in group if name in given]) > 1:
            found.append(f"give only one of {' and '.join(both)}")
    return found


@lru_cache(maxsize=256)
def derive(
    required: tuple[str, ...], optional: tuple[str, ...], given: frozenset[str]
) -> Derivation:
    steps: dict[str, Rule] = {}
    used: set[str] = set()
    missing: dict[str, None] = {}

    def rule_for(name: str) -> Rule | None:
        if name == "seepage_length" and given & _FORELAND:
            return _with_foreland
        if name in given:
            return None
        if name == "response_factor" and given & _HINTERLAND:
            return response_factor
        if name == "conductivity" and not given.intersection(PERMEABILITIES):
            return None
        usable = (
            rule
            for target, rule in _RULES
            if target == name and (arguments(rule)[0][0] in given or name == "conductivity")
        )
        return next(usable, None)

    def obtain(name: str, parent: str | None = None) -> None:
        rule = None if name == parent else rule_for(name)
        if rule is not None:
            needs, may_use = arguments(rule)
            for argument in needs + tuple(n for n in may_use if n in given):
                obtain(argument, name)
            steps[name] = rule
        elif name in given:
            used.add(name)
        else:
            missing[name] = None

    for name in required + tuple(n for n in optional if n in given):
        obtain(name)
    return Derivation(tuple(steps.items()), frozenset(used), tuple(missing))
