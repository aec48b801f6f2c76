"""The user's own headers, which a study's [columns] gives our names."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any, NamedTuple

from ...errors import InputError
from ...findings import finding
from ..datums import datum_of, without_datum
from ..phrases import listed
from ..sources import OwnHeaders, Sources
from ..units import is_common_unit, is_length, is_same_unit
from .grids import clean, column_name


class NamedColumn(NamedTuple):
    """What a header says, once [columns] has been applied."""

    name: str
    unit: str
    entry: tuple[str, str] | None = None  # of [columns], if the name comes from there
    is_ignored: bool = False


def unit_in_words(name: str) -> str:
    """The unit in a name without brackets, such as van_km, d70_in_mm or k_m_per_day."""
    words = [without_datum(word) or word for word in name.replace("/", "_per_").split("_")]
    for start, word in enumerate(words):
        # A lone letter at the start is a symbol, and "in" is a word.
        if is_length(re.sub("[23²³]$", "", word)) and word != "in" and (start or len(word) > 1):
            if words[start - 1 : start] == ["per"]:
                ratio = "/".join(words[max(start - 2, 0) : start + 1 : 2])  # kN/m3
                return ratio if is_common_unit(ratio) else ""
            per = [each for each in words[start + 1 : start + 3] if each != "per"][:1]
            if per and is_common_unit(per[0]) and not is_length(per[0]):
                return f"{word}/{per[0]}"
            return f"{word} {datum_of(name) or ''}".strip()
    is_time = len(words) > 1 and len(words[-1]) > 1 and is_common_unit(words[-1])
    return words[-1] if is_time and words[-1] not in ("in", "min") else ""


def _matches(written: str, name: str, unit: str) -> bool:
    """Whether a header as [columns] has it is this one. It may leave out the unit."""
    own_name, own_unit = column_name(clean(written))
    return own_name == name and (not own_unit or not unit or own_unit.casefold() == unit.casefold())


def _unit(header: str, name: str, in_header: str, entry: tuple[str, str]) -> str:
    """The unit in the header, or else the one in [columns]. Brackets may hold other words."""
    ours, theirs = (column_name(clean(side))[1] for side in entry)
    if ours and is_common_unit(in_header) and not is_same_unit(ours, in_header):
        raise InputError(f"the header {header!r} is in {in_header}, but [columns] says {ours}")
    return ours or in_header or theirs or unit_in_words(name)


@dataclass(frozen=True)
class ColumnNaming:
    """How one kind of table names its columns.

    `known` are the names that it takes from [columns], None for all: Kans may be `weight` in one
    table and `probability` in another. A table that passes over unknown columns by itself does not
    `ignore` any, so that what is meant for another table cannot drop its dates or its unit.
    """

    own: OwnHeaders
    known: Collection[str] | None = None
    ignores: bool = True

    def _takes(self, ours: str) -> bool:
        name = column_name(ours)[0]
        stems = (name.partition(".")[0], re.sub(r"_?\d.*", "", name))  # a parameter, or a sieve
        return self.known is None or any(stem in self.known for stem in stems)

    def is_settled(self, header: str) -> bool:
        """Whether the header is one of ours, is given our name, or is ignored."""
        column = self.column(header)
        return column.is_ignored or self._takes(column.name)

    def column(self, header: Any) -> NamedColumn:
        name, unit = column_name(header)
        entries = [e for e in self.own.entries if self._takes(e[0]) and _matches(e[1], name, unit)]
        if len({ours for ours, _ in entries}) > 1:  # D and d may be two layers
            entries = [e for e in entries if str(header).startswith(clean(e[1]))] or entries
        if len(names := list(dict.fromkeys(ours for ours, _ in entries))) > 1:
            raise InputError(f"[columns] gives {header!r} as {' and '.join(names)}; keep one")
        if entries:
            entry = entries[0]
            return NamedColumn(
                column_name(entry[0])[0], _unit(str(header), name, unit, entry), entry
            )
        is_ignored = self.ignores and any(_matches(each, name, unit) for each in self.own.ignored)
        return NamedColumn(name, unit, is_ignored=is_ignored)


def warn_of_unused_entries(sources: Sources) -> None:
    """Warn of what [columns] names in no table. Call it once every table has been read."""
    unused = [each for each in sources.own_headers.entries if each not in sources.entries_used]
    if unused:
        entries = listed(f"{ours} = {header!r}" for ours, header in unused)
        sources.warn(finding("columns-unused", texts={"entries": entries}))
