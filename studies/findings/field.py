"""Kinds of finding about the soil along the dike: its places, fields and measurements."""

from .kind import Kind

_ROWS = "{file}, {rows}: "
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
    "readings-empty": Kind("note", _ROWS + "no value is filled in yet.", effect="neither"),
    "readings-by-chainage": Kind(
        "note", _ROWS + "the chainage is used, and x and y are not.", effect="neither"
    ),
    "readings-projected": Kind(
        "note",
        _ROWS + "x and y count as the nearest point of the dike's line, which is up to "
        "{farthest:.0f} m away.",
        effect="either",
    ),
    "readings-off-dike": Kind(
        "warning",
        _ROWS + "not used, as their chainage lies in no section. The dike runs from {first:.10g} "
        "to {last:.10g} m.",
        effect="either",
    ),
    "readings-off-map": Kind(
        "warning",
        _ROWS + "not used, as x and y lie beyond the ends of the dike's line or over "
        "{farthest:g} m from it. Correct them, or give a chainage.",
        effect="either",
    ),
    "readings-unused": Kind(
        "warning",
        _ROWS + "not used, as {variables} is no input of the study there. Measure a variable that "
        "the study states, or state this one in the study.",
        effect="either",
    ),
    "readings-of-constant": Kind(
        "warning",
        _ROWS
        + "not used, as the study takes {variables} as known exactly there. Give it a spread.",
        effect="either",
    ),
    "readings-odd": Kind(
        "warning",
        _ROWS + "{variables} lies up to {most:.1f} sd from what the study and the other readings "
        "predict. It is used all the same. Check its value and unit; if it is right, the study's "
        "distribution is too narrow or lacks a scenario.",
        lambda numbers: numbers["most"],
        effect="either",
    ),
    "readings-scatter": Kind(
        "warning",
        "{file}: the readings of {variables} scatter {scatter:.1f} times as much as the study "
        "predicts, so its band is too narrow. Check its mean and spread, the readings' errors, and "
        "any field.local_share or field.correlation_length that you gave.",
        lambda numbers: numbers["scatter"],
        effect="safer",
    ),
    "readings-rough": Kind(
        "note",
        "{file}: the ground is rougher than assumed, so the readings of {variables} count for "
        "less: their local share is raised to {share:g}.",
        effect="neither",
    ),
    "readings-correlated": Kind(
        "warning",
        "{file}: {variables} are correlated, and their distributions differ between scenarios. "
        "Each is then updated by its own score alone, which is approximate.",
        effect="either",
    ),
    "cut-less": Kind(
        "note",
        "Section {subject} has {parts:g} of the {wanted:g} parts that longest_section asks for, "
        "as each needs an exit point.",
        effect="neither",
    ),
}
