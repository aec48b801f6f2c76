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
from ..history.evidence import EVERY_PIECE, Evidence, evidence_at
from .earlier_dike import EarlierDike
from .strength import Strength, below_a_right_angle, highest

LOAD = "water_level"
_DESIGN_PROBABILITY = 1e-3  # of the water level for factors of safety, without a requirement


class Question(NamedTuple):
    """A pf that is asked for: in which year, and whether the history and a flood's end count."""

    years_on: int = 0
    history: bool = True
    flood: bool = True

    @property
    def decides(self) -> bool:
        """Whether a verdict rests on it. The others only show what the history or a flood does."""
        return self.history and self.flood


PRESENT, PRIOR, INSTANTANEOUS = Question(), Question(history=False), Question(flood=False)


def seed_of(settings: Settings, *names: str) -> int:
    """A seed from the study's and these names, so that neither order nor worker matters."""
    key = "\n".join([str(settings.seed), *names]).casefold()
    return int.from_bytes(hashlib.sha256(key.encode()).digest()[:6])


@dataclass(frozen=True)
class Case:
    """A scenario at one exit point, with what is known there of each kind of piece.

    `names` are those of the section, and of the exit point if it has one.
    """

    settings: Settings
    names: tuple[str, ...]
    scenario: Scenario
    evidence: tuple[Evidence, ...] = (Evidence(),)

    @cached_property
    def inputs(self) -> Joint:
        """The variables of the dike that the next flood meets."""
        return self.scenario.joint(self.settings)

    @cached_property
    def g(self) -> Margin:
        """The margin of that dike, which is below 0 where all of its mechanisms fail."""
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
    def earlier_dike(self) -> EarlierDike | None:
        """The dike and the flood that the history is of; None where those are today's."""
        if not self.has_history:
            return None
        earlier = EarlierDike(self.scenario, self.evidence[EVERY_PIECE].survived_duration)
        return earlier if earlier.differs else None

    @cached_property
    def sampled_inputs(self) -> Joint:
        """`inputs`, with those that only the earlier dike has."""
        return self.earlier_dike.joint(self.settings) if self.earlier_dike else self.inputs

    @cached_property
    def medians(self) -> dict[str, float]:
        return {name: marginal.median for name, marginal in self.inputs.marginals.items()}

    @property
    def is_exit_point(self) -> bool:
        return len(self.names) > 1

    @property
    def has_history(self) -> bool:
        return not all(each.is_empty for each in self.evidence)

    @property
    def before_history(self) -> Question:
        """The question for its pf before any history: the present one, if it has none."""
        return PRIOR if self.has_history else PRESENT

    @property
    def safe_level(self) -> float | None:
        """The level up to which it cannot fail, as the same dike bore the same kind of flood."""
        return None if self.earlier_dike else self.evidence[EVERY_PIECE].survived

    @property
    def load_is_correlated(self) -> bool:
        return any(LOAD in pair for pair in self.inputs.correlation)

    def load(self, years_on: int = 0) -> Distribution:
        """The water level so many years on. A steady rise lowers the critical levels instead."""
        given = self.scenario.input(LOAD)
        assert given is not None
        if years_on and given.yearly is not None and self.settings.years is not None:
            return given.yearly.at(self.settings.years.start + years_on)
        return given.distribution

    def design_water_level(self, years_on: int = 0) -> float:
        """The level that is exceeded with the requirement's annual probability."""
        requirement = self.settings.requirement
        probability = requirement.annual_probability if requirement else _DESIGN_PROBABILITY
        return float(self.load(years_on).isf(probability))

    @cached_property
    def seed(self) -> int:
        return seed_of(self.settings, *self.names, self.scenario.name)

    def changed(self, **physics: Any) -> "Case":
        """The same case with other physics."""
        return replace(self, scenario=self.scenario.changed(**physics))


def cases_of(settings: Settings, section: Section, point: CrossSection) -> list[Case]:
    """One case for each scenario of this exit point."""
    names = (section.name,) if point.name is None else (section.name, point.name)
    evidence = evidence_at(section, point)
    return [Case(settings, names, scenario, evidence) for scenario in point.scenarios]


def questions_of(settings: Settings, section: Section) -> list[Question]:
    """What each sample of this section must answer. Of the later years, that is the last."""
    questions = [PRESENT]
    if section.has_history:
        questions.append(PRIOR)
    if settings.flood is not None:
        questions.append(INSTANTANEOUS)
    if settings.years is not None and settings.years.end > settings.years.start:
        questions.append(Question(years_on=settings.years.end - settings.years.start))
    return questions
