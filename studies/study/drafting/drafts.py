"""A section, scenario or exit point as the study states it, before inheritance."""

from dataclasses import dataclass, field
from typing import Any

from ..keys import Observation
from ..variables.entries import Entry
from ..variables.input import Input


@dataclass(eq=False)
class Draft:
    """One tier, with those under it. `broken` means that a problem with it has been reported."""

    name: str
    place: str
    keys: Any
    entries: dict[str, Entry]
    broken: bool = False
    scenarios: list["Draft"] = field(default_factory=list)
    exit_points: list["Draft"] = field(default_factory=list)
    observations: list[tuple[str, Observation]] = field(default_factory=list)  # with their places
    water_level: Input | None = None  # from the table of lines

    def gives(self, variable: str) -> bool:
        """Whether this tier says more of the variable than its source."""
        return variable in self.entries and not self.entries[variable].is_only_a_source
