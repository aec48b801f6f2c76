"""A validated, immutable study."""

from dataclasses import dataclass, field

from distributions import Joint
from limitstates import LimitState
from limitstates.catalogue import MODELS

from ..files.lines import SectionLines
from .inputs import Input
from .keys import Settings


@dataclass(frozen=True)
class Scenario:
    """`inputs` holds what the study gives, used or not, and the priors that its models need."""

    name: str
    weight: float
    inputs: tuple[Input, ...]
    used: frozenset[str]

    def input(self, name: str) -> Input | None:
        return next((each for each in self.inputs if each.name == name), None)

    def joint(self, settings: Settings) -> Joint:
        marginals = {each.name: each.distribution for each in self.inputs if each.name in self.used}
        pairs = {
            each.variables: each.coefficient
            for each in settings.correlations
            if self.used.issuperset(each.variables)
        }
        return Joint(marginals, correlation=pairs)


@dataclass(frozen=True)
class Section:
    name: str
    length: float
    sensitive_fraction: float
    survived_level: float | None
    scenarios: tuple[Scenario, ...] = field(repr=False)


@dataclass(frozen=True)
class Study:
    """What `load_study` returns. `name`, `sections` and `warnings` are for users to read."""

    name: str
    sections: tuple[Section, ...] = field(repr=False)
    warnings: tuple[str, ...]
    settings: Settings = field(repr=False)
    checksums: tuple[tuple[str, str], ...] = field(repr=False)
    lines: SectionLines | None = field(repr=False)
    source: str = field(repr=False)


def limit_states(settings: Settings) -> dict[str, LimitState]:
    """By mechanism, in an order that does not depend on the study file's."""
    states = {}
    for mechanism in sorted(
        set(settings.mechanisms), key=lambda m: (m == "piping", m), reverse=True
    ):
        model = settings.model if mechanism == "piping" else mechanism
        options = settings.solver.model_dump() if "panels" in MODELS[model].options else {}
        states[mechanism] = LimitState(model, **options)
    return states
