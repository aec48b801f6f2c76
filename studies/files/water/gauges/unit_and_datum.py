"""The unit and the datum of a table's levels, from wherever the file states them."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

from ....errors import InputError, StudyError
from ....findings import Finding, finding
from ....problems import BAD_INPUT
from ...datums import datum_of, datums_in, datums_in_notes, without_datum
from ...phrases import listed, option
from ...tables.read import Row, Table
from ...units import is_length, unit_factor
from .column_names import Likeness, joined_words, likeness, stem, unit_in_name
from .notes import doubts_of_quantity, noted_units

UNIT_COLUMNS = ("unit", "units", "eenheid", "eenheid_code", "einheit", "uom", "unit_of_measure")
DATUM_COLUMNS = ("datum", "vertical_datum", "referentievlak", "hoedanigheid_code")

_RAIN = re.compile(r"(?<![a-z])rain|precip|neerslag|niederschlag|snow|evapo")


@dataclass(frozen=True)
class LevelUnit:
    """The unit of a column of levels, which a row's own unit overrules."""

    unit: str  # "" where nothing states it
    origin: str
    column: str | None  # that gives each row's unit
    given: bool  # by an option
    findings: tuple[Finding, ...] = ()

    def factor(self, row: Row, in_cell: str = "") -> float:
        """What turns this row's number into metres."""
        in_column = str(row.cells.get(self.column, "")) if self.column else ""
        own = [unit for unit in (in_cell, in_column) if unit and without_datum(unit)]
        if not own:
            if self.column and not self.unit:
                raise InputError(f"has no unit in the column {self.column}; fill it in")
            return unit_factor(self.unit, "m")
        # A cell may restate its header's unit, but nothing contradicts a unit column or the option.
        others = own[1:] + ([self.unit] if self.unit and (self.given or not in_cell) else [])
        for other in others:
            if unit_factor(other, "m") != unit_factor(own[0], "m"):
                raise InputError(f"is said to be in both {own[0]} and {other}; correct one")
        return unit_factor(own[0], "m")

    def __str__(self) -> str:
        if self.column and not self.given:
            return f"in {self.origin}"
        return f"in {self.unit} ({self.origin})" if self.unit else "taken to be in metres"


def _companion(table: Table, level: str, kinds: tuple[str, ...]) -> list[str]:
    """The columns that describe the levels: those such as level_unit, or else such as unit."""
    return list(_companions_among(tuple(table.units), level, kinds))


@lru_cache(maxsize=256)  # a table of lines asks once for each section
def _companions_among(
    names: tuple[str, ...], level: str, kinds: tuple[str, ...]
) -> tuple[str, ...]:
    own = tuple(name for name in names for kind in kinds if stem(name) == [*stem(level), kind])
    return own or tuple(name for kind in kinds for name in names if joined_words(name) == kind)


def _filled_with(table: Table, rows: list[Row], test: Callable[[str], object]) -> list[str]:
    """The columns of any name whose cells all pass, unless they are about another quantity."""
    found = []
    for name in sorted(table.units):
        cells = (str(row.cells[name]) for row in rows if name in row.cells)
        if (
            likeness(name) != Likeness.OTHER
            and test(next(cells, ""))
            and all(map(test, set(cells)))
        ):
            found.append(name)
    return found


def _unit_column(table: Table, rows: list[Row], level: str) -> tuple[str | None, list[Finding]]:
    """The column with each level's unit, if any. One called `unit` may be another quantity's."""
    filled = (n for n in _companion(table, level, UNIT_COLUMNS) if any(n in r.cells for r in rows))
    column = next(filled, None)
    if column is None or joined_words(column) not in UNIT_COLUMNS:
        return column, []
    names = list(table.units)
    units = {str(row.cells[column]) for row in rows if column in row.cells}
    others = [name for name in names if likeness(name) == Likeness.OTHER]
    is_named = likeness(level) == Likeness.LEVEL
    is_beside = names[names.index(column) - 1] == level
    if others and is_named and not is_beside and all(map(_is_of_other_quantity, units)):
        return None, []
    rain = [name for name in names if _RAIN.search(name) and not table.units[name]]
    if rain and not is_beside and units <= {"mm", "cm", "in", "inch", "inches"}:
        return None, [finding("unit-of-rain", texts={"column": column, "rain": rain[0]})]
    return column, []


