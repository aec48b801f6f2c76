"""The units that a table's title and comments mention, and what each is said about."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from ..datums import datum_of, is_history, without_datum
from ..units import is_common_unit

_KEY = re.compile(r"units?(symbol|name|code)?|uom|eenhe(id|den)|einheit(en)?")
_FILLER = re.compile(
    r"all|alle|the|are|is|zijn|in|of|for|and|en|given|expressed|measured?|measurements?|symbol|"
    r"name|code|ts|parameter|variable|vertical|data|values?|waarden?|dimensions|note|used"
)
_WORD = re.compile(r"[^\W\d_]+")
_TOKEN = re.compile(r"(?<![\w/^-])[^\W\d_][\w/^+]*(?![\w-])")
_LEADS_IN = re.compile(
    r"(?i)(^\W*|[(\[:=;]|\b(in|to|into|naar|are|is)|(stage|level|height|stand)s?,?)[\s\"']*$"
)
# In "Elevation (ft): 12" and "(km 12 to 14)" the unit is that number's; not so a year or interval.
_OWN_NUMBER = re.compile(
    r"(?i)[\s)\]:=]*(is )?[-+]?(?!(1[89]|20)\d\d\b(?!\.\d)|\d+[- ]?(min|hour|h\b|day|year))\d"
)


class Mention(NamedTuple):
    """A unit that a note mentions, and what the note says around it."""

    unit: str
    subject: frozenset[str]  # the telling words before it; none in "All values are in feet"
    has_key: bool  # as in "unit: ft"
    is_doubtful: bool  # as in "originally in feet" and "unit: 0.1 ft"
    line: str

    @property
    def texts(self) -> dict[str, str]:
        """What a finding quotes of it."""
        return {"note": self.line.lstrip("# ")[:80], "unit": self.unit}


def _is_unit(text: str, after: str) -> bool:
    if text.casefold() in ("in", "a"):  # words, unless the note ends there
        return text == "in" and not after.strip(" .)]")
    if text.istitle() and re.match(r" [A-Z][a-z]", after):  # Ft Pierce
        return False
    return is_common_unit(text) or text.casefold() in ("cfs", "cumecs", "l/s")


def _subject(words: list[str]) -> frozenset[str]:
    datums = [word for word in words if datum_of(word)]
    idle = {*datums, "datum"} if datums else set()  # as in "Datum MLLW, units feet"
    return frozenset(w for w in words if not (_KEY.fullmatch(w) or _FILLER.fullmatch(w))) - idle


def _mentions_in(line: str) -> Iterator[Mention]:
    start, previous = 0, None
    for token in _TOKEN.finditer(line):
        unit, after = without_datum(token[0]), line[token.end() :]
        if not _is_unit(unit, after):
            continue
        before = re.split(r"\.\s+(?=[A-Z])", line[start : token.start()])[-1]
        words = _WORD.findall(before.casefold())
        has_key = any(map(_KEY.fullmatch, words))
        if not (has_key or _LEADS_IN.search(before)):
            continue
        start = token.end()
        if not has_key and _OWN_NUMBER.match(after):
            continue
        is_scaled = bool(re.search(r"\d\s*$", before))
        is_doubtful = is_scaled or is_history(line[: token.start()], after)
        subject = previous.subject if previous and not words else _subject(words)  # "units: m, mm"
        previous = Mention(unit, subject, has_key, is_doubtful, line)
        yield previous


@lru_cache(maxsize=16)  # a table of lines asks once for each section
def mentions(notes: tuple[str, ...]) -> tuple[Mention, ...]:
    return tuple(each for line in dict.fromkeys(notes) for each in _mentions_in(line[:500]))
