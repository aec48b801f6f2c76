"""The foreland, the dike's base and the hinterland, with the odd values that maps give."""

from limitstates.variables import VARIABLES

from ...errors import InputError
from ...files.quantities import unit_factor
from ..source.values import Value, distance
from .calculation import UNITS, Calculation, Rule

_LEAST_FORELAND = 1.0  # m, to carry a seepage path by itself


def _least(name: str) -> float:
    """The least value of a variable that a study takes, in the project's unit."""
    variable = VARIABLES[name]
    return variable.usual[0] / unit_factor(UNITS.get(name, ""), variable.unit)


def _is_nearly_zero(value: Value, name: str) -> bool:
    return 0 <= value.mean < _least(name)


def foreland(name: str, theirs: str) -> dict[str, Rule]:
    """The rules for the seepage length and the foreland.

    The variable `name` says how tight the foreland's cover is. Below the least that a study takes,
    there is no cover.
    """

    def is_bare(case: Calculation) -> bool:
        return _is_nearly_zero(case.get(theirs), name)

    def length(case: Calculation) -> Value:
        if not is_bare(case):
            return case.distance("L_intrede", "L_but")
        sentence = f"With a {theirs} of nearly 0 the foreland is left out, the safe side."
        case.notes.add(sentence, case.place)
        return Value(0.0)

    def path(case: Calculation) -> Value:
        value, least = case.get("L_but"), _least("seepage_length")
        if value.sd or not _is_nearly_zero(value, "seepage_length"):
            return value
        if length(case).mean < _LEAST_FORELAND:
            raise InputError(
                "at the outer toe and without a covered foreland there is no seepage path; move "
                "or remove the exit point"
            )
        case.notes.warn(
            f"An L_but of nearly 0 is taken as {least:g} m, which makes the seepage path that much "
            "too long. It lies all under the foreland; check that the exit point is meant to be "
            "at the outer toe.",
            case.place,
        )
        return Value(least)

    return {
        "seepage_length": Rule("L_but", path),
        "foreland_length": Rule("the distance between L_intrede and L_but", length),
        name: Rule(theirs, lambda case: Value(1.0) if is_bare(case) else case.get(theirs)),
    }


def _behind_toe(case: Calculation) -> Value:
    if (value := case.get("L_bit")).mean >= 0:
        return value
    case.notes.warn(
        "An exit point with a negative L_bit lies within the dike's base, which is taken to end "
        "there. Its head is then somewhat lower than by the project's formula; check its place.",
        case.place,
    )
    return Value(0.0)


def _dike_base(case: Calculation) -> Value:
    value = distance(case.get("L_but"), _behind_toe(case), case.rho)
    if value.mean >= (least := _least("dike_base_length")):
        return value
    case.notes.add(f"Where L_but equals L_bit, the dike's base is taken as {least} m.", case.place)
    return Value(least)


def _of_hinterland(name: str, theirs: str, least: float) -> Rule:
    def value(case: Calculation) -> Value:
        if not _is_nearly_zero(given := case.get(theirs), name):
            return given
        case.notes.warn(
            f"The project's {theirs} of nearly 0 leaves no head under the cover, which rules out "
            f"failure. The study takes {least:g} {UNITS.get(name, 'm')}, which leaves a little "
            "near the toe. If the sand lies open instead, both are unsafe: set hinterland_end = "
            '"none" there.',
            case.place,
        )
        return Value(least)

    return Rule(theirs, value)


def _exit_distance(case: Calculation) -> Value:
    value, end = _behind_toe(case), max(case.get("L_achterland").mean, _least("hinterland_length"))
    if value.mean < end:
        return value
    case.notes.warn(
        "An exit point at or beyond L_achterland has no head in model4a. It gets the head at 99% "
        "of L_achterland, which is higher but still slight; check that length.",
        case.place,
    )
    return Value(0.99 * end)


BEHIND_FORELAND = {
    "dike_base_length": Rule("the distance between L_but and L_bit", _dike_base),
    "exit_distance": Rule("L_bit", _exit_distance),
    "hinterland_length": _of_hinterland("hinterland_length", "L_achterland", 1.0),
    "hinterland_resistance": _of_hinterland("hinterland_resistance", "c_achterland", 0.035),
}
