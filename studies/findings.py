"""Warnings as records. Each kind has one severity, and is worded here and nowhere else."""

from collections.abc import Callable, Iterable
from typing import Literal, NamedTuple

from pydantic import BaseModel, ConfigDict, model_validator

from .display import with_unit

# Critical findings can mean that the verdict is wrong; a note only says what was done.
Severity = Literal["critical", "warning", "note"]
SEVERITIES: tuple[Severity, ...] = ("critical", "warning", "note")


class _Kind(NamedTuple):
    severity: Severity
    template: str
    badness: Callable[[dict[str, float]], float] = lambda numbers: 0.0


_KINDS = {
    # The inputs
    "input": _Kind("warning", "{subject}"),
    "variable": _Kind("warning", "{variables}: {subject}"),
    "assumed": _Kind("warning", "Assumed, as the study does not give them: {variables}."),
    "unused": _Kind("note", "Given, but not used by this study: {variables}."),
    "ignored": _Kind("note", "{subject} is given, but not used: {detail}."),
    "far-from-exit": _Kind(
        "critical",
        "The water level lies nowhere near the exit level: the level of once in {years:,.0f} years "
        "is {gap:.3g} m {subject} it. Check that both have the same unit and datum.",
        lambda numbers: numbers["gap"],
    ),
    "far-level": _Kind(
        "critical",
        "{subject} lies {gap:.3g} m {detail} the exit level. Check that both have the same unit "
        "and datum.",
        lambda numbers: numbers["gap"],
    ),
    "for-the-check": _Kind("note", "Only the check by the calibrated model uses {variables}."),
    # The model
    "model-bias": _Kind(
        "critical",
        "In tests, {subject} gives {detail}. That is unsafe, unless the inputs or {variables} "
        "allow for it.",
    ),
    "calibration": _Kind(
        "warning",
        "The measured priors rest on 32 tests in six series, none longer than 15 m and only two "
        "with an open exit. A real dike lies beyond them.",
    ),
    "own-constants": _Kind(
        "critical",
        "The study gives its own {variables}, but takes the model factor that was fitted with the "
        "measured ones. Leave them out, or give a model factor that goes with them.",
    ),
    "own-model-factor": _Kind(
        "warning",
        "The study gives its own {variables}, so the measured one for {subject} and its exit type "
        "are not used. At a hole through a cover, tests gave 0.7 of the head at an open exit.",
    ),
    "range-share": _Kind(
        "warning", "For {share:.0%} of a scenario's pf, {subject}.", lambda n: n["share"]
    ),
    "range-point": _Kind("warning", "At {detail}, {subject}."),
    "solver": _Kind("warning", "{subject}."),
    "fast-path": _Kind(
        "warning",
        "The fast path is off by {error:.2%}; set fast_path = false in [solver].",
        lambda numbers: numbers["error"],
    ),
    "few-measurements": _Kind(
        "critical",
        "{share:.0%} of a scenario's pf rests on the far tail of only {count:.0f} samples of "
        "{variables}: the design point is {value}. Measure more, or bound the distribution.",
        lambda numbers: numbers["share"],
    ),
    "flood": _Kind(
        "warning",
        "pf takes credit for floods that end before a pipe has grown through. The law of growth "
        "was fitted to laboratory tests, with a scatter of up to a factor 3.",
    ),
    "flood-base": _Kind(
        "note", "Floods rise from the exit level, as flood.base_level is not given."
    ),
    "flood-survived": _Kind(
        "warning",
        "A survived level is taken as the peak of a flood with the study's shape and duration. If "
        "that flood was shorter than those to come, it proves less.",
    ),
    "flood-cut": _Kind(
        "critical",
        "The flood's file {subject} at {share:.0%} of its height. A pipe also grows on the limb "
        "that is missing, so pf may be far too low; give the whole flood.",
    ),
    "flood-pipe": _Kind(
        "warning",
        "With {variables} above 0, however little, the cover counts as broken and uplift no longer "
        "protects. So pf can be higher than if a pipe needed no time.",
    ),
    # The calculation
    "failed": _Kind("critical", "The calculation failed, and does not count as safe: {detail}"),
    "no-failure": _Kind("critical", "{detail}", lambda numbers: numbers["bound"]),
    "check-failed": _Kind("critical", "The check by the calibrated model failed: {detail}"),
    "not-converged": _Kind("critical", "{detail}", lambda numbers: numbers.get("cov", 1e9)),
    "engine": _Kind("warning", "{subject}"),
    "undefined": _Kind(
        "warning",
        "g is NaN far in the tails; that counts as failure, {share:.1g} of pf.",
        lambda numbers: numbers["share"],
    ),
    "disagreement": _Kind(
        "critical",
        "The methods disagree: {subject} gives pf {other:.3g} and the critical levels {pf:.3g}. "
        "The interval covers both.",
        lambda numbers: numbers["other"],
    ),
    "unchecked": _Kind(
        "warning",
        "{subject} rests on one design point and has no error estimate; method auto checks it by "
        "sampling.",
    ),
    "left-out": _Kind("note", "{subject} could not be computed: {detail}"),
    "rough": _Kind("note", "{subject}: {detail}"),
    "no-load": _Kind(
        "warning", "There is no net load at the design water level, so this check gives pf 0."
    ),
    "taken": _Kind("note", "The check takes the {subject} of {variables}."),
    # The record and the stretch
    "ruled-out": _Kind(
        "warning",
        "Scenario {detail} cannot have survived or shown what was seen, so it has weight 0.",
    ),
    "contradiction": _Kind(
        "critical",
        "{subject} had a probability of only {chance:.2g}, so it casts doubt on the inputs or the "
        "model.",
        lambda numbers: -numbers["chance"],
    ),
    "no-record": _Kind(
        "warning",
        "At this pf a breach is expected about once in {years:.1f} years. If the dike has stood "
        "for decades, give the highest level that it survived as survived_level.",
    ),
    "sum-fails": _Kind(
        "critical",
        "Every section passes, but the stretch does not: many short sections add up to more than "
        "the limit for one cross-section allows for.",
    ),
    "assemblies-differ": _Kind(
        "critical",
        "The verdict depends on the assembly: {subject} with independent sections (pf "
        "{independent:.2e}), and {detail} with one shared river (pf {shared:.2e}).",
    ),
    "not-shared": _Kind("note", "There is no pf for a shared river, as {subject}."),
    "rough-shared": _Kind(
        "warning", "The pf for a shared river is rough: its grid misses pf by {error:.0%}."
    ),
    # Works and plans
    "works-record": _Kind(
        "note",
        "After works other than a filter, survived levels and floods without a boil no longer "
        "count, as they tested the dike as it was. Uplift, boils and heads that were seen "
        "still do.",
    ),
    "perfect-pile": _Kind(
        "critical",
        "The sheet pile has no model factor of its own and no chance of a flaw, so its pf is a "
        "lower bound. Give its model_factor and failure_probability.",
    ),
    "plan-failed": _Kind("critical", "The plan failed: {detail}"),
    "out-of-reach": _Kind("warning", "No seepage length is enough to reach the required pf."),
    "worthless-test": _Kind(
        "note", "The model does not use {variables}, so testing it is worthless."
    ),
    "no-plan": _Kind(
        "critical",
        "No choice of these measures makes the stretch pass. The plan shows the safest; allow more "
        "widening or other measures.{detail}",
    ),
    "nothing-passes": _Kind(
        "warning",
        "After up to {share:.0%} of the outcomes of testing {subject}, no allowed measure is "
        "enough. The saving counts those as if the dearest measure, or any widening, were.",
        lambda numbers: numbers["share"],
    ),
    "not-proven": _Kind(
        "note",
        "The search for the cheapest plan was cut short; one may be up to {gap:.2%} cheaper.",
    ),
    "plan-uncalibrated": _Kind(
        "critical",
        "The plan is enough by the study's own model only: by the calibrated model pf "
        'would still be {pf:.2e}. Plan with priors = "measured".',
    ),
}


