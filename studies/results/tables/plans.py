"""The tables of what to measure or build."""

from ..schema import Campaign, StoredResult
from ..text.investigation import investigation_of
from ..text.what_to_measure import beta_range
from ..views import point_at
from .rows import Row, Rows, fields


def required_lengths(result: StoredResult) -> Rows:
    for plan in result.plan:
        for scenario, length in plan.required_seepage_length.items():
            yield {
                "section": plan.name,
                "scenario": scenario,
                "required_seepage_length": length,
                "extra_seepage_length": plan.extra_seepage_length,
            }


def measures(result: StoredResult) -> Rows:
    for plan in result.plan:
        yield from ({"section": plan.name} | fields(each) for each in plan.measures)


def campaign_row(campaign: Campaign) -> Row:
    low, median, high = beta_range(campaign, campaign.mean_pf)
    return fields(campaign) | {"beta_low": low, "beta_median": median, "beta_high": high}


def campaigns(result: StoredResult) -> Rows:
    for plan in result.plan:
        for rank, each in enumerate(plan.campaigns, 1):
            yield {"section": plan.name, "rank": rank} | campaign_row(each)


def stretch_plan(result: StoredResult) -> Rows:
    if result.stretch_plan:
        yield fields(
            result.stretch_plan,
            "objective cost risk pf beta verdict margin gap holds_through "
            "cost_by_section_limits saving",
        )


def planned_measures(result: StoredResult) -> Rows:
    yield from map(fields, result.stretch_plan.measures if result.stretch_plan else ())


def build_order(result: StoredResult) -> Rows:
    if plan := result.stretch_plan:
        for number, each in enumerate(plan.build_order):
            yield {"step": number} | fields(each) | {"assembly": plan.build_order_assembly}


def investigation(result: StoredResult) -> Rows:
    if found := investigation_of(result):
        yield {
            "count": len(found.tests),
            "test_cost": found.cost,
            "value_of_information": found.value,
            "net_value": found.value - found.cost,
            "cost_without_tests": found.cost_without_tests,
            **fields(found, "saving saving_error no_plan_probability"),
        }


def planned_tests(result: StoredResult) -> Rows:
    """With the coordinates of each spot, where the study has a map."""
    found = investigation_of(result)
    for each in found.tests if found else ():
        row = fields(each, "name test variable section chainage cost")
        point = point_at(result, each.section, each.chainage)
        yield row | ({"x": point[0], "y": point[1]} if point else {})


def one_more_test(result: StoredResult) -> Rows:
    found = investigation_of(result)
    for each in found.one_more if found else ():
        for chainage, value in zip(each.chainages, each.values, strict=True):
            yield {"test": each.test, "chainage": chainage, "value_of_information": value}


def ranked_campaigns(result: StoredResult) -> Rows:
    ranked = result.stretch_plan.campaigns if result.stretch_plan else ()
    yield from ({"rank": rank} | fields(each) for rank, each in enumerate(ranked, 1))
