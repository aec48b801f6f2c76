"""Where to measure what: each section's outlook, ranked and in sentences."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from ..display import in_words
from .numbers import odds, percent, pf_of
from .records import Campaign, Outlook, SectionResult, StudyRecord
from .views import by_weight

_WORTH_MENTION = 0.01  # a smaller chance of another verdict does not rank a measurement
_WIDEST_BETA = 10.0


class Prospect(NamedTuple):
    """What the cross-section's beta may turn out to be, once `variable` is known."""

    section: SectionResult
    variable: str
    low: float
    median: float
    high: float
    verdict_change: float | None


def beta_range(record: Outlook | Campaign, pf: float | None) -> tuple[float, float, float]:
    """A null is infinite: below the quantiles that are stored, above them, or where pf lies."""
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
    ]


def _spread(each: Prospect) -> float:
    return max(min(each.high, _WIDEST_BETA) - max(each.low, -_WIDEST_BETA), 0.0)


def _rank(each: Prospect) -> tuple[float, float]:
    change = each.verdict_change or 0.0
    return change if change >= _WORTH_MENTION else 0.0, (each.section.share or 0) * _spread(each)


def ranked_prospects(sections: tuple[SectionResult, ...]) -> list[Prospect]:
    """By the chance of another verdict; below 1%, by the spread of beta times the share of pf."""
    found = [each for section in sections for each in prospects_of(section)]
    return sorted(found, key=_rank, reverse=True)


def _outcome(each: Prospect) -> str:
    return (
        "once it is known, the chance of failure at that cross-section will lie between "
        f"{odds(pf_of(each.high))} and {odds(pf_of(each.low))} a year (9 times in 10)"
    )


def investigate_sentences(result: StudyRecord) -> Iterator[str]:
    ranked = [each for each in ranked_prospects(result.sections) if _spread(each) or _rank(each)[0]]
    if not ranked:
        return
    first = ranked[0]
    text = f"Measure the {in_words(first.variable)} at section {first.section.name} first"
    if first.verdict_change is None:
        yield f"{text}: {_outcome(first)}."
    elif first.verdict_change < _WORTH_MENTION:
        yield f"{text}: {_outcome(first)}. No single measurement is likely to change a verdict."
    else:
        yield (
            f"{text}: {_outcome(first)}, and the chance that the section's verdict changes is "
            f"{percent(first.verdict_change)}."
        )
    weakest = by_weight(result)[0]
    own = next((each for each in ranked if each.section is weakest), None)
    if own is not None and weakest is not first.section and own.verdict_change is not None:
        yield (
            f"At section {weakest.name}, the weakest, the {in_words(own.variable)} tells most; the "
            f"chance that it changes the verdict there is {percent(own.verdict_change)}."
        )
