"""A number without a unit in the study file, beside one that has another unit than ours."""

from collections.abc import Iterator, Mapping
from typing import Any

from limitstates.variables import VARIABLES

from ...files.quantities import number_and_unit, unit_factor
from ...findings import Finding, finding
from ...problems import BAD_INPUT
from ..variables.families import DIMENSIONED

_HOLDERS = ("sections", "scenarios", "exit_points", "overrides")  # of tables of variables


def _mixed(place: str, numbers: list[tuple[str, Any]], ours: str) -> Iterator[Finding]:
    """A finding for each key with a bare number, if one of these has another unit than `ours`."""
    bare, others = {}, []
    for key, raw in numbers:
        try:
            number, unit = number_and_unit(raw) or (0.0, "")
            if unit and unit_factor(unit, ours) != 1:
                others.append({"other": key, "unit": unit})
            elif number and not unit:  # 0 is the same in every unit
                bare[key] = number
        except BAD_INPUT:  # no unit, but a datum alone
            continue
    for key, number in bare.items() if others else ():
        texts = {"key": key, "ours": ours, **others[0]}
        yield finding("key-without-unit", place, texts=texts, number=number)


def bare_keys(tier: Mapping[str, Any], place: str = "") -> Iterator[Finding]:
    """Such numbers in the valid keys of a study, or of one tier and those under it."""
    for name, keys in (tier.get("variables") or {}).items():
        if isinstance(keys, dict) and (ours := VARIABLES[name].unit):
            numbers = [(key, raw) for key, raw in keys.items() if key in DIMENSIONED]
            numbers += [("values", raw) for raw in keys.get("values", ())]
            yield from _mixed(f"{place}variables.{name}", numbers, ours)
    for count, keys in enumerate(tier.get("observations") or (), 1):
        numbers = [(key, keys.get(key)) for key in ("head", "sd")]
        yield from _mixed(f"{place}observations[{count}]", numbers, "m")
    for holder in _HOLDERS:
        for count, keys in enumerate(tier.get(holder) or (), 1):
            yield from bare_keys(keys, f"{place}{holder}[{keys.get('name', count)}].")
