"""The verdict and the stretch's probabilities in sentences, the same in every output."""

from collections import Counter
from collections.abc import Iterator

from limitstates.catalogue import MODELS

from .numbers import brief, listed, odds, odds_within, percent, show
from .records import SectionResult, StretchResult, StudyRecord, Verdict
from .views import by_weight, is_contested, verdict_of

_VERDICTS = {
    "pass": "The stretch meets the requirement.",
    "fail": "The stretch does not meet the requirement.",
    "undecided": "It is not certain whether the stretch meets the requirement.",
    "incomplete": "The assessment is incomplete, so there is no verdict.",
    None: "The study sets no requirement, so there is no verdict.",
}
_DOES = {"pass": "passes", "fail": "fails", "undecided": "is undecided"}
_COUNTED: dict[Verdict, tuple[str, str]] = {
    "incomplete": ("was not computed", "were not computed"),
    "fail": ("fails", "fail"),
    "undecided": ("is undecided", "are undecided"),
    "pass": ("passes", "pass"),
}
_ASSEMBLIES = {"independent": "independent sections", "shared": "one shared river"}
RECORD_PROVES_MORE = "That chance is the lower one, as the same record would then prove more."
SHARED_RECORD = (
    "A whole section can be safer than its own cross-section: its figure also counts what the "
    "record of the other sections tells of the model's error, which they all share."
)


def _both_ways(pf: float) -> str:
    return f"{odds(pf)} a year, pf {brief(pf)}"


def verdict_sentence(result: StudyRecord) -> str:
    stretch, check = result.stretch, result.stretch.calibrated
    if stretch.pf is None:
        return _VERDICTS["incomplete"]
    if check is None or not is_contested(result):
        return _VERDICTS[stretch.verdict]
    own = f"The stretch passes by the study's own model ({result.model}: {_both_ways(stretch.pf)})"
    if check.pf is None or check.verdict not in _DOES:
        return f"{own}, but the check by the model calibrated on tests could not be completed."
    return (
        f"{own}, but {_DOES[check.verdict]} by the model calibrated on tests "
        f"({_both_ways(check.pf)}: {check.verdict})."
    )


def probability_sentence(result: StudyRecord) -> str:
    stretch, limit = result.stretch, result.stretch.required_pf
    if is_contested(result):
        return f"Do not rely on the pass: {odds(limit)} a year is allowed."
    digits = 4 if odds(stretch.pf) == odds(limit) else 2
    allowed = f", where {odds(limit, digits)} is allowed" if limit else ""
    if stretch.pf is None:
        if not stretch.pf_at_least:
            return "Some calculations failed, so the chance of failure is not known."
        text = "Some calculations failed. By the others, the chance of failure is at least"
        return f"{text} {odds(stretch.pf_at_least)} a year{allowed}."
    if not stretch.pf and stretch.interval and stretch.interval[1]:
        bound = odds(stretch.interval[1]).removeprefix("less than ")
        return f"No failure was found; the chance of failure is below {bound} a year{allowed}."
    if stretch.pf > 0.95:
        return (
            f"Failure by piping is all but certain in any year (pf {brief(stretch.pf)}){allowed}."
        )
    return f"The chance of failure by piping is {odds(stretch.pf, digits)} a year{allowed}."


def figures_sentence(result: StudyRecord) -> str:
    stretch = result.stretch
    allowed = f"; {show(stretch.required_pf, 'pf')} is allowed" if stretch.required_pf else ""
    if stretch.pf is None:
        return (
            f"The annual pf of the stretch is at least {show(stretch.pf_at_least, 'pf')}{allowed}."
        )
    if not stretch.pf and stretch.interval and (bound := stretch.interval[1]):
        return f"The annual pf of the stretch is below {show(bound, 'pf')}{allowed}."
    details = [] if stretch.beta is None else [f"beta {show(stretch.beta, 'beta')}"]
    if stretch.interval:
        low, high = (show(end, "pf") for end in stretch.interval)
        details.append(f"95% sampling interval {low} to {high}")
    more = f" ({'; '.join(details)})" if details else ""
    return f"The annual pf of the stretch is {show(stretch.pf, 'pf')}{more}{allowed}."


def headline(result: StudyRecord) -> str:
    return f"{verdict_sentence(result)} {probability_sentence(result)}"


def _is_of_release_1(result: StudyRecord) -> bool:
    return "priors" not in result.provenance.settings


def unchecked_sentence(result: StudyRecord) -> str | None:
    model = MODELS.get(result.model)
    if not (_is_of_release_1(result) and model and model.thesis_constants):
        return None
    return (
        "These results come from release 1.0, which made no check by the model calibrated on "
        f"tests. {result.model} can be far too hopeful: run the study again to have that check."
    )


def calibrated_sentence(result: StudyRecord) -> str | None:
    check = result.stretch.calibrated
    if check is None:
        return unchecked_sentence(result)
    if check.pf is None:
        return "The check by the model calibrated on tests could not be completed."
    does = f" the stretch {_DOES[check.verdict]}:" if check.verdict in _DOES else ""
    return (
        f"By the model calibrated on tests ({check.model}){does} the chance of failure is "
        f"{odds(check.pf)} a year (pf {brief(check.pf)})."
    )


