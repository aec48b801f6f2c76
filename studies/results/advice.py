"""What to do next, in sentences: where to measure, and what the plan builds."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from limitstates.variables import VARIABLES

from ..display import in_words
from .numbers import listed, money, odds, percent, pf_of
from .records import Campaign, Outlook, SectionResult, StretchPlan, StudyRecord
from .views import by_weight, counts_damage, is_contested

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


def measure_in_words(measure: str, size: float | None) -> str:
    if size is None:
        return "nothing" if measure == "none" else measure
    if measure == "filter":
        return f"filter that fails {odds(size)} times"
    ways = {
        "widening": " by {:.1f} m",
        "seepage dam": ", {:g} m high",
        "sheet pile": ", {:g} m deep",
    }
    return measure + ways.get(measure, ", {:g} m").format(size)


def name_of_test(name: str) -> str:
    """A test that the study does not name goes by its variable."""
    return f"test of {in_words(name)}" if name in VARIABLES else name


def value_heading(result: StudyRecord) -> str:
    return "Value of information" if counts_damage(result) else "Expected saving on works"


def _saving_sentence(plan: StretchPlan) -> str:
    if plan.saving is None or plan.cost_by_section_limits is None:
        return "With these measures, not every cross-section can reach its own limit."
    separately = money(plan.cost_by_section_limits)
    text = f"Bringing each cross-section to its own limit would cost {separately}"
    if plan.saving > -0.5:
        return f"{text}, so the plan saves {money(plan.saving)}."
    reason = "those limits alone do not make the stretch pass with its margin"
    if plan.objective == "cost and risk":
        reason = "it also builds what pays for itself in lower risk, and must make the stretch pass"
    return f"{text}. The plan costs {money(-plan.saving)} more (a negative saving), as {reason}."


def _works_sentences(result: StudyRecord, plan: StretchPlan) -> Iterator[str]:
    names = [each.section for each in plan.measures if each.measure != "none"]
    found = all(each.kind != "no-plan" for each in plan.findings)
    aim = "The cheapest plan" if plan.objective == "cost" else "The plan of least cost plus risk"
    if not found:
        aim = "No choice of the measures makes the stretch pass. The safest plan"
    if names:
        where = f"section{'s' if len(names) > 1 else ''} {listed(names)}"
        yield f"{aim} builds at {where}, and costs {money(plan.cost)}."
    else:
        yield f"{aim} builds nothing."
    limit = result.stretch.required_pf
    digits = 3 if odds(plan.pf) == odds(limit) else 2
    own = any(each.kind == "plan-uncalibrated" for each in plan.findings)
    through = f", and it holds through {plan.holds_through}" if plan.holds_through else ""
    yield (
        f"With it the chance of failure is {odds(plan.pf, digits)} a year, where "
        f"{odds(limit, digits)} is allowed: {plan.verdict}"
        f"""{" by the study's own model only" if own else ""}{through}."""
    )
    if plan.risk is not None:
        yield f"The discounted risk that remains is {money(plan.risk)}."
    if found and (names or plan.cost_by_section_limits):
        yield _saving_sentence(plan)


def plan_sentences(result: StudyRecord) -> Iterator[str]:
    if (plan := result.stretch_plan) is None:
        return
    yield from _works_sentences(result, plan)
    if plan.campaigns and ((best := plan.campaigns[0]).net_value or 0) > 0:
        yield (
            f"The campaign that pays best is {best.count} × {name_of_test(best.test)} at section "
            f"{best.section}: it costs {money(best.test_cost)}, and its "
            f"{value_heading(result).lower()} is {money(best.value_of_information or 0)}."
        )
    elif plan.campaigns:
        yield "None of the campaigns of tests is expected to earn back its cost."


def first_steps(result: StudyRecord) -> Iterator[str]:
    """What comes before any measuring or building."""
    if result.stretch.pf is None:
        yield "Mend the calculations that failed, and run the study again."
    if is_contested(result):
        yield (
            'Run the study again with model = "full-solver-finite" and priors = "measured", '
            "without a bedding angle, drag factor or model factor of its own, and decide by that."
        )
    if result.stretch.verdict == "undecided":
        yield "The limit lies within the error of sampling: run with a lower sampling.target_cov."
    if result.stretch.verdict == "fail" and not result.plan:
        yield "To find the cheapest works, give their costs in [plan] and run sandboil plan."
