"""Which models a scenario runs, and which variables and priors those need."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from limitstates import LimitState, Model
from limitstates.catalogue import MODELS
from limitstates.derivation import Derivation, derive, rule_for
from limitstates.growth import Flood
from limitstates.margin import requirements
from limitstates.practice.ends import OPEN_ENDS, Ends

from .keys import Solver
from .priors import names_with_prior, prior
from .variables.input import Input

GROWTH_VARIABLES = (
    "seepage_length",
    "aquifer_thickness",
    "conductivity",
    "erosion_coefficient",
    "initial_pipe_length",
)
_TRENDS = ("water_level_rise", "subsidence")


@dataclass(frozen=True)
class Physics:
    model: str
    mechanisms: tuple[str, ...]
    solver: Solver
    priors: str = "thesis"
    exit_type: str = "unknown"
    ends: Ends = OPEN_ENDS
    flood: Flood | None = None
    flood_from_exit: bool = False  # whether the flood's base level is the exit's
    has_years: bool = False
    own_model: Model | None = None  # the user's, which runs where `model` is its name

    @property
    def runs_own_model(self) -> bool:
        return self.own_model is not None and self.own_model.name == self.model

    def definition(self, mechanism: str) -> Model:
        if mechanism == "piping" and self.own_model and self.runs_own_model:
            return self.own_model
        return MODELS[self.model if mechanism == "piping" else mechanism]

    @property
    def states(self) -> dict[str, LimitState]:
        """By mechanism, in an order that does not depend on the study file's."""
        return _states(self)

    @property
    def is_costly(self) -> bool:
        options = self.solver.model_dump()
        return any(state.definition.is_costly(options) for state in self.states.values())

    def derivation(self, available: frozenset[str]) -> Derivation:
        """From these variables to those that all of its models take."""
        return _derivation(self, available)

    def needs(self, given: Iterable[str]) -> Derivation:
        """The same, where priors stand in for what is neither given nor follows from that."""
        return _needs(self, frozenset(given))

    def prior(self, name: str) -> Input:
        if self.priors == "thesis":
            return prior(name)
        return prior(name, priors=self.priors, model=self.model, exit_type=self.exit_type)


def with_priors(
    given: frozenset[str], priors: str = "thesis", ends: Ends = OPEN_ENDS
) -> frozenset[str]:
    assumed = {name for name in names_with_prior(priors) if not rule_for(name, given, ends)}
    if "bedding_angle" in given:
        assumed.discard("reference_bedding_angle")
    return given | assumed


@lru_cache(maxsize=256)
def _states(physics: Physics) -> dict[str, LimitState]:
    ends = physics.ends.as_options()
    states = {}
    for mechanism in sorted(
        set(physics.mechanisms), key=lambda m: (m == "piping", m), reverse=True
    ):
        model = physics.definition(mechanism)
        options = physics.solver.model_dump() if "panels" in model.options else {}
        states[mechanism] = LimitState(model, **ends, **options)
    return states


@lru_cache(maxsize=256)
def _derivation(physics: Physics, available: frozenset[str]) -> Derivation:
    parts = [requirements(state, available) for state in physics.states.values()]
    if physics.flood is not None:
        duration = ("peak_duration",) if physics.flood.shape else ()
        parts.append(derive((*GROWTH_VARIABLES, *duration), (), available, physics.ends))
    if physics.has_years:
        parts.append(derive((), _TRENDS, available))
    if physics.has_years and "polder_level" in available:
        parts.append(derive((), ("polder_level_fall",), available))
    return Derivation(
        steps=tuple({name: rule for part in parts for name, rule in part.steps}.items()),
        used=frozenset().union(*(part.used for part in parts)),
        missing=tuple(dict.fromkeys(name for part in parts for name in part.missing)),
    )


@lru_cache(maxsize=256)
def _needs(physics: Physics, given: frozenset[str]) -> Derivation:
    return _derivation(physics, with_priors(given, physics.priors, physics.ends))
