"""The vertical datums that units, headers and titles name."""

import re
from functools import lru_cache

GAUGE_DATUM = "the gauge's own datum"
_PAST = r"origin(?:al|ee)|former|previous|oorspronk|ursprüng|before\b|until\b"
_PAST_BEFORE = re.compile(rf"(?i)\b(?:{_PAST}|conver[st]|omgere[kc]|(?:was|were|not)\b)")
_PAST_AFTER = re.compile(rf"(?i)\b(?:{_PAST}|(?:converted|omgerekend)(?! from| uit| van))")

_SPELLINGS = {
    "NAP": r"N\.?A\.?P\.?|Normaal[ _]Amsterdams[ _]Peil",
    "TAW": r"T\.?A\.?W\.?|DNG",
    "MSL": r"A?MSL|ASL",
    "AOD": r"AOD|ODN|Ordnance[ _]Datum(?:[ _]Newlyn)?",
    "NAVD88": r"NAVD(?:[ _-]?(?:19)?88)?",
    "NGVD29": r"NGVD(?:[ _-]?(?:19)?29)?",
    "IGLD85": r"IGLD(?:[ _-]?(?:19)?85)?",
    "NHN": r"NHN|DHHN[ _]?(?:92|2016)",
    "NGF": r"NGF(?:[ _-]?IGN[ _]?69)?|IGN[ _]?69",
    "CD": r"ACD|Chart[ _]Datum",
    GAUGE_DATUM: r"STND|PNP|(?:gau?ge|station)[ _](?:datum|zero)",
    **{name: name for name in ("MLLW", "MHHW", "MLW", "MHW", "MTL", "AHD", "DVR90", "RH2000")},
    **{name: name for name in ("NN2000", "N2000", "CGVD28", "CGVD2013", "EVRF2007", "EVRF2019")},
    **{name: name for name in ("NZVD2016", "EGM96", "EGM2008")},
}
# These also mean other things (a code, a latitude), so they count only alone or after a length.
_SHORT = {"OD": "AOD", "CD": "CD", "LAT": "LAT", "NN": "NN"}
_LENGTH = r"(?:[cm]?m|ft|feet|met(?:er|re)s?)"
_ABOVE = r"(?:above|over|re|rel\.?|relative[ _]to|boven|t\.?o\.?v\.?|über|ü\.?|ue)"
_LINK = rf"[\s_+,(\[]*(?:{_ABOVE}[\s_]*)?"
_ANY = "|".join(_SPELLINGS.values())
_NAMED = re.compile(
    rf"(?<![^\W\d_])(?:{_LENGTH}?({_ANY})|(?:{_LENGTH}{_LINK}|^)({'|'.join(_SHORT)})(?=[\s)\]]*$))"
    r"(?![^\W_])",
    re.I,
)
_SUFFIX = re.compile(rf"{_LINK}(?:{_ANY}|{'|'.join(_SHORT)})\s*[)\]]?$", re.I)
_PREFIX = re.compile(rf"(?:{_ANY})\s*(?=[+-]|\+?\s*{_LENGTH}$)", re.I)
# What stands before a datum that a note states.
_LEVEL = r"(?:levels?|stages?|heights?|elevations?|stand(?:en)?|hoogten?|peil(?:en)?)"
_STATES = re.compile(
    rf"(?i)(?:\b(?:{_LENGTH}|{_ABOVE}|referenced to)|(?:datum|referentievlak|hoedanigheid)\w*"
    r"(?:\W+(?:is|of \w+))?)[\W_]*$"
)
_MAY_STATE = re.compile(rf"(?i)(?:^|\bin|\breference|{_LEVEL}(?:.*[(\[,])?)\W*$")


def datums_in(text: str) -> list[str]:
    """Every datum that the text names, each in its usual spelling."""
    found = [
        _SHORT[short.upper()]
        if short
        else next(name for name, form in _SPELLINGS.items() if re.fullmatch(form, long, re.I))
        for long, short in _NAMED.findall(text)
    ]
    return list(dict.fromkeys(found))


@lru_cache(maxsize=1024)
def datum_of(text: str) -> str | None:
    """The datum in text such as "2.83 m TAW", "m+NAP" or "level_ft_NAVD88"."""
    return next(iter(datums_in(text)), None)


def is_history(before: str, after: str) -> bool:
    """Whether the text around a unit or datum tells how the numbers, or some of them, once were."""
    return bool(_PAST_BEFORE.search(before) or _PAST_AFTER.search(after))


def datums_in_notes(lines: tuple[str, ...]) -> list[str]:
    """The datums that notes give for their table: "Source: TAW (1999)" only mentions one."""
    found = []
    for line in lines:
        # "The gauge's zero is at 12.5 m NAP" says nothing of the table's own datum.
        if re.search(rf"\d\s*{_LENGTH}\b", line):
            continue
        # In running text only capitals count, since "nap" and "taw" are also words.
        line = re.sub(r"\b([Nn]ap|[Tt]aw)\b", " ", line)
        for named in _NAMED.finditer(line):
            before = line[: named.start(1 if named[1] else 2)]
            ends_clause = re.match(r"\s*($|[.,;)\]])", line[named.end() :])
            if is_history(before, line[named.end() :]):
                continue
            if _STATES.search(before) or (ends_clause and _MAY_STATE.search(before)):
                found += datums_in(named[0])
    return list(dict.fromkeys(found))


def without_datum(text: str) -> str:
    """The text without the datum, as in "m+NAP" and "NAP +2.5 m".

    The minus of "m-NAP", which means below, stays.
    """
    if not datum_of(text):
        return text
    if before := _PREFIX.match(text):
        return re.sub(rf"^\+\s*(?={_LENGTH}$)|(?<=^[+-])\s+", "", text[before.end() :])
    return _SUFFIX.sub("", text)
