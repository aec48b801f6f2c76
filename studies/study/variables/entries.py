"""What one tier of a study says about a variable, and how the tiers inherit."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from limitstates.practice.creep import SOIL_TABLES, creep_ratio
from limitstates.variables import VARIABLES, unknown_name

from ...errors import InputError
from ...files.quantities import quantity
from ...problems import Problems
from .families import DIMENSIONED, FAMILIES, LOCATORS, SPREADS

TEXT_KEYS = (
    "distribution",
    "file",
    "sheet",
    "column",
    "unit",
    "target",
    "date_column",
    "station",
    "family",
    "source",
)
DISTRIBUTIONS = [*FAMILIES, "constant", "exceedance", "samples"]
KEYS = sorted(
    {key for family in FAMILIES.values() for key in family.keys if key != "u"}
    | {*TEXT_KEYS, "value", "values", "year_start", "missing"}
)


@dataclass(frozen=True)
class Entry:
    """What one tier says about a variable: parameters in its unit, and perhaps their `source`.

    A broken entry has had its problem reported.
    """

    parameters: Mapping[str, Any]
    place: str
    broken: bool = False

    @property
    def is_only_a_source(self) -> bool:
        """Whether it just says where values come from that another tier or a table gives."""
        return self.parameters.keys() == {"source"} and not self.broken


def _distribution_name(text: str) -> str:
    plain = "".join(filter(str.isalnum, text.casefold()))
    for name in DISTRIBUTIONS:
        if name.replace("-", "") == plain:
            return name
    raise InputError(unknown_name("distribution", text, DISTRIBUTIONS))


def parse_parameter(variable: str, key: str, raw: Any, number: Callable[[Any, str], float]) -> Any:
    """The checked value of one key of a variable. `number` turns a raw value into a given unit."""
    unit = VARIABLES[variable].unit
    if key not in KEYS:
        raise InputError(unknown_name("key", key, KEYS))
    if key == "missing" and isinstance(raw, str | int | float) and not isinstance(raw, bool):
        return raw
    if key == "station" and type(raw) is int:
        return str(raw)
    if key == "source" and isinstance(raw, str):
        raw = " ".join(raw.split())
    if key in TEXT_KEYS:
        if not isinstance(raw, str) or not raw.strip() or not raw.isprintable():
            raise InputError("must be text, in quotes")
        return _distribution_name(raw) if key == "distribution" else raw.strip()
    if key == "values":
        if not isinstance(raw, list):
            raise InputError("must be a list of measurements, in [ ]")
        return tuple(number(each, unit) for each in raw)
    if variable in SOIL_TABLES and isinstance(raw, str) and raw.strip()[:1].isalpha():
        return creep_ratio(variable, raw)
    value = number(raw, unit if key in DIMENSIONED else "")
    if key in SPREADS and value < 0:
        raise InputError(f"{key} must be 0 or more, not {value:g}")
    if key == "cov" and value > 5:
        raise InputError(f"a cov of {value:g} is not plausible; give a fraction: 0.15 for 15%")
    if key == "cov" and VARIABLES[variable].is_level:
        raise InputError("a level has no cov, as that would depend on the datum; give sd")
    return value


def entries_from_toml(table: Mapping[str, Any], place: str, problems: Problems) -> dict[str, Entry]:
    """The entries of a table of variables, by name. A bare number is a constant."""
    entries = {}
    for name, raw in table.items():
        where = f"{place}.{name}"
        if name not in VARIABLES:
            problems.add(where, unknown_name("variable", name, list(VARIABLES)))
            continue
        before, parameters = problems.count, {}
        keys = raw if isinstance(raw, dict) else {"distribution": "constant", "value": raw}
        for key, value in keys.items():
            with problems.at(f"{where}.{key}" if keys is raw else where):
                parameters[key] = parse_parameter(name, key, value, quantity)
        if "quantile" in parameters and {"mean", "median"} & set(parameters):
            problems.add(where, "quantile belongs with characteristic; remove it, or use that")
        entries[name] = Entry(parameters, where, problems.count > before)
    return entries


def inherit(parent: Entry | None, child: Entry) -> Entry:
    """The entry of a lower tier, completed with what it inherits.

    A child that names no distribution changes only what it gives. Where it locates or spreads the
    distribution in another way, that replaces the parent's way.
    """
    given = dict(child.parameters)
    if parent is not None and parent.is_only_a_source:
        return replace(child, parameters={**parent.parameters, **given})
    if parent is None or "distribution" in given:
        return child
    name = parent.parameters.get("distribution", "constant")
    family = FAMILIES.get(name)
    if family and "value" in given:
        given["mean"] = given.pop("value")
    locating = {*LOCATORS, "value", family.handle if family else None}
    spreading = set(SPREADS)
    if name == "gumbel":
        locating.add("location")
        spreading.add("scale")
    kept = dict(parent.parameters)
    for group in (locating, spreading):
        if group & set(given):
            kept = {key: value for key, value in kept.items() if key not in group}
    numbers = given.keys() - {"source"}
    if name == "constant" and len(numbers) == 1 and numbers <= set(LOCATORS):
        given["value"] = given.pop(numbers.pop())
    place = f"{child.place} (with {parent.place})"
    return Entry(kept | given, place, parent.broken or child.broken)
