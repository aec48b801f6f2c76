"""What to measure and build, as the outputs advise it. All data are invented."""

import re

from studies.findings import finding
from studies.report.page.plan import SectionPlanTables
from studies.report.plots.kinds import chart_of
from studies.results.schema import Outlook, PlannedTest, StretchYear
from studies.results.text.advice import plan_sentences
from studies.results.text.qualifications import qualifications
from studies.results.text.recommendation import recommendation
from studies.results.text.what_to_measure import investigate_sentences

YEARS = tuple(StretchYear(year=year, pf=1e-4) for year in (2025, 2100))


def changed(record, **fields):
    return record.model_copy(update=fields)


def plan_text(result, years=(), **fields):
    stretch, plan = changed(result.stretch, years=years), changed(result.stretch_plan, **fields)
    return " ".join(plan_sentences(changed(result, stretch=stretch, stretch_plan=plan)))


def test_a_plans_chance_names_its_year(demo):
    said = plan_text(demo.result, YEARS, pf=1e-6, holds_through=2100)
    assert "in 2025 is 1 in 1 million a year" in said
    assert "pass, and it holds through 2100." in said


def test_a_plan_that_was_not_found_never_passes(demo):
    said = plan_text(demo.result, YEARS, verdict="pass", findings=(finding("no-plan"),))
    assert "pass" not in said.removeprefix("No choice of the measures makes the stretch pass.")
    assert "not keep the stretch safely below that limit in every year through 2100" in said


def test_the_plan_says_what_to_build_and_what_still_fails(demo):
    plan = demo.result.stretch_plan
    steps = [changed(plan.build_order[1], section=n, measure="widening", size=5) for n in "ABCDEF"]
    measures = [changed(each, pf=1e-4 if each.section == "Mill" else 0) for each in plan.measures]
    said = plan_text(demo.result, build_order=[plan.build_order[0], *steps], measures=measures)
    assert "in this order: widening by 5.0 m at section A; widening" in said
    assert "at section D; and 2 more." in said
    assert "Section Mill still fails its own limit" in said


def test_a_stretch_may_pass_while_a_section_fails(demo):
    assert "Both can be true" not in " ".join(qualifications(demo.result))
    passing = changed(demo.result, stretch=changed(demo.result.stretch, verdict="pass"))
    assert "fail their own limit, though the stretch passes" in qualifications(passing)[-1]


def test_a_pass_that_ends_asks_for_works(demo):
    stretch = changed(demo.result.stretch, verdict="pass", years=YEARS, first_year_above=2060)
    said = " ".join(
        recommendation(changed(demo.result, stretch=stretch, plan=(), stretch_plan=None))
    )
    assert said.startswith("Plan works for before 2060. The command sandboil plan finds")


def without_spots(demo):
    """As release 1.1 stored a run."""
    return changed(demo.result, plan=(), stretch_plan=None, next_measurement=None)


def test_a_failing_stretch_is_measured_where_its_pf_lies(demo):
    def section(name, share, change):
        known = Outlook(
            variable="d10", beta_low=2, beta_median=3, beta_high=4, verdict_change=change
        )
        return changed(demo.result.sections[0], name=name, share=share, outlook=(known,))

    sections = [section(f"S{n}", 1e-5, 0.5 - n / 100) for n in range(20)]
    result = changed(without_spots(demo), sections=(*sections, section("weak", 0.99, 0.0)))
    first, second = investigate_sentences(result)
    assert "at section weak matters most for the stretch" in first
    assert "carries 99%" in first
    assert "at section S0 is likeliest to change a section's verdict" in second
    rows = [name.split(":")[0] for _, name in chart_of(result, "investigate").panels[0].y.ticks]
    assert rows == ["weak", *(f"S{n}" for n in range(11))]
    first, second = investigate_sentences(
        changed(result, stretch=changed(result.stretch, verdict="pass"))
    )
    assert "at section S0 is likeliest" in first
    assert "at section weak matters most for the stretch" in second


def test_two_prices_of_widening_are_explained_only_where_it_is_a_measure(demo):
    section, plan = demo.result.sections[1], demo.result.plan[1]
    assert "whole steps" in SectionPlanTables(demo.result, section, plan).widening_note()
    others = tuple(each for each in plan.measures if each.measure != "widening")
    without = SectionPlanTables(demo.result, section, changed(plan, measures=others))
    assert without.widening_note() == ""
    assert "more than now" in without.required_length()


def test_a_single_section_gets_one_advice(demo):
    narrow = Outlook(variable="d10", beta_low=3, beta_median=3, beta_high=4, verdict_change=0.4)
    wide = changed(narrow, variable="conductivity", beta_low=1, verdict_change=0.2)
    only = changed(demo.result.sections[0], outlook=(wide, narrow))
    (said,) = investigate_sentences(changed(without_spots(demo), sections=(only,)))
    assert said.startswith("Knowing the grain size d10")


def test_a_campaign_that_pays_is_the_one_recommendation(demo):
    plan = demo.result.stretch_plan
    probe = PlannedTest(
        name="T1", test="Probe", variable="d10", section="Ferry", chainage=120, cost=10
    )
    paying = changed(plan.investigation, cost=20, value=21, saving=21, tests=(probe, probe))
    result = changed(demo.result, stretch_plan=changed(plan, investigation=paying))
    said = recommendation(result)
    assert said[0] == "Carry out 2 × Probe in section Ferry, at chainage 120 m."
    assert "Old breach" not in " ".join([*said, *investigate_sentences(result)])


def test_without_such_a_campaign_the_plan_is_built_and_without_a_plan_one_thing_is_measured(demo):
    plan = demo.result.stretch_plan
    losing = changed(plan, investigation=changed(plan.investigation, cost=20, value=19))
    assert recommendation(changed(demo.result, stretch_plan=losing))[0].startswith("Build the plan")
    unplanned = changed(demo.result, plan=(), stretch_plan=None)
    spot = recommendation(unplanned)[0].removeprefix("Measure ").removesuffix(".")
    assert re.fullmatch(
        r"the permeability .* at chainage \d+ m, in section (Ferry|Old breach)", spot
    )
    (said,) = investigate_sentences(unplanned)
    assert spot in said
