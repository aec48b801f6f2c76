"""The sections along the dike: from the user's table, or cut to a length."""

import math
import re
from collections.abc import Collection
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..errors import InputError, StudyError
from ..files import limits
from ..files.maps.whole_line import GAP, Calibration, calibrate
from ..files.phrases import listed
from ..files.sources import Sources
from ..files.tables.noted_units import with_noted_units
from ..files.tables.read import Row, Table, read_table
from ..findings import finding
from ..problems import Problems
from ..study.drafting.extents import SHORTEST
from ..study.drafting.rows import column_units, name_in
from ..study.keys.columns import own_headers
from ..study.variables.families import LOCATORS
from .request import Request

_EXPECTED = (
    "the columns section and length, or section, start_chainage and end_chainage; for your own "
    'headers add options such as --column section=Dijkvak --column "start_chainage=Van (km)"'
)
_FORMULA = re.compile(r"[=+@].*|-(?![\d.]+$).*")  # what a spreadsheet would run


class Sections(NamedTuple):
    """Each section's first and last chainage, and how chainages lie on the dike's line."""

    extents: dict[str, tuple[float, float]]
    calibration: Calibration
    table: Table | None = None  # the user's

    def at(self, chainage: float) -> str | None:
        """The section that holds this chainage. A border belongs to the section that it starts."""

        def how_far_out(name: str) -> tuple[float, float]:
            first, last = self.extents[name]
            return max(first - chainage, chainage - last, 0), -first

        nearest = min(self.extents, key=how_far_out)
        return nearest if how_far_out(nearest)[0] <= GAP else None


def _equal_parts(length: float, longest: float | None, start: float) -> Sections:
    count = max(math.ceil((length - GAP) / longest), 1) if longest else 1
    if count > limits.SCENARIOS:
        raise StudyError(f"--section-length: would make {count:,} sections; raise it")
    borders = (start + np.linspace(0, length, count + 1)).round(2).tolist()
    digits = len(str(count))
    extents = {f"S{number:0{digits}}": ends for number, ends in enumerate(pairwise(borders), 1)}
    return Sections(extents, Calibration(start))


def _extent(table: Table, row: Row, after: float) -> tuple[float, float]:
    """A row's first and last chainage. Without a start it follows the row before, at `after`."""
    first = table.number(row, "start_chainage", "m") if "start_chainage" in row.cells else after
    if "end_chainage" in row.cells and "start_chainage" not in row.cells:
        raise InputError("end_chainage needs a start_chainage; add that, or give the length")
    if "end_chainage" in row.cells:
        last = table.number(row, "end_chainage", "m")
    elif "length" in row.cells:
        last = first + table.number(row, "length", "m")
    else:
        raise InputError("has no length and no end_chainage; give one")
    if last <= first:
        raise InputError(f"runs from chainage {first:g} to {last:g}; let it end after its start")
    return first, last


def _extents(table: Table) -> dict[str, tuple[float, float]]:
    problems, extents, last = Problems(), dict[str, tuple[float, float]](), 0.0
    for row in table.rows:
        with problems.at(table.place(row)):
            name = name_in(table, row, "section")
            if name.casefold() in map(str.casefold, extents):
                raise InputError(f"section {name!r} appears twice; give each its own name")
            if _FORMULA.fullmatch(name):
                raise InputError(f"a spreadsheet would run {name!r} as a formula; rename it")
            _, last = extents[name] = _extent(table, row, last)
    for one, other in pairwise(sorted(extents, key=extents.__getitem__)):
        if extents[one][1] > extents[other][0] + GAP:
            problems.add(
                table.label, f"sections {one} and {other} overlap; correct their chainages"
            )
    problems.raise_if_any()
    if (longest := max(last - first for first, last in extents.values())) < SHORTEST:
        raise StudyError(
            f"{table.label}: no section is over {longest:.3g} m long. If its lengths or chainages "
            "are in km, say so, as in the header 'start_chainage [km]'"
        )
    return extents


def _is_header(names: list[str]) -> bool:
    has_extent = "length" in names or {"start_chainage", "end_chainage"} <= set(names)
    return "section" in names and has_extent and {"scenario", "exit_point"}.isdisjoint(names)


def _read(path: Path, request: Request, sources: Sources) -> Table:
    sources.own_headers = own_headers(request.columns)
    table = read_table(
        sources, path, _is_header, _EXPECTED, sheet=request.sheet, usual_sheet="sections"
    )
    for ours, theirs in sources.own_headers.entries:
        if (ours, theirs) not in sources.entries_used:
            raise StudyError(
                f"--column {ours}={theirs}: {path} has no such header; it has "
                f"{listed(table.headers.values())}"
            )
    return with_noted_units(sources, path, table, column_units(table))


def sections_along(length: float, request: Request, sources: Sources) -> Sections:
    """The sections of a dike whose line has this length."""
    if request.sections is None:
        return _equal_parts(length, request.section_length, request.start_chainage or 0.0)
    extents = _extents(table := _read(request.sections, request, sources))
    try:
        calibration = calibrate(length, extents.values(), request.start_chainage)
    except InputError as error:
        raise StudyError(
            f"{request.sections}: {error}; check the unit in its headers, or give the chainage of "
            "the line's first point with --start-chainage"
        ) from None
    if calibration.is_assumed:
        first, last = np.min(ends := list(extents.values())), np.max(ends)
        sources.warn(finding("layout-start-assumed", length=length, first=first, last=last))
    return Sections(extents, calibration, table)


def warn_of_rival_columns(sections: Sections, measured: Collection[str], sources: Sources) -> None:
    """Warn of columns in the user's table that give what is `measured` at the exit points."""
    if (table := sections.table) is None:
        return
    for column in table.units:
        variable, _, key = column.partition(".")
        if key not in ("", "value", *LOCATORS):
            continue
        texts = {"column": table.headers[column], "variable": variable}
        if variable in measured:
            sources.warn(finding("layout-column-replaced", Path(table.label).name, texts=texts))
        elif variable == "exit_level" and "ground_level" in measured:
            sources.warn(finding("layout-raster-replaced", Path(table.label).name, texts=texts))
