"""Advice on headers that are not ours: the name that each may have, as a [columns] to paste."""

import json
import re
from collections.abc import Collection, Sequence
from difflib import SequenceMatcher

from limitstates.variables import VARIABLES

from ...problems import BAD_INPUT
from ..phrases import listed
from ..units import is_length, unit_factor
from .grids import column_name
from .rows import Table

# Other names for the very same quantity, without spaces. A mere likeness is never suggested, since
# a pasted suggestion for another quantity would be read without complaint.
_SYNONYMS = {
    "section": "dijkvak vak vaknaam vaknummer vakid dijkvaknaam sectie reach sectionname sectionid",
    "length": "lengte vaklengte dijkvaklengte sectionlength",
    "start_chainage": "van from start begin metreringvan chainagefrom fromchainage",
    "end_chainage": "tot to end eind einde metreringtot chainageto tochainage",
    "chainage": "metrering kilometrering",
    "x": "xcoordinaat xcoord xrd rdx easting",
    "y": "ycoordinaat ycoord yrd rdy northing",
    "name": "naam",
    "scenario": "ondergrondscenario scenarionaam",
    "weight": "scenariokans kans probability",
    "exit_point": "uittredepunt uittredepuntid",
    "time": "tijd tijdstip",
    "level": "waterstand buitenwaterstand stage",
    "water_level": "waterstand buitenwaterstand",
    "head": "stijghoogte",
    "seepage_length": "kwelweglengte kwelweg seepagepathlength",
    "cover_thickness": "diktedeklaag deklaagdikte ddeklaag blanketthickness",
    "cover_unit_weight": "volumegewichtdeklaag volumiekgewichtdeklaag",
    "aquifer_thickness": "diktewvp dwvp diktewatervoerendpakket diktezandlaag",
    "conductivity": "k kwvp ksat doorlatendheid hydraulicconductivity",
    "transmissivity": "kd kdwvp doorlaatvermogen",
    "grain_size": "d70",
    "median_grain_size": "d50",
    "ground_level": "maaiveld maaiveldhoogte maaiveldniveau groundsurface",
    "polder_level": "polderpeil",
    "foreland_length": "voorlandlengte lengtevoorland",
    "subsidence": "bodemdaling",
}
_SLIP = 0.75  # the likeness of a word and its misspelling, as of size and sise
_MOST_IN_BLOCK = 40


def _is_slip(word: str, right: str) -> bool:
    is_close = len(right) > 3 and SequenceMatcher(None, word, right).ratio() >= _SLIP
    return word == right or (is_close and word[:1] == right[:1] and abs(len(word) - len(right)) < 2)


def misspelt(name: str, known: Collection[str]) -> str | None:
    """The one known name that this is, but for a slip of the pen in its words."""
    words = name.split("_")
    found = [
        each
        for each in known
        if each.replace("_", "") == "".join(words)
        or (len(parts := each.split("_")) == len(words) and all(map(_is_slip, words, parts)))
    ]
    return found[0] if len(set(found)) == 1 else None


def _fits(unit: str, name: str) -> bool:
    if name not in VARIABLES:
        return not unit or is_length(unit) or name in ("time", "weight")
    try:
        return unit_factor(unit, VARIABLES[name].unit) > 0
    except BAD_INPUT:
        return False


def likely_name(header: str, known: Collection[str]) -> str | None:
    """The known name that this header seems to mean, if any."""
    name, unit = column_name(header)
    stem, dot, parameter = name.partition(".")
    words = "".join(word for word in re.split(r"[\W_]+", name) if not is_length(word))
    meant = [each for each in known if words in _SYNONYMS.get(each, "").split()]
    if meant:
        return meant[0] if _fits(unit, meant[0]) else None
    found = misspelt(stem, known)
    return f"{found}{dot}{parameter}" if found and (dot or _fits(unit, found)) else None


def columns_block(headers: Sequence[str], known: Collection[str]) -> str:
    """TOML that names these headers. One without a sure name is a comment, and so stays unknown."""
    lines, taken = ["[columns]"], set()
    for header in headers[:_MOST_IN_BLOCK]:
        quoted, name = json.dumps(header[:200], ensure_ascii=False), likely_name(header, known)
        if name is None or name in taken:
            lines.append(f"# our_name = {quoted}")
        else:
            lines.append(f"{name if name.isidentifier() else json.dumps(name)} = {quoted}")
            taken.add(name)
    return "\n".join([*lines, "ignore = []"])


def advice_on(headers: Sequence[str], known: Collection[str]) -> str:
    return (
        "Give each header our name, or list it under ignore. Add these lines to the study's "
        "[columns], or if it has none yet, paste the block at its end."
        f"\n{columns_block(headers, known)}"
    )


def unknown_columns(table: Table, names: Sequence[str], known: Collection[str]) -> str:
    """One message for all these columns of the table, to follow its place."""
    stem = names[0].partition(".")[0]
    if len(names) == 1 and (meant := misspelt(stem, known)):
        return f"unknown column {stem!r}; did you mean {meant!r}?"
    headers = [table.headers.get(name, name) for name in names]
    seen = f"unknown column{'s' * (len(names) > 1)} {listed(map(repr, headers))}"
    free = [name for name in known if name not in table.units]
    return f"{seen}. {advice_on(headers, free)}"
