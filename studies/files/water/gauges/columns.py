"""The one series that is meant: its column and its station."""

import re
from collections import Counter

import numpy as np

from ....errors import StudyError
from ....findings import Finding, finding
from ...phrases import listed, option
from ...tables.read import Row, Table
from .column_names import (
    Likeness,
    is_station,
    joined_words,
    likeness,
    may_be_date,
    may_describe,
    words_of,
)
from .dates import is_part_of_date
from .unit_and_datum import DATUM_COLUMNS, UNIT_COLUMNS

# The columns that name each row's quantity, by preference.
QUANTITY_COLUMNS = (
    *("parameter", "param", "variable", "quantity", "grootheid_omschrijving", "grootheid"),
    *("parameter_name", "parametername", "variable_name", "grootheid_code"),
)
_FLAGS = {"flag", "flags", "quality", "qc", "qcode", "qualifier", "kwaliteit", "status"}
_BAD = re.compile(r"(?i)bad|suspect|doubt|invalid|reject|poor|fail|afgekeurd|verdacht")
ALL_STATIONS = "all"  # as the station: the rows are one series, whatever their labels


def require_column(table: Table, name: str, key: str) -> None:
    if name not in table.units:
        raise StudyError(
            f"{table.place()}: has no column {name!r}; give {option(key)} one of "
            f"{listed(table.units)}"
        )


def _has_numbers(table: Table, column: str) -> bool:
    cells = [str(row.cells[column]) for row in table.rows if column in row.cells]
    return not cells or any(cell.lstrip("+-−.,")[:1].isdigit() for cell in cells)


def level_column(table: Table, wanted: str | None, date: str | None) -> tuple[str, list[Finding]]:
    """The column with the levels, and any doubt about it."""
    if wanted:
        require_column(table, wanted, "column")
        if likeness(wanted) == Likeness.OTHER:
            return wanted, [finding("column-as-asked", texts={"column": wanted})]
        return wanted, []
    kinds = {
        name: likeness(name, unit)
        for name, unit in table.units.items()
        if name != date
        and joined_words(name) not in (*UNIT_COLUMNS, *DATUM_COLUMNS, *QUANTITY_COLUMNS)
        and not (may_be_date(name) or is_part_of_date(name) or is_station(name))
    }
    likely = [name for name, kind in kinds.items() if kind >= Likeness.POSSIBLE]
    if len(likely) > 1:
        likely = [name for name in likely if _has_numbers(table, name)] or likely
    if len(likely) == 1:
        return likely[0], []
    if len(sure := [name for name in likely if kinds[name] == Likeness.LEVEL]) == 1:
        others = listed(name for name in likely if name not in sure)
        if not {"value", "waarde"} & set(likely):
            return sure[0], [finding("column-chosen", texts={"column": sure[0], "others": others})]
    if likely:
        raise StudyError(
            f"{table.place()}: the columns {listed(likely)} may all hold the levels; name one "
            f"with {option('column')}"
        )
    if list(kinds.values()) == [Likeness.UNKNOWN]:
        (only,) = kinds
        return only, [finding("column-unnamed", texts={"column": only})]
    raise StudyError(
        f"{table.place()}: no column is named as a water level (it has {listed(table.units)}). "
        f"Discharges and the like cannot be fitted; if one holds levels, give {option('column')}"
    )


def _label(cell: object) -> str:
    return str(cell).casefold().removesuffix(".0").lstrip("0")


def is_same_station(wanted: str, names: list[str]) -> bool:
    return _label(wanted) in map(_label, names)


def values_in(rows: list[Row], column: str) -> list[str]:
    return [str(cell) for cell in dict.fromkeys(row.cells.get(column, "") for row in rows)]


def refuse_stations(table: Table, column: str, what: str, names: list[str]) -> None:
    raise StudyError(
        f"{table.place(column=column)}: holds several {what} "
        f"({listed(name or 'one without a name' for name in names)}); choose one with "
        f"{option('station')}, or give it the word {ALL_STATIONS} if they are one series"
    )


def one_station(table: Table, rows: list[Row], wanted: str | None) -> tuple[list[Row], list[str]]:
    """The rows of the wanted or only station, and its names and numbers."""
    columns = sorted(name for name in table.units if is_station(name))
    if wanted:
        for column in columns or sorted(table.units):
            if is_same_station(wanted, values_in(rows, column)):
                rows = [r for r in rows if _label(r.cells.get(column, "")) == _label(wanted)]
                columns = columns or [column]
                break
        else:
            if columns:
                raise StudyError(
                    f"{table.place(column=columns[0])}: has no station {wanted!r}; give "
                    f"{option('station')} one of {listed(values_in(rows, columns[0]))}"
                )
    names = []
    for column in columns:
        if len(set(map(_label, found := values_in(rows, column)))) == 1:
            names += [name for name in found[:1] if name]
        elif not may_describe(column):  # those are judged by their dates
            refuse_stations(table, column, "stations", found)
    return rows, names


def doubts_of_flags(rows: list[Row], highest: np.ndarray, unused: list[str]) -> list[Finding]:
    """A finding for each column of quality that marks some of the maxima."""
    findings = []
    for column in sorted(name for name in unused if _FLAGS & set(words_of(name))):
        marks = [str(row.cells.get(column, "")) for row in rows]
        counts = Counter(marks)
        odd = {m for m, n in counts.items() if m and (_BAD.search(m) or n < 0.05 * len(rows))}
        if flagged := [i for i in highest if marks[i] in odd]:
            named = listed(f"{marks[i]} on line {rows[i].line}" for i in flagged)
            findings.append(finding("maxima-flagged", texts={"column": column, "cells": named}))
    return findings
