"""The cheapest plan for the stretch, and what information is worth."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from studies import load_study, plan_study
from studies.planning.optimum import cheapest
from tests.studies.helpers import KNOWN, PLAIN, REQUIREMENT, SOIL, kinds, quick, replaced

RULE = replaced(f'model = "sellmeijer-2011"\n{SOIL}', aquifer_thickness=20) + REQUIREMENT
SECTION = '[[sections]]\nname = "{}"\nlength = {}\nvariables.seepage_length = {{ mean = {} }}\n'
ONE = RULE + SECTION.format("A", 300, 70)
THREE = ONE + SECTION.format("B", 900, 85) + SECTION.format("C", 100, 60)


def planned(path):
    return plan_study(load_study(path), explain=False)


@pytest.fixture
def reinforced(tmp_path):
    def reinforced(result):
        for name, text in result.stretch_plan.reinforced_files.items():
            (path := tmp_path / "after" / name).parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text, "utf-8")
        return tmp_path / "after/study.toml"

    return reinforced


@given(st.integers(0, 10**6), st.integers(1, 4), st.integers(1, 3))
def test_the_optimum_is_that_of_plain_enumeration(seed, sections, years):
    rng = np.random.default_rng(seed)
    losses = [rng.integers(0, 20, 5) * 1e5 for _ in range(sections)]
    hazards = [10 ** rng.uniform(-7, -4, (5, years)) for _ in range(sections)]

    def total(tables, choices):
        return sum(table[choice] for table, choice in zip(tables, choices, strict=True))

    fitting = [
        each for each in product(range(5), repeat=sections) if total(hazards, each).max() <= 2e-5
    ]
    found = cheapest(losses, hazards, 2e-5)
    assert (found.choices is None) == (not fitting)
    if fitting:
        assert tuple(found.choices) in fitting
        assert total(losses, found.choices) == min(total(losses, each) for each in fitting)


def test_a_small_stretch_against_studies_of_every_widening(write):
    plan = "[plan]\nwidening_cost = 60\nwidening_fixed_cost = 500\nwidening_step = 20\n"
    found = planned(write(THREE + "widening_cost = 10\n" + plan)).stretch_plan
    extras, pf = np.arange(0, 141, 20), []
    for extra in extras:
        longer = (
            SECTION.format(*each)
            for each in (("A", 300, 70 + extra), ("B", 900, 85 + extra), ("C", 100, 60 + extra))
        )
        pf.append([each.pf for each in quick(write(RULE + "".join(longer))).sections])
    costs = (
        np.outer(extras, [60 * 300, 60 * 900, 10 * 100])
        + np.outer(extras > 0, [300, 900, 100]) * 500
    )
    choices = np.array(list(product(range(len(extras)), repeat=3)))
    passing = np.array(pf)[choices, range(3)].sum(1) < 2.4e-4 * 0.98
    assert found.cost == costs[choices, range(3)].sum(1)[passing].min()
    assert found.build_order[-1].total_cost == found.cost
    assert np.all(np.diff([each.pf for each in found.build_order]) < 0)


@pytest.mark.parametrize(
    "more",
    [
        "",
        "filter = { failure_probability = 0.002, cost = 100 }",
        "seepage_dam = { height = 3, cost = 100 }",
        "sheet_pile = { depth = 9, cost = 100, model_factor = 0.9, failure_probability = 0.001 }",
    ],
)
def test_the_reinforced_study_passes_with_any_seed(write, reinforced, more):
    result = planned(write(f"{THREE}[plan]\nwidening_cost = 60\n{more}"))
    wanted = more.split(" ")[0].replace("_", " ") or "widening"
    assert wanted in {each.measure for each in result.stretch_plan.measures}
    runs = [quick(reinforced(result), seed=seed).stretch for seed in range(2, 8)]
    assert {each.verdict for each in runs} == {"pass"}
    assert runs[0].pf == pytest.approx(result.stretch_plan.pf, rel=0.03)


def test_a_sections_own_widening_passes_with_any_seed(write):
    (plan,) = planned(write(f"{ONE}[plan]\nwidening_cost = 60")).plan
    wider = write(RULE + SECTION.format("A", 300, plan.required_seepage_length["base"]))
    assert {quick(wider, seed=seed).sections[0].verdict for seed in range(12)} == {"pass"}


def test_the_plan_holds_through_the_last_year(write, reinforced):
    text = replaced(THREE, water_level_rise='"8 mm/year"') + "[years]\nstart = 2025\nend = 2075\n"
    result = planned(write(f"{text}[plan]\nwidening_cost = 60"))
    after = quick(reinforced(result)).stretch
    assert (result.stretch_plan.holds_through, after.first_year_above) == (2075, None)
    assert after.years[-1].pf > 0.9 * after.required_pf


def test_one_river_needs_less(write):
    long = RULE + SECTION.format("A", 9000, 90) + "[plan]\nwidening_cost = 60"
    apart, shared = (
        planned(write(f'assembly = "{a}"\n{long}')).stretch_plan for a in ("independent", "shared")
    )
    assert shared.verdict == apart.verdict == "pass"
    assert shared.cost < apart.cost


def test_no_measure_that_suffices_is_said(write):
    result = planned(write(f"{ONE}[plan]\nwidening_cost = 60\nwidening_limit = 3"))
    assert (result.stretch_plan.verdict, result.stretch_plan.reinforced_files) == ("fail", {})
    assert "no-plan" in kinds(result)


def test_measures_move_the_bounds_too(write):
    def bounded(mean, reach):
        bounds = f"lower = {mean - reach}, upper = {mean + reach}"
        return f'{{ distribution = "normal", mean = {mean}, sd = {reach}, {bounds} }}'

    text = replaced(
        RULE + PLAIN[PLAIN.index("[[") :], seepage_length=bounded(70, 8), exit_level=bounded(0, 0.1)
    )
    (plan,) = planned(
        write(f"{text}[plan]\nwidening_cost = 60\nseepage_dam = {{ height = 1, cost = 9 }}")
    ).plan
    _, widening, dam = plan.measures
    longer = replaced(text, seepage_length=bounded(70 + widening.size, 8))
    assert widening.pf == pytest.approx(quick(write(longer)).stretch.pf, rel=0.02)
    assert dam.pf == pytest.approx(
        quick(write(replaced(text, exit_level=bounded(1, 0.1)))).stretch.pf, rel=0.02
    )


def test_doing_nothing_keeps_the_survived_level(write):
    result = planned(write(f"survived_level = 5.2\n{ONE}[plan]\nwidening_cost = 60"))
    assert result.plan[0].measures[0].pf == result.sections[0].cross_section_pf
    assert result.plan[0].extra_seepage_length < 0
    assert result.stretch_plan.cost == 0


def test_a_head_that_was_read_still_counts_after_works(write):
    seen = (KNOWN / "observations.toml").read_text()
    seen = seen.replace('"boil"', '"head", head = 2.0, sd = 0.02').replace(
        "mean = 0.85", "mean = 0.6"
    )
    seen = replaced(seen, response_factor='{ distribution = "lognormal", cov = 0.1 }')
    seen = seen.replace('"heave", "piping"', "")
    works = "\n[[works]]\nsection = 'A4'\nseepage_dam = 0.5"
    with_it, without = (
        quick(write(each + works)).stretch.pf
        for each in (seen, seen.replace("observations =", "survived_level = 2.2 #"))
    )
    assert with_it > 1.5 * without


def test_a_sheet_pile_is_no_better_than_its_chance_of_a_flaw(write):
    plan = f"{ONE}[plan]\nwidening_cost = 60\nsheet_pile = {{ depth = 15, cost = 100"
    perfect, flawed = (
        planned(write(plan + more)) for more in ("}", ", failure_probability = 0.01 }")
    )
    none, _, pile = flawed.plan[0].measures
    assert pile.pf == pytest.approx(0.01 * none.pf, rel=0.02)
    assert "perfect-pile" in kinds(perfect) - kinds(flawed)


def test_trajectory_38_1(trajectory, reinforced):
    result = planned(trajectory(after="[plan]\nwidening_cost = 50\nwidening_step = 5"))
    assert result.stretch_plan.cost == pytest.approx(48.6e6, rel=0.015)
    assert result.stretch_plan.cost_by_section_limits == pytest.approx(54.73e6, rel=0.01)
    assert {quick(reinforced(result), seed=seed).stretch.verdict for seed in range(2, 12)} == {
        "pass"
    }


def test_a_filter_keeps_the_record_and_needs_no_price_for_widening(write, reinforced):
    plan = "[plan]\nfilter = { failure_probability = 0.001, cost = 100 }"
    result = planned(write(f"survived_level = 3\n{ONE}{plan}"))
    nothing, built = result.plan[0].measures
    assert (built.measure, built.pf) == ("filter", pytest.approx(0.001 * nothing.pf))
    assert result.stretch_plan.cost == 30_000
    assert quick(reinforced(result)).stretch.pf == pytest.approx(0.001 * result.stretch.pf, 0.03)


def test_a_plan_that_holds_only_at_first_fails(write):
    text = replaced(RULE, water_level_rise=0.02) + SECTION.format("A", 300, 130)
    text += "[years]\nstart = 2025\nend = 2125\n[plan]\nwidening_cost = 50\nwidening_limit = 5"
    result = planned(write(text))
    assert (result.stretch.verdict, result.stretch_plan.verdict) == ("pass", "fail")


def test_a_run_does_not_remove_the_study_that_it_reads(write, sandboil, tmp_path):
    sandboil("plan", write(f"{ONE}[plan]\nwidening_cost = 50"), "--no-report", "--out", "own")
    again = sandboil("run", "own/reinforced/study.toml", "--no-report", "--out", "own")
    assert again.status == 2
    assert (tmp_path / "own/reinforced/study.toml").exists()


def test_a_dam_raises_the_exit_and_keeps_its_height(write):
    (section,) = quick(write(f"{ONE}[[works]]\nsection = 'A'\nseepage_dam = 0.8")).sections
    geometry = section.scenarios[0].geometry
    assert (geometry["exit_level"], geometry["seepage_dam"]) == (0.8, 0.8)
