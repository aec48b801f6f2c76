"""The ends of a blanket, from the formulas to a limit state."""

import csv
import pickle
from itertools import product
from pathlib import Path

import numpy as np
import pytest

from limitstates import LimitState, critical_head, model_names, solve_piping
from limitstates.blanket_results import blanket_results
from limitstates.catalogue import MODELS
from limitstates.derivation import Derivation
from limitstates.exit_head import threshold
from limitstates.margin import head_of, requirements
from limitstates.practice import blanket_flow
from limitstates.practice.leakage import BLANKET_ENDS

TABLE = Path(__file__).parents[1] / "fixtures" / "blanket-theory.csv"
ROWS = list(csv.DictReader(TABLE.read_text().splitlines()))
# The cross-section of every row.
BLANKETS = {
    "conductivity": 5e-4,
    "aquifer_thickness": 20,
    "foreland_length": 100,
    "dike_base_length": 40,
    "hinterland_length": 300,
    "foreland_resistance": 2 / 1e-6,
    "hinterland_resistance": 3 / 5e-7,
}
DIKE = BLANKETS | {"cover_thickness": 3, "cover_unit_weight": 18, "exit_level": 1}
PIPING = {"seepage_length": 40, "grain_size": 3e-4, "water_level": 6}


def ends_of(row):
    names = {"": "none", "infinite": "endless", "open": "tight" if row["case"] <= "4" else "open"}
    return {
        "foreland_end": names.get(row["entrance"], row["entrance"]),
        "hinterland_end": names.get(row["exit"], row["exit"]),
    }


@pytest.mark.parametrize("row", ROWS)
def test_the_seven_cases(row):
    ends = ends_of(row)
    flow = blanket_flow(head=5, exit_distance=30, **BLANKETS, **ends)
    assert flow == pytest.approx([float(row[n]) for n in ("x1", "x3", "Q", "h0", "hx")], rel=1e-5)
    found = blanket_results(DIKE, 6, **ends)
    expected = (row["Q"], row["gradient"], row["FS"], 1 + float(row["h0"]))
    assert list(found) == [pytest.approx(float(x), rel=1e-5) if x else None for x in expected]
    if row["FS"]:
        safety = LimitState("uplift", **ends).factor_of_safety(**DIKE, water_level=6)
        assert safety == pytest.approx(float(row["FS"]), rel=1e-5)


@pytest.mark.parametrize(
    ("end", "width", "added"),
    [
        ("open", 100, 86.1057),
        ("block", 100, 100),
        ("block", 1000, 141.4216),
        ("endless", 100, 100),
        ("endless", None, 141.4214),
        ("tight", 100, 100),
        ("none", 100, 0),
    ],
)
def test_a_foreland_adds_no_more_than_its_width(end, width, added):
    given = {n: v for n, v in (BLANKETS | {"foreland_length": width}).items() if v is not None}
    head = critical_head("bligh", **given, seepage_length=40, bligh_ratio=1, foreland_end=end)
    assert head == pytest.approx(40 + added, rel=1e-6)


@pytest.mark.parametrize(
    ("foreland", "hinterland", "missing"),
    [
        ("tight", "tight", "foreland_length hinterland_length"),
        ("none", "tight", "aquifer_thickness hinterland_length"),
        ("open", "endless", "aquifer_thickness conductivity hinterland_resistance"),
        (
            "endless",
            "tight",
            "aquifer_thickness conductivity foreland_resistance hinterland_length",
        ),
    ],
)
def test_an_end_asks_only_for_what_it_needs(foreland, hinterland, missing):
    state = LimitState("uplift", foreland_end=foreland, hinterland_end=hinterland)
    plan = requirements(state, ["cover_thickness", "cover_unit_weight"], levels=False)
    assert set(plan.missing) == {"dike_base_length", *missing.split()}


@pytest.mark.parametrize("polder", [{}, {"polder_level": 0.5}])
@pytest.mark.parametrize("model", ["uplift", "heave", "sand-loss"])
def test_a_hinterland_without_a_blanket_does_not_hold_back_piping(model, polder):
    assert LimitState(model, hinterland_end="none")(**DIKE, **polder, water_level=6) == -5


def test_a_hinterland_without_a_blanket_gives_no_cover_credit():
    given = {"seepage_length": 90, "bligh_ratio": 18, "exit_level": 0, "cover_thickness": 2}
    state = LimitState("bligh", hinterland_end="none")
    assert state(**given, water_level=4) == 1
    assert "cover_thickness" not in requirements(state, given).used


@pytest.mark.parametrize(("foreland", "hinterland"), list(product(BLANKET_ENDS, repeat=2)))
def test_the_steps_of_several_models_can_be_joined(foreland, hinterland):
    given = DIKE | PIPING | {"polder_level": 0.5, "exit_distance": np.array([0, 10.0])}
    ends = {"foreland_end": foreland, "hinterland_end": hinterland}
    states = [LimitState(model, **ends) for model in ("sellmeijer-2011", "uplift")]
    plans = [requirements(state, given) for state in states]
    steps = dict(step for plan in plans for step in plan.steps)
    derived = Derivation(tuple(steps.items()), plans[0].used | plans[1].used, ()).apply(given)
    for state in states:
        level = threshold(MODELS[state.model], derived) + head_of(state, derived)
        assert level - 6 == pytest.approx(pickle.loads(pickle.dumps(state))(**given))


def test_results_count_from_the_polder_level_or_the_means():
    polder = blanket_results(DIKE | {"polder_level": 0}, 5)
    assert polder[:2] == pytest.approx((1.50548e-4, (3.1015 - 1) / 3), rel=1e-4)
    cover = {"cover_thickness": 2, "response_factor": 0.5, "ground_level": 1}
    means = blanket_results(cover | {"mean_exit_head": 0.5, "mean_water_level": 1}, 6)
    assert means == (None, 1, None, 3)
    assert blanket_results(DIKE, 0.5).factor_of_safety == np.inf
    assert blanket_results(DIKE | {"cover_thickness": 0}, 6) is None
    assert blanket_results({"cover_thickness": 2, "exit_level": 0}, 6) is None


def test_the_solver_sees_the_foreland():
    sand = {"grain_size": 3e-4, "conductivity": 5e-4, "bedding_angle": 50, "drag_factor": 4}
    sand |= {"surface_factor": 0.4, "weight_ratio": 1.65}
    tight = solve_piping(**sand, seepage_length=40, foreland_length=10, foreland_end="tight")
    assert tight.critical_head == solve_piping(**sand, seepage_length=50).critical_head


def test_ends_that_cannot_be():
    for model in model_names():
        with pytest.raises(ValueError, match="unknown hinterland_end 'blok'; did you mean 'block'"):
            LimitState(model, hinterland_end="blok")
    with pytest.raises(ValueError, match="'tight' needs hinterland_length"):
        blanket_flow(head=5, **BLANKETS | {"hinterland_length": None}, hinterland_end="tight")
    with pytest.raises(ValueError, match="seepage block needs a length above 0"):
        blanket_flow(head=5, **BLANKETS | {"foreland_length": 0}, foreland_end="block")
    for end in ("open", "block", "tight"):
        flow = blanket_flow(head=5, **BLANKETS, hinterland_end=end, exit_distance=301)
        assert np.isnan(flow.exit_head)
