"""What the columns of a table of sieve curves mean. One that nearly fits is refused."""

import re
from dataclasses import dataclass
from difflib import get_close_matches

from ...errors import InputError
from ...problems import BAD_INPUT, Problems
from ..quantities import quantity, unit_factor
from ..tables.read import Table
from ..units import is_common_unit

_SIEVE = re.compile(
    r"(?:%|percent|pct)?_?(?:pass(?:ing)?|finer(?:_than)?)_?(?P<size>\d[\d.,]*)_?"
    r"(?P<unit>mm|um|μm|microns?)(?:_?(?:%|percent|pct))?"
)
_LIKE_A_SIEVE = re.compile(
    r".*\d_?(mm|um|μm?|mu|micro\w*)(\W.*|_.*)?"
    r"|.*(sieve|finer|retain|mesh|zeef).*\d.*|[<p]?_?[\d.,]+"
)
_MESH = re.compile(r"(?i)# ?\d{1,3}(\W*(sieve|mesh|pass\w*|finer))*[\s(\[%\])]*")
_SIZE_OR_FRACTION = re.compile(r"d_?\d+(_.*|mm|um|μm)?|(clay|silt|sand|gravel)_.*")
_CONDUCTIVITY = re.compile(
    r"(?:(?:saturated_)?(?:hydraulic_)?conductivity|k(?:_?(?:sat|s|f|value))?"
    r"|(?:coefficient_of_)?(?P<needs_unit>permeability)(?:_coefficient)?)"
    r"(?:_(?:in_)?(?P<length>[cm]?m|ft)(?:_per_|/|_)(?P<time>s|d|day|h))?"
)
_LIKE_A_CONDUCTIVITY = re.compile(
    r".*(conduct|permea|doorlat|hydr\w*_cond).*|(.*_)?k([hvxyz]?|sat)"
)
_OTHER_QUANTITY = re.compile(r".*(electric|thermal).*|permeability_ratio")
_IDENTIFIER = re.compile(
    r"(.*_)?(depth|top|bottom|elevation|specimen|borehole|boring|hole|location|site|replicate)"
    r"(_.*)?|from|to|z|layer|loca_id|spec_(ref|dpth)"
)
_LONG = ("sample", "size", "passing")
_OR_IGNORE = "or start its name with # to leave it out"


@dataclass(frozen=True)
class SoilColumns:
    """The columns of a table of sieve curves, by what they hold."""

    name: str | None
    identifiers: list[str]  # they tell apart the curves that share a name
    sieves: dict[str, float]  # sizes in m; none in a long table
    conductivity: str | None
    conductivity_unit: str
    unit_column: str | None  # that gives each row's unit of conductivity
    other_conductivities: list[str]
    unused: list[str]


def _has_word_like(name: str, *words: str) -> bool:
    return any(get_close_matches(w, words, cutoff=0.8) for w in re.findall("[a-z]+", name))


def is_soil_header(names: list[str]) -> bool:
    sieves = [n for n in names if _SIEVE.fullmatch(n) or re.match(r"pass(ing)?_?\d", n)]
    return len(sieves) > 1 or set(_LONG) <= set(names)


def _has_numbers(table: Table, column: str) -> bool:
    cells = (str(row.cells.get(column, "")) for row in table.rows)
    return any(re.match(r"[<>]?\s*[.,]?\d", cell) for cell in cells)


def _is_speed(unit: str) -> bool:
    try:
        return bool(unit) and unit_factor(unit, "m/s") > 0
    except BAD_INPUT:
        return False


def _holds_speeds(table: Table, column: str) -> bool:
    cells = {str(row.cells[column]) for row in table.rows if column in row.cells}
    return any("/" in cell and is_common_unit(cell) and _is_speed(cell) for cell in cells)


def _sieves(table: Table, problems: Problems) -> dict[str, float]:
    sieves: dict[str, float] = {}
    for name in table.units:
        if found := _SIEVE.fullmatch(name):
            with problems.at(table.place(column=name)):
                in_mm = found["unit"] == "mm"
                # 1,180 is 1.18 in millimetres, but in micrometres it may as well be 1180.
                text = found["size"].replace(",", ".") + (" mm" if in_mm else " um")
                size = quantity(text, "m", decimal="." if in_mm else None)
                if size in sieves.values():
                    raise InputError("is a second column for this sieve; remove one")
                sieves[name] = size
    return sieves


