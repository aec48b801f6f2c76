"""Where to measure what: each section's outlook, ranked and in sentences."""

import heapq
import math
from collections.abc import Iterator
from typing import NamedTuple

from limitstates.variables import VARIABLES

from ...display import in_words
from ..schema import Campaign, Outlook, SectionResult, StoredResult
from .investigation import investigation_of, measurement_in_words, measurement_outcome
from .numbers import odds, percent, pf_of

_WORTH_MENTION = 0.01  # a smaller chance of another verdict does not rank a measurement
_WIDEST_BETA = 10.0
_NEGLIGIBLE = 1e-11  # a smaller pf is not worth naming as the end of a range


class Prospect(NamedTuple):
    """What the cross-section's beta may turn out to be, once `variable` is known."""

    section: SectionResult
    variable: str
    low: float
    median: float
    high: float
    verdict_change: float | None


def beta_range(record: Outlook | Campaign, pf: float | None) -> tuple[float, float, float]:
    """The 5%, 50% and 95% values of β.

    A null is infinite: below the quantiles that are stored, above them, or where pf lies.
    """
    low, median, high = record.beta_low, record.beta_median, record.beta_high
    if median is None:
        fails = low is None and (high is not None or (pf or 0) > 0.5)
        median = -math.inf if fails else math.inf
    return (
        (math.inf if median == math.inf else -math.inf) if low is None else low,
        median,
        (-math.inf if median == -math.inf else math.inf) if high is None else high,
    )


def prospects_of(section: SectionResult) -> list[Prospect]:
    pf = section.cross_section_pf
    return [
        Prospect(section, each.variable, *beta_range(each, pf), each.verdict_change)
        for each in section.outlook
        # Release 1.1 also stored the outlook of the models' constants.
        if each.variable not in VARIABLES or VARIABLES[each.variable].measurable
    ]


def _spread(each: Prospect) -> float:
    return max(min(each.high, _WIDEST_BETA) - max(each.low, -_WIDEST_BETA), 0.0)


def _weight(each: Prospect) -> float:
    return (each.section.share or 0) * _spread(each)


def _change(each: Prospect) -> float:
    change = each.verdict_change or 0.0
    return change if change >= _WORTH_MENTION else 0.0


def ranked_prospects(sections: tuple[SectionResult, ...]) -> list[Prospect]:
    """All prospects, by the chance of another verdict; below 1%, by β's spread times the share."""
    found = [each for section in sections for each in prospects_of(section)]
    return sorted(found, key=lambda each: (_change(each), _weight(each)), reverse=True)


def weight_leads(result: StoredResult) -> bool:
    """Whether the stretch's pf comes before the sections' verdicts.

    Another verdict at a section of no weight does not help a stretch that falls short.
    """
    return result.stretch.verdict != "pass" and len(result.sections) > 1


def leading_prospects(result: StoredResult, most: int) -> list[Prospect]:
    """The prospects to plot, led by that of the next measurement.

    Unless the stretch passes, the first half matter most for its pf.
    """
    ranked = ranked_prospects(result.sections)
    first = heapq.nlargest(most // 2, ranked, key=_weight) if weight_leads(result) else []
    if spot := result.next_measurement:
        named = [e for e in ranked if (e.section.name, e.variable) == (spot.section, spot.variable)]
        first = (named + [each for each in first if each not in named])[: max(len(first), 1)]
    return (first + [each for each in ranked[:most] if each not in first])[:most]


def place_of(each: Prospect) -> str:
    return f"the {in_words(each.variable)} at section {each.section.name}"


def _telling(result: StoredResult) -> list[Prospect]:
    """The ranked prospects, without those whose outcome is known beforehand."""
    return [each for each in ranked_prospects(result.sections) if _spread(each) or _change(each)]


def best_prospect(result: StoredResult) -> Prospect | None:
    """The one that matters most for the stretch's pf, or for a verdict if the stretch passes."""
    if not (ranked := _telling(result)):
        return None
    return max(ranked, key=_weight) if weight_leads(result) else ranked[0]


def outcome_sentences(result: StoredResult, each: Prospect) -> Iterator[str]:
    """What is at stake in a measurement, and what it may show."""
    if len(result.sections) > 1 and each.section.share is not None:
        yield f"That section carries {percent(each.section.share)} of the chance of failure."
    least, most = pf_of(each.high), odds(pf_of(each.low))
    span = f"between {odds(least)} and {most} a year, 9 times in 10"
    if least < _NEGLIGIBLE:
        span = f"at or below {most} a year, 19 times in 20"
    yield f"Once this is known, its chance will lie {span}."
    if each.verdict_change is not None:
        chance = percent(each.verdict_change) if each.verdict_change else "under 1%"
        yield f"The chance that its verdict then changes is {chance}."


def investigate_sentences(result: StoredResult) -> Iterator[str]:
    """The measurement that tells most, or where to find the tests that pay best."""
    if investigation_of(result):
        yield "Which tests pay, and where, is in the part on what to measure or build."
    elif spot := result.next_measurement:
        yield (
            f"Of all single readings, that of {measurement_in_words(spot)}, tells most of the "
            f"stretch's chance of failure. {measurement_outcome(result, spot)}"
        )
    else:
        yield from _by_section(result)


def _by_section(result: StoredResult) -> Iterator[str]:
    """The most telling variable and section for each end, for results that name no spot."""
    if (first := best_prospect(result)) is None:
        return
    ranked = _telling(result)
    decisive, weighty = ranked[0], max(ranked, key=_weight)
    second = decisive if first == weighty else weighty
    is_one = second == first or len(result.sections) == 1
    for each in [first] if is_one else [first, second]:
        aim = "is likeliest to change a section's verdict"
        if is_one:
            aim = "tells most"
        elif each == weighty:
            aim = "matters most for the stretch as a whole"
        yield " ".join([f"Knowing {place_of(each)} {aim}.", *outcome_sentences(result, each)])
    if decisive.verdict_change is not None and not _change(decisive):
        yield "No single measurement is likely to change a verdict."
