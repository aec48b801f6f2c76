"""What to measure and build, as the outputs advise it. All data are invented."""

from studies.findings import finding
from studies.results.advice import plan_sentences
from studies.results.records import StretchYear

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