def _nearly_sieves(table: Table, sieves: dict[str, float], others: list[str]) -> list[str]:
    known = tuple("_" + re.sub(r"^\D+", "", name) for name in sieves)
    order = list(table.units)
    places = [order.index(name) for name in sieves]
    among_sieves = order[min(places, default=0) : max(places, default=0)]
    return [
        name
        for name in others
        if _has_numbers(table, name)
        and not _SIZE_OR_FRACTION.fullmatch(name)
        and not name.endswith(known)  # retained_63um beside passing_63um loses no sieve
        and (
            _LIKE_A_SIEVE.fullmatch(name)
            or _has_word_like(name, "pass", "passing")
            or (name in among_sieves and re.search(r"\d", name))
        )
    ]


def _conductivities(table: Table, problems: Problems) -> dict[str, str]:
    """The columns of conductivity, each with the unit in its brackets or at the end of its name."""
    units = {}
    for name, bracketed in table.units.items():
        if found := _CONDUCTIVITY.fullmatch(name):
            named = f"{found['length']}/{found['time']}" if found["length"] else ""
            unit = bracketed or named
            if found["needs_unit"] and not _is_speed(unit):
                continue  # it may be the intrinsic permeability
            units[name] = unit
            with problems.at(table.place(column=name)):
                if unit_factor(unit, "m/s") != unit_factor(named or unit, "m/s"):
                    raise InputError(f"names two units, {named} and {bracketed}; keep one")
    if len(units) > 1:
        problems.add(
            table.place(),
            f"the columns {' and '.join(units)} each give a conductivity; start the name of the "
            "one to leave out with #",
        )
    return units


def _nearly_a_conductivity(table: Table, name: str) -> bool:
    if _OTHER_QUANTITY.fullmatch(name) or not _has_numbers(table, name):
        return False
    return bool(
        _LIKE_A_CONDUCTIVITY.fullmatch(name)
        or re.match(r"k([hvxyz]|sat)?[\W\d_]", name)
        or _has_word_like(name, "conductivity", "permeability")
        or _is_speed(table.units[name])
    )


def soil_columns(table: Table) -> SoilColumns:
    problems = Problems()
    long = set(_LONG) <= set(table.units) and sum(map(bool, map(_SIEVE.fullmatch, table.units))) < 2
    sieves = {} if long else _sieves(table, problems)
    conductivities = _conductivities(table, problems)
    taken = {"sample", *conductivities, *(_LONG if long else filter(_SIEVE.fullmatch, table.units))}
    others = [name for name in table.units if name not in taken]
    if long and not table.units["size"]:
        problems.add(table.place(column="size"), "give its unit, as in 'size [mm]'")
    for name in () if long else _nearly_sieves(table, sieves, others):
        problems.add(
            table.place(column=name),
            f"looks like a sieve; name it like passing_250um or passing_0.25mm, {_OR_IGNORE}",
        )
    for name in () if long else filter(_MESH.fullmatch, table.remarks):
        problems.add(
            table.place(column=name),
            "looks like a sieve's number; name it by its size, like passing_250um, or remove it",
        )
    alike = [name for name in others if _nearly_a_conductivity(table, name)]
    for name in () if conductivities else alike:
        problems.add(
            table.place(column=name),
            f"looks like a conductivity; name it like 'conductivity [m/day]', {_OR_IGNORE}",
        )
    problems.raise_if_any()
    first = next(iter(table.units))
    label = "sample" if "sample" in table.units else first if first in others else None
    identifiers = [name for name in others if name != label and _IDENTIFIER.fullmatch(name)]
    measured = next(iter(conductivities), None)
    unit_column = next((name for name in others if measured and _holds_speeds(table, name)), None)
    return SoilColumns(
        name=label,
        identifiers=identifiers,
        sieves=sieves,
        conductivity=measured,
        conductivity_unit=conductivities[measured] if measured else "",
        unit_column=unit_column,
        other_conductivities=alike,
        unused=[name for name in others if name not in (label, unit_column, *identifiers)],
    )
