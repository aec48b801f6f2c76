"""Kinds of finding about the calculation of a scenario."""

from .kind import Case, Kind

# What only explains a probability, which stands without it.
_PARTS = {
    "fragility": "The fragility curve",
    "growth": "The pipe's growth",
    "sensitivities": "The sensitivities",
    "models": "The comparison of models",
    "outlook": "What to investigate",
    "example": "The worked example",
    "campaigns": "The value of information",
}

KINDS = {
    "failed": Kind("critical", "The calculation failed, and does not count as safe: {detail}"),
    "check-failed": Kind("critical", "The check by the calibrated model failed: {detail}"),
    "undefined": Kind(
        "warning",
        "g is NaN far in the tails; that counts as failure, {share:.1g} of pf.",
        lambda numbers: numbers["share"],
        effect="less safe",
    ),
    # Only in results of release 1.1, which checked its samples by a second method.
    "disagreement": Kind(
        "critical",
        "The methods disagree: {subject} gives pf {other:.3g} and the critical levels {pf:.3g}. "
        "The interval covers both.",
        lambda numbers: numbers["other"],
        effect=lambda found: (
            "safer" if found.numbers["other"] > found.numbers["pf"] else "less safe"
        ),
    ),
    "method-replaced": Kind(
        "note",
        "Method {subject} cannot weigh a history from before the works, or from a flood of another "
        "duration. There pf is by critical levels, as with method auto.",
        effect="neither",
    ),
    "unchecked": Kind(
        "warning",
        "{subject} rests on one design point and has no error estimate; method auto checks it by "
        "sampling.",
    ),
    "left-out": Kind(
        "note",
        "{subject} could not be computed: {detail}",
        effect="neither",
        cases={
            key: Case(f"{part} could not be computed: {{detail}}") for key, part in _PARTS.items()
        }
        | {"plan": Case("The stretch has no plan, as a calculation of a section failed.")},
    ),
    "no-load": Kind(
        "warning",
        "There is no net load at the design water level, so this check gives pf 0.",
        effect="safer",
    ),
    "taken": Kind(
        "note",
        "The check takes the {subject} of {variables}.",
        effect="neither",
        cases={
            "mean": Case("The check takes the mean of {variables}."),
            "median": Case("The check takes the median of {variables}."),
            "low": Case("The check takes the 5% value of {variables}."),
        },
    ),
    "no-correlation": Kind(
        "note", "A correlation is given, but not used: the check ignores correlations."
    ),
}
