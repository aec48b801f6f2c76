"""Where each sample of a file of sieve curves was taken."""

import csv
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from ...errors import StudyError
from ...problems import BAD_INPUT
from ..quantities import quantity
from ..sources import Sources
from ..tables.read import Row, Table
from .ags import is_ags
from .table import soil_table

Position = dict[str, float]  # any of "chainage" in metres, and "x" and "y" as in the file

_AXES = (("x", "y"), ("easting", "northing"), ("longitude", "latitude"))


def _ags_rows(text: str, wanted: str) -> Iterator[tuple[int, dict[str, str]]]:
    """The rows of one group, each with its line."""
    group, headings = "", list[str]()
    for line, raw in enumerate(text.split("\n"), 1):
        if group != wanted and "GROUP" not in raw[:10]:
            continue
        kind, *cells = [
            each.strip() for each in next(csv.reader([raw], skipinitialspace=True))
        ] or [""]
        if kind == "GROUP":
            group = "".join(cells)
        elif kind == "HEADING":
            headings = cells
        elif kind == "DATA" and group == wanted:
            yield line, dict(zip(headings, cells, strict=False))


def _in_ags(text: str, path: Path) -> dict[int, Position]:
    holes = {}
    for line, row in _ags_rows(text, "LOCA"):
        if row.get("LOCA_NATE") and row.get("LOCA_NATN"):
            try:
                x, y = (
                    quantity(row[each], "m", decimal=".") for each in ("LOCA_NATE", "LOCA_NATN")
                )
            except BAD_INPUT as error:
                raise StudyError(f"{path}, line {line}: {error}") from None
            holes[row.get("LOCA_ID")] = {"x": x, "y": y}
    return {line: holes.get(row.get("LOCA_ID"), {}) for line, row in _ags_rows(text, "GRAT")}


def _in_row(table: Table, row: Row) -> Position:
    position = {"chainage": table.number(row, "chainage", "m")} if "chainage" in row.cells else {}
    for pair in (each for each in _AXES if row.cells.keys() >= set(each)):
        bare = replace(table, units=dict.fromkeys(pair, ""))  # they stay in the unit of their map
        return position | {"x": bare.number(row, pair[0]), "y": bare.number(row, pair[1])}
    return position


def positions_by_line(sources: Sources, path: Path, sheet: str | None) -> dict[int, Position]:
    """The position for each line on which a curve may start; empty where the file gives none."""
    if is_ags(sources.read(path), path):
        return _in_ags(sources.text(path), path)
    table = soil_table(sources, path, sheet)
    return {row.line: _in_row(table, row) for row in table.rows}
