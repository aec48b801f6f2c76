"""Complete sections from drafts, by inheritance and priors.

The tiers are the stretch, a section, a scenario, an exit point, that point in one scenario, and
last the study's [[overrides]]. Each tier changes what those before it give.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from distributions import Joint
from limitstates.derivation import conflicts, stand_ins
from limitstates.margin import describe_missing
from limitstates.practice.ends import Ends
from limitstates.variables import PERMEABILITIES, VARIABLES, unknown_name

from ...findings import finding
from ...problems import Problems
from ..keys import COSTS, ScenarioKeys
from ..keys.stretch import Override
from ..model import CrossSection, Scenario, Section
from ..physics import Physics
from ..variables.build import build_input
from ..variables.entries import Entry, entries_from_toml, inherit
from ..variables.input import Input, Origin
from .drafts import Draft
from .gather import Drafts
from .replaced import displaced

_WEIGHT_SLACK = 0.0021  # three weights of 0.333 are meant to sum to 1
_Tiers = tuple[Draft, ...]  # from the stretch down


def _choice(key: str, tiers: _Tiers) -> str | None:
    return next(filter(None, (getattr(tier.keys, key) for tier in reversed(tiers))), None)


class Completer:
    """Completes the drafts of sections.

    Without `strict` it reports nothing as missing, as that may follow from an earlier problem.
    """

    def __init__(
        self, drafts: Drafts, physics: Physics, problems: Problems, *, strict: bool
    ) -> None:
        self.drafts, self.physics, self.problems, self.strict = drafts, physics, problems, strict
        self.stretch, self.keys, self.sources = drafts.stretch, drafts.keys, drafts.sources
        self.lines_in_use: set[str] = set()
        self._built: dict[object, Input | None] = {}
        self._overrides = [self._override(n, each) for n, each in enumerate(self.keys.overrides, 1)]

    def _override(self, number: int, keys: Override) -> Draft:
        """An override as a tier. It has the name of its section, or "" if it is for all."""
        place = f"{self.drafts.file}, overrides[{number}]"
        entries = entries_from_toml(keys.variables, f"{place}.variables", self.problems)
        return Draft(keys.section or "", place, ScenarioKeys(), entries)

    def _overrides_for(self, *names: str) -> _Tiers:
        wanted = {name.casefold() for name in names}
        return tuple(each for each in self._overrides if each.name.casefold() in wanted)

    def check_names(self, names: Sequence[str]) -> None:
        """Refuse overrides that name none of these sections and parts of sections."""
        known = self._overrides_for("", *names)
        for each in (each for each in self._overrides if each not in known):
            self.problems.add(each.place, unknown_name("section", each.name, [*names]))

    def in_part(self, whole: Section, part: str) -> Sequence[CrossSection]:
        """The cross-sections of the whole, with the overrides that name this part of it too."""
        if not self._overrides_for(part):
            return whole.cross_sections
        return self.section(self.drafts.sections[whole.name.casefold()], part).cross_sections

    def section(self, draft: Draft, part: str = "") -> Section:
        """The complete section, or the soil of one `part` of it."""
        keys = draft.keys
        if keys.length is None and self.strict and not draft.broken:
            self.problems.add(draft.place, "length is missing; give the section's length in metres")
        scenarios = draft.scenarios or [Draft("base", draft.place, ScenarioKeys(), {})]
        self._refuse_twins("scenario", scenarios)
        self._refuse_twins("exit point", draft.exit_points)
        weights = self._weights(draft, scenarios)
        own_fraction, own_level = keys.sensitive_fraction, keys.survived_level
        points: list[Draft | None] = [*draft.exit_points] or [None]
        overrides = self._overrides_for("", draft.name, part)
        return Section(
            name=draft.name,
            length=keys.length or 0.0,
            sensitive_fraction=(
                self.keys.length_effect.sensitive_fraction if own_fraction is None else own_fraction
            ),
            survived_level=self.keys.survived_level if own_level is None else own_level,
            survived_duration=(
                self.keys.survived_duration
                if keys.survived_duration is None
                else keys.survived_duration
            ),
            cross_sections=tuple(
                self._cross_section(draft, p, scenarios, weights, overrides) for p in points
            ),
            observations=tuple(observation for _, observation in draft.observations),
            costs={key: getattr(keys, key) for key in COSTS if getattr(keys, key) is not None},
        )

    def _refuse_twins(self, kind: str, drafts: list[Draft]) -> None:
        seen: dict[str, Draft] = {}
        for draft in drafts:
            if (earlier := seen.setdefault(draft.name.casefold(), draft)) is not draft:
                message = f"{kind} {draft.name!r} is also at {earlier.place}; rename or remove one"
                self.problems.add(draft.place, message)

    def _weights(self, section: Draft, drafts: list[Draft]) -> list[float]:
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
        self.sources.warn(finding("weights-scaled", section.name, total=total))
        return [weight / total for weight in weights]

    def _cross_section(
        self,
        section: Draft,
        point: Draft | None,
        scenarios: list[Draft],
        weights: list[float],
        overrides: _Tiers,
    ) -> CrossSection:
        own = {} if point is None else self._own_values(point, scenarios)
        completed = []
        for draft, weight in zip(scenarios, weights, strict=True):
            stated = (self.stretch, section, draft, point, own.get(draft.name.casefold()))
            tiers = tuple(filter(None, stated))
            completed.append(self._scenario(draft.name, weight, tiers + overrides, tiers[-1].place))
        if point is None:
            return CrossSection(None, tuple(completed))
        return CrossSection(point.name, tuple(completed), point.keys.chainage)

    def _own_values(self, point: Draft, scenarios: list[Draft]) -> dict[str, Draft]:
        """An exit point's values in single scenarios, by their names."""
        self._refuse_twins("scenario", point.scenarios)
        names = [each.name for each in scenarios]
        for own in point.scenarios:
            if own.name.casefold() not in map(str.casefold, names) and self.strict:
                self.problems.add(own.place, unknown_name("scenario", own.name, names))
            if isinstance(own.keys, ScenarioKeys) and own.keys.weight is not None:
                self.problems.add(own.place, "weights belong to the section's scenarios; remove it")
        return {own.name.casefold(): own for own in point.scenarios}

    def _line_of(self, tier: Draft) -> Input | None:
        if (name := tier.keys.water_level_line) is None:
            return tier.water_level
        lines = self.drafts.named_lines
        self.lines_in_use.add(name.casefold())
        if tier.gives("water_level"):
            self.problems.add(tier.place, "gives water_level and water_level_line; keep one")
        if name.casefold() not in lines and self.drafts.complete:
            advice = "names a line, but the table of water_levels has no column line; add it"
            self.problems.add(tier.place, unknown_name("line", name, [*lines]) if lines else advice)
        return lines.get(name.casefold())

    def _input(self, name: str, tiers: _Tiers) -> Input | None:
        """The variable as these tiers give it together, or None if that has a problem."""
        entry: Entry | None = None
        line: Input | None = None
        origin: Origin = "inherited"
        for tier in tiers:
            here: Origin = "inherited" if tier is self.stretch else "given"
            if name == "water_level" and (own := self._line_of(tier)):
                line = replace(own, origin=here)
                entry = entry if entry and entry.is_only_a_source else None
            if name in tier.entries:
                entry = inherit(entry, tier.entries[name])
                origin = here if tier.gives(name) else origin
        if entry is None or entry.broken:
            return None if entry else line
        if entry.is_only_a_source:
            return line and replace(line, source=entry.parameters["source"])
        key = (name, origin, *entry.parameters.items())
        if self._built.get(key) is None:
            self._built[key] = None
            with self.problems.at(entry.place):
                self._built[key] = build_input(name, entry.parameters, self.sources, origin)
        return self._built[key]

    @cached_property
    def _given_anywhere(self) -> set[str]:
        sections = self.drafts.sections.values()
        tiers = (tier for each in sections for tier in (each, *each.scenarios, *each.exit_points))
        return {name for tier in tiers for name in tier.entries if tier.gives(name)}

    def _as_others_give(self, missing: str) -> str:
        """A missing variable, in the form that the rest of the study has.

        An exit_level given for one gap would displace every ground_level.
        """
        forms = [name for name in stand_ins(missing) if name in self._given_anywhere]
        if forms and missing not in self._given_anywhere | set(PERMEABILITIES):
            return forms[0]
        return describe_missing(missing)

    def _scenario(self, name: str, weight: float, tiers: _Tiers, place: str) -> Scenario:
        physics = replace(
            self.physics,
            exit_type=_choice("exit_type", tiers) or "unknown",
            ends=Ends(*(_choice(f"{side}_end", tiers) or "open" for side in Ends._fields)),
        )
        given = {variable for tier in tiers for variable in tier.entries if tier.gives(variable)}
        if any(tier.water_level or tier.keys.water_level_line for tier in tiers):
            given.add("water_level")
        for variable in sorted({name for tier in tiers for name in tier.entries} - given):
            self.sources.warn(finding("ignored", variable, case="source"))
        for message in conflicts(frozenset(given)):
            self.problems.add(place, message)
        if "response_factor" in given and physics.ends.hinterland != "open":
            self.problems.add(place, "hinterland_end gives the response_factor; keep one of them")
        needs = physics.needs(given)
        sound = self.strict and not any(tier.broken for tier in tiers)
        for variable in needs.missing if sound else ():
            advice = "give it a value, here or under [variables]"
            if variable == "exit_level" and "polder_level" in given:
                advice += ". A polder_level only floods the exit, and does not say how high it lies"
            self.problems.add_alike(place, f"{self._as_others_give(variable)} is missing; {advice}")
        for found in displaced(tiers, needs.used):
            self.sources.warn(found)
        inputs = []
        for variable in VARIABLES:
            if variable in given and self._spreads_a_stand_in(variable, given, tiers):
                continue
            # An entry that waits for a table's values says nothing when that table is at fault.
            if variable in given and (sound or not self._awaits_values(variable, tiers)):
                inputs.append(self._input(variable, tiers))
            elif variable in needs.used and variable not in given:
                inputs.append(physics.prior(variable))
        scenario = Scenario(name, weight, tuple(filter(None, inputs)), needs.used, physics)
        if self.keys.correlations:
            self._check_correlations(scenario, given, place)
        return scenario

    def _spreads_a_stand_in(self, name: str, given: set[str], tiers: _Tiers) -> bool:
        """Whether a variable has only a spread, while a stand-in has the values; that is refused.

        The usual advice, to add a mean, would displace those values.
        """
        others = [each for each in stand_ins(name) if each in given]
        if not others or not self._awaits_values(name, tiers):
            return False
        entries = [tier.entries[name] for tier in tiers if tier.gives(name)]
        if any(each.broken for each in entries) or self._awaits_values(others[0], tiers):
            return False
        advice = f"give this spread to {others[0]} instead, as a mean here would displace that"
        self.problems.add(entries[-1].place, f"has no mean, and follows from {others[0]}; {advice}")
        return True

    @staticmethod
    def _awaits_values(name: str, tiers: _Tiers) -> bool:
        keys = {key for at in tiers if name in at.entries for key in at.entries[name].parameters}
        return keys <= {"distribution", "sd", "cov", "quantile", "shift", "source"}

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
                    self.sources.warn(finding("constant-correlated", name))
            if marginals.keys() >= set(each.variables):
                pairs[each.variables] = each.coefficient
        with self.problems.at(where):
            if pairs:
                Joint(marginals, correlation=pairs)
