"""A validated, immutable study: what the steps of loading end in."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from distributions import Joint
from limitstates.margin import describe_missing
from limitstates.variables import VARIABLES

from ..errors import InputError
from ..files.maps.lines import SectionLines
from ..findings import Finding
from .kept_map import KeptMap
from .keys import Observation, Settings, Works
from .notebook import html_table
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
    before: "Scenario | None" = None  # the dike on which things were observed, if works came since

    def input(self, name: str) -> Input | None:
        return next((each for each in self.inputs if each.name == name), None)

    def gives(self, name: str) -> bool:
        return any(each.name == name and each.origin != "assumed" for each in self.inputs)

    def joint(self, settings: Settings) -> Joint:
        marginals = {each.name: each.distribution for each in self.inputs if each.name in self.used}
        pairs = {
            each.variables: each.coefficient
            for each in settings.correlations
            if self.used.issuperset(each.variables)
        }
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
    """An exit point in each of its section's scenarios. A section without any has one, unnamed."""

    name: str | None
    scenarios: tuple[Scenario, ...]
    chainage: float | None = None
    distance: float | None = None  # from the start of the section


@dataclass(frozen=True)
class Section:
    name: str
    length: float
    sensitive_fraction: float
    survived_level: float | None
    cross_sections: tuple[CrossSection, ...] = field(repr=False)
    observations: tuple[Observation, ...] = field(default=(), repr=False)
    costs: Mapping[str, float] = field(default_factory=dict, repr=False)  # its own, by key
    works: Works | None = field(default=None, repr=False)
    survived_duration: float | None = field(default=None, repr=False)  # in s, where it is known

    @property
    def scenarios(self) -> tuple[Scenario, ...]:
        """Those of its first exit point, if it has any."""
        return self.cross_sections[0].scenarios

    @property
    def is_rebuilt(self) -> bool:
        """Whether works have changed the dike that earlier floods tested. A filter does not."""
        return self.works is not None and self.works.filter is None

    @property
    def has_record(self) -> bool:
        return self.survived_level is not None or bool(self.observations)


def every_scenario(sections: Iterable[Section]) -> Iterator[Scenario]:
    for section in sections:
        for cross_section in section.cross_sections:
            yield from cross_section.scenarios


@dataclass(frozen=True)
class Original:
    """What a study was read from, to save or change it when its files are gone."""

    keys: Mapping[str, Any]
    path: Path
    contents: Mapping[Path, bytes]  # of every file but the study file and the map
    file_names: frozenset[str]  # as they are written, in keys or in cells
    tables: frozenset[Path]
    map: KeptMap | None


@dataclass(frozen=True)
class Reading:
    """What loading found, and what it understood of each file."""

    findings: tuple[Finding, ...]
    understood: Mapping[str, tuple[str, ...]]
    original: Original = field(repr=False, compare=False)


@dataclass(frozen=True)
class Study:
    """What `load_study` and `make_study` return. Users read `name`, `sections` and `warnings`."""

    name: str
    sections: tuple[Section, ...] = field(repr=False)
    warnings: tuple[str, ...]
    settings: Settings = field(repr=False)
    checksums: tuple[tuple[str, str], ...] = field(repr=False)
    lines: SectionLines | None = field(repr=False)
    source: str = field(repr=False)
    reading: Reading = field(repr=False)

    def _repr_html_(self) -> str:
        header = ("Section", "Length (m)", "Scenarios", "Exit points", "Observations", "Assumed")
        notes = list(self.warnings)
        if (hidden := len(self.sections) - _MOST_SHOWN) > 0:
            notes.insert(0, f"Sections not shown: {hidden}.")
        caption = f"{self.name}: model {self.settings.model}, method {self.settings.method}"
        return html_table(caption, header, map(_row, self.sections[:_MOST_SHOWN]), notes)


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
