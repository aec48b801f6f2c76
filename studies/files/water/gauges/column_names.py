"""What a column holds, from the whole words of its name."""

import re
from collections.abc import Collection
from enum import IntEnum
from functools import lru_cache

from ...datums import datum_of, without_datum
from ...units import is_length


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_LEVELS = _words(
    "level levels waterlevel waterlevels sealevel stage gageht gageheight gaugeheight gaugelevel "
    "waterheight waterelevation watersurfaceelevation riverlevel riverstage lakelevel tidelevel "
    "stillwaterlevel seasurfaceheight wl wse waterstand waterstanden waterhoogte waterpeil peil "
    "hoogwater hoogwaterstand wasserstand pegelstand niveau niveaudeau hauteurdeau nivel vandstand "
    "wathte"
)
_VALUES = _words(
    "value values waarde meting meetwaarde numeriekewaarde wert messwert valeur h w z height "
    "hoogte hauteur elevation stand tide hw pegel"
)
_QUALIFIERS = _words(
    "max maximum maxima annual yearly daily hourly monthly peak highest high amax observed "
    "measured verified jaarmaximum gemeten in above"
)
# Other quantities, and things that are said about a level.
_OTHERS = _words(
    "discharge discharges flow flows streamflow runoff q qmax debiet afvoer abfluss durchfluss "
    "debit débit caudal portata cfs cms cumecs m3 m3s volume storage rain rainfall precipitation "
    "precip neerslag temperature temp temperatuur wind windsnelheid speed velocity stroomsnelheid "
    "pressure wave waves golfhoogte hs hm0 salinity conductivity turbidity ph oxygen chloride "
    "sd std stdev sigma deviation variance error uncertainty confidence count flag flags quality "
    "qc code cd status id number index rank warning alert alarm battery noise lat latitude lon "
    "longitude min minimum low lowest residual surge anomaly predicted prediction forecast "
    "astronomical astronomisch verwacht verwachting berekend ground groundwater bed crest depth "
    "wathtbrkd wathteastro wathteverwacht"
)
# These tell even inside a longer word, such as inflow or windspeed.
_OTHER_PARTS = re.compile("discharge|flow|speed|temperat|rainfall|snow|debiet|afvoer|snelheid")
# A cell that starts with one of these says what the row's value is. A name may end with one.
_OTHER_QUANTITIES = re.compile(
    r"(discharge|(stream)?flow|debiet|afvoer|abfluss|durchfluss|d[ée]bit|rain(fall)?|precipitation|"
    r"neerslag|(water )?temperatu+re?|salinity|velocity|wind speed|depth (to|below)|astronomi\w+|"
    r"predict\w+|forecast|verwacht\w*|cfs|cumecs|(m|ft) ?[3³] s)\b"
)
# What else a note may give the unit of.
_ASIDES = _words(
    "accuracy accurate precision resolution rounded tolerance nauwkeurigheid position distance "
    "distances chainage coordinates offset altitude zero datum area"
)
_FIXED_LEVELS = _words("benchmark sensor dike levee bank bankfull bridge bottom land")
_GLUED_UNIT = re.compile(r"\b(\w*(?:level|stage|stand|height|value))(mm|cm|m|ft|feet)\b")
_STATIONS = _words(
    "station stations meetstation stn site location locatie meetlocatie meetpunt messstelle gauge "
    "gage"
)
_LABELS = _words("id no nr number name code naam identificatie omschrijving monitoring reference")
_DATES = _words(
    "date dates datetime timestamp time datum datumtijd tijdstip waarnemingdatum zeitpunkt "
    "zeitstempel fecha dt day dag peildatum meetdatum"
)


class Likeness(IntEnum):
    """How surely a column holds water levels."""

    OTHER = 0  # discharge, standard_deviation
    UNKNOWN = 1
    POSSIBLE = 2  # value, level_upstream
    LEVEL = 3  # max_water_level_cm


def words_of(name: str) -> list[str]:
    words = " ".join(re.findall(r"[^\W_]+", name.casefold()))
    return _GLUED_UNIT.sub(r"\1 \2", words).split()


def joined_words(name: str) -> str:
    """The name with underscores between its words, so that Eenheid.Code is eenheid_code."""
    return "_".join(words_of(name))


def names_other_quantity(cell: str) -> bool:
    """Whether a cell such as "Daily mean flow" names a quantity that is no measured level."""
    words = [word for word in words_of(cell) if word not in _QUALIFIERS | {"mean", "river"}]
    return bool(_OTHER_QUANTITIES.match(" ".join(words)))


@lru_cache(maxsize=1024)
def unit_in_name(name: str) -> str:
    """The length in a name such as level_cm, stage_in_ft_navd88 or level_mnap."""
    words = [without_datum(word) for word in words_of(name)]
    if words[-2:-1] in (["per"], ["3"]) or re.search(r"(?<![a-z])[cm]?m[/_]?s(?![a-z])", name):
        return ""
    units = [word for word in words if is_length(word) and word != "in"]
    is_inches = words[-1:] == ["in"] and not datum_of(name)
    return units[0] if units else "in" if is_inches else ""


def stem(name: str) -> list[str]:
    """The words of a name without its unit and datum."""
    words = words_of(without_datum(name))
    return [word for word in words if not is_length(word) and not datum_of(word)]


@lru_cache(maxsize=1024)
def likeness(name: str, unit: str = "") -> Likeness:
    """How surely a column of this name and unit holds water levels."""
    words = stem(name)
    core = [word for word in words if word not in _QUALIFIERS]
    if _OTHERS & set(words_of(name)) - {"cd"} or words_of(name)[-1:] == ["cd"]:
        return Likeness.OTHER
    if re.search(r"[/°%³]|\^3|m3|cfs|cumec", unit) and not is_length(unit):
        return Likeness.OTHER
    if "".join(core) in _LEVELS:
        return Likeness.LEVEL
    if "".join(core) in _VALUES or _LEVELS & set(core) or (not core and words_of(name)):
        return Likeness.POSSIBLE
    return Likeness.OTHER if _OTHER_PARTS.search(name) else Likeness.UNKNOWN


def names_levels(words: Collection[str]) -> bool:
    """Whether these words of a note speak of water levels. A height may be anything's."""
    core = set(words) - _QUALIFIERS - {"gauge", "gage", "water", "surface", "river", "tide"}
    if core & _FIXED_LEVELS:
        return False
    is_height = bool(core) and core <= {"height", "heights", "elevations", "hoogte"}
    is_height |= {"water", "elevation"} <= set(words)
    return is_height or bool((_LEVELS | {"stages", "maxima", "waterhoogten"}) & set(words))


def is_other_subject(words: frozenset[str]) -> bool:
    """Whether a note's words are about something else. "Discharge and stage" is not."""
    if names_levels(words):
        return bool(words & _ASIDES - {"datum", "zero"})
    return bool(words & (_OTHERS | _ASIDES))


def is_station(name: str) -> bool:
    core = "".join(word for word in words_of(name) if word not in _LABELS)
    return re.sub("(id|name|code)$", "", core) in _STATIONS


def may_describe(name: str) -> bool:
    """Whether a column of stations may as well tell a gauge's kind or place: old pier, new pier."""
    return not re.search("station|stn|messstelle|(id|no|nr|number|code)$", name)


def may_be_date(name: str) -> bool:
    return bool(_DATES & set(words_of(name)))
