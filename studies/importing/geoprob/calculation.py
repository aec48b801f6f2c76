"""One exit point in one scenario, and the rule by which a variable follows from it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from limitstates.constants import GRAVITY, WATER_UNIT_WEIGHT

from ...errors import InputError
from ..source.notes import Notes
from ..source.values import Rho, Value, difference, distance, product
from .parameters import TABLES, Parameters, Where

UNITS = {
    "conductivity": "m/day",
    "transmissivity": "m^2/day",
    "foreland_resistance": "day",
    "hinterland_resistance": "day",
}
FACTORS = ("modelfactor_ff", "modelfactor_3d", "modelfactor_aniso", "modelfactor_ml")
_USUAL = dict.fromkeys((*FACTORS, "modelfactor_h"), 1.0) | {
    "eta": 0.25,
    "theta": 37.0,
    "gamma_korrel": 26.0,
    "gamma_water": WATER_UNIT_WEIGHT,
    "v": 1.33e-6,
    "g": GRAVITY,
    "d70_m": 2.08e-4,
    "r_c_deklaag": 0.3,
}


@dataclass(frozen=True)
class Calculation:
    """The parameters of one exit point in one scenario."""

    parameters: Parameters
    where: Where
    rho: Rho
    notes: Notes

    @property
    def place(self) -> str:
        return f"exit point {self.where.point}"

    def has(self, name: str) -> bool:
        return self.parameters.get(name, self.where) is not None

    def get(self, name: str) -> Value:
        if (value := self.parameters.get(name, self.where)) is not None:
            return value
        if name not in _USUAL:
            raise InputError(f"{name} has no row in {' or '.join(TABLES)}; add one")
        self.notes.add(f"Where {name} is not given, it is taken as {_USUAL[name]:g}.")
        return Value(_USUAL[name])

    def product(self, *names: str) -> Value:
        value, exact = product([self.get(name) for name in names], self.rho)
        if not exact:
            self.notes.warn(
                f"In the product of {', '.join(names)}, the correlations of the normal factors are "
                "carried only roughly. That may err to either side."
            )
        return value

    def difference(self, first: str, second: str) -> Value:
        return difference(self.get(first), self.get(second), self.rho)

    def distance(self, first: str, second: str) -> Value:
        return distance(self.get(first), self.get(second), self.rho)


class Rule(NamedTuple):
    """How one of our variables follows from a calculation. `origin` says that in their names."""

    origin: str
    value: Callable[[Calculation], Value | None]
