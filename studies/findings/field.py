"""Kinds of finding about the soil along the dike: its places, fields and measurements."""

from .kind import Case, Kind

_ROWS = "{file}, {rows}: "
_IDLE = "{subject} is given, but not used: "
_FINER = "Places lie at most {spacing:g} m apart, as %s only {length:g} m."
_COARSE = (
    "Places lie {cell:.3g} m apart, and %s only {length:g} m. Weak spots between them are missed, "
    "so pf can be too low by a tenth, or by far more. Set field.spacing = {spacing:g}."
)
_OF_VARIABLES, _OF_SCENARIOS = "the correlation length of {variables} is", "independent_length is"
_IN_KM = (
    "The chainages of all %s are within {last:g} m of 0. If they are in km, give that unit, as in "
    "'chainage [km]'."
)

KINDS = {
    "spacing-finer": Kind(
        "note",
        _FINER % _OF_VARIABLES,
        effect="neither",
        cases={"scenarios": Case(_FINER % _OF_SCENARIOS)},
    ),
    "spacing-coarse": Kind(
        "critical",
        _COARSE % _OF_VARIABLES,
        effect="safer",
        cases={"scenarios": Case(_COARSE % _OF_SCENARIOS)},
    ),
    "few-exit-points": Kind(
        "warning",
        "Only the exit points count, and they leave up to {length:.0f} m of dike without a place "
        "that can fail, in {sections}. If a boil can form there too, add exit points there, or "
        "remove them all so that the whole section counts.",
        effect="safer",
    ),
    "chainages-in-km": Kind(
        "warning",
        _IN_KM % "places",
        effect="either",
        cases={
            "exit-points": Case(_IN_KM % "exit points"),
            "observations": Case(_IN_KM % "observations"),
        },
    ),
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
    "readings-direction": Kind(
        "note",
        "{file}: to place x and y, the chainage is counted from these ends of the map's lines: "
        "{starts}. If it starts at the other end, reverse the lines.",
        effect="neither",
    ),
    "readings-in-km": Kind(
        "critical",
        _ROWS + "the chainage is read in m, which puts every reading within {last:g} m of 0. Write "
        "'chainage [km]' in the header, or 'chainage [m]' if that is right.",
        effect="either",
    ),
    "readings-percent": Kind(
        "critical",
        _ROWS + "a cov of {cov:g} leaves a reading of {variables} with next to no weight. If it is "
        "a percentage, write {meant:g}.",
        effect="either",
    ),
    "readings-repeated": Kind(
        "warning",
        _ROWS + "these repeat an earlier reading of {variables} exactly, and each counts as a new "
        "sample. Remove any that is a copy.",
        effect="either",
    ),
    "readings-crowded": Kind(
        "warning",
        _ROWS + "up to {most:g} readings of {variables} lie at one spot, and each counts as a "
        "sample of other soil nearby. If they are of one sample or one sounding, enter their mean "
        "once.",
        effect="either",
    ),
    "readings-on-border": Kind(
        "warning",
        _ROWS + "on a border between sections whose {variables} differs, so the same reading may "
        "be good news in one and bad news in the other. It counts in the section that holds its "
        "chainage, or that starts there. Say which is meant, in a column section.",
        effect="either",
    ),
    "readings-between-points": Kind(
        "warning",
        _ROWS + "between exit points whose {variables} differs, so the same reading may be good "
        "news at one and bad news at another. It counts at the nearest of its own section. Give "
        "it the chainage of the exit point that it is about, or remove it.",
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
    "readings-reach-far": Kind(
        "critical",
        "{file}: the readings of {variables} change the scenarios' weights up to {farthest:.0f} m "
        "away, but a scenario holds for only about {length:g} m. That can rule out a weak one "
        "where nothing was measured. Set field.correlation_length of {variables} to {length:g} or "
        "less, without a regional share.",
        effect="either",
    ),
    "cut-less": Kind(
        "note",
        "Section {subject} has {parts:g} of the {wanted:g} parts that longest_section asks for, "
        "as each needs an exit point.",
        effect="neither",
    ),
}
