"""What an agency's reader hands on: a table, and what the format says about it."""

from dataclasses import dataclass
from typing import Literal

from ...tables.read import Table

Kind = Literal["annual", "peaks", "series"]  # one maximum a year, single floods, or all readings


@dataclass(frozen=True)
class Layout:
    """Whatever is left unset is found from the table, as for a plain one."""

    table: Table
    name: str = "a plain table"
    level: str | None = None
    date: str | None = None
    unit: str = ""
    datum: str = ""
    station: str = ""
    kind: Kind | None = None
    year_start: int | None = None
    day_first: bool = False
    unit_advice: str = ""  # a warning, where neither the file nor the user states the unit
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Choices:
    """The user's options that an agency's reader may need."""

    column: str | None = None
    station: str | None = None
