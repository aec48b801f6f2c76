"""What an agency's reader hands on: a table, and what the format says about it."""

from dataclasses import dataclass
from typing import Literal

from ....findings import Finding
from ...tables.read import Table

RowKind = Literal["annual", "peaks", "series"]  # one maximum a year, single floods, or all readings


@dataclass(frozen=True)
class GaugeTable:
    """A gauge's table with what its format says. What is unset is found from the table."""

    table: Table
    name: str = "a plain table"
    level: str | None = None
    date: str | None = None
    unit: str = ""
    datum: str = ""
    station: str = ""
    kind: RowKind | None = None
    year_start: int | None = None
    day_first: bool = False
    unstated_unit: str = ""  # the detail of the finding "unit-unstated", if nothing gives a unit
    findings: tuple[Finding, ...] = ()


@dataclass(frozen=True)
class Choices:
    """The user's options that an agency's reader may need."""

    column: str | None = None
    station: str | None = None
