"""Kinds of finding about the study's inputs."""

from .kind import Kind

KINDS = {
    "input": Kind("warning", "{subject}"),
    "variable": Kind("warning", "{variables}: {subject}"),
    "assumed": Kind("warning", "Assumed, as the study does not give them: {variables}."),
    "unused": Kind("note", "Given, but not used by this study: {variables}.", effect="neither"),
    "ignored": Kind("note", "{subject} is given, but not used: {detail}."),
    "far-from-exit": Kind(
        "critical",
        "The water level lies nowhere near the exit level: the level of once in {years:,.0f} years "
        "is {gap:.3g} m {subject} it. Check that both have the same unit and datum.",
        lambda numbers: numbers["gap"],
        effect=lambda found: "less safe" if found.subject == "above" else "safer",
    ),
    "far-level": Kind(
        "critical",
        "{subject} lies {gap:.3g} m {detail} the exit level. Check that both have the same unit "
        "and datum.",
        lambda numbers: numbers["gap"],
    ),
    "for-the-check": Kind(
        "note", "Only the check by the calibrated model uses {variables}.", effect="neither"
    ),
}
