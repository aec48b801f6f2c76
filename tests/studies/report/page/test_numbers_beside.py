"""A statement of the page is made from the numbers beside it. All data are invented."""

import re

import pytest

from studies import load_study, run_study
from studies.findings import finding
from studies.report.plots.profile import profile
from studies.results.schema import NextMeasurement
from studies.results.text.numbers import compared, money
from studies.results.text.recommendation import recommendation
from studies.results.text.what_to_measure import leading_prospects, ranked_prospects
from tests.studies.helpers import REQUIREMENT
from tests.studies.printed import equations_in, evaluate, page_of, part, table_of, text_of

STUDY = """
model = "bligh"
assembly = "field"
mechanisms = ["uplift", "heave", "piping"]
field.spacing = 100
[variables]
bligh_ratio = { distribution = "lognormal", median = 12, cov = 0.1 }
model_factor = { distribution = "lognormal", median = 1.1, cov = 0.1 }
exit_level = { distribution = "normal", mean = 0, sd = 0.05 }
cover_thickness = { distribution = "lognormal", mean = 1, cov = 0.2 }
cover_unit_weight = 17
response_factor = 1
water_level = { distribution = "gumbel", location = 2.0, scale = 0.35 }
seepage_length = { distribution = "lognormal", mean = 110, cov = 0.1 }
[[sections]]
name = "Boiled"
length = 500
observations = [{ kind = "boil", water_level = 3.6, chainage = 100 }]
[[sections]]
name = "Widened"
length = 200
variables.seepage_length = { mean = 60 }
[[works]]
section = "Widened"
widening = 30.0
"""


def changed(part, **fields):
    return part.model_copy(update=fields)


def front_of(result):
    return text_of(part(page_of(result), "verdict", "</header>"))


@pytest.fixture(scope="module")
def passing(tmp_path_factory):
    path = tmp_path_factory.mktemp("passing") / "study.toml"
    path.write_text(STUDY + REQUIREMENT, "utf-8")
    return run_study(load_study(path))


def test_the_next_measurement_names_what_it_moves_and_how_far_it_falls_short(demo):
    last = ranked_prospects(demo.result.sections)[-1]
    own = last.section
    other = next(each for each in demo.result.sections if each is not own and each.share > 0.3)
    spot = NextMeasurement(
        variable=last.variable,
        section=own.name,
        chainage=5,
        pf_low=3 * demo.result.stretch.required_pf,
        pf_high=0.01,
        tells_of=(own.name, other.name),
    )
    result = changed(demo.result, plan=(), stretch_plan=None, next_measurement=spot)
    said = " ".join(recommendation(result))
    assert f"also tells of section {other.name}." in said
    assert f"that is {own.share + other.share:.0%} of the chance" in said
    assert "the better figure is 3 times higher than is allowed" in said
    assert leading_prospects(result, 12)[0] == last


def test_a_saving_stands_beside_the_cost_that_it_is_taken_from(demo):
    front, plan = front_of(demo.result), demo.result.stretch_plan
    figures = re.search(r"save ([\d,]+) .*? from ([\d,]+) without tests to ([\d,]+) with", front)
    saved, before, after = (int(each.replace(",", "")) for each in figures.groups())
    assert (before - after, before) == (saved, round(plan.investigation.cost_without_tests))
    assert money(plan.cost) not in front
    assert f"not from the plan's cost of {money(plan.cost)}" in text_of(page_of(demo.result))


def test_a_doubted_pass_says_its_room_and_keeps_lines_to_paste_at_the_back(passing):
    front, stretch = front_of(passing), passing.stretch
    assert "Serious: Given without a spread" in front
    assert f"would have to be {compared(stretch.required_pf, stretch.pf)}" in front
    assert not re.search(r"distribution =|\[variables\]", front)
    assert "cover_unit_weight = {" in text_of(page_of(passing).split("</header>")[1])


@pytest.mark.parametrize(("factor", "said"), [(1, "the same with its"), (0.25, "4 times higher")])
def test_a_boil_is_told_with_its_place_its_level_and_its_effect(passing, factor, said):
    boiled, other = passing.sections
    boiled = changed(boiled, prior_cross_section_pf=factor * boiled.cross_section_pf)
    result = changed(passing, sections=(boiled, other))
    for text in (front_of(result), text_of(part(page_of(result), "section-1", "</section>"))):
        assert "section Boiled, at chainage 100 m with the water at 3.60 m." in text
        assert said in text