class Finding(BaseModel):
    """Findings of one kind and `subject` are one warning, whatever their numbers and `detail`."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    kind: str
    severity: Severity
    subject: str = ""
    detail: str = ""
    variables: tuple[str, ...] = ()
    numbers: dict[str, float] = {}

    @model_validator(mode="after")
    def _is_known(self) -> "Finding":
        if self.kind not in _KINDS:
            raise ValueError(f"{self.kind!r} is no kind of finding that this release knows")
        return self

    @property
    def badness(self) -> float:
        """Orders the findings of one kind and subject."""
        return _KINDS[self.kind].badness(self.numbers)

    def sentence(self, name_of: Callable[[str], str] = str) -> str:
        """`name_of` words a variable."""
        texts = {"subject": self.subject, "detail": self.detail}
        texts["variables"] = ", ".join(map(name_of, self.variables))
        if "value" in self.numbers:
            texts["value"] = with_unit(self.variables[0], self.numbers["value"])
        return _KINDS[self.kind].template.format_map({**self.numbers, **texts})


def finding(
    kind: str,
    subject: str = "",
    *,
    detail: str = "",
    variables: Iterable[str] = (),
    **numbers: float,
) -> Finding:
    return Finding(
        kind=kind,
        severity=_KINDS[kind].severity,
        subject=subject,
        detail=detail,
        variables=tuple(variables),
        numbers=numbers,
    )


def distinct(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    return tuple({each.sentence(): each for each in findings}.values())


def sentences(findings: Iterable[Finding]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(each.sentence() for each in findings))
