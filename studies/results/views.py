"""Ways through the results that every output takes."""

from collections.abc import Iterator

from ..files.maps.lines import point_along
from .schema import ScenarioResult, SectionResult, StoredResult, Verdict


def by_weight(result: StoredResult) -> list[SectionResult]:
    """Failed calculations first, then the largest pf."""
    return sorted(result.sections, key=lambda each: (each.pf is not None, -(each.pf or 0)))


def worst_sections(result: StoredResult, most: int) -> list[SectionResult]:
    """All of them along the stretch, or if they are too many the worst, from the top."""
    return list(result.sections) if len(result.sections) <= most else by_weight(result)[:most]


def verdict_of(section: SectionResult) -> Verdict | None:
    return "incomplete" if section.pf is None else section.verdict


def scenarios_of(section: SectionResult) -> Iterator[tuple[str | None, ScenarioResult]]:
    """Those of every exit point, each with that point's name."""
    if not section.exit_points:
        yield from ((None, each) for each in section.scenarios)
    for point in section.exit_points:
        yield from ((point.name, each) for each in point.scenarios)


def importance_of(section: SectionResult) -> dict[str, float]:
    """α² by variable, with the scenarios weighted by their part of pf."""
    squares: dict[str, float] = {}
    for each in section.scenarios:
        part = each.weight * each.survival_probability * (each.pf or 0)
        for name, alpha in each.alpha.items():
            squares[name] = squares.get(name, 0) + part * (alpha or 0) ** 2
    total = sum(squares.values())
    if not section.pf or not total:
        return {}
    return {name: square / total for name, square in squares.items()}


def is_contested(result: StoredResult) -> bool:
    """Whether the stretch passes by the study's own model, and not by the calibrated one."""
    stretch = result.stretch
    if stretch.calibrated is None or stretch.pf is None:
        return False
    return stretch.verdict == "pass" and stretch.calibrated.verdict != "pass"


def counts_damage(result: StoredResult) -> bool:
    """The settings still tell where the stretch's plan could not be made."""
    if result.stretch_plan is not None:
        return result.stretch_plan.objective == "cost and risk"
    return bool((result.provenance.settings.get("plan") or {}).get("damage"))


def point_at(result: StoredResult, section: str, chainage: float) -> tuple[float, float] | None:
    """Where a chainage in this section lies on the map, if the section has a line there."""
    own = next((each for each in result.sections if each.name == section), None)
    if result.map is None or own is None or own.start is None:
        return None
    share = min(max((chainage - own.start) / own.length, 0), 1)
    parts = result.map.lines.get(section)
    return point_along(parts, share, degrees=result.map.in_degrees) if parts else None
