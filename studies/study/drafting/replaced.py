"""Values that are never used, because exit points give their own or another variable wins."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

from limitstates.derivation import stand_ins

from ...files.phrases import listed
from ...findings import Finding, finding
from ..variables.families import LOCATORS
from .drafts import Draft

_KIND = "replaced-at-exits"


def _located(draft: Draft) -> set[str]:
    """The variables of which this tier gives the value or the middle, and not only a spread."""
    keys = {"value", *LOCATORS}
    return {name for name, entry in draft.entries.items() if keys & set(entry.parameters)}


def _by_all(variables: list[set[str]]) -> set[str]:
    return set.intersection(*variables) if variables else set()


def _at_every_exit(section: Draft, scenario: Draft | None = None) -> set[str]:
    """The variables that each exit point locates in this scenario, or else in all of them."""
    if scenario is None and section.scenarios:
        return _by_all([_at_every_exit(section, each) for each in section.scenarios])
    name = scenario.name.casefold() if scenario else "base"
    return _by_all(
        [
            _located(point).union(
                *(_located(own) for own in point.scenarios if own.name.casefold() == name)
            )
            for point in section.exit_points
        ]
    )


def _of_the_stretch(stretch: Draft, sections: Sequence[Draft]) -> Iterator[Finding]:
    """Values under [variables] that hold nowhere, and would but for exit points.

    One that the sections or their scenarios replace everywhere is an ordinary default.
    """
    own = [_located(s) | _by_all([_located(each) for each in s.scenarios]) for s in sections]
    with_exits = [mine | _at_every_exit(s) for mine, s in zip(own, sections, strict=True)]
    for variable in sorted(_located(stretch) & _by_all(with_exits) - _by_all(own)):
        yield finding(_KIND, variable, case="stretch")


def replaced_at_exits(stretch: Draft, sections: Sequence[Draft]) -> Iterator[Finding]:
    """A finding for each variable that the stretch, sections or scenarios give in vain."""
    yield from _of_the_stretch(stretch, sections)
    found = defaultdict(list)
    for section in sections:
        for variable in sorted(_located(section) & _at_every_exit(section)):
            found[variable, ""].append(section.name)
        for scenario in section.scenarios:
            for variable in sorted(_located(scenario) & _at_every_exit(section, scenario)):
                found[variable, "scenario"].append(f"{section.name} / {scenario.name}")
    for (variable, case), names in found.items():
        yield finding(_KIND, variable, case=case, texts={"sections": listed(names)})


def displaced(tiers: Sequence[Draft], used: Collection[str]) -> Iterator[Finding]:
    """Variables in use that put a stand-in of a lower tier out of use, against inheritance."""
    lowest = {name: depth for depth, tier in enumerate(tiers) for name in _located(tier)}
    for name in sorted(lowest.keys() & used):
        for other in stand_ins(name):
            if other not in used and lowest.get(other, -1) > lowest[name]:
                yield finding("displaced", name, texts={"other": other})
