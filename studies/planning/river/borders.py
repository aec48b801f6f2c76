"""What the first places of a section add under the field, given the works before them.

Each of those places may find its neighbour in the chain across the section's border. So its hazard
depends on the options of the sections before it too, and is left to the assessment's own chain.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from cachetools import LRUCache

from limitstates.arrays import Array
from reliability.chain import NEIGHBOURS, Chain, Link, Member

from ...assessment.tables.field import Layout

_MOST_ENTRIES = 20_000_000  # of the hazards that are remembered, which is 80 MB


class Ends(NamedTuple):
    """The distinct places at both ends of a section. `head` and `tail` are indices of them.

    `failing` is (option, place, cell) given the history, `lost` the chance beforehand to fail that
    history as (place, cell), and `directions` are (option, place, field).
    """

    failing: Array
    lost: Array
    directions: Array
    head: Sequence[int]
    tail: Sequence[int]
    layout: Layout


@dataclass
class Borders:
    """The `ends` of each section by its index, in order of chainage."""

    weights: Array
    ends: Mapping[int, Ends]
    runs: int = 0  # how often the chain was computed
    before: dict[int, list[int]] = field(default_factory=dict)  # those in reach, the last nearest
    _known: LRUCache = field(default_factory=lambda: LRUCache(_MOST_ENTRIES, len))

    def __post_init__(self) -> None:
        in_reach: list[int] = []
        for section in self.ends:
            while sum(len(self.ends[each].tail) for each in in_reach[1:]) >= NEIGHBOURS:
                in_reach = in_reach[1:]
            if in_reach:
                self.before[section] = in_reach
            in_reach = [*in_reach, section]

    def has_history(self, sections: Sequence[int]) -> bool:
        return any(self.ends[each].lost.any() for each in sections)

    def _members(self, section: int, option: int, with_history: bool) -> list[Member]:
        """Its places as the chain takes them: failing the history or the flood, in each cell.

        With a history, the cells follow once more for failing that alone.
        """
        ends, members = self.ends[section], []
        rows = zip(ends.failing[option], ends.lost, ends.directions[option], strict=True)
        for given_history, lost, direction in rows:
            in_flood = (1 - lost) * given_history.astype(float)
            failing = np.append(lost + in_flood, lost) if with_history else in_flood
            key_cell = (int((self.weights * in_flood).argmax()),)
            of_history = (len(lost) + int((self.weights * lost).argmax()),) if lost.any() else None
            members.append(Member(failing, key_cell, direction, of_history))
        return members

    def _computed(self, section: int, option: int, earlier: Sequence[int]) -> Array:
        chain, with_history = Chain(), self.has_history([section, *self.before[section]])
        for other, choice in zip(self.before[section], earlier, strict=True):
            members = self._members(other, choice, with_history)
            chain.last.extend(members[each] for each in self.ends[other].tail)
        ends, members = self.ends[section], self._members(section, option, with_history)
        rows = zip(ends.head, ends.layout.correlations, ends.layout.shares, strict=False)
        hazard = -chain.add(Link(members[place], *rest) for place, *rest in rows)
        count = len(self.weights)
        return hazard[:count] - hazard[count:] if with_history else hazard

    def hazard(self, section: int, option: int, earlier: tuple[int, ...]) -> Array:
        """The hazard of its first places in each cell, with these options `before` it."""
        if (key := (section, option, earlier)) not in self._known:
            self._known[key] = self._computed(*key).astype(np.float32)
            self.runs += 1
        return self._known[key]
