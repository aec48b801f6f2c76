"""One scenario of one cross-section, as a problem for the engines."""

import hashlib
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

from distributions import Distribution, Joint
from limitstates.arrays import Value
from limitstates.variables import BEDDING_ANGLES
from reliability import parallel
from reliability.problem import Margin
from reliability.systems import reroute

from ...study.keys import Settings
from ...study.model import CrossSection, Scenario, Section
from .evidence import Evidence, evidence_at
from .strength import Strength, below_a_right_angle, highest

LOAD = "water_level"
_DESIGN_PROBABILITY = 1e-3  # of the water level for factors of safety, without a requirement


class Question(NamedTuple):
    """A pf that is asked for: in which year, and whether the record and a flood's end count."""

    years_on: int = 0
    record: bool = True
    flood: bool = True


PRESENT, PRIOR, INSTANTANEOUS = Question(), Question(record=False), Question(flood=False)


@dataclass(frozen=True)
class Case:
    settings: Settings
    place: tuple[str, ...]  # the section, and its exit point if it has one
    scenario: Scenario
    evidence: tuple[Evidence, ...] = (Evidence(),)  # for each kind of piece

    @cached_property
    def inputs(self) -> Joint:
        return self.scenario.joint(self.settings)

    @cached_property
    def g(self) -> Margin:
        physics = self.scenario.physics
        if physics.flood is not None:

            def margin(water_level: Value, **soil: Value) -> Value:
                return highest(Strength(physics, soil).present) - water_level

            return margin
        system = parallel(*physics.states.values())
        if set(BEDDING_ANGLES).isdisjoint(self.inputs.random_names):
            return system
        return reroute(system, self.inputs.names, below_a_right_angle)

    @cached_property
    def medians(self) -> dict[str, float]:
        return {name: marginal.median for name, marginal in self.inputs.marginals.items()}

    @property
    def is_exit_point(self) -> bool:
        return len(self.place) > 1

    @property
    def has_record(self) -> bool:
        return not all(each.is_empty for each in self.evidence)

    @property
    def load_is_correlated(self) -> bool:
        return any(LOAD in pair for pair in self.inputs.correlation)

    def load(self, years_on: int = 0) -> Distribution:
        """A steady rise is not in it, but in the critical levels."""
        given = self.scenario.input(LOAD)
        assert given is not None
        if years_on and given.yearly is not None and self.settings.years is not None:
            return given.yearly.at(self.settings.years.start + years_on)
        return given.distribution

    def design_water_level(self, years_on: int = 0) -> float:
        requirement = self.settings.requirement
        probability = requirement.annual_probability if requirement else _DESIGN_PROBABILITY
        return float(self.load(years_on).isf(probability))

    @cached_property
    def seed(self) -> int:
        """From the names, so that neither the order of the sections nor the worker matters."""
        key = "\n".join([str(self.settings.seed), *self.place, self.scenario.name]).casefold()
        return int.from_bytes(hashlib.sha256(key.encode()).digest()[:6])

    def changed(self, **physics: Any) -> "Case":
        return replace(self, scenario=self.scenario.changed(**physics))


def cases_of(settings: Settings, section: Section, point: CrossSection) -> list[Case]:
    place = (section.name,) if point.name is None else (section.name, point.name)
    evidence = evidence_at(section, point.name)
    return [Case(settings, place, scenario, evidence) for scenario in point.scenarios]


def questions_of(settings: Settings, section: Section) -> list[Question]:
    questions = [PRESENT]
    if section.has_record:
        questions.append(PRIOR)
    if settings.flood is not None:
        questions.append(INSTANTANEOUS)
    if settings.years is not None and settings.years.end > settings.years.start:
        questions.append(Question(years_on=settings.years.end - settings.years.start))
    return questions
