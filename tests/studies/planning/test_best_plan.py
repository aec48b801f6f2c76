"""The plan under each assembly: that it is the cheapest, and says so only where that is proven."""

from itertools import product

import numpy as np
import pytest

from studies import load_study, make_study, plan_study, run_study
from studies.planning.optimum import total
from studies.planning.river.borders import Borders
from studies.planning.river.bounds import cheapest_along_river
from studies.planning.river.model import RiverModel
from studies.results.text.advice import plan_sentences
from tests.studies.helpers import kinds
from tests.studies.planning.enumeration import ASSEMBLIES, generate, least_cost


def planned(keys):
    return plan_study(make_study(keys), explain=False)


@pytest.mark.parametrize(("seed", "assembly"), list(product([2, 3], ASSEMBLIES)))
def test_the_plan_is_that_of_enumeration(seed, assembly):
    keys = generate(seed, assembly, sections=2, steps=4)
    plan, least = planned(keys).stretch_plan, least_cost(keys)
    assert plan.cost * (1 - plan.gap) <= least * (1 + 1e-9)
    assert plan.cost == pytest.approx(least, rel=0.02)


def random_river(rng, sections, options, cells=12):
    weights = 0.5 ** np.arange(1, cells + 1)
    severity = np.linspace(-12, 4, cells)
    hazards = [
        np.exp(severity * rng.uniform(0.5, 1.5) + rng.normal(0, 2, (options, 1)))
        for _ in range(sections)
    ]
    alone = [-np.expm1(-each) @ weights for each in hazards]
    model = RiverModel(weights, hazards, hazards, alone, [1] * sections, Borders(weights, {}))
    return model, [rng.uniform(0, 1, options) - 0.2 * np.log(each) for each in alone]


@pytest.mark.parametrize("seed", range(12))
def test_branch_and_bound_finds_the_best_two_choices(seed):
    model, losses = random_river(np.random.default_rng(seed), sections=4, options=5)
    pf = {each: model.pf(each) for each in product(range(5), repeat=4)}
    limit = np.quantile(list(pf.values()), 0.2)
    best, second, *_ = sorted((c for c in pf if pf[c] <= limit), key=lambda c: total(losses, c))
    assert cheapest_along_river(model, losses, limit) == (best, total(losses, best))
    assert cheapest_along_river(model, losses, limit, excluded={best}).choices == second


@pytest.mark.parametrize(
    ("name", "most"), [("overpriced", 3e5), ("impossible", 3e5), ("builds-everything", 16.8e6)]
)
def test_plans_that_were_far_too_dear(shared, name, most):
    study = load_study(shared / f"inputs/release-1.1/stretch/plan-{name}.toml")
    plan = plan_study(study, explain=False).stretch_plan
    assert (plan.verdict, plan.gap) == ("pass", 0)
    assert 0 < plan.cost <= most


def test_a_plan_is_called_the_cheapest_only_without_a_gap():
    result = planned(generate(3, "shared", steps=4))

    def words(gap):
        plan = result.stretch_plan.model_copy(update={"gap": gap})
        return " ".join(plan_sentences(result.model_copy(update={"stretch_plan": plan})))

    assert words(0.0).startswith("The cheapest plan costs")
    assert "by at most 1.3%" in words(0.0121)
    assert "cheapest" not in words(0.0121) + words(None)


@pytest.mark.parametrize("assembly", ["shared", "field"])
def test_each_step_of_the_order_has_the_pf_of_the_studys_assembly(assembly):
    keys = generate(3, assembly, steps=4)
    plan, works = planned(keys).stretch_plan, []
    assert plan.build_order_assembly == assembly
    assert len(plan.build_order) > 2
    for step in plan.build_order:
        works += [{"section": step.section, step.measure: step.size}] if step.section else []
        stretch = run_study(make_study(keys | {"works": works}), explain=False).stretch
        worst = max((each.pf for each in stretch.years), default=stretch.pf)
        assert step.pf == pytest.approx(worst, rel=0.03)


def test_a_plan_that_only_just_passes_is_not_called_impossible():
    keys = generate(3, "shared", sections=1, steps=1)
    keys.pop("years", None)
    keys["plan"].pop("filter", None)
    works = [{"section": "S0", "widening": keys["plan"]["widening_limit"]}]
    top = run_study(make_study(keys | {"works": works}), explain=False).stretch.interval[1]
    keys["requirement"] = {"annual_probability": 1.001 * top, "piping_share": 1}
    result = planned(keys)
    assert result.stretch_plan.verdict == "pass"
    assert {"thin-margin", "no-plan"} & kinds(result) == {"thin-margin"}


def test_works_next_door_leave_the_chance_of_the_history_as_it_was():
    keys = generate(5, "field")
    before, after = (
        run_study(make_study(keys | {"works": works}), explain=False).stretch.survival_probability
        for works in ([], [{"section": "S0", "widening": 120}])
    )
    assert 1 - before == pytest.approx(1 - after, rel=0.03)
