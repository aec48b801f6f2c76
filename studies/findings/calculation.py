"""Kinds of finding about the calculation of a scenario."""

from .kind import Kind

KINDS = {
    "failed": Kind("critical", "The calculation failed, and does not count as safe: {detail}"),
    "no-failure": Kind("critical", "{detail}", lambda numbers: numbers["bound"]),
    "check-failed": Kind("critical", "The check by the calibrated model failed: {detail}"),
    "not-converged": Kind("critical", "{detail}", lambda numbers: numbers.get("cov", 1e9)),
    "engine": Kind("warning", "{subject}"),
    "undefined": Kind(
        "warning",
        "g is NaN far in the tails; that counts as failure, {share:.1g} of pf.",
        lambda numbers: numbers["share"],
    ),
    "disagreement": Kind(
        "critical",
        "The methods disagree: {subject} gives pf {other:.3g} and the critical levels {pf:.3g}. "
        "The interval covers both.",
        lambda numbers: numbers["other"],
    ),
    "unchecked": Kind(
        "warning",
        "{subject} rests on one design point and has no error estimate; method auto checks it by "
        "sampling.",
    ),
    "left-out": Kind("note", "{subject} could not be computed: {detail}"),
    "rough": Kind("note", "{subject}: {detail}"),
    "no-load": Kind(
        "warning", "There is no net load at the design water level, so this check gives pf 0."
    ),
    "taken": Kind("note", "The check takes the {subject} of {variables}."),
}
