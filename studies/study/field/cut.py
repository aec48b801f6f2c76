"""`longest_section`: sections cut into equal parts, which keep the places of the whole."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from ...errors import InputError
from ...files.sources import Sources
from ...findings import finding
from ..keys import Observation, StudyKeys
from ..model import CrossSection, Place, Section
from .places import count_of, why_no_places

# The cross-sections of a whole section as the overrides make them in its part of this name.
Overridden = Callable[[Section, str], Sequence[CrossSection]]


def _spans(section: Section, count: int) -> Iterator[tuple[float, float, list[Place]]]:
    """The start, length and places of each part. One without a place joins its neighbour."""
    step, held = section.length / count, dict[int, list[Place]]()
    for place in section.places:
        index = min(int((place.chainage - section.start) / step), count - 1)
        held.setdefault(index, []).append(place)
    borders = pairwise([0, *list(held)[1:], count])
    for (first, last), places in zip(borders, held.values(), strict=True):
        yield section.start + first * step, (last - first) * step, places


def _observations(whole: Section, places: Sequence[Place]) -> Iterator[Observation]:
    for each in whole.observations:
        if not each.is_local and each.exit_point is None:
            yield each
        elif whole.places[whole.place_of(each)] in places:
            in_the_middle = each.chainage is None and not whole.has_exit_points
            yield each.model_copy(update={"chainage": whole.middle}) if in_the_middle else each


def _with_survival(part: Section, whole: Section) -> Section:
    """The level of an observation in any part was survived by all, for an unknown duration."""
    elsewhere = [each.water_level for each in whole.observations]
    known = [each.water_level for each in part.observations]
    known += [] if whole.survived_level is None else [whole.survived_level]
    if not elsewhere or (known and max(known) >= max(elsewhere)):
        return part
    return replace(part, survived_level=max(elsewhere), survived_duration=None)


def _parts(whole: Section, count: int, overridden: Overridden) -> Iterator[Section]:
    if len(spans := list(_spans(whole, count))) == 1:
        yield whole
        return
    for number, (start, length, places) in enumerate(spans, 1):
        name = f"{whole.name} ({number})"
        stated, points = overridden(whole, name), {}
        for place in places:
            distance = min(max(place.chainage - start, 0.0), length)
            points[place.cross_section] = replace(
                whole.cross_sections[place.cross_section],
                scenarios=stated[place.cross_section].scenarios,
                distance=distance if whole.has_exit_points else None,
            )
        renumbered = {old: new for new, old in enumerate(points)}
        part = replace(
            whole,
            name=name,
            cut_from=whole.name,
            start=start,
            length=length,
            cross_sections=tuple(points.values()),
            places=tuple(Place(at, renumbered[index]) for at, index in places),
            observations=tuple(_observations(whole, places)),
        )
        yield _with_survival(part, whole)


def cut(
    keys: StudyKeys,
    sections: Sequence[Section],
    spacing: float,
    overridden: Overridden,
    sources: Sources,
) -> list[Section]:
    """The parts of each section in its stead, named as in "A (1)"."""
    if (longest := keys.longest_section) is None:
        return list(sections)
    if longest < spacing:
        raise InputError(
            f"{longest:g} m is less than field.spacing, {spacing:g} m, so a part could "
            "be without a place; check its unit, or lower the spacing"
        )
    done, taken = [], {each.name.casefold() for each in sections}
    for whole in sections:
        if (count := count_of(whole.length, longest)) == 1:
            done.append(whole)
            continue
        if not whole.places:
            reason = why_no_places(keys, sections)
            raise InputError(f"cannot cut the stretch, as {reason}; change that, or remove it")
        done += (parts := list(_parts(whole, count, overridden)))
        if len(parts) < count:
            sources.warn(finding("cut-less", whole.name, parts=len(parts), wanted=count))
        for part in parts:
            if part.cut_from and part.name.casefold() in taken:
                raise InputError(f"a part would be named as section {part.name!r}; rename that")
    if keys.assembly != "field" and len(done) > len(sections):
        sources.warn(finding("cut-changes-pf"))
    return done
