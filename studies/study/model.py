"""A validated, immutable study: what the steps of loading end in."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from distributions import Joint
from limitstates.margin import describe_missing
from limitstates.variables import VARIABLES

from ..errors import InputError
from ..files.maps.lines import SectionLines
from .fields import Field
from .keys import Observation, Settings, Works
from .loaded import Loaded
from .notebook import captioned_table
from .physics import Physics
from .variables.input import Input

_MOST_SHOWN = 60  # sections, in a notebook


@dataclass(frozen=True)
class Scenario:
    """`inputs` holds what the study gives, used or not, and the priors that its models need."""

    name: str
    weight: float
    inputs: tuple[Input, ...]
    used: frozenset[str]
    physics: Physics
    before: "Scenario | None" = None  # the dike that the history is of, if works came since
    of_the_works: frozenset[str] = frozenset()  # variables that works put in the place of its own
    flaw_of: str | None = None  # the scenario that this is, where that has a flawed sheet pile
    # Pearson coefficients given the measurements. They take the place of the study's.
    correlations: tuple[tuple[tuple[str, str], float], ...] = ()
    stated_weight: float | None = None  # the study's, if measurements changed `weight`

    def with_part_of_weight(self, part: float) -> "Scenario":
        stated = None if self.stated_weight is None else self.stated_weight * part
        return replace(self, weight=self.weight * part, stated_weight=stated)

    def input(self, name: str) -> Input | None:
        return next((each for each in self.inputs if each.name == name), None)

    def gives(self, name: str) -> bool:
        return any(each.name == name and each.origin != "assumed" for each in self.inputs)

    def joint(self, settings: Settings) -> Joint:
        marginals = {each.name: each.distribution for each in self.inputs if each.name in self.used}
        correlated = self.used - self.of_the_works
        stated = ((each.variables, each.coefficient) for each in settings.correlations)
        by_names = {frozenset(pair): (pair, value) for pair, value in (*stated, *self.correlations)}
        pairs = dict(each for names, each in by_names.items() if names <= correlated)
        return Joint(marginals, correlation=pairs)

    def changed(self, *inputs: Input, without: Iterable[str] = (), **physics: Any) -> "Scenario":
        """With other inputs or physics, and the priors that those need."""
        updated, dropped = replace(self.physics, **physics), set(without)
        kept = (
            each for each in self.inputs if each.origin != "assumed" and each.name not in dropped
        )
        known = {each.name: each for each in (*kept, *inputs)}
        needs = updated.needs(known)
        if needs.missing:
            names = ", ".join(map(describe_missing, needs.missing))
            raise InputError(f"{updated.model} needs {names}")
        used = needs.used | (self.before.used if self.before else frozenset())
        known |= {name: updated.prior(name) for name in used - known.keys()}
        ordered = tuple(known[name] for name in VARIABLES if name in known)
        return replace(self, inputs=ordered, used=used, physics=updated)


@dataclass(frozen=True)
class CrossSection:
    """An exit point in each of its section's scenarios.

    A section without any has unnamed ones: one with a `chainage` for each place that measurements
    reach, after one without that all its other places share.
    """

    name: str | None
    scenarios: tuple[Scenario, ...]
    chainage: float | None = None
    distance: float | None = None  # from the start of the section


class Place(NamedTuple):
    """A spot where the dike may fail."""

    chainage: float  # along the stretch
    cross_section: int  # an index into its section's `cross_sections`


@dataclass(frozen=True)
class Section:
    """`places` are in order of chainage. There are none if an exit point's is not known."""

    name: str
    length: float
    sensitive_fraction: float
    survived_level: float | None
    cross_sections: tuple[CrossSection, ...] = field(repr=False)
    observations: tuple[Observation, ...] = field(default=(), repr=False)
    costs: Mapping[str, float] = field(default_factory=dict, repr=False)  # its own, by key
    works: Works | None = field(default=None, repr=False)
    before_works: tuple[CrossSection, ...] = field(default=(), repr=False)
    survived_duration: float | None = field(default=None, repr=False)  # in s, where it is known
    start: float = field(default=0.0, repr=False)  # its chainage along the stretch
    cut_from: str | None = field(default=None, repr=False)  # the whole, if this is a part of one
    observed_parts: tuple["Section", ...] = field(default=(), repr=False)  # others of that whole
    places: tuple[Place, ...] = field(default=(), repr=False)

    @property
    def end(self) -> float:
        return self.start + self.length

    @property
    def middle(self) -> float:
        return self.start + self.length / 2

    @property
    def has_exit_points(self) -> bool:
        return self.cross_sections[0].name is not None

    def goes_by(self, name: str) -> bool:
        """Whether this is its name, or that of the whole that it was cut from, in any case."""
        return name.casefold() in (self.name.casefold(), (self.cut_from or self.name).casefold())

    def place_of(self, observation: Observation) -> int:
        """The index in `places` of where it was seen: its exit point, chainage, or the middle."""
        if observation.exit_point is not None:
            names = [self.cross_sections[each.cross_section].name or "" for each in self.places]
            return [each.casefold() for each in names].index(observation.exit_point.casefold())
        at = self.middle if observation.chainage is None else observation.chainage
        gaps = [round(abs(each.chainage - at), 6) for each in self.places]  # a tie takes the first
        return gaps.index(min(gaps))

    @property
    def observed_places(self) -> set[int]:
        """The indices in `places` of those where something was seen."""
        spots = {(e.exit_point, e.chainage): e for e in self.observations if e.is_local}
        return set(map(self.place_of, spots.values()))

    @property
    def scenarios(self) -> tuple[Scenario, ...]:
        """Those of its first exit point, if it has any."""
        return self.cross_sections[0].scenarios

    @property
    def has_history(self) -> bool:
        return self.survived_level is not None or bool(self.observations)


