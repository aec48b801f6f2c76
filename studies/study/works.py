"""A section after one of the measures of the thesis's section 11.3 has been built."""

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

_COVER = ("uplift", "heave")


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
    level = scenario.input("exit_level") or scenario.input("ground_level")
    assert level is not None
    return scenario.changed(replace(level.moved(height), name="exit_level"))


def _piled(scenario: Scenario, pile: Pile) -> list[Scenario]:
    """The pile stops backward erosion, so heave behind it takes the place of piping and heave.

    Where it is flawed, the dike is as it was.
    """
    depth = Input.of("cutoff_depth", {"value": pile.depth}, "given")
    kept = (name for name in scenario.physics.mechanisms if name == "uplift")
    sound = scenario.changed(
        depth, pile_factor(pile), model="sheet-pile", mechanisms=("piping", *kept), flood=None
    )
    flaw = pile.failure_probability or 0.0
    if not flaw:
        return [sound]
    return [
        replace(sound, weight=scenario.weight * (1 - flaw)),
        replace(
            scenario.changed(), name=f"{scenario.name}, flawed pile", weight=scenario.weight * flaw
        ),
    ]


def _after(scenario: Scenario, works: Works, observed: bool) -> list[Scenario]:
    if observed:
        cover = tuple(name for name in scenario.physics.mechanisms if name in _COVER)
        scenario = replace(scenario, before=scenario.changed(mechanisms=cover, flood=None))
    if works.widening is not None:
        return [_widened(scenario, works.widening)]
    if works.seepage_dam is not None:
        return [_dammed(scenario, works.seepage_dam)]
    assert works.sheet_pile is not None
    return _piled(scenario, works.sheet_pile)


def built(section: Section, works: Works) -> Section:
    """What the old dike survived no longer counts. What it showed of its cover still does."""
    if works.filter is not None:  # it multiplies the pf of the same dike, whose record still holds
        return replace(section, works=works)
    seen = tuple(each for each in section.observations if each.is_local)
    cross_sections = []
    for each in section.cross_sections:
        scenarios = (new for old in each.scenarios for new in _after(old, works, bool(seen)))
        cross_sections.append(replace(each, scenarios=tuple(scenarios)))
    return replace(
        section,
        survived_level=None,
        observations=seen,
        cross_sections=tuple(cross_sections),
        works=works,
    )
