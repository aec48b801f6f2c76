"""Kinds of finding about the soil along the dike: its places, fields and measurements."""

from .kind import Kind

_IDLE = "{subject} is given, but not used: "

KINDS = {
    "field-unused": Kind(
        "note", _IDLE + "{variables} is no uncertain input of this study.", effect="neither"
    ),
    "field-shared": Kind(
        "note", _IDLE + "one value of {variables} holds for the whole stretch.", effect="neither"
    ),
    "field-unread": Kind(
        "note", _IDLE + "{variables} is neither measured nor tested.", effect="neither"
    ),
    "field-endless": Kind(
        "note", _IDLE + "the correlation length of {variables} is endless.", effect="neither"
    ),
    "field-grouped": Kind(
        "note",
        _IDLE
        + "{variables} are correlated, so all take {used:g}, which is the roughest of theirs.",
        effect="either",
    ),
    "seen-in-the-middle": Kind(
        "note",
        "What was seen in section {subject} is placed in its middle, at chainage {chainage:.10g}. "
        "Give the observation's chainage if you know it.",
        effect="either",
    ),
    "no-boil-everywhere": Kind(
        "warning",
        "In section {subject}, no-boil counts for the whole section, whatever its chainage. If "
        "only one spot was inspected, remove it.",
        effect="safer",
    ),
    "cut-changes-pf": Kind(
        "warning",
        "longest_section changes pf under this assembly, as each part counts as at least one "
        'independent piece with a worst place of its own. Under assembly = "field" it does not.',
        effect="either",
    ),
    "cut-less": Kind(
        "note",
        "Section {subject} has {parts:g} of the {wanted:g} parts that longest_section asks for, "
        "as each needs an exit point.",
        effect="neither",
    ),
}
