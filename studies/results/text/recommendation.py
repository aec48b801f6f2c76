"""The one thing to do next, the same in every output."""

from ..schema import StoredResult
from ..views import is_contested, scenarios_of
from .advice import works_in_words, works_outcome
from .investigation import (
    change_sentence,
    entering_sentences,
    investigation_sentences,
    measurement_in_words,
    measurement_outcome,
    tests_in_words,
    worth_sentences,
)
from .numbers import money
from .verdict import room_sentences
from .warnings import doubts
from .what_to_measure import best_prospect, outcome_sentences, place_of

_HOW_TO_PLAN = "The command sandboil plan finds the cheapest works from their costs in [plan]."


def _mend(result: StoredResult) -> list[str]:
    if result.stretch.pf is not None:
        return []
    return ["Mend the calculations that failed, and run the study again."]


def _use_the_calibrated_model(result: StoredResult) -> list[str]:
    if not is_contested(result):
        return []
    return [
        "Run the study again with the calibrated model, and decide by that.",
        'Set model = "full-solver-finite" and priors = "measured".',
        "Leave out the study's own bedding angle, drag factor and model factor.",
    ]


def _sample_more(result: StoredResult) -> list[str]:
    if result.stretch.verdict != "undecided":
        return []
    why = "The limit lies within the error of sampling."
    if all(each.converged for section in result.sections for _, each in scenarios_of(section)):
        return ["Run the study again with a lower sampling.target_cov.", why]
    other = "" if result.method == "auto" else ", or with method auto"
    return [f"Run the study again with a higher sampling.max_evaluations{other}.", why]


def _settle_doubts(result: StoredResult) -> list[str]:
    if result.stretch.verdict is None or not (count := len(doubts(result))):
        return []
    which = "warning that points" if count == 1 else "warnings that point"
    look = f"Look into the serious {which} against the verdict, before you act on it."
    return [look, *room_sentences(result)]


def _test_before_building(result: StoredResult) -> list[str]:
    plan = result.stretch_plan
    if plan is None or (found := plan.investigation) is None:
        return []
    if any(each.kind == "no-plan" for each in plan.findings):
        return []
    currency = "These sums are in the study's currency."
    if found.awaits_a_change:
        return [change_sentence(found), *investigation_sentences(result), currency]
    if not found.is_advised:
        return []
    return [
        f"Carry out {tests_in_words(found)}.",
        *worth_sentences(result, found),
        currency,
        *entering_sentences(found),
    ]


def _build(result: StoredResult) -> list[str]:
    if (plan := result.stretch_plan) is None:
        return []
    if any(each.kind == "no-plan" for each in plan.findings):
        return [
            "Allow more widening or other measures, and plan again.",
            "No choice of the present measures makes the stretch pass.",
        ]
    if not (works := works_in_words(plan)):
        return []
    return [
        f"Build the plan, which costs {money(plan.cost)}.",
        f"In order: {works}.",
        works_outcome(result, plan),
    ]


def _keep(result: StoredResult) -> list[str]:
    if result.stretch.verdict != "pass":
        return []
    if above := result.stretch.first_year_above:
        return [f"Plan works for before {above}.", *([] if result.plan else [_HOW_TO_PLAN])]
    return ["No works are needed to meet the requirement."]


def _measure(result: StoredResult) -> list[str]:
    # Below a β of 0, failure is likelier than not even after the best of news.
    if (best := best_prospect(result)) is None or best.high < 0:
        return []
    then = [_HOW_TO_PLAN] if result.stretch.verdict == "fail" and not result.plan else []
    if spot := result.next_measurement:
        why = "No other single reading tells more of the stretch's chance of failure."
        return [
            f"Measure {measurement_in_words(spot)}.",
            why,
            measurement_outcome(result, spot),
            *then,
        ]
    # Results of release 1.1 and before name no spot.
    return [f"Measure {place_of(best)}.", *outcome_sentences(result, best), *then]


def _last_resort(result: StoredResult) -> list[str]:
    if result.stretch.verdict is None:
        return ["Give the study a [requirement], to get a verdict."]
    return ["Plan works.", *([] if result.plan else [_HOW_TO_PLAN])]


# What makes the verdict unusable comes first, then what a plan found, then what a run can say.
_IN_ORDER = (
    _mend,
    _use_the_calibrated_model,
    _sample_more,
    _settle_doubts,
    _test_before_building,
    _build,
    _keep,
    _measure,
    _last_resort,
)


def recommendation(result: StoredResult) -> list[str]:
    """The next step in one sentence, followed by the sentences that explain it."""
    return next(said for rule in _IN_ORDER if (said := rule(result)))
