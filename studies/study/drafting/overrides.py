"""`[[overrides]]`: variables that have the last word over sections, scenarios and tables."""

from dataclasses import replace
from functools import cached_property

from limitstates.variables import unknown_name

from ..keys import ScenarioKeys
from ..model import Scenario
from ..variables.entries import entries_from_toml
from .drafts import Draft
from .inherit import Completer


class OverridingCompleter(Completer):
    """Each override is one more level of inheritance, below all others."""

    @cached_property
    def _overrides(self) -> list[Draft]:
        """Each is named after its section in lower case, and "" if it is for all."""
        drafts, sections = [], self.drafts.sections
        for number, each in enumerate(self.keys.overrides, 1):
            place, name = f"{self.drafts.file}, overrides[{number}]", each.section or ""
            if name and name.casefold() not in sections and self.drafts.complete:
                names = [section.name for section in sections.values()]
                self.problems.add(place, unknown_name("section", name, names))
            entries = entries_from_toml(each.variables, f"{place}.variables", self.problems)
            drafts.append(Draft(name.casefold(), place, ScenarioKeys(), entries))
        return drafts

    def _scenario(self, name: str, weight: float, levels: tuple[Draft, ...]) -> Scenario:
        section, place = levels[1].name.casefold(), levels[-1].place
        last = (
            replace(each, place=place) for each in self._overrides if each.name in ("", section)
        )
        return super()._scenario(name, weight, (*levels, *last))
