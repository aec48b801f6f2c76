"""Kinds of finding about any table, and about laboratory data."""

from ..kind import Case, Kind
from .file_kind import of_a_file

_NOTE = "the note {note!r} mentions {unit}"

_TABLES = {
    "hidden-rows": of_a_file("hidden rows are read like the others: {rows}."),
    "hidden-columns": of_a_file("hidden columns are read like the others: {columns}."),
    "stale-formulas": of_a_file(
        "the workbook was saved without being calculated, so the stored results of its formulas "
        "may be out of date (rows {rows}). Recalculate and save it."
    ),
    "noted-unit-used": of_a_file(_NOTE + ", so the column {column} is read in that."),
    "noted-unit-unused": of_a_file(
        _NOTE + ", which is not used ({read}). Give a unit in its column's header, as in "
        "'{column} [{unit}]'."
    ),
    "unit-of-value": of_a_file(
        "the column {column} has no unit, and is read in {unit} like {other}. State it, as in "
        "'{column} [{unit}]'.",
        effect="neither",
    ),
    "unit-not-of-value": of_a_file(
        "the column {column} has no unit, so it is read in {ours}, though {other} is in {unit}. "
        "Write '{column} [{unit}]' or '{column} [{ours}]'."
    )._replace(severity="critical"),
    "key-without-unit": of_a_file(
        "{key} has no unit, so {number:g} is read in {ours}, though {other} is in {unit}. Write "
        '"{number:g} {unit}" or "{number:g} {ours}".'
    )._replace(severity="critical"),
    "example-rows": of_a_file(
        "rows marked as an invented example are read like your own: {rows}. Replace or delete "
        "them, and clear their note."
    )._replace(severity="critical"),
    "sections-in-km": Kind(
        "critical",
        "These sections are at most {longest:.3g} m long: {sections}. If their lengths are in km, "
        "say so, as in the header 'length [km]' or in \"0.5 km\".",
        effect="safer",
    ),
    "starts-in-km": Kind(
        "critical",
        "The start_chainage is read in metres, but fits the sections' lengths only as km. Say so, "
        "as in the header 'start_chainage [km]'.",
    ),
    "replaced-at-exits": Kind(
        "warning",
        "The {subject} of these sections is not used, as each of their exit points gives its own: "
        "{sections}. Remove the one that you do not mean.",
        cases={
            "scenario": Case(
                "The {subject} of these scenarios is not used, as each exit point of their section "
                "gives its own: {sections}. To keep it, give each point's value in that scenario, "
                "in a row that names both."
            ),
            "stretch": Case(
                "The value or mean of {subject} under [variables] is used nowhere, as the exit "
                "points give their own. Keep only its spread there, or remove theirs."
            ),
        },
    ),
    "columns-unused": Kind(
        "warning",
        "No table has these headers of [columns], or none that takes the name given to them: "
        "{entries}. Correct or remove them.",
    ),
    "sections-gap": Kind(
        "warning",
        "The sections leave {length:.6g} m of dike between them that is not assessed: {sections}. "
        "Add sections there, or correct their chainage.",
        effect="safer",
    ),
    "sections-overlap": Kind(
        "warning",
        "The sections overlap by {length:.6g} m, which counts twice: {sections}. Correct their "
        "chainage.",
        effect="less safe",
    ),
}
_LABORATORY = {
    "curve-left-out": of_a_file("sample {sample} is left out: {error}."),
    "curves-left-out": of_a_file("also left out for faults in their curves: {samples}."),
    "curve-size-twice": of_a_file("one size has two percentages, and their mean is used."),
    "curve-conductivities": of_a_file(
        "there are several conductivities, and their geometric mean is used."
    ),
    "curve-rough-d70": of_a_file(
        "d70 lies between sieves over {step:g} times apart in size, so it is rough."
    ),
    "conductivity-no-unit": of_a_file(
        "the column {column} has no unit and is read as m/s; state it, as in '{column} [m/s]'."
    ),
    "conductivity-column": of_a_file("the conductivity is from {column}, not {other}."),
    "conductivity-left-out": of_a_file("this conductivity is left out: {error}."),
    "conductivity-borrowed": of_a_file(
        "conductivity tests paired with the curve of another specimen of the same sample: line "
        "{lines}."
    ),
    "conductivity-unpaired": of_a_file(
        "conductivity tests not used, as no single sieve curve belongs to them: line {lines}."
    ),
}
KINDS = _TABLES | _LABORATORY