def _years_sentence(result: StudyRecord) -> str | None:
    stretch = result.stretch
    years = [each.year for each in stretch.years]
    if not years:
        return None
    first, last, above = years[0], years[-1], stretch.first_year_above
    course = f"In {last} the chance of failure is {odds(stretch.years[-1].pf)} a year."
    if stretch.required_pf is None:
        return f"These figures are for {first}. {course}"
    if stretch.verdict != "pass" or above == first:
        since = "" if above is None else f" The limit is exceeded from {above}."
        return f"The verdict is that of {first}.{since} {course}"
    subject = "By the study's own model the pass" if is_contested(result) else "The verdict"
    if above is None:
        return f"{subject} holds from {first} through {last}, the last year assessed. {course}"
    return f"{subject} holds until {above - 1}: from {above} the limit is exceeded. {course}"


def _assembly_sentence(stretch: StretchResult) -> str | None:
    if not stretch.independent_pf or not stretch.shared_pf:  # a 0 only says that none failed
        return None
    decides = "decides the verdict" if stretch.required_pf else "is the one reported"
    apart = odds(stretch.independent_pf)
    return (
        f"With independent sections (the Dutch rule) the chance is {apart} "
        f"a year, and with one shared river {odds(stretch.shared_pf)}. The figure with "
        f"{_ASSEMBLIES[stretch.assembly]} {decides}."
    )


def _record_sentence(stretch: StretchResult) -> str | None:
    if stretch.prior_pf is None or stretch.pf is None:
        return None
    after = odds_within(stretch.pf, stretch.interval)
    if not stretch.prior_pf:
        return "The figures count the dike's record, but no failure was found without it either."
    text = (
        f"Before counting the floods that the dike survived and what was seen during them, the "
        f"chance was {odds(stretch.prior_pf)} a year; after, it is {after}."
    )
    if stretch.survival_probability is None:
        return text
    chance = percent(stretch.survival_probability)
    return f"{text} Beforehand, the chance of surviving those floods was {chance}."


def _old_record_sentence(result: StudyRecord) -> str | None:
    """Release 1.0 did not store pf before the record."""
    names = [
        section.name
        for section in result.sections
        if any(each.survival_probability < 1 for each in section.scenarios)
    ]
    if not names or not _is_of_release_1(result):
        return None
    where = f"section{'s' if len(names) > 1 else ''} {listed(names)}"
    return f"These figures take credit for the high water that the dike survived at {where}."


def _flood_sentence(stretch: StretchResult) -> str | None:
    if stretch.instantaneous_pf is None:
        return None
    above = stretch.required_pf is not None and stretch.instantaneous_pf > stretch.required_pf
    text = (
        "This takes credit for floods that end before a pipe has grown through. If a pipe needed "
        f"no time, the chance would be {odds(stretch.instantaneous_pf)} a year (instantaneous pf "
        f"{brief(stretch.instantaneous_pf)}){', which is above the limit' if above else ''}."
    )
    if stretch.prior_pf is not None and stretch.instantaneous_pf < (stretch.pf or 0):
        return f"{text} {RECORD_PROVES_MORE}"
    return text


def is_safer_than_its_cross_section(result: StudyRecord, section: SectionResult) -> bool:
    if result.stretch.assembly != "shared" or result.stretch.prior_pf is None:
        return False
    return section.pf is not None and section.pf < (section.cross_section_pf or 0)


def _shared_record_sentence(result: StudyRecord) -> str | None:
    found = any(is_safer_than_its_cross_section(result, each) for each in result.sections)
    return SHARED_RECORD if found else None


def _weak_sections_sentence(result: StudyRecord) -> str | None:
    names = [each.name for each in by_weight(result) if each.verdict == "fail"]
    if not names or result.stretch.verdict != "pass" or is_contested(result):
        return None
    subject = "Section {} fails its" if len(names) == 1 else "Sections {} fail their"
    return (
        f"{subject.format(listed(names))} own limit, though the stretch passes. Both can be true: "
        "the limit for one cross-section is a cautious part of the stretch's, and only the "
        "stretch's limit decides the verdict."
    )


def qualifications(result: StudyRecord) -> list[str]:
    """What belongs beside the verdict: its years, flood, check, record and assembly."""
    stretch = result.stretch
    sentences = (
        _years_sentence(result),
        _flood_sentence(stretch),
        None if is_contested(result) else calibrated_sentence(result),
        _record_sentence(stretch) or _old_record_sentence(result),
        _assembly_sentence(stretch),
        _shared_record_sentence(result),
        _weak_sections_sentence(result),
    )
    return [each for each in sentences if each]


def where_sentences(result: StudyRecord) -> Iterator[str]:
    count, verdicts = len(result.sections), Counter(map(verdict_of, result.sections))
    parts = [
        f"{verdicts[key]:,} {words[verdicts[key] > 1]}"
        for key, words in _COUNTED.items()
        if verdicts[key]
    ]
    if parts and count > 1:
        model = " by the study's own model" if is_contested(result) else ""
        yield f"Of {count:,} sections, {listed(parts)}{model}."
    largest, share = [], 0.0
    for section in by_weight(result) if count > 1 and result.stretch.pf else ():
        largest.append(section.name)
        if (share := share + (section.share or 0)) >= 0.5:
            subject = "Section {} carries" if len(largest) == 1 else "Sections {} carry"
            yield f"{subject.format(listed(largest))} {percent(share)} of the chance of failure."
            break
