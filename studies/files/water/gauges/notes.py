"""What the notes around a table say of its levels, as opposed to what they merely mention."""

import re

from ....errors import StudyError
from ....findings import Finding, finding
from ...phrases import option
from ...tables.notes import Mention, mentions
from ...tables.read import Table
from ...units import is_length, unit_factor
from .column_names import Likeness, is_other_subject, likeness, names_levels, words_of

_DISCHARGE = re.compile(r"(?i)discharge|flow|debiet|afvoer|abfluss|d[ée]bit|m\^?[3³]/s|cfs|cumec")
_QUANTITY = re.compile(r"(?i)\W*(?:parameter|variable|quantity|grootheid)(?:[ _]?name)?\W+(.+)")


def _is_plain(each: Mention) -> bool:
    is_mixed = likeness(" ".join(sorted(each.subject))) == Likeness.OTHER  # "warning level"
    return (
        not each.is_doubtful and not is_mixed and (not each.subject or names_levels(each.subject))
    )


def noted_units(table: Table, level: str) -> tuple[list[Mention], list[Mention]]:
    """The lengths that are stated for the levels, and those that may or may not be theirs."""
    other_columns = {word for name in table.units for word in words_of(name)} - {*words_of(level)}
    found = [
        each
        for each in mentions(table.notes)
        if is_length(each.unit)
        and not is_other_subject(each.subject)
        and not (each.subject and each.subject <= other_columns)
    ]
    keyed = [each for each in found if each.has_key and _is_plain(each)]
    # In running text, a second unit leaves it open which of them holds.
    agree = len({unit_factor(each.unit, "m") for each in found}) == 1
    plain = keyed or [each for each in found if agree and _is_plain(each)]
    return plain, [each for each in found if each not in plain]


def doubts_of_quantity(table: Table, level: str) -> list[Finding]:
    """Refuse or query a column such as `value`, if the notes give it another quantity."""
    if likeness(level) == Likeness.LEVEL or any(map(_DISCHARGE.search, table.units)):
        return []
    stated = [
        each.line
        for each in mentions(table.notes)
        if _DISCHARGE.search(each.unit) and not each.is_doubtful
    ]
    stated += [
        line
        for line in table.notes
        if (named := _QUANTITY.match(line)) and likeness(named[1]) == Likeness.OTHER
    ]
    has_levels = any(names_levels(words_of(line)) for line in table.notes)
    if stated and not has_levels:
        raise StudyError(
            f"{table.place(column=level)}: holds no water levels, by the note {stated[0][:80]!r}. "
            f"Discharges and the like cannot be used; if they are levels, give {option('unit')}"
        )
    hints = stated or [line for line in table.notes if _DISCHARGE.search(line) and not has_levels]
    return [
        finding("column-despite-note", texts={"column": level, "note": line[:80]})
        for line in hints[:1]
    ]