def _is_of_other_quantity(unit: str) -> bool:
    return likeness("", unit) == Likeness.OTHER


def level_unit(
    table: Table, rows: list[Row], level: str, given: str | None, agency_unit: str = ""
) -> LevelUnit:
    """The unit of the column `level`: that `given`, else the table's, else that of a note."""
    place = table.place(column=level)
    header = re.sub(r"^in (?=\w)| above .*", "", without_datum(table.units[level]))
    stated = [(header, "from the header"), (unit_in_name(level), "from the column's name")]
    stated = [each for each in (*stated, (agency_unit, "from the file's format")) if each[0]]
    column, findings = _unit_column(table, rows, level)
    if stated or given:
        findings = []
    elif not column and not findings:
        column = next(iter(_filled_with(table, rows, is_length)), None)
        if column:
            findings.append(finding("unit-column", texts={"column": column}))
    plain, unclear = noted_units(table, level)
    if stated or column:  # what the table itself says counts, and only a plain note is a rival
        unclear = [] if column or agency_unit else plain
    else:
        stated = [(each.unit, "from a note") for each in plain]
        findings += [] if given or plain else doubts_of_quantity(table, level)
    units = list(dict.fromkeys(unit for unit, _ in stated))
    try:
        factors = {unit_factor(unit, "m") for unit in ([given] if given else units)}
    except BAD_INPUT as error:
        raise StudyError(f"{place}: {error}, with {option('unit')} if need be") from None
    if given:
        for unit in units:
            if not is_length(unit) or unit_factor(unit, "m") not in factors:
                findings.append(finding("unit-overruled", texts={"unit": unit, "given": given}))
        return LevelUnit(given, "as given", column, True, tuple(findings))
    if len(factors) > 1:
        raise StudyError(
            f"{place}: the file names the units {listed(units)}; give {option('unit')}"
        )
    unit, origin = stated[0] if stated else ("", "")
    findings += [
        finding("unit-despite-note", texts=each.texts | {"read": unit or "metres"})
        for each in unclear
        if unit_factor(each.unit, "m") != unit_factor(unit, "m")
    ][:1]
    if column:
        in_column = dict.fromkeys(row.cells[column] for row in rows if column in row.cells)
        origin = f"{listed(in_column)} (from the column {column})"
    return LevelUnit(unit, origin, column, False, tuple(findings))


def level_datum(
    table: Table, rows: list[Row], level: str, *elsewhere: str, dates: tuple[str, ...] = ()
) -> str | None:
    """The one datum of these levels, if any is stated."""
    texts, place = [level, table.units[level], *elsewhere], table.place(column=level)
    datum_columns = _companion(table, level, DATUM_COLUMNS)
    datum_columns += _filled_with(table, rows, lambda cell: cell and not without_datum(cell))
    for column in (level, *_companion(table, level, UNIT_COLUMNS), *datum_columns):
        cells = dict.fromkeys(str(row.cells[column]) for row in rows if column in row.cells)
        worded = [cell for cell in cells if cell.strip("0123456789.,+-:/ ") and column not in dates]
        texts += worded
        # A datum may have a name that is not known here, such as "old" and "new".
        if column in datum_columns and len({datum_of(c) or c.casefold() for c in worded}) > 1:
            _refuse_datums(table.place(column=column), worded)
    datums = list(dict.fromkeys(datum for text in texts for datum in datums_in(text)))
    if len(datums) > 1:
        _refuse_datums(place, datums)
    titled = datums_in_notes(table.notes)
    return datums[0] if datums else titled[0] if len(titled) == 1 else None


def _refuse_datums(place: str, datums: list[str]) -> None:
    raise StudyError(
        f"{place}: the levels are above different datums ({listed(datums)}); convert them to one"
    )
