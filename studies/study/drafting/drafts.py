"""A section, scenario or exit point as the study states it, before inheritance."""

from dataclasses import dataclass, field
from typing import Any

from ..keys import Observation
from ..variables.entries import Entry
from ..variables.input import Input


@dataclass(eq=False)
class Draft:
    """`broken` means that a problem with its keys has been reported."""

    name: str
    place: str
    keys: Any
    entries: dict[str, Entry]
    broken: bool = False
    scenarios: list["Draft"] = field(default_factory=list)
    exit_points: list["Draft"] = field(default_factory=list)
    observations: list[tuple[str, Observation]] = field(default_factory=list)  # with their places
    water_level: Input | None = None  # from the table of lines