def test_weights_that_measurements_changed_stand_beside_the_studys(demo):
    page = page_of(demo.result)
    mill, ferry = (part(page, f"section-{number}", "</section>") for number in (1, 2))
    rows = table_of(ferry)
    assert [float(row["Weight in the study"]) for row in rows] == [0.7, 0.3]
    assert float(rows[0]["Weight"]) != 0.7
    assert "which subsoil is likelier" in ferry
    assert "Weight in the study" not in mill


@pytest.mark.parametrize(
    ("share", "verdict", "heading"),
    [
        (0.001, "fail", None),
        (0.3, "fail", "cannot overturn"),
        (1.0, "fail", "may point against"),
        (0.001, "pass", "may point against"),
    ],
)
def test_a_warning_is_ranked_by_the_part_of_pf_that_it_concerns(passing, share, verdict, heading):
    doubt = finding("range-share", "it is deep", share=share)
    sections = tuple(
        changed(s, findings=(), warnings=(), scenarios=(changed(s.governing, findings=(doubt,)),))
        for s in passing.sections
    )
    stretch = changed(passing.stretch, verdict=verdict, required_pf=passing.stretch.pf / 10)
    result = changed(passing, sections=sections, stretch=stretch, findings=(), warnings=())
    before, found, _ = front_of(result).partition("it is deep")
    assert before.split("These ")[-1].startswith(heading) if heading else not found
    assert "it is deep" in page_of(result)


def test_each_compared_model_has_its_factor_and_the_calibrated_one_is_accounted_for(demo):
    page = page_of(demo.result)
    for row in table_of(part(page, "model-factors", "</div>")):
        section = next(each for each in demo.result.sections if each.name == row["Section"])
        own = next(each for each in section.governing.inputs if each.name == "model_factor")
        printed = [float(cell.split()[0]) for cell in list(row.values())[1:]]
        assert printed[0] == pytest.approx(own.median, rel=0.01)
        assert printed == pytest.approx([e.model_factor_median for e in section.models], rel=0.01)
        assert len(set(printed)) > 1
    assert "Missing here is" not in page
    sections = tuple(changed(each, models=each.models[1:]) for each in demo.result.sections)
    assert "Missing here is the model calibrated" in page_of(
        changed(demo.result, sections=sections)
    )


def test_every_factor_of_the_stretchs_sum_is_worked_out_from_the_table(passing):
    trace = part(page_of(passing), "trace", "</section>")
    lines = equations_in(trace.split("From the sections to the stretch")[1])
    (line,) = (each for each in lines if each.startswith("section "))
    other = min(passing.sections, key=lambda each: each.pf)
    label, rule, printed = line.split(" = ")
    assert other.name in label
    assert f"{other.cross_section_pf:.2e}" in rule
    assert evaluate(rule) == pytest.approx(float(printed), rel=0.01, abs=0)
    assert f"(1 − {printed})" in lines[-2]
    assert "correction for the history" in trace
    above = changed(passing.stretch, pf=2 * sum(each.pf for each in passing.sections))
    assert "no more than that sum" not in page_of(changed(passing, stretch=above))


def test_works_have_their_size(passing):
    assert "Widened (widening by 30.0 m)" in front_of(passing)
    own = text_of(part(page_of(passing), "section-2", "</section>"))
    assert "seepage length is 60 m before the works, plus 30 m of widening" in own
    assert passing.to_frame("sections")["works_size"].tolist()[1] == 30


def test_a_triangle_among_many_sections_has_its_own_name(passing):
    weak = passing.sections[0]
    safe = changed(weak, name="Safe", pf=1e-40, cross_section_pf=1e-40, cross_section_beta=13.3)
    sections = (*(changed(weak, name=f"W{n}") for n in range(150)), safe)
    (panel,) = profile(changed(passing, sections=sections)).panels
    (triangle,) = (each for each in panel.marks if getattr(each, "marker", "") == "^")
    named = [(each.x, each.y) for each in panel.marks if getattr(each, "text", "") == "Safe"]
    assert (triangle.x[0], triangle.y[0]) in named
