"""Values of a section that are never used, because all its exit points give their own."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from ...files.phrases import listed
from ...findings import Finding, finding
from ..variables.families import LOCATORS
from .drafts import Draft


def _located(draft: Draft) -> set[str]:
    """The variables of which this tier gives the value or the middle, and not only a spread."""
    keys = {"value", *LOCATORS}
    return {name for name, entry in draft.entries.items() if keys & set(entry.parameters)}


def replaced_at_exits(sections: Sequence[Draft]) -> Iterator[Finding]:
    """A finding for each variable that some sections, or their scenarios, give in vain."""
    found = defaultdict(list)
    for section in (each for each in sections if each.exit_points):
        given = _located(section).union(*map(_located, section.scenarios))
        for variable in sorted(given.intersection(*map(_located, section.exit_points))):
            found[variable].append(section.name)
    for variable, names in found.items():
        yield finding("replaced-at-exits", variable, texts={"sections": listed(names)})
