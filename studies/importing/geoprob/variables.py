"""From the parameters of one calculation to our variables, for each model of the head."""

from collections.abc import Mapping

from limitstates.constants import GRAVITY

from ...errors import InputError
from ..source.values import Value
from .blankets import BEHIND_FORELAND, foreland
from .calculation import FACTORS, Calculation, Rule
from .parameters import WATER_LEVEL

_LIGHTEST_GRAINS = 20.0  # kN/m³; quartz weighs 26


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
    """The viscosity that gives the project's v/g with our fixed g. Only that ratio matters."""
    if (gravity := case.get("g")).sd or gravity.mean <= 0:
        raise InputError("g must be deterministic and above 0; correct it")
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
        lambda case: case.product("modelfactor_p", *FACTORS),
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
        **foreland("foreland_resistance", "c_voorland"),
        **BEHIND_FORELAND,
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
        **foreland("foreland_leakage_length", "lambda_voorland"),
        "response_factor": _same("r_exit"),
        "mean_exit_head": _same("phi_exit_gemiddeld"),
        "mean_water_level": _same("buitenwaterstand_gemiddeld"),
    },
}
