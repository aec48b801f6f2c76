"""Levels that lie too far apart to have the same unit and datum."""

from collections.abc import Iterator, Sequence

from ...files.water.gauges.plausible import doubts_of_levels
from ...findings import Finding, finding
from ..keys import StudyKeys
from ..model import Scenario, Section, every_scenario

_HIGHEST_LOAD, _DEEPEST_LULL = 25.0, 3.0  # m of the water above and below the exit
_FURTHEST = 15.0  # m between the exit and any other level
_FLOOD_FILE = "flood.file"  # stands for the peak in that file
_EVERYDAY = ("polder_level", "mean_exit_head", "mean_water_level")


def _other_levels(scenario: Scenario) -> dict[str, float]:
    given = (each for each in scenario.inputs if each.name in _EVERYDAY)
    levels = {each.name: each.position for each in given if each.name in scenario.used}
    flood = scenario.physics.flood
    if flood is not None and flood.base_level is not None and not scenario.physics.flood_from_exit:
        levels["flood.base_level"] = flood.base_level
    if flood is not None and flood.levels:
        levels[_FLOOD_FILE] = max(flood.levels)
    return levels


def _gaps(scenario: Scenario) -> Iterator[Finding]:
    water = scenario.input("water_level")
    ground = scenario.input("exit_level") or scenario.input("ground_level")
    if water is None or ground is None:
        return
    at_exit = ground.distribution.median
    usual, rare = water.distribution.from_standard([1.2816, 3.719]) - at_exit
    if usual > _HIGHEST_LOAD:
        yield finding("far-from-exit", "above", years=10, gap=usual)
    elif rare < -_DEEPEST_LULL:
        yield finding("far-from-exit", "below", years=10_000, gap=-rare)
    for name, level in _other_levels(scenario).items():
        if abs(gap := level - at_exit) > _FURTHEST:
            case, side = (
                "flood-peak" if name == _FLOOD_FILE else "",
                "above" if gap > 0 else "below",
            )
            yield finding("far-level", name, case=case, detail=side, gap=abs(gap))


def _odd_water(keys: StudyKeys, sections: Sequence[Section]) -> list[Finding]:
    """What is odd about the first such line. A file of its own is queried by its reader."""
    table, seen = keys.tables.water_levels, set()
    for water in filter(None, (each.input("water_level") for each in every_scenario(sections))):
        from_file = bool(water.basis) and not (table and water.basis.startswith(table.file))
        if not (from_file or water.distribution.is_constant or water.distribution in seen):
            seen.add(water.distribution)
            if odd := doubts_of_levels(water.distribution):
                return odd
    return []


def levels_apart(keys: StudyKeys, sections: Sequence[Section]) -> Iterator[Finding]:
    """Findings on implausible water levels, and on the widest gap of each kind."""
    yield from _odd_water(keys, sections)
    gaps = (gap for scenario in every_scenario(sections) for gap in _gaps(scenario))
    ascending = sorted(gaps, key=lambda each: each.badness)
    yield from {(each.kind, each.subject): each for each in ascending}.values()
