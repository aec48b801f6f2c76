"""Users' text as names, comments and messages, and the list of what was not carried over."""

import re
import unicodedata
from collections.abc import Callable

from ...files import limits
from ...study.drafting.rows import TOTALS


def one_line(text: str) -> str:
    """The text without anything that could end a comment or steer a terminal."""
    printable = (each if each.isprintable() else " " for each in unicodedata.normalize("NFC", text))
    return " ".join("".join(printable).split())


def fits_a_table(name: str) -> bool:
    """Whether a name can stand in a table without passing for a formula, remark, total or 1,5."""
    return name[0].isalnum() and name.casefold() not in TOTALS and not re.match(r"[\d. ]+,", name)


def as_table_name(name: str) -> str:
    """A name that fits a table, for one that only links tables and so may change."""
    return name if fits_a_table(name) else f"line {name}"


class Notes:
    """Each sentence once, with the places where it applies."""

    def __init__(self) -> None:
        self._places: dict[str, dict[str, None]] = {}
        self._caveats: set[str] = set()

    def add(self, sentence: str, place: str = "") -> None:
        places = self._places.setdefault(sentence, {})
        if place:
            places[place] = None

    def warn(self, sentence: str, place: str = "") -> None:
        """Add a caveat: what bears on the verdict, and so must reach the report."""
        self.add(sentence, place)
        self._caveats.add(sentence)

    def _in_full(self, sentence: str) -> str:
        places = self._places[sentence]
        return one_line(sentence + (f" This concerns {', '.join(places)}." if places else ""))

    def sentences(self) -> tuple[str, ...]:
        return tuple(map(self._in_full, self._places))

    def caveats(self) -> tuple[str, ...]:
        return tuple(self._in_full(each) for each in self._places if each in self._caveats)


class Names:
    """Hands out names that a study takes, and that differ in more than their letter case."""

    def __init__(self, kind: str, notes: Notes, adapt: Callable[[str], str] = str) -> None:
        self._kind, self._notes, self._adapt = kind, notes, adapt
        self._taken: set[str] = set()

    def new(self, wanted: str) -> str:
        name = stem = self._adapt(one_line(wanted)[: limits.NAME_LENGTH - 15].strip() or "unnamed")
        count = 1
        while name.casefold() in self._taken:
            count += 1
            name = f"{stem} ({count})"
        self._taken.add(name.casefold())
        if name != wanted:
            self._notes.add(f"The {self._kind} {wanted!r} is named {name!r}.")
        return name
