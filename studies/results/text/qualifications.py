"""The sentences that belong beside a verdict, the same in every output."""

from limitstates.catalogue import MODELS

from ..schema import SectionResult, StoredResult, StretchResult
from ..views import by_weight, is_contested
from .history import boils_paragraph
from .numbers import brief, in_prose, odds, odds_within, percent
from .verdict import CALIBRATED, DOES

NO_BOUND = (
    "With a history, the instantaneous pf is no upper bound: the same floods would prove more."
)
SHARED_HISTORY = (
    "A whole section, and even the stretch, can be safer than one cross-section by itself. They "
    "also count what the history of other sections tells of the model's error, which all share."
)
EXITS = {"open": "an open exit", "hole": "a hole through a cover", "unknown": "an unknown exit"}
# A stretch that is likelier than this to last is not at risk of having its pf read as a lifetime.
_NEARLY_SURE = 0.995


def _is_of_release_1(result: StoredResult) -> bool:
    return "priors" not in result.provenance.settings


def unchecked_sentence(result: StoredResult) -> str | None:
    """That results of release 1.0 lack the calibrated check, where their model needs it."""
    model = MODELS.get(result.model)
    if not (_is_of_release_1(result) and model and model.thesis_constants):
        return None
    return (
        f"These results come from release 1.0, which made no check by {CALIBRATED}. "
        f"{result.model} can be far too hopeful: run the study again to have that check."
    )


def own_model_sentence(result: StoredResult) -> str | None:
    if not any(each.kind == "own-model" for each in result.findings):
        return None
    return f"This rests on the user's own model, {result.model}, which is not validated."


def calibrated_sentence(result: StoredResult) -> str | None:
    check = result.stretch.calibrated
    if check is None:
        return unchecked_sentence(result)
    if check.pf is None:
        return f"The check by {CALIBRATED} could not be completed."
    does = f" the stretch {DOES[check.verdict]}:" if check.verdict in DOES else ""
    return (
        f"By {CALIBRATED} ({check.model}){does} the chance of failure is "
        f"{odds(check.pf)} a year (pf {brief(check.pf)})."
    )


def exit_sentence(stretch: StretchResult) -> str | None:
    """Whether the verdict hangs on the model factor for the kind of exit."""
    if (other := stretch.other_exit) is None or stretch.pf is None:
        return None
    factor = f"the factor for {EXITS[other.exit_type]}"
    if other.pf is None:
        return f"Whether the verdict hangs on the exit is not known: the run with {factor} failed."
    chance = f"{odds(other.pf)} a year" if other.pf else "too small to find"
    if stretch.verdict not in DOES or other.verdict not in DOES:
        return (
            f"The model factor depends on the kind of exit. With {factor}, the chance is {chance}."
        )
    hangs = "does not hang" if other.verdict == stretch.verdict else "hangs"
    return (
        f"The verdict {hangs} on the model factor for the kind of exit. "
        f"With {factor}, the stretch {DOES[other.verdict]}: {chance}."
    )


def _lasting_sentence(stretch: StretchResult) -> str | None:
    """The chance of getting through many years, which is not (1 − pf) to that power."""
    through = sorted(stretch.survival_through.items())
    if not through or through[-1][1] >= _NEARLY_SURE:
        return None
    chances = ", and ".join(f"through {years} years is {percent(each)}" for years, each in through)
    said = [f"The chance of getting {chances}."]
    if stretch.assembly == "independent":  # under which it could even exceed 1 − pf
        said.append("That counts one flood a year along the whole stretch.")
        said.append("The verdict's chance differs in this: it gives each piece a flood of its own.")
    if stretch.years:
        said.append(f"It keeps the river and the land as they are in {stretch.years[0].year}.")
    why = "The soil stays the same from year to year, so the yearly chance is no return period."
    return " ".join([*said, why])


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


def _history_sentence(stretch: StretchResult) -> str | None:
    if stretch.prior_pf is None or stretch.pf is None:
        return None
    if not stretch.prior_pf:
        return "The figures count the dike's history, but no failure was found without it either."
    text = (
        "The figures count the dike's history: the floods that it survived, and what was seen. "
        f"Before that, the chance was {odds(stretch.prior_pf)} a year; after, it is "
        f"{odds_within(stretch.pf, stretch.interval)}."
    )
    if stretch.survival_probability is None:
        return text
    chance = percent(stretch.survival_probability)
    return f"{text} Beforehand, the chance of surviving those floods was {chance}."


def _old_history_sentence(result: StoredResult) -> str | None:
    """Where the history counts in results of release 1.0, which store no pf from before it."""
    names = [
        section.name
        for section in result.sections
        if any(each.survival_probability < 1 for each in section.scenarios)
    ]
    if not names or not _is_of_release_1(result):
        return None
    where = f"section{'s' if len(names) > 1 else ''} {in_prose(names)}"
    return f"These figures take credit for the high water that the dike survived at {where}."


def _flood_sentence(stretch: StretchResult) -> str | None:
    if stretch.instantaneous_pf is None:
        return None
    above = stretch.required_pf is not None and stretch.instantaneous_pf > stretch.required_pf
    text = (
        "This takes credit for floods that end before a pipe has grown through. If a pipe needed "
        f"no time, the chance would be {odds(stretch.instantaneous_pf)} a year (instantaneous pf "
        f"{brief(stretch.instantaneous_pf)}).{' That is above the limit.' if above else ''}"
    )
    return text if stretch.prior_pf is None else f"{text} {NO_BOUND}"


def is_safer_than_its_cross_section(result: StoredResult, section: SectionResult) -> bool:
    if result.stretch.assembly == "independent" or result.stretch.prior_pf is None:
        return False
    return section.pf is not None and section.pf < (section.cross_section_pf or 0)


def _shared_history_sentence(result: StoredResult) -> str | None:
    found = any(is_safer_than_its_cross_section(result, each) for each in result.sections)
    return SHARED_HISTORY if found else None


def _weak_sections_sentence(result: StoredResult) -> str | None:
    names = [each.name for each in by_weight(result) if each.verdict == "fail"]
    if not names or result.stretch.verdict != "pass" or is_contested(result):
        return None
    subject = "Section {} fails its" if len(names) == 1 else "Sections {} fail their"
    return (
        f"{subject.format(in_prose(names))} own limit, though the stretch passes. Both can be "
        "true: the limit for one cross-section is a cautious part of the stretch's. Only the "
        "stretch's limit decides the verdict."
    )


def qualifications(result: StoredResult) -> list[str]:
    """What belongs beside the verdict: its years, flood, checks and history."""
    stretch = result.stretch
    sentences = (
        own_model_sentence(result),
        _years_sentence(result),
        _lasting_sentence(stretch),
        _flood_sentence(stretch),
        None if is_contested(result) else calibrated_sentence(result),
        exit_sentence(stretch),
        _history_sentence(stretch) or _old_history_sentence(result),
        boils_paragraph(result),
        _shared_history_sentence(result),
        _weak_sections_sentence(result),
    )
    return [each for each in sentences if each]
