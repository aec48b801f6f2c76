"""Kinds of finding about the study's inputs."""

from .kind import Case, Kind


def _ignored(what: str, why: str) -> Case:
    return Case(f"{what} is given, but not used: {why}.", "neither")


KINDS = {
    "input": Kind("warning", "{subject}"),
    "variable": Kind("warning", "{variables}: {subject}"),
    "assumed": Kind("warning", "Assumed, as the study does not give them: {variables}."),
    "unused": Kind("note", "Given, but not used by this study: {variables}.", effect="neither"),
    "displaced": Kind(
        "critical",
        "{subject} is used, and not the {other} that a section, scenario or exit point gives. To "
        "use {other}, remove {subject}, and give its spread to {other}.",
    ),
    "ignored": Kind(
        "note",
        "{subject} is given, but not used: {detail}.",
        cases={
            "priors-beside-check": _ignored(
                'priors = "measured"', "this check has its own calibration"
            ),
            "priors-not-fitted": _ignored('priors = "measured"', "none were fitted for {subject}"),
            "exit-type": _ignored("exit_type", 'it needs priors = "measured"'),
            "costs": _ignored("A section's cost", "the study has no [plan]"),
            "source": _ignored("The source of {subject}", "the study gives no value to go with it"),
            "needs-key": _ignored("{subject}", "it needs {detail}"),
        },
    ),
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
        cases={
            "flood-peak": Case(
                "The peak of the flood's file lies {gap:.3g} m {detail} the exit level. Check that "
                "both have the same unit and datum."
            )
        },
    ),
    "for-the-check": Kind(
        "note", "Only the check by the calibrated model uses {variables}.", effect="neither"
    ),
}
