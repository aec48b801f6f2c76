"""A unit in a table's notes, for the columns that have none of their own."""

import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from ...errors import StudyError
from ...findings import finding
from ...problems import BAD_INPUT
from ..phrases import listed
from ..sources import Sources
from ..units import unit_factor
from .notes import Mention, mentions
from .rows import Table

_CONDUCTIVITY = ("conductivity", "permeability", "ksat", "kf", "doorlatendheid")


def _factor(unit: str, wanted: str) -> float | None:
    try:
        return unit_factor(unit, wanted) if unit and wanted else None
    except BAD_INPUT:
        return None


def _words(text: str) -> set[str]:
    words = (word.removesuffix("s") for word in re.split(r"[\W_]+", text) if word)
    return {"k" if word in _CONDUCTIVITY else word for word in words}


def _is_bare(table: Table, column: str) -> bool:
    cells = (str(row.cells.get(column, "")) for row in table.rows)
    return not table.units[column] and any(re.fullmatch(r"[-+\d.,eE ]+", cell) for cell in cells)


def _meant(each: Mention, table: Table, fitting: list[str]) -> list[str]:
    """The columns that it may be about: the one that it names, or those with one of its words."""
    subject = _words(" ".join(each.subject))
    if not subject:
        return fitting
    if len(subject) > 1 and (named := [name for name in table.units if _words(name) == subject]):
        return [name for name in named if name in fitting]
    return [name for name in fitting if _words(name) & subject]


def with_noted_units(
    sources: Sources, path: Path, table: Table, wanted: Mapping[str, str]
) -> Table:
    """The table with the units that its notes give to columns without one.

    `wanted` has the unit in which each column's bare numbers would be read.
    A note is used where it can mean only one column, and refused where it may mean several.
    """
    if not (found := mentions(table.notes)):
        return table
    bare = [name for name in table.units if name in wanted and _is_bare(table, name)]
    units, label = dict(table.units), sources.label(path)
    for each in found:
        fitting = [name for name in bare if _factor(each.unit, wanted[name])]
        if all(_factor(each.unit, wanted[name]) == 1 for name in fitting):
            continue
        meant = [] if each.is_doubtful else _meant(each, table, fitting)
        texts = each.texts | {"column": (meant or fitting)[0]}
        has_rival = any(_factor(other.unit, each.unit) not in (None, 1) for other in found)
        if meant and len(fitting) == 1 and not has_rival:
            units[meant[0]] = each.unit
            sources.warn(finding("noted-unit-used", label, texts=texts))
        elif meant:
            raise StudyError(
                f"{table.place()}: the note {texts['note']!r} mentions {each.unit}, which may hold "
                f"for {listed(meant)}; give the unit of each in its header, as in "
                f"'{meant[0]} [{each.unit}]'"
            )
        elif each.unit not in table.units.values():
            read = listed(f"{name} in {wanted[name]}" for name in fitting)
            sources.warn(finding("noted-unit-unused", label, texts=texts | {"read": read}))
    return replace(table, units=units)
