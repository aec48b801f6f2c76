"""Each value once, at the highest level of the study for which it holds throughout."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from limitstates.variables import VARIABLES

from ..source.project import Section, Variables
from ..source.values import Value


@dataclass
class Entry:
    """A section, a scenario, an exit point, or an exit point in one scenario."""

    name: str
    keys: dict[str, float | None] = field(default_factory=dict)
    variables: dict[str, Value] = field(default_factory=dict)
    scenarios: dict[str, "Entry"] = field(default_factory=dict)
    exit_points: dict[str, "Entry"] = field(default_factory=dict)
    remark: str = ""


def _shared(cases: Iterable[Variables]) -> dict[str, Value]:
    first, *others = cases
    return {
        name: first[name]
        for name in VARIABLES
        if name in first and all(each.get(name) == first[name] for each in others)
    }


def _without(variables: Variables, *above: Variables) -> dict[str, Value]:
    return {name: value for name, value in variables.items() if all(name not in a for a in above)}


def _section(section: Section, stretch: Variables) -> Entry:
    cases = {key: _without(case, stretch) for key, case in section.cases.items()}
    keys = {
        "length": section.length,
        "start_chainage": section.start_chainage,
        "sensitive_fraction": section.sensitive_fraction,
    }
    entry = Entry(section.name, keys, _shared(cases.values()), remark=section.remark)
    points: list[str | None] = [*section.chainages] or [None]
    for name, weight in section.weights.items():
        own = _without(_shared(cases[point, name] for point in points), entry.variables)
        entry.scenarios[name] = Entry(name, {"weight": weight}, own)
    for point, chainage in section.chainages.items():
        rest = {
            name: _without(cases[point, name], entry.variables, scenario.variables)
            for name, scenario in entry.scenarios.items()
        }
        at_point = Entry(point, {"chainage": chainage}, _shared(rest.values()))
        for name, case in rest.items():
            if own := _without(case, at_point.variables):
                at_point.scenarios[name] = Entry(name, {}, own)
        entry.exit_points[point] = at_point
    return entry


def laid_out(sections: Sequence[Section]) -> tuple[dict[str, Value], list[Entry]]:
    """The variables of the stretch, and the sections. No level overrides another."""
    stretch = _shared(case for section in sections for case in section.cases.values())
    return stretch, [_section(section, stretch) for section in sections]
