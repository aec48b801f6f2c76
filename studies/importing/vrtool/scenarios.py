"""From the parameters of one piping scenario to our variables."""

import math

from limitstates import LimitState, critical_head
from limitstates.margin import quiet_head
from limitstates.practice.semi_probabilistic import calibrated_beta
from limitstates.variables import VARIABLES

from ...errors import StudyError
from ...problems import BAD_INPUT
from ..source.checks import checked
from ..source.database import DatabaseRow
from ..source.notes import Notes
from ..source.project import Variables
from ..source.values import Value

ORIGINS = {
    "water_level": "WaterlevelData",
    "seepage_length": "l_voor plus l_achter",
    "aquifer_thickness": "d_wvp",
    "grain_size": "d70",
    "conductivity": "k",
    "cover_thickness": "d_cover",
    "cover_unit_weight": "gamma_sat",
    "exit_level": "h_exit",
    "response_factor": "r_exit",
    "critical_heave_gradient": "0.3, or 0.5 with a kwelscherm",
    "subsidence": "dh_exit(t)",
    "submerged_grain_weight": "as in VRTOOL; the rule was calibrated with 16.19",
    "model_factor": "as in VRTOOL",
    "uplift_model_factor": "as in VRTOOL",
}
_FIXED = {"submerged_grain_weight": 16.5, "model_factor": 1.0, "uplift_model_factor": 1.0}
_OF_THE_SAND = ("aquifer_thickness", "grain_size", "conductivity")
_COPIED = (*_OF_THE_SAND, "cover_thickness", "exit_level")
_ZERO_IF_ABSENT = ("l_voor", "dh_exit(t)", "kwelscherm")
_READ = {
    *(ORIGINS[name] for name in _COPIED),
    *(*_ZERO_IF_ABSENT, "l_achter", "gamma_sat", "r_exit", "beta"),
}
_OLDER_NAMES = {"d": "d_wvp", "lvoor": "l_voor", "lachter": "l_achter"}
# Without a cover neither has any effect, and a project may leave them blank or 0.
_OF_THE_COVER = {"cover_unit_weight": 18.0, "response_factor": 1.0}
CAPPED_BETA = 8.0  # the most that VRTOOL gives
_YEARS = 100  # over which VRTOOL lets the ground subside
# Projects mark a scenario without piping by this d70, in m. A smaller one that is implausible is
# more likely a sand in millimetres, and must not pass for safe.
_NO_PIPING_D70 = 0.9
_STAND_IN_SAND = {
    "seepage_length": 20.0,
    "aquifer_thickness": 10.0,
    "grain_size": 2e-4,
    "conductivity": 1e-4,
    "submerged_grain_weight": _FIXED["submerged_grain_weight"],
}


def parameters_of(rows: list[DatabaseRow], place: str, notes: Notes) -> DatabaseRow:
    """The parameters of a scenario as one row, with a column for each."""
    cells: dict[str, object] = {}
    for row in rows:
        name = row.text("parameter").casefold()
        name, value = _OLDER_NAMES.get(name, name), row.text("value")
        if name not in _READ:
            notes.add("Some parameters are not used, by VRTOOL's check either.", name)
        elif value and cells.setdefault(name, value) != value:
            raise row.fault("value", f"its scenario has another {name} already; keep one")
    return DatabaseRow(place, cells)


def _number(given: DatabaseRow, name: str, notes: Notes) -> float:
    if (number := given.optional(name)) is not None:
        return number
    if name not in _ZERO_IF_ABSENT:
        raise StudyError(
            f"{given.place}: {name} is missing from ComputationScenarioParameter; add it"
        )
    notes.add(f"Where {name} is not given, it is taken as 0.")
    return 0.0


def _seepage_length(given: DatabaseRow, notes: Notes) -> float:
    return _number(given, "l_voor", notes) + _number(given, "l_achter", notes)


def _piping_reaches_cap(given: DatabaseRow, level: float, norm: float, notes: Notes) -> bool:
    """Whether piping alone has VRTOOL's highest β at this level, after a century of subsidence."""
    sand = {name: _number(given, ORIGINS[name], notes) for name in _OF_THE_SAND}
    sand["seepage_length"] = _seepage_length(given, notes)
    if min(sand.values()) <= 0:
        return False
    resistance = float(quiet_head(LimitState("sellmeijer-2011"), sand))
    head = level - _number(given, "h_exit", notes) + _YEARS * _number(given, "dh_exit(t)", notes)
    factor = resistance / head if head > 0 else math.inf
    return bool(calibrated_beta("piping", factor_of_safety=factor, norm=norm) >= CAPPED_BETA)


def why_ruled_out(given: DatabaseRow, highest: float, norm: float, notes: Notes) -> str | None:
    """The impossible value for which VRTOOL gives a scenario its highest β, if it has one.

    `highest` is the highest level of the section's lines.
    """
    if (given.optional("r_exit") or 0) < 0 and (given.optional("d_cover") or 0) > 0:
        return "a negative r_exit, which VRTOOL takes as no uplift or heave"
    is_marked = (given.optional("d70") or 0) >= _NO_PIPING_D70
    if is_marked and _piping_reaches_cap(given, highest, norm, notes):
        return f"a d70 of {_NO_PIPING_D70} m or more, the usual mark for no piping"
    return None


def computed(given: DatabaseRow, line: str, section: str, notes: Notes) -> Variables:
    """The variables of a scenario that has no stored β."""
    numbers = {name: _number(given, ORIGINS[name], notes) for name in (*_COPIED, "subsidence")}
    numbers["seepage_length"] = _seepage_length(given, notes)
    numbers["critical_heave_gradient"] = 0.5 if given.flag("kwelscherm") else 0.3
    for name, idle in _OF_THE_COVER.items():
        least, most = VARIABLES[name].usual
        if numbers["cover_thickness"] or least <= (given.optional(ORIGINS[name]) or 0) <= most:
            numbers[name] = _number(given, ORIGINS[name], notes)
        else:
            numbers[name] = idle
            sentence = f"Without a cover or a usable {ORIGINS[name]}, {name} is set to {idle:g}."
            notes.add(sentence, f"section {section}")
    variables = {"water_level": Value(line=line)}
    for name, number in (numbers | _FIXED).items():
        try:
            variables[name] = checked(name, Value(number), "", f"section {section}", notes)
        except BAD_INPUT as error:
            raise StudyError(f"{given.place}, {ORIGINS[name]}: {error}") from None
    return variables


def stand_in(beta: float, norm: float) -> Variables:
    """A bare sand under the fixed level that gives this β, as a study cannot hold a β.

    Leaving the scenario out would take its probability of failure out of the stretch's.
    """
    at_one, at_e = (
        float(calibrated_beta("piping", factor_of_safety=factor, norm=norm))
        for factor in (1, math.e)
    )
    head = float(critical_head("sellmeijer-2011", **_STAND_IN_SAND))
    numbers = {
        "water_level": head * math.exp((at_one - beta) / (at_e - at_one)),
        "critical_heave_gradient": 0.3,
        **dict.fromkeys(("exit_level", "cover_thickness", "subsidence"), 0.0),
    }
    return {
        name: Value(x) for name, x in (numbers | _STAND_IN_SAND | _OF_THE_COVER | _FIXED).items()
    }