def every_scenario(sections: Iterable[Section]) -> Iterator[Scenario]:
    for section in sections:
        for cross_section in section.cross_sections:
            yield from cross_section.scenarios


@dataclass(frozen=True)
class Study:
    """A checked study, as `load_study` and `make_study` return it.

    Attributes:
        name: The name of the stretch.
        sections: Its sections, each with a `name` and a `length` in m.
        warnings: Doubts about the input.

    Examples:
        >>> from distributions import Gumbel
        >>> from studies import make_study
        >>> site = dict(
        ...     seepage_length=90, exit_level=0, water_level=Gumbel(location=2, scale=0.4)
        ... )
        >>> sections = [{"name": "Invented", "length": 300}]
        >>> study = make_study({"model": "bligh", "variables": site, "sections": sections})
        >>> [section.name for section in study.sections]
        ['Invented']
    """

    name: str
    sections: tuple[Section, ...] = field(repr=False)
    warnings: tuple[str, ...]
    settings: Settings = field(repr=False)
    checksums: tuple[tuple[str, str], ...] = field(repr=False)
    lines: SectionLines | None = field(repr=False)
    source: str = field(repr=False)
    reading: Loaded = field(repr=False)
    field: Field = field(repr=False, compare=False)

    def _repr_html_(self) -> str:
        header = ("Section", "Length (m)", "Scenarios", "Exit points", "Observations", "Assumed")
        notes = list(self.warnings)
        if (hidden := len(self.sections) - _MOST_SHOWN) > 0:
            notes.insert(0, f"Sections not shown: {hidden}.")
        caption = f"{self.name}: model {self.settings.model}, method {self.settings.method}"
        return captioned_table(caption, header, map(_row, self.sections[:_MOST_SHOWN]), notes)


def _row(section: Section) -> tuple[object, ...]:
    inputs = (each for scenario in every_scenario([section]) for each in scenario.inputs)
    return (
        section.name,
        f"{section.length:g}",
        ", ".join(f"{each.name} ({100 * each.weight:.3g}%)" for each in section.scenarios),
        sum(each.name is not None for each in section.cross_sections),
        len(section.observations),
        ", ".join(dict.fromkeys(each.name for each in inputs if each.origin == "assumed")),
    )
