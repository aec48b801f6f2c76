"""The numbers in a column of levels, without its gaps and the stated missing values."""

import re
from dataclasses import dataclass

import numpy as np

from ....errors import InputError, StudyError
from ....findings import Finding, finding
from ....problems import BAD_INPUT
from ...datums import without_datum
from ...phrases import and_more, option
from ...quantities import decimal_marks, number_and_unit
from ...tables.read import Row, Table
from .unit_and_datum import LevelUnit

_GAP = re.compile(r"(?i)|-+|\.|\*+|#?n[/.]?[ab]\.?|nan|null|none|missing")
KEEP_ALL = "none"  # as the missing value: no reading is a code or a spike


@dataclass(frozen=True)
class GaugeReadings:
    """A gauge's levels, one for each of `rows`."""

    rows: list[Row]
    levels: np.ndarray  # in metres
    written: np.ndarray  # in the file's unit
    findings: list[Finding]
    units: tuple[str, ...] = ()  # that the cells themselves give


def _number_or_text(text: str) -> float | str:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return text.strip().casefold()


def read_levels(
    table: Table,
    rows: list[Row],
    column: str,
    unit: LevelUnit,
    missing: str | None,
    *,
    advice: str = "",
) -> GaugeReadings:
    """The rows that have a level, with that level.

    `advice` is for a cell that is no number, where the user has no way to give `missing`.
    """
    advice = advice or f"if it marks a missing value, give it with {option('missing')}"
    codes = {_number_or_text(code) for code in missing.split(";")} if missing else set()
    cells = {row.cells.get(column, "") for row in rows}
    marks = decimal_marks(cell for cell in cells if isinstance(cell, str))
    decimal = marks.pop() if len(marks) == 1 else table.decimal
    gaps = {cell for cell in cells if _GAP.fullmatch(str(cell))}
    coded = {cell for cell in cells if codes & {_number_or_text(str(cell)), str(cell).casefold()}}
    kept, numbers, empty, left_out = [], [], 0, 0
    units: set[str] = set()
    faults: dict[str, tuple[str, list[int]]] = {}
    for row in rows:
        cell = row.cells.get(column, "")
        if cell in coded or cell in gaps:
            left_out += cell in coded
            empty += cell not in coded
            continue
        try:
            if not (written := number_and_unit(cell, decimal)) or not np.isfinite(written[0]):
                raise InputError(f"{str(cell)[:60]!r} is not a number; {advice}")
            numbers.append((written[0], written[0] * unit.factor(row, written[1])))
            kept.append(row)
            units.add(without_datum(written[1]))
        except BAD_INPUT as error:
            cause = re.sub(r"'.*?'|\S*\d\S*", "", str(error))
            faults.setdefault(cause, (f"{table.place(row, column)}: {error}", []))[1].append(
                row.line
            )
    if faults:
        raise StudyError(*(message + and_more(lines) for message, lines in faults.values()))
    findings = [finding("rows-without-level", count=empty)] if empty else []
    if left_out:
        findings.append(
            finding("missing-left-out", texts={"missing": str(missing)}, count=left_out)
        )
    elif missing and missing.casefold() != KEEP_ALL:
        findings.append(finding("missing-absent", texts={"missing": missing, "column": column}))
    written_numbers, levels = np.array(numbers).reshape(-1, 2).T
    return GaugeReadings(kept, levels, written_numbers, findings, tuple(sorted(units - {""})))
