"""From drafts to complete sections: inheritance, priors, and the checks across variables."""

import math
from dataclasses import replace

from distributions import Joint
from limitstates.derivation import conflicts
from limitstates.margin import describe_missing
from limitstates.variables import VARIABLES

from ..errors import Problems
from ..files.sources import Sources
from .inputs import Input, Origin
from .keys import ScenarioKeys, StudyKeys
from .priors import prior
from .step2_read_variables import Entry, inherit
from .step3_gather_sections import Draft
from .step4_build_distributions import build_input, needs
from .study import Scenario, Section, limit_states

_WEIGHT_SLACK = 0.0021  # three weights of 0.333 are meant to sum to 1


class Resolver:
    """Without `strict`, what is missing may follow from a problem already reported."""

    def __init__(
        self, stretch: Draft, sources: Sources, problems: Problems, *, strict: bool
    ) -> None:
        self.stretch, self.sources, self.problems, self.strict = stretch, sources, problems, strict
        self.keys: StudyKeys = stretch.keys
        self.states = list(limit_states(self.keys).values())
        self.warnings: list[str] = []
        self._built: dict[object, Input | None] = {}

    def section(self, draft: Draft) -> Section:
        keys = draft.keys
        if keys.length is None and self.strict and not draft.broken:
            self.problems.add(draft.place, "length is missing; give the section's length in metres")
        drafts = draft.scenarios or [Draft("base", draft.place, ScenarioKeys(), {})]
        weights = self._weights(draft, drafts)
        own_fraction, own_level = keys.sensitive_fraction, keys.survived_level
        return Section(
            name=draft.name,
            length=keys.length or 0.0,
            sensitive_fraction=(
                self.keys.length_effect.sensitive_fraction if own_fraction is None else own_fraction
            ),
            survived_level=self.keys.survived_level if own_level is None else own_level,
            scenarios=tuple(
                self._scenario(draft, d, w) for d, w in zip(drafts, weights, strict=True)
            ),
        )

    def _weights(self, section: Draft, drafts: list[Draft]) -> list[float]:
        seen: dict[str, Draft] = {}
        for draft in drafts:
            if (earlier := seen.setdefault(draft.name.casefold(), draft)) is not draft:
                message = (
                    f"scenario {draft.name!r} is also at {earlier.place}; rename or remove one"
                )
                self.problems.add(draft.place, message)
        weights = [d.keys.weight for d in drafts]
        if None in weights:
            for draft in drafts if len(drafts) > 1 and self.strict else ():
                if draft.keys.weight is None and not draft.broken:
                    self.problems.add(draft.place, "weight is missing; give its probability")
            return [1.0] * len(drafts)
        total = math.fsum(weights)
        if abs(total - 1) > _WEIGHT_SLACK:
            self.problems.add(
                drafts[0].place,
                f"the weights of section {section.name!r} sum to {total:g}; make them sum to 1",
            )
        if not 1e-9 < abs(total - 1) <= _WEIGHT_SLACK:
            return weights
        self.warnings.append(f"The weights of {section.name} sum to {total:g} and are scaled to 1.")
        return [weight / total for weight in weights]

    def _input(self, name: str, levels: tuple[Draft, ...]) -> Input | None:
        entry: Entry | None = None
        line: Input | None = None
        origin: Origin = "inherited"
        for level in levels:
            here: Origin = "inherited" if level is self.stretch else "given"
            if name == "water_level" and level.water_level:
                entry, line = None, replace(level.water_level, origin=here)
            if name in level.entries:
                entry, origin = inherit(entry, level.entries[name]), here
        if entry is None or entry.broken:
            return None if entry else line
        key = (name, origin, *entry.parameters.items())
        if key not in self._built or self._built[key] is None:
            self._built[key] = None
            with self.problems.at(entry.place):
                self._built[key] = build_input(name, entry.parameters, self.sources, origin)
        return self._built[key]

    def _scenario(self, section: Draft, draft: Draft, weight: float) -> Scenario:
        levels = (self.stretch, section, draft)
        given = {name for level in levels for name in level.entries}
        given |= {"water_level"} if any(level.water_level for level in levels) else set()
        for message in conflicts(frozenset(given)):
            self.problems.add(draft.place, message)
        used, missing = needs(self.states, given)
        sound = self.strict and not section.broken
        for name in missing if sound else ():
            self.problems.add(draft.place, f"{describe_missing(name)} is missing; give it a value")
        inputs = []
        for name in VARIABLES:
            # An entry that waits for a table's values says nothing when that table is at fault.
            if name in given and (sound or not self._awaits_values(name, levels)):
                inputs.append(self._input(name, levels))
            elif name in used:
                inputs.append(None if name in given else prior(name))
        scenario = Scenario(draft.name, weight, tuple(filter(None, inputs)), used)
        self._check_correlations(scenario, given, draft.place)
        return scenario

    @staticmethod
    def _awaits_values(name: str, levels: tuple[Draft, ...]) -> bool:
        keys = {key for at in levels if name in at.entries for key in at.entries[name].parameters}
        return keys <= {"distribution", "sd", "cov", "quantile", "shift"}

    def _check_correlations(self, scenario: Scenario, given: set[str], place: str) -> None:
        marginals = {each.name: each.distribution for each in scenario.inputs}
        pairs, where = {}, f"{self.stretch.place}, correlations"
        for each in self.keys.correlations:
            if each.variables in pairs:
                self.problems.add(where, f"{' and '.join(each.variables)} appear twice; keep one")
            for name in each.variables:
                if name not in given | scenario.used and self.strict:
                    self.problems.add(where, f"{name} has no value at {place}; give it one")
                elif name in marginals and marginals[name].is_constant:
                    self.warnings.append(f"Where {name} is constant its correlations do nothing.")
            if marginals.keys() >= set(each.variables):
                pairs[each.variables] = each.coefficient
        with self.problems.at(where):
            if pairs:
                Joint(marginals, correlation=pairs)
