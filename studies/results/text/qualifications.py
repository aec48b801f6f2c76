"""The sentences that belong beside a verdict, the same in every output."""

from limitstates.catalogue import MODELS

from ..schema import SectionResult, StoredResult, StretchResult
from ..views import by_weight, is_contested
from .numbers import brief, listed, odds, odds_within, percent
from .verdict import DOES

_ASSEMBLIES = {"independent": "independent sections", "shared": "one shared river"}
RECORD_PROVES_MORE = "That chance is the lower one, as the same record would then prove more."
SHARED_RECORD = (
    "A whole section can be safer than its own cross-section: its figure also counts what the "
    "record of the other sections tells of the model's error, which they all share."
)


def _is_of_release_1(result: StoredResult) -> bool:
    return "priors" not in result.provenance.settings


def unchecked_sentence(result: StoredResult) -> str | None:
    model = MODELS.get(result.model)
    if not (_is_of_release_1(result) and model and model.thesis_constants):
        return None
    return (
        "These results come from release 1.0, which made no check by the model calibrated on "
        f"tests. {result.model} can be far too hopeful: run the study again to have that check."
    )


def calibrated_sentence(result: StoredResult) -> str | None:
    check = result.stretch.calibrated
    if check is None:
        return unchecked_sentence(result)
    if check.pf is None:
        return "The check by the model calibrated on tests could not be completed."
    does = f" the stretch {DOES[check.verdict]}:" if check.verdict in DOES else ""
    return (
        f"By the model calibrated on tests ({check.model}){does} the chance of failure is "
        f"{odds(check.pf)} a year (pf {brief(check.pf)})."
    )


def _years_sentence(result: StoredResult) -> str | None:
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


def _old_record_sentence(result: StoredResult) -> str | None:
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


def is_safer_than_its_cross_section(result: StoredResult, section: SectionResult) -> bool:
    if result.stretch.assembly != "shared" or result.stretch.prior_pf is None:
        return False
    return section.pf is not None and section.pf < (section.cross_section_pf or 0)


def _shared_record_sentence(result: StoredResult) -> str | None:
    found = any(is_safer_than_its_cross_section(result, each) for each in result.sections)
    return SHARED_RECORD if found else None


def _weak_sections_sentence(result: StoredResult) -> str | None:
    names = [each.name for each in by_weight(result) if each.verdict == "fail"]
    if not names or result.stretch.verdict != "pass" or is_contested(result):
        return None
    subject = "Section {} fails its" if len(names) == 1 else "Sections {} fail their"
    return (
        f"{subject.format(listed(names))} own limit, though the stretch passes. Both can be true: "
        "the limit for one cross-section is a cautious part of the stretch's, and only the "
        "stretch's limit decides the verdict."
    )


def qualifications(result: StoredResult) -> list[str]:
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
