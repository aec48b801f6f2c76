"""`[[overrides]]`: variables that have the last word over sections, scenarios and tables."""

import copy
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from limitstates.variables import unknown_name

from ..keys import ScenarioKeys
from ..model import CrossSection, Scenario, Section
from ..variables.entries import entries_from_toml
from .drafts import Draft
from .inherit import Completer


class OverridingCompleter(Completer):
    """Each override is one more level of inheritance, below all others."""

    _part = ""  # in lower case, while one part of a section that was cut is completed

    @cached_property
    def _overrides(self) -> list[Draft]:
        """Each is named after its section in lower case, and "" if it is for all."""
        drafts = []
        for number, each in enumerate(self.keys.overrides, 1):
            place, name = f"{self.drafts.file}, overrides[{number}]", each.section or ""
            entries = entries_from_toml(each.variables, f"{place}.variables", self.problems)
            drafts.append(Draft(name.casefold(), place, ScenarioKeys(), entries))
        return drafts

    def check_names(self, names: Sequence[str]) -> None:
        """`names` are those of all sections and of their parts."""
        known = {"", *map(str.casefold, names)}
        for draft, each in zip(self._overrides, self.keys.overrides, strict=True):
            if draft.name not in known:
                self.problems.add(
                    draft.place, unknown_name("section", each.section or "", [*names])
                )

    def in_part(self, whole: Section, part: str) -> Sequence[CrossSection]:
        """The cross-sections of the whole, with the overrides that name this part of it too."""
        if all(each.name != part.casefold() for each in self._overrides):
            return whole.cross_sections
        completer = copy.copy(self)
        completer._part = part.casefold()
        return completer.section(self.drafts.sections[whole.name.casefold()]).cross_sections

    def _scenario(self, name: str, weight: float, levels: tuple[Draft, ...]) -> Scenario:
        names, place = ("", levels[1].name.casefold(), self._part), levels[-1].place
        last = (replace(each, place=place) for each in self._overrides if each.name in names)
        return super()._scenario(name, weight, (*levels, *last))
