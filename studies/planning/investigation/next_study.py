"""The study for after the tests: its table of measurements has an empty cell for each of them."""

import csv
import io
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import count
from typing import Any

from limitstates.variables import VARIABLES

from ...display import shown_unit
from ...results.schema import PlannedTest
from ...results.stored_files import stored_files
from ...study.field.table import NOT_OF_THE_SOIL
from ...study.model import Study
from ...study.scripting.save import study_files

_Cells = dict[str, str | float]  # one row, by its headers


def _cells(variable: str, value: float | None, sd: float | None, cov: float | None) -> _Cells:
    """A reading with its error, in the unit that reports show."""
    unit, factor = shown_unit(variable)
    in_unit = f" [{unit}]" if unit else ""
    error = {f"{variable}.cov": cov} if cov else {f"{variable}.sd{in_unit}": factor * (sd or 0.0)}
    return {f"{variable}{in_unit}": "" if value is None else factor * value, **error}


def _rows(study: Study, tests: Sequence[PlannedTest]) -> Iterator[_Cells]:
    """A row for each reading that the study uses, and then for each test."""
    for measured in study.field.measured:
        for each in measured.readings:
            cells = _cells(measured.variable, each.value, each.sd, each.cov)
            yield {"name": each.name or "", "chainage": each.chainage, **cells}
    for test in tests:
        cells = _cells(test.variable, None, test.sd, test.cov)
        yield {"name": test.name, "chainage": test.chainage, **cells}


def _text(cell: str | float) -> str:
    """Names stay text in a spreadsheet: the space that guards them is dropped on reading."""
    if isinstance(cell, str):
        return f" {cell}" if cell.startswith(("=", "+", "-", "@")) else cell
    return f"{cell:.12g}"


def _table(rows: Sequence[_Cells]) -> bytes:
    stream = io.StringIO()
    headers = list(dict.fromkeys(header for row in rows for header in row))
    writer = csv.DictWriter(stream, headers, lineterminator="\n")
    writer.writeheader()
    writer.writerows({header: _text(cell) for header, cell in row.items()} for row in rows)
    text = stream.getvalue()
    return text.encode("ascii" if text.isascii() else "utf-8-sig")  # Excel needs the mark


def _replaced_table(keys: Mapping[str, Any]) -> str | None:
    """The study's own file of measurements, if it is one that can hold nothing else."""
    own = keys.get("tables", {}).get("measurements") or ""
    file = (own["file"] if isinstance(own, Mapping) else str(own)).strip()
    return file if file.casefold().endswith(".csv") else None


def _name_of_table(others: Iterable[str]) -> str:
    """measurements.csv, unless one of the study's other files has that name."""
    taken = {each.casefold() for each in others}
    names = (f"measurements-{n}.csv" if n > 1 else "measurements.csv" for n in count(1))
    return next(each for each in names if each not in taken)


def _without_places(plan: dict[str, Any]) -> dict[str, Any]:
    """The keys of [plan] without the user's own campaign, which will have been made by then."""
    tests = [{k: v for k, v in each.items() if k != "places"} for each in plan["tests"]]
    return {**plan, "tests": tests}


def next_study_files(study: Study, tests: Sequence[PlannedTest]) -> dict[str, str]:
    """The study's files with that table, which comes first; none if no test has a cell in it.

    A piezometer has none, as its reading is an observation.
    """
    tests = [t for t in tests if t.variable in VARIABLES and t.variable not in NOT_OF_THE_SOIL]
    if not tests:
        return {}
    keys = study.reading.original.keys
    replaced = _replaced_table(keys)
    name = _name_of_table(study_files(study).keys() - {replaced})
    tables = {**keys.get("tables", {}), "measurements": name}
    files = study_files(study, tables=tables, plan=_without_places(keys["plan"]))
    others = {each: data for each, data in files.items() if each != replaced}
    return stored_files({name: _table(list(_rows(study, tests))), **others})
