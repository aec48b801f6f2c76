"""Sieve curves from CSV or xlsx: a row for each curve (wide), or for each sieve (long)."""

import re
from collections import Counter, defaultdict
from dataclasses import replace
from itertools import combinations
from pathlib import Path

import numpy as np

from ...errors import StudyError
from ...findings import finding
from ..sources import Sources
from ..tables.noted_units import with_noted_units
from ..tables.read import Row, Table, read_table
from .columns import SoilColumns, is_soil_header, soil_columns
from .sieve_curves import CurveError, Point, SieveCurve

_EXPECTED = "columns such as pass_0.063mm, or the columns sample, size [mm] and passing"
_OUR_NAMES = ("sample", "size", "passing", "pass", "conductivity", "depth", "borehole")
_SUMMARY = re.compile(
    r"(?i)(total|sum|mean|average|avg|median|(min|max)(imum)?|st\.? ?dev|std|sd)\W*"
)


def _percent(table: Table, row: Row, column: str) -> float:
    marked = "%" in table.units[column] + str(row.cells.get(column))
    return table.number(row, column) * (100 if marked else 1)


def _points(table: Table, columns: SoilColumns, row: Row) -> list[Point]:
    if columns.sieves:
        sizes = {column: size for column, size in columns.sieves.items() if column in row.cells}
    else:
        sizes = {"passing": table.number(row, "size", "m")}
    return [Point(size, _percent(table, row, name), row.line) for name, size in sizes.items()]


def _conductivity(table: Table, row: Row, column: str, unit_column: str | None) -> float:
    in_header = table.units[column]
    unit = str(row.cells.get(unit_column or "", in_header))
    value = replace(table, units={column: unit}).number(row, column, "m/s")
    if unit_column and (not unit or (in_header and value != table.number(row, column, "m/s"))):
        raise StudyError(
            f"{table.place(row, unit_column)}: give the unit of {column} on each row, and no "
            "other in its header"
        )
    return value


def _identifier(cell: object) -> str:
    """The cell as text, in which a depth of 2.0 is the depth of 2."""
    text = str(cell)
    return f"{float(text.replace(',', '.')):.12g}" if re.fullmatch(r"-?\d+[.,]\d+", text) else text


def _rows_by_curve(table: Table, columns: SoilColumns) -> dict[tuple[str, ...], list[Row]]:
    """The rows by name and identifiers, which a long table may give in a curve's first row only."""
    groups: dict[tuple[str, ...], list[Row]] = {}
    stated: dict[str, dict[str, str]] = {}
    for row in table.rows:
        name = table.text(row, columns.name) if columns.name else ""
        if not name and not columns.sieves:
            raise StudyError(f"{table.place(row, 'sample')}: is empty; name it in every row")
        given = {c: _identifier(row.cells[c]) for c in columns.identifiers if c in row.cells}
        stated[name] = given if columns.sieves else stated.get(name, {}) | given
        key = (name or f"line {row.line}", *(stated[name].get(c, "") for c in columns.identifiers))
        if columns.sieves and key in groups:
            raise StudyError(
                f"{table.place(row)}: sample {name!r} appears twice; give each its own name"
            )
        groups.setdefault(key, []).append(row)
    return groups


def _is_repeated(table: Table, tests: list[list[Row]]) -> bool:
    """Whether these tests cover the same sizes. A sieve and a hydrometer test only meet."""
    try:
        sizes = [np.log([max(table.number(r, "size", "m"), 1e-9) for r in rows]) for rows in tests]
    except StudyError:
        return False  # told with the curve
    return any(
        min(one.max(), other.max()) - max(one.min(), other.min())
        > min(np.ptp(one), np.ptp(other)) / 2
        for one, other in combinations(sizes, 2)
    )


def _with_repeated_tests(table: Table, columns: SoilColumns) -> SoilColumns:
    """The columns, where any that parts two tests of a sample in a long table identifies them."""
    for name in () if columns.sieves else columns.unused:
        parted = replace(
            columns,
            identifiers=[*columns.identifiers, name],
            unused=[other for other in columns.unused if other != name],
        )
        tests = defaultdict(list)
        for key, rows in _rows_by_curve(table, parted).items():
            tests[key[:-1]].append(rows)
        are_curves = all(len(rows) > 1 for each in tests.values() for rows in each)
        if are_curves and any(_is_repeated(table, each) for each in tests.values()):
            columns = parted
    return columns


def _describe(sources: Sources, path: Path, table: Table, columns: SoilColumns) -> None:
    if columns.sieves:
        sizes = ", ".join(f"{1e3 * size:g}" for size in sorted(columns.sieves.values()))
        sources.understood(path, f"Per cent passing the sieves of {sizes} mm.")
        if empty := sum(name not in row.cells for row in table.rows for name in columns.sieves):
            sources.understood(path, f"Empty cells, taken as a sieve that was not used: {empty}.")
    else:
        sources.understood(path, f"Per cent passing against size in {table.units['size']}.")
    if columns.name:
        keys = " and ".join([columns.name, *columns.identifiers])
        sources.understood(path, f"Curves are told apart by {keys}.")
    if measured := columns.conductivity:
        unit = f"the column {columns.unit_column}'s unit" if columns.unit_column else ""
        unit = unit or table.units[measured]
        sources.understood(path, f"Conductivity from {measured}{f', in {unit}' if unit else ''}.")
        cells = (str(row.cells.get(measured, "")) for row in table.rows)
        if not unit and any(cell[-1:].isdigit() and "m" not in cell for cell in cells):
            sources.warn_of(path, [finding("conductivity-no-unit", texts={"column": measured})])
        for name in columns.other_conductivities:
            texts = {"column": measured, "other": name}
            sources.warn_of(path, [finding("conductivity-column", texts=texts)])
    if columns.unused:
        sources.understood(path, f"Columns not used: {', '.join(columns.unused)}.")


def soil_table(sources: Sources, path: Path, sheet: str | None) -> Table:
    return read_table(sources, path, is_soil_header, _EXPECTED, sheet=sheet, known=_OUR_NAMES)


def table_curves(sources: Sources, path: Path, sheet: str | None) -> list[SieveCurve]:
    table = soil_table(sources, path, sheet)
    columns = _with_repeated_tests(table, soil_columns(table))
    if measured := columns.conductivity:
        table = replace(table, units=table.units | {measured: columns.conductivity_unit})
        if not columns.unit_column:
            table = with_noted_units(sources, path, table, {measured: "m/s"})
    groups = _rows_by_curve(table, columns)
    namesakes, curves = Counter(name for name, *_ in groups), []
    for (name, *values), rows in groups.items():
        details = ", ".join(
            f"{c} {v}" for c, v in zip(columns.identifiers, values, strict=True) if v
        )
        curve = SieveCurve(
            f"{name} ({details})" if details and namesakes[name] > 1 else name, rows[0].line
        )
        if _SUMMARY.fullmatch(name):
            curve.unreadable = CurveError(curve.line, "its name marks a summary of other rows")
        for row in rows:
            try:
                curve.points += _points(table, columns, row)
            except StudyError as error:
                reason = str(error).removeprefix(table.place(row)).lstrip(",: ")
                curve.unreadable = curve.unreadable or CurveError(row.line, reason)
        if measured:
            found = (
                _conductivity(table, row, measured, columns.unit_column)
                for row in rows
                if measured in row.cells
            )
            curve.conductivities = list(dict.fromkeys(found))
        curves.append(curve)
    _describe(sources, path, table, columns)
    return curves
