"""The warnings of a run in summary: each kind once, by its worst case."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from ...display import in_words, names_in_words
from ...findings import SEVERITIES, Effect, Finding, Severity, finding
from ..schema import ScenarioResult, SectionResult, StoredResult, Verdict, WithFindings
from ..views import by_weight, scenarios_of
from .numbers import in_prose, percent

_REMOTE = 1e-3  # of the pf of its section's worst point
# Release 1.0 stored only sentences, so its serious warnings are known by how they start.
_BIAS_IN_RELEASE_1 = "In tests, "
_FAILED_IN_RELEASE_1 = ("The calculation failed", "The plan failed")
# Each speaks for its own warning only, as the next warning may point the other way.
_EFFECTS: dict[Effect, str] = {
    "safer": "In this respect, the dike looks safer than it is.",
    "less safe": "In this respect, the dike looks less safe than it is.",
    "either": "In this respect, the dike may look safer or less safe than it is.",
    "neither": "The dike looks neither safer nor less safe for it.",
}
# The effect that can only strengthen a verdict.
_SUPPORTS: dict[Verdict | None, Effect] = {"pass": "less safe", "fail": "safer"}


class Located(NamedTuple):
    """A finding, and where in the stretch it arose."""

    finding: Finding
    section: str | None = None
    exit_point: str | None = None
    scenario: str | None = None
    remote: bool = False  # about the range of an exit point that is far from governing
    weight: float | None = None  # the scenario's part of the stretch's pf


class Caution(NamedTuple):
    """One warning as it is shown: all findings of one topic."""

    severity: Severity
    text: str
    where: str  # a sentence, or empty for what concerns the whole study
    effect: Effect = "either"
    for_author: str = ""  # the end of `text` that only the study's author can use
    stake: float | None = None  # the part of the stretch's pf that it concerns, where that is known
    is_outweighed: bool = False  # whether the stretch would fail without that part too

    def for_a_reader(self) -> "Caution":
        """Without what only the study's author can use."""
        return self._replace(text=self.text.removesuffix(self.for_author).strip(), for_author="")

    @property
    def direction(self) -> str:
        """Its effect as a sentence. A note has one only if it points one way."""
        is_plain_note = self.severity == "note" and self.effect in ("either", "neither")
        return "" if is_plain_note else _EFFECTS[self.effect]

    def points_against(self, verdict: Verdict | None) -> bool:
        """Whether the truth may lie on the other side of this verdict because of it."""
        return not self.is_outweighed and self.effect not in ("neither", _SUPPORTS.get(verdict))

    def __str__(self) -> str:
        return " ".join(filter(None, (self.text, self.where, self.direction)))


def _bare(text: str) -> Finding:
    """The finding for a sentence of release 1.0."""
    if text.startswith(_BIAS_IN_RELEASE_1):
        return finding("stored-bias", text)
    found = finding("input", text)
    has_failed = text.startswith(_FAILED_IN_RELEASE_1)
    return found.model_copy(update={"severity": "critical"}) if has_failed else found


def findings_of(record: WithFindings) -> tuple[Finding, ...]:
    """Its findings. Release 1.0 stored only sentences, which are taken as they stand."""
    if len(record.warnings) <= len(record.findings):
        return record.findings
    worded = {each.sentence() for each in record.findings}
    return (*record.findings, *(_bare(text) for text in record.warnings if text not in worded))


def _weight(section: SectionResult, scenario: ScenarioResult) -> float | None:
    if section.share is None or scenario.pf is None or not section.cross_section_pf:
        return None
    weight = scenario.weight if scenario.updated_weight is None else scenario.updated_weight
    return section.share * weight * scenario.pf / section.cross_section_pf


def every_finding(result: StoredResult) -> Iterator[Located]:
    """Every finding with its place: the whole study's first, then the sections' by their pf."""
    for general in filter(None, (result, result.stretch_plan)):
        yield from map(Located, findings_of(general))
    plans = {plan.name: plan for plan in result.plan}
    for section in by_weight(result):
        for own in filter(None, (section, plans.get(section.name))):
            yield from (Located(each, section.name) for each in findings_of(own))
        least = _REMOTE * (section.cross_section_pf or 0)
        safe = {
            each.name for each in section.exit_points if each.pf is not None and each.pf < least
        }
        for point, scenario in scenarios_of(section):
            weight = _weight(section, scenario)
            for each in findings_of(scenario):
                remote = point in safe and each.kind.startswith("range-")
                yield Located(each, section.name, point, scenario.name, remote, weight)


def _at_stake(each: Located) -> float:
    """The part of the stretch's pf that a finding about a share of a scenario's pf concerns."""
    return (each.weight or 0) * each.finding.numbers.get("share", 0)


