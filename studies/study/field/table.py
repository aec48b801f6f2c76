"""`tables.measurements`: a row for each spot, read into single measurements."""

from collections import Counter
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from limitstates.variables import VARIABLES

from ...errors import InputError
from ...files import limits
from ...files.quantities import quantity, unit_factor
from ...files.tables.read import Row, Table
from ...files.tables.unknown_headers import unknown_columns
from ...problems import Problems
from ..kernels import WITHOUT_FIELD
from ..keys import checked_name
from ..model import Section
from ..variables.build import check_value
from ..variables.entries import parse_parameter

_OWN_COLUMNS = ("chainage", "x", "y", "name", "section")
_ERRORS = ("sd", "cov")
NOT_OF_THE_SOIL = (*WITHOUT_FIELD, "flood_duration", "water_level_rise")


class Spot(NamedTuple):
    """Where a row says that it lies. `chainage` is None until `point` is found on the map."""

    row: Row
    name: str | None
    chainage: float | None
    point: tuple[float, float] | None
    section: str | None
    within: tuple[Section, ...] = ()  # the sections that it may lie in, the likeliest first


class Measurement(NamedTuple):
    """One reading, with its error as either `sd` or `cov`."""

    spot: Spot
    variable: str
    value: float
    sd: float = 0.0
    cov: float = 0.0


def _check_column(table: Table, column: str) -> None:
    variable, _, key = column.partition(".")
    if variable in NOT_OF_THE_SOIL:
        raise InputError(f"{variable} does not vary along the dike; give it under [variables]")
    if key and key not in _ERRORS:
        raise InputError(f"a measurement has only {variable}, and {variable}.sd or {variable}.cov")
    if variable not in table.units:
        raise InputError(f"is the error of a column {variable}; add that, or remove this")
    unit_factor(table.units[column], "" if key == "cov" else VARIABLES[variable].unit)


def _spot(table: Table, row: Row) -> Spot:
    name, section = (
        checked_name(table.text(row, each)) if each in row.cells else None
        for each in ("name", "section")
    )
    if "chainage" in row.cells:
        return Spot(row, name, table.number(row, "chainage", "m"), None, section)
    if not row.cells.keys() >= {"x", "y"}:
        raise InputError("has no position; give its chainage, or its x and y")
    # They are in the map's own unit, whatever their header calls that.
    x, y = (quantity(row.cells[each], "", decimal=table.decimal) for each in "xy")
    return Spot(row, name, None, (x, y), section)


def _number(table: Table, row: Row, column: str) -> float:
    variable, _, key = column.partition(".")
    number = partial(quantity, header_unit=table.units[column], decimal=table.decimal)
    return parse_parameter(variable, key or "value", row.cells[column], number)


def _measurement(table: Table, spot: Spot, variable: str) -> Measurement:
    check_value(variable, value := _number(table, spot.row, variable))
    given = [key for key in _ERRORS if f"{variable}.{key}" in spot.row.cells]
    if len(given) != 1:
        either = f"{variable}.sd" + ("" if VARIABLES[variable].is_level else f" or {variable}.cov")
        raise InputError(
            f"has two errors; keep either {either}" if given else f"has no error; give {either}"
        )
    (key,) = given
    error, (low, high) = _number(table, spot.row, f"{variable}.{key}"), VARIABLES[variable].usual
    if not error:
        raise InputError(f"no reading is exact; give {variable}.{key} above 0")
    if key == "cov" and value <= 0:
        raise InputError(f"a value of {value:g} has no cov; give {variable}.sd")
    if key == "sd" and error > high - low:
        raise InputError(f"an sd of {error:g} is too wide for {variable}; check its unit")
    return Measurement(spot, variable, value, **{key: error})


def measured_in(row: Row) -> Iterator[str]:
    """The variables of which a row has a value."""
    return (column for column in row.cells if column in VARIABLES)


def measurements_in(table: Table, problems: Problems) -> list[Measurement]:
    """A row without any value is skipped, whatever else it holds."""
    before = problems.count
    others = [each for each in table.units if each not in _OWN_COLUMNS]
    if unknown := [each for each in others if each.partition(".")[0] not in VARIABLES]:
        problems.add(table.place(), unknown_columns(table, unknown, [*_OWN_COLUMNS, *VARIABLES]))
    for column in (each for each in others if each not in unknown):
        with problems.at(table.place(column=column)):
            _check_column(table, column)
    for variable, count in Counter(v for row in table.rows for v in measured_in(row)).items():
        if count > limits.READINGS:
            problems.add(
                table.place(column=variable),
                f"its {count:,} readings are over the limit of {limits.READINGS:,}; average those "
                "that lie together, or split the stretch",
            )
    if problems.count > before:
        return []
    found = []
    for row in (each for each in table.rows if any(measured_in(each))):
        with problems.at(table.place(row)):
            spot = _spot(table, row)
            for variable in measured_in(row):
                with problems.at(table.place(row, variable)):
                    found.append(_measurement(table, spot, variable))
    return found
