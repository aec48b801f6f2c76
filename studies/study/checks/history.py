"""What the dike has survived and shown, where that will not count as the study's author expects."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from ...findings import Finding, finding
from ..keys import FloodKeys, Settings
from ..model import Section
from .places import at_sections

_MOST_PEAKS = 100  # more readings than this at one point are hardly those of separate floods


def _most_readings_at_a_point(section: Section) -> int:
    heads = (each for each in section.observations if each.kind == "head")
    only_point = section.cross_sections[0].name or ""  # where a reading names none, there is one
    counts = Counter((each.exit_point or only_point).casefold() for each in heads)
    return max(counts.values(), default=0)


def _why_duration_is_idle(flood: FloodKeys | None, section: Section) -> str | None:
    """The key of the reason, if the section has a survived_duration that cannot count."""
    if section.survived_duration is None:
        return None
    if flood is None or flood.shape is None:
        return "no-shape"
    if section.survived_level is None:
        return "no-level"
    if any(each.water_level > section.survived_level for each in section.observations):
        return "higher-flood"
    return None


def doubts_of_history(settings: Settings, sections: Sequence[Section]) -> Iterator[Finding]:
    """Series of head readings, and durations of survived floods that are not used."""
    idle = defaultdict(list)
    for section in sections:
        if (count := _most_readings_at_a_point(section)) > _MOST_PEAKS:
            yield finding("head-series", section.name, count=count)
        if reason := _why_duration_is_idle(settings.flood, section):
            idle[reason].append(section.name)
    for reason, names in idle.items():
        yield finding("duration-unused", case=reason, texts=at_sections(names))