def _stake_of(group: list[Located]) -> float | None:
    """The part of the stretch's pf that all of these concern; None if that of any is unknown."""
    if any(each.weight is None or "share" not in each.finding.numbers for each in group):
        return None
    return min(sum(map(_at_stake, group)), 1.0)


def _whose_share(shown: Located, group: list[Located]) -> str:
    point = f", exit point {shown.exit_point}" if shown.exit_point else ""
    text = (
        f"That is scenario {shown.scenario} at section {shown.section}{point}, which carries "
        f"{percent(min(shown.weight or 0, 1))} of the stretch's chance."
    )
    others = [each for each in group if each is not shown]
    if not others:
        return text
    most = max(others, key=lambda each: each.finding.numbers["share"])
    text += f" In other scenarios it is up to {most.finding.numbers['share']:.0%}"
    text += f", at section {most.section}."
    named = (shown.section, most.section)
    if rest := list(dict.fromkeys(str(e.section) for e in others if e.section not in named)):
        text += f" It also arises at section{'s' if rest[1:] else ''} {in_prose(rest, 4)}."
    if (stake := _stake_of(group)) is not None:
        text += f" Together these cases concern {percent(stake)} of the stretch's chance."
    return text


def _where(worst: Located, group: list[Located]) -> str:
    sections = list(dict.fromkeys(each.section for each in group if each.section is not None))
    if not sections:
        return ""
    if worst.weight is not None and "share" in worst.finding.numbers:
        return _whose_share(worst, group)
    point = f", exit point {worst.exit_point}" if worst.exit_point else ""
    if len(sections) == 1:
        return f"This is at section {sections[0]}{point if len(group) == 1 else ''}."
    if worst.section is None or all(each.finding == worst.finding for each in group):
        return f"This holds at sections {in_prose(sections)}."
    others = [name for name in sections if name != worst.section]
    differs = any(each.finding.badness < worst.finding.badness for each in group)
    return (
        f"{'That is the worst case,' if differs else 'That is'} at section {worst.section}{point}; "
        f"it also arises at section{'s' if len(others) > 1 else ''} {in_prose(others, 4)}."
    )


def _caution(group: list[Located], name_of: Callable[[str], str]) -> Caution:
    worst = max(group, key=lambda each: (not each.remote, _at_stake(each), each.finding.badness))
    shown = worst.finding
    if not shown.numbers:  # numbers belong to the variables of their own case
        names = dict.fromkeys(name for each in group for name in each.finding.variables)
        shown = shown.model_copy(update={"variables": tuple(names)})
    text = shown.sentence(name_of)
    if name_of is in_words and shown.kind.startswith(("range-", "no-record")):
        text = names_in_words(text)
    text += "" if text.endswith((".", "?", "!")) else "."
    where, effects = _where(worst, group), {each.finding.effect for each in group}
    effect = effects.pop() if len(effects) == 1 else "either"
    if worst.remote:
        return Caution("note", text, f"{where} No such point comes near to governing.", effect)
    return Caution(shown.severity, text, where, effect, shown.for_author(), _stake_of(group))


def summarised(
    findings: Iterable[Located], name_of: Callable[[str], str] = in_words
) -> list[Caution]:
    """One warning for each topic, the most severe first. `name_of` words a variable."""
    groups: dict[tuple[str, ...], list[Located]] = defaultdict(list)
    for each in findings:
        groups[each.finding.topic].append(each)
    return sorted(
        (_caution(group, name_of) for group in groups.values()),
        key=lambda each: SEVERITIES.index(each.severity),
    )


def _is_outweighed(result: StoredResult, caution: Caution) -> bool:
    """Whether a fail stands even if no failure that the warning concerns is real.

    There is no such bound for a pass, as those failures might be any number of times likelier.
    """
    stretch = result.stretch
    if stretch.verdict != "fail" or caution.stake is None or caution.severity == "critical":
        return False
    concerned = caution.stake * sum(each.pf or 0 for each in result.sections)
    return (stretch.pf or 0) - concerned > (stretch.required_pf or 1)


def cautions(result: StoredResult, name_of: Callable[[str], str] = in_words) -> list[Caution]:
    """The warnings of a result. A failed calculation comes before all else."""
    found = sorted(every_finding(result), key=lambda each: each.finding.kind != "failed")
    return [
        each._replace(is_outweighed=_is_outweighed(result, each))
        for each in summarised(found, name_of)
    ]


def doubts(result: StoredResult) -> list[Caution]:
    """The serious warnings that point against the verdict. Only these put it in doubt."""
    serious = (each for each in every_finding(result) if each.finding.severity == "critical")
    return [
        each
        for each in summarised(serious)
        if each.severity == "critical" and each.points_against(result.stretch.verdict)
    ]
