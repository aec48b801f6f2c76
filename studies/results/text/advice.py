"""The stretch's plan in sentences: what it builds, and what that brings."""

import math
from collections.abc import Iterator

from limitstates.variables import VARIABLES

from ...display import in_words
from ..schema import SectionResult, StoredResult, StretchPlan
from .numbers import in_prose, money, odds

_MOST_WORKS = 4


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


def built_in_words(section: SectionResult) -> str:
    """The works that a section is assessed with. Releases 1.0 and 1.1 stored no size."""
    return measure_in_words(section.works or "none", section.works_size)


def name_of_test(name: str) -> str:
    """The test's name. One that the study does not name goes by its variable."""
    return f"test of {in_words(name)}" if name in VARIABLES else name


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


def _has(plan: StretchPlan, kind: str) -> bool:
    return any(each.kind == kind for each in plan.findings)


def _in_first_year(result: StoredResult) -> str:
    return f" in {result.stretch.years[0].year}" if result.stretch.years else ""


def works_outcome(result: StoredResult, plan: StretchPlan) -> str:
    """The stretch's chance and verdict once the plan is built."""
    limit, years = result.stretch.required_pf, result.stretch.years
    digits = 3 if odds(plan.pf) == odds(limit) else 2
    text = (
        f"With it the chance of failure{_in_first_year(result)} is {odds(plan.pf, digits)} a year, "
        f"where {odds(limit, digits)} is allowed"
    )
    if _has(plan, "no-plan"):
        when = f" in every year through {years[-1].year}" if years else ""
        return f"{text}. It does not keep the stretch safely below that limit{when}."
    own = " by the study's own model only" if _has(plan, "plan-uncalibrated") else ""
    through = f", and it holds through {plan.holds_through}" if plan.holds_through else ""
    return f"{text}: {plan.verdict}{own}{through}."


def _left_failing(result: StoredResult, plan: StretchPlan) -> Iterator[str]:
    limits = {each.name: each.required_cross_section_pf or 1.0 for each in result.sections}
    if names := [each.section for each in plan.measures if (each.pf or 0) > limits[each.section]]:
        subject = (
            "Section {} still fails its" if len(names) == 1 else "Sections {} still fail their"
        )
        yield (
            f"{subject.format(in_prose(names))} own limit{_in_first_year(result)}: the plan aims "
            "only at the limit of the whole stretch."
        )


def works_in_words(plan: StretchPlan) -> str:
    """The first works in the order to build them; empty if the plan builds nothing."""
    works = [
        f"{measure_in_words(each.measure, each.size)} at section {each.section}"
        for each in plan.build_order[1:]
    ]
    more = f"; and {len(works) - _MOST_WORKS:,} more" if works[_MOST_WORKS:] else ""
    return "; ".join(works[:_MOST_WORKS]) + more


def _name_of_plan(plan: StretchPlan) -> str:
    """What the plan may be called. It is the cheapest only where that is proven."""
    if _has(plan, "no-plan"):
        return "No choice of the measures makes the stretch pass. The safest plan"
    if plan.gap != 0:
        return "The plan"
    return "The cheapest plan" if plan.objective == "cost" else "The plan of least cost plus risk"


def _gap_sentence(plan: StretchPlan, gap: float) -> str:
    what = "costs less" if plan.objective == "cost" else "has less cost plus risk"
    rounded_up = math.ceil(1000 * gap) / 1000
    return f"The search does not rule out a plan that {what}, by at most {rounded_up:.1%}."


def _works_sentences(result: StoredResult, plan: StretchPlan) -> Iterator[str]:
    works = works_in_words(plan)
    found = not _has(plan, "no-plan")
    aim = _name_of_plan(plan)
    if works:
        yield f"{aim} costs {money(plan.cost)}."
        yield f"It builds, in this order: {works}."
    else:
        yield f"{aim} builds nothing."
    yield works_outcome(result, plan)
    if plan.gap:
        yield _gap_sentence(plan, plan.gap)
    if found:
        yield from _left_failing(result, plan)
    if plan.risk is not None:
        yield f"The discounted risk that remains is {money(plan.risk)}."
    if found and (works or plan.cost_by_section_limits):
        yield _saving_sentence(plan)


def plan_sentences(result: StoredResult) -> Iterator[str]:
    if (plan := result.stretch_plan) is None:
        return
    yield from _works_sentences(result, plan)
