"""A section after one of the measures of the thesis's section 11.3 has been built."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from ..errors import InputError
from ..files.sources import Sources
from ..problems import Problems
from .keys import Pile, Works
from .model import Scenario, Section
from .priors import prior
from .variables.build import build_input
from .variables.entries import entries_from_toml
from .variables.input import Input


class Named(NamedTuple):
    measure: str
    size: float  # in metres, and for a filter its probability of failing


def name_of(works: Works) -> Named:
    if works.sheet_pile is not None:
        return Named("sheet pile", works.sheet_pile.depth)
    sizes = {"widening": works.widening, "seepage dam": works.seepage_dam, "filter": works.filter}
    return next(Named(measure, size) for measure, size in sizes.items() if size is not None)


def is_perfect(pile: Pile) -> bool:
    return pile.model_factor is None and pile.failure_probability is None


def pile_factor(pile: Pile, place: str = "sheet_pile") -> Input:
    """The error of the check on heave behind the pile. That of the piping model does not apply."""
    if pile.model_factor is None:
        return prior("model_factor")
    problems = Problems()
    (entry,) = entries_from_toml({"model_factor": pile.model_factor}, place, problems).values()
    problems.raise_if_any()
    with problems.at(entry.place):
        if "file" in entry.parameters:
            raise InputError("cannot come from a file; give a number or a named distribution")
        factor = build_input("model_factor", entry.parameters, Sources(), "given")
    problems.raise_if_any()
    return factor


def _widened(scenario: Scenario, distance: float) -> Scenario:
    length = scenario.input("seepage_length")
    if length is None or "seepage_length" not in scenario.used:
        raise InputError(f"{scenario.physics.model} has no seepage length to widen")
    return scenario.changed(length.moved(distance))


def _dammed(scenario: Scenario, height: float) -> Scenario:
    if (level := scenario.input("exit_level")) is not None:
        return scenario.changed(level.moved(height))
    # The exit is the ground, which must stay where it is as it may give the cover too.
    return scenario.changed(Input.of("dam_height", {"value": height}, "given"))


def _piled(scenario: Scenario, pile: Pile) -> list[Scenario]:
    """The scenario with a sound pile and, if it may be flawed, as it was.

    The pile stops backward erosion, so heave behind it takes the place of piping and heave.
    """
    depth, factor = Input.of("cutoff_depth", {"value": pile.depth}, "given"), pile_factor(pile)
    kept = (name for name in scenario.physics.mechanisms if name == "uplift")
    sound = scenario.changed(
        depth, factor, model="sheet-pile", mechanisms=("piping", *kept), flood=None
    )
    sound = replace(sound, of_the_works=frozenset({depth.name, factor.name}))
    flaw = pile.failure_probability or 0.0
    if not flaw:
        return [sound]
    flawed = replace(
        scenario.with_part_of_weight(flaw),
        name=f"{scenario.name}, flawed pile",
        before=None,
        flaw_of=scenario.name,
    )
    return [sound.with_part_of_weight(1 - flaw), flawed]


def _after(scenario: Scenario, works: Works, has_history: bool) -> list[Scenario]:
    if has_history:
        scenario = replace(scenario, before=scenario)
    if works.widening is not None:
        return [_widened(scenario, works.widening)]
    if works.seepage_dam is not None:
        return [_dammed(scenario, works.seepage_dam)]
    assert works.sheet_pile is not None
    return _piled(scenario, works.sheet_pile)


def built(section: Section, works: Works) -> Section:
    """The section with these works. Its history stays, as evidence on the dike as it was."""
    points = section.cross_sections
    if works.filter is None:  # a filter only multiplies the pf of the same dike
        points = tuple(
            replace(
                point,
                scenarios=tuple(
                    new
                    for old in point.scenarios
                    for new in _after(old, works, section.has_history)
                ),
            )
            for point in points
        )
    return replace(section, cross_sections=points, works=works, before_works=section.cross_sections)


def with_scenarios(section: Section, change: Callable[[Scenario], Scenario]) -> Section:
    """The section with each scenario changed as it was before any works, and those built again."""
    points = tuple(
        replace(point, scenarios=tuple(map(change, point.scenarios)))
        for point in section.before_works or section.cross_sections
    )
    changed = replace(section, cross_sections=points)
    return built(changed, section.works) if section.works else changed
