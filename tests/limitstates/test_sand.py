"""Schmertmann's method, anisotropy and the 2011 rule's sand factors."""

from pathlib import Path

import numpy as np
import pytest

from limitstates import LimitState, ModelRangeWarning, critical_head, solve_piping
from limitstates.catalogue import MODELS
from limitstates.margin import head_of, requirements

SAND = {"seepage_length": 60, "aquifer_thickness": 10, "grain_size": 3e-4, "conductivity": 4e-4}
GRAINS = {"bedding_angle": 40, "drag_factor": 4, "surface_factor": 0.4, "weight_ratio": 1.65}
STRETCHED = {"aquifer_thickness": 20, "conductivity": 2e-4}  # for an anisotropy of 4


def test_schmertmann():
    file = Path(__file__).parents[1] / "fixtures" / "schmertmann.csv"
    table = np.genfromtxt(file, delimiter=",", names=True)
    given = {
        "seepage_length": table["L"],
        "aquifer_thickness": table["D"],
        "d10": table["d10_mm"] / 1000,
        "uniformity": table["Cu"],
        "anisotropy": table["Rk"],
        "relative_density": table["RD"],
    }
    assert critical_head("schmertmann", **given) == pytest.approx(table["critical_head"], rel=1e-5)
    with pytest.warns(ModelRangeWarning, match=r"1\.1 to 4"):
        critical_head("schmertmann", **given | {"uniformity": 5})


@pytest.mark.parametrize("model", ["sellmeijer-1993", "sellmeijer-2011", "full-solver-finite"])
def test_anisotropy_stretches_the_aquifer_but_leaves_the_leakage(model):
    foreland = {"foreland_length": 50, "foreland_resistance": 4e5}
    head = critical_head(model, **SAND, **GRAINS, **foreland, anisotropy=4)
    same = SAND | STRETCHED | {"seepage_length": 60 + 40 * np.tanh(50 / 40)}
    assert head == pytest.approx(critical_head(model, **same, **GRAINS))


def test_limits_and_profiles_see_the_stretched_aquifer():
    tight = SAND | GRAINS | {"conductivity": 5e-7}
    assert not LimitState("sellmeijer-1993").out_of_range(**tight)
    assert LimitState("sellmeijer-1993").out_of_range(**tight, anisotropy=100)
    layered = solve_piping("full-solver-finite", **SAND, **GRAINS, anisotropy=4)
    plain = solve_piping("full-solver-finite", **SAND | STRETCHED, **GRAINS)
    assert layered.critical_head == pytest.approx(plain.critical_head)


def test_a_model_without_a_depth_ignores_anisotropy():
    state, given = LimitState("design-formula"), SAND | GRAINS | {"anisotropy": 4}
    plan = requirements(state, given, levels=False)
    assert "anisotropy" not in plan.used
    assert head_of(state, given | plan.apply(given)) == head_of(state, plan.apply(given))


@pytest.mark.parametrize("depth", [10, 200])
def test_a_sheet_pile_in_layered_sand_has_the_heads_of_the_stretched_section(depth):
    pile = {"seepage_length": 60, "critical_heave_gradient": 0.5}
    head = critical_head(
        "sheet-pile", **pile, cutoff_depth=4, aquifer_thickness=depth, anisotropy=4
    )
    stretched = critical_head("sheet-pile", **pile, cutoff_depth=8, aquifer_thickness=2 * depth)
    assert head == pytest.approx(stretched / 2)


def test_the_sand_factors_of_the_2011_rule():
    plain = critical_head("sellmeijer-2011", **SAND)
    dense = critical_head("sellmeijer-2011", **SAND, relative_density=0.9, uniformity=2.4)
    assert dense / plain == pytest.approx(1.07862 * 1.03736, rel=1e-5)
    for outside, text in [({"relative_density": 0.4}, "0.5 to 1"), ({"uniformity": 3}, "to 2.6")]:
        with pytest.warns(ModelRangeWarning, match=text):
            critical_head("sellmeijer-2011", **SAND, **outside)
    with pytest.raises(ValueError, match="relative_density must be"):
        critical_head("sellmeijer-2011", **SAND, relative_density=70)


def test_the_catalogue_says_what_a_model_uses_and_costs():
    for name, model in MODELS.items():
        needs = requirements(LimitState(name), ()).missing
        assert model.thesis_constants == ("drag_factor" in needs)
        assert not model.is_costly({"boil": True, "panels": 32, "fast_path": True})
        assert model.is_costly({"fast_path": False}) == ("solver" in name)
        assert model.is_costly({"panels": 64}) == ("solver" in name)
