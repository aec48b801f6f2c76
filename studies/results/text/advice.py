"""What to do next, in sentences: the first steps, and what the plan builds."""

from collections.abc import Iterator

from limitstates.variables import VARIABLES

from ...display import in_words
from ..schema import StoredResult, StretchPlan
from ..views import counts_damage, is_contested, scenarios_of
from .numbers import listed, money, odds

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


def name_of_test(name: str) -> str:
    """A test that the study does not name goes by its variable."""
    return f"test of {in_words(name)}" if name in VARIABLES else name


def value_heading(result: StoredResult) -> str:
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


def _has(plan: StretchPlan, kind: str) -> bool:
    return any(each.kind == kind for each in plan.findings)


def _in_first_year(result: StoredResult) -> str:
    return f" in {result.stretch.years[0].year}" if result.stretch.years else ""


def _outcome_sentence(result: StoredResult, plan: StretchPlan) -> str:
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
            f"{subject.format(listed(names))} own limit{_in_first_year(result)}: the plan aims "
            "only at the limit of the whole stretch."
        )


def _works_sentences(result: StoredResult, plan: StretchPlan) -> Iterator[str]:
    works = [
        f"{measure_in_words(each.measure, each.size)} at section {each.section}"
        for each in plan.build_order[1:]
    ]
    found = not _has(plan, "no-plan")
    aim = "The cheapest plan" if plan.objective == "cost" else "The plan of least cost plus risk"
    if not found:
        aim = "No choice of the measures makes the stretch pass. The safest plan"
    if works:
        more = f"; and {len(works) - _MOST_WORKS:,} more" if works[_MOST_WORKS:] else ""
        yield f"{aim} costs {money(plan.cost)}."
        yield f"It builds, in this order: {'; '.join(works[:_MOST_WORKS])}{more}."
    else:
        yield f"{aim} builds nothing."
    yield _outcome_sentence(result, plan)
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
    if plan.campaigns and ((best := plan.campaigns[0]).net_value or 0) > 0:
        yield (
            f"The campaign that pays best is {best.count} × {name_of_test(best.test)} at section "
            f"{best.section}: it costs {money(best.test_cost)}, and its "
            f"{value_heading(result).lower()} is {money(best.value_of_information or 0)}."
        )
    elif plan.campaigns:
        yield "None of the campaigns of tests is expected to earn back its cost."
    if plan.campaigns and counts_damage(result):
        yield "Tests are valued by cost plus risk alone, which leaves the requirement aside."


def _more_samples(result: StoredResult) -> str:
    if all(each.converged for section in result.sections for _, each in scenarios_of(section)):
        return "run with a lower sampling.target_cov"
    other = "" if result.method == "auto" else ", or with method auto"
    return f"it stopped short of its target, so run with a higher sampling.max_evaluations{other}"


def first_steps(result: StoredResult) -> Iterator[str]:
    """What comes before any measuring or building."""
    if result.stretch.pf is None:
        yield "Mend the calculations that failed, and run the study again."
    if is_contested(result):
        yield (
            'Run the study again with model = "full-solver-finite" and priors = "measured", '
            "without a bedding angle, drag factor or model factor of its own, and decide by that."
        )
    if result.stretch.verdict == "undecided":
        yield f"The limit lies within the error of sampling: {_more_samples(result)}."
    above = result.stretch.first_year_above
    if result.stretch.verdict == "pass" and above and not is_contested(result):
        yield f"Works are needed before {above}."
    if (result.stretch.verdict == "fail" or above) and not result.plan:
        yield "To find the cheapest works, give their costs in [plan] and run sandboil plan."
