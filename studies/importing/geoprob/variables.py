"""From the parameters of one calculation to our variables, for each model of the head."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from limitstates.constants import GRAVITY, WATER_UNIT_WEIGHT
from limitstates.variables import VARIABLES

from ...files.quantities import unit_factor
from ..text import Notes
from ..values import Rho, Value, difference, distance, product
from .parameters import TABLES, WATER_LEVEL, Parameters, Where

UNITS = {
    "conductivity": "m/day",
    "transmissivity": "m^2/day",
    "foreland_resistance": "day",
    "hinterland_resistance": "day",
}
_FACTORS = ("modelfactor_ff", "modelfactor_3d", "modelfactor_aniso", "modelfactor_ml")
_USUAL = dict.fromkeys((*_FACTORS, "modelfactor_h"), 1.0) | {
    "eta": 0.25,
    "theta": 37.0,
    "gamma_korrel": 26.0,
    "gamma_water": WATER_UNIT_WEIGHT,
    "v": 1.33e-6,
    "g": GRAVITY,
    "d70_m": 2.08e-4,
    "r_c_deklaag": 0.3,
}
_LIGHTEST_GRAINS = 20.0  # kN/m³; quartz weighs 26


@dataclass(frozen=True)
class Calculation:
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
            raise ValueError(f"{name} has no row in {' or '.join(TABLES)}; add one")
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
    origin: str
    value: Callable[[Calculation], Value | None]


def _same(name: str) -> Rule:
    return Rule(name, lambda case: case.get(name))


def _submerged_weight(case: Calculation) -> Value:
    value, given = case.difference("gamma_korrel", "gamma_water"), case.get("gamma_korrel").mean
    if given < _LIGHTEST_GRAINS:
        case.notes.warn(
            f"The project's gamma_korrel is {given:g} kN/m³, which looks like a weight under "
            "water. GeoProb-Pipe subtracts the water again, and the study follows it, with a "
            f"submerged_grain_weight of {value.mean:.4g} where quartz has 16.19. That lowers the "
            "critical head in proportion. Correct it if it was not meant."
        )
    return value


def _viscosity(case: Calculation) -> Value:
    """Only v/g matters, and our g is fixed."""
    if (gravity := case.get("g")).sd or gravity.mean <= 0:
        raise ValueError("g must be deterministic and above 0; correct it")
    return case.get("v").times(GRAVITY / gravity.mean)


def _permeability(own: str, other: str) -> dict[str, Rule]:
    """The model's own measure, and the other one where the project has only that."""

    def preferred(case: Calculation) -> Value | None:
        return case.get(own) if case.has(own) or not case.has(other) else None

    def spare(case: Calculation) -> Value | None:
        if case.has(own) or not case.has(other):
            return None
        case.notes.add(f"Where {own} is not given, it follows from {other} and D_wvp.")
        return case.get(other)

    ours = {"k_wvp": "conductivity", "kD_wvp": "transmissivity"}
    return {ours[own]: Rule(own, preferred), ours[other]: Rule(other, spare)}


def _foreland(name: str, theirs: str) -> dict[str, Rule]:
    """`name` says how tight its cover is. Below the least that a study takes, it has no cover."""

    def least() -> float:
        variable = VARIABLES[name]
        return variable.usual[0] / unit_factor(UNITS.get(name, ""), variable.unit)

    def is_bare(case: Calculation) -> bool:
        return 0 <= case.get(theirs).mean < least()

    def length(case: Calculation) -> Value:
        if not is_bare(case):
            return case.distance("L_intrede", "L_but")
        sentence = f"With a {theirs} of nearly 0 the foreland is left out, the safe side."
        case.notes.add(sentence, case.place)
        return Value(0.0)

    return {
        "seepage_length": _same("L_but"),
        "foreland_length": Rule("the distance between L_intrede and L_but", length),
        name: Rule(theirs, lambda case: Value(1.0) if is_bare(case) else case.get(theirs)),
    }


def _dike_base(case: Calculation) -> Value:
    value, least = case.distance("L_but", "L_bit"), VARIABLES["dike_base_length"].usual[0]
    if value.mean >= least:
        return value
    case.notes.add(f"Where L_but equals L_bit, the dike's base is taken as {least} m.", case.place)
    return Value(least)


def _exit_distance(case: Calculation) -> Value:
    value, end = case.get("L_bit"), case.get("L_achterland").mean
    if value.mean < end:
        return value
    case.notes.warn(
        "An exit point at or beyond L_achterland has no head in model4a. It gets the head at 99% "
        "of L_achterland, which is higher but still slight; check that length.",
        case.place,
    )
    return Value(0.99 * end)


_COMMON = {
    "water_level": _same(WATER_LEVEL),
    "polder_level": _same("polderpeil"),
    "ground_level": _same("mv_exit"),
    "sand_top_level": _same("top_zand"),
    "aquifer_thickness": _same("D_wvp"),
    "grain_size": _same("d70"),
    "cover_unit_weight": _same("gamma_sat_deklaag"),
    "uplift_model_factor": _same("modelfactor_u"),
    "critical_heave_gradient": Rule(
        "i_c_h times modelfactor_h", lambda case: case.product("i_c_h", "modelfactor_h")
    ),
    "model_factor": Rule(
        "the product of modelfactor_p, _ff, _3d, _aniso and _ml",
        lambda case: case.product("modelfactor_p", *_FACTORS),
    ),
    "white_coefficient": _same("eta"),
    "rolling_angle": _same("theta"),
    "submerged_grain_weight": Rule("gamma_korrel minus gamma_water", _submerged_weight),
    "water_unit_weight": _same("gamma_water"),
    "kinematic_viscosity": Rule(f"v times {GRAVITY}/g", _viscosity),
    "reference_grain_size": _same("d70_m"),
    "cover_credit": _same("r_c_deklaag"),
}
HEAD_MODELS: Mapping[str, Mapping[str, Rule]] = {
    "model4a": {
        **_COMMON,
        **_permeability("kD_wvp", "k_wvp"),
        **_foreland("foreland_resistance", "c_voorland"),
        "dike_base_length": Rule("the distance between L_but and L_bit", _dike_base),
        "exit_distance": Rule("L_bit", _exit_distance),
        "hinterland_length": _same("L_achterland"),
        "hinterland_resistance": _same("c_achterland"),
    },
    "wbi": {
        **_COMMON,
        **_permeability("k_wvp", "kD_wvp"),
        "seepage_length": _same("L_kwelweg"),
        "response_factor": _same("r_exit"),
    },
    "moria": {
        **_COMMON,
        **_permeability("k_wvp", "kD_wvp"),
        **_foreland("foreland_leakage_length", "lambda_voorland"),
        "response_factor": _same("r_exit"),
        "mean_exit_head": _same("phi_exit_gemiddeld"),
        "mean_water_level": _same("buitenwaterstand_gemiddeld"),
    },
}
