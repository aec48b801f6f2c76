import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from limitstates import LimitState, ModelRangeWarning, bedding_angle, critical_head, practice
from tests.problems import FIXTURES, LABORATORY

LENGTHS = np.array([0.8, 8, 80])


@pytest.mark.parametrize(
    ("model", "options", "gradients"),
    [
        ("design-formula", {}, [0.36159, 0.19421, 0.09901]),
        ("closed-form", {}, [0.35302, 0.19119, 0.09749]),
        ("closed-form", {"fully_eroded": True}, [0.26411, 0.12879, 0.06046]),
    ],
)
def test_the_thesis_cases(model, options, gradients):
    heads = critical_head(model, seepage_length=LENGTHS, **LABORATORY, **options)
    assert_allclose(heads / LENGTHS, gradients, atol=6e-6)


@pytest.mark.parametrize("model", ["design-formula", "closed-form"])
def test_tight_soil_warns_and_never_gets_weaker(model):
    case = LABORATORY | {"permeability_ratio": np.logspace(-3, -12, 200)}
    with pytest.warns(ModelRangeWarning, match="c̄ is above"):
        heads = critical_head(model, seepage_length=1, **case)
    assert np.all(np.diff(heads) >= 0)
    assert heads[-1] == heads[-2] > 0


@pytest.mark.filterwarnings("ignore::limitstates.ModelRangeWarning")
def test_2011_rule_matches_the_reference_including_d_equal_to_l():
    table = pd.read_csv(FIXTURES / "sellmeijer-2011.csv")
    expected = table.pop("critical_head")
    # The reference's program avoids 0/0 at D = L by taking D a millimetre smaller.
    equal = table.aquifer_thickness == table.seepage_length
    shifted = table.assign(aquifer_thickness=table.aquifer_thickness - 0.001 * equal)
    assert_allclose(critical_head("sellmeijer-2011", **shifted), expected, rtol=1e-9)
    between = (expected[7] + expected[9]) / 2
    assert_allclose(critical_head("sellmeijer-2011", **table[equal]), between, rtol=1e-7)


def test_1993_rule_matches_the_reference():
    table = pd.read_csv(FIXTURES / "full-solver-finite.csv")
    heads = critical_head("sellmeijer-1993", **table.iloc[:, :8])
    assert_allclose(heads, table["sellmeijer_1993"], rtol=1e-6)


def test_the_three_permeabilities_are_one_quantity():
    case = {k: v for k, v in LABORATORY.items() if k != "permeability_ratio"}
    forms = {
        "permeability_ratio": 5e-4,
        "intrinsic_permeability": 2e-11,
        "conductivity": 2e-11 * 9.81 / 1.33e-6,
    }
    heads = [
        critical_head("design-formula", seepage_length=8, **case, **{name: value})
        for name, value in forms.items()
    ]
    assert_allclose(heads, 1.553653, rtol=1e-6)
    with pytest.raises(ValueError, match="give only one"):
        critical_head("design-formula", seepage_length=8, **case, **forms)


def test_bad_arguments_name_the_fix():
    with pytest.raises(ValueError, match="did you mean 'seepage_length'"):
        critical_head("bligh", seepage_lenght=8, bligh_ratio=15)
    with pytest.raises(ValueError, match="did you mean 'design-formula'"):
        critical_head("design_formula")
    with pytest.raises(ValueError, match="needs bligh_ratio"):
        critical_head("bligh", seepage_length=8)
    with pytest.raises(ValueError, match="must be above 0"):
        critical_head("bligh", seepage_length=-8, bligh_ratio=15)
    with pytest.raises(ValueError, match="no option 'boil'"):
        LimitState("bligh", boil=False)
    with pytest.warns(ModelRangeWarning, match="NaN"):
        heads = critical_head("bligh", seepage_length=[-8, 30], bligh_ratio=15)
    assert_allclose(heads, [np.nan, 2])


def test_bligh_and_lane_by_soil():
    assert critical_head("bligh", seepage_length=60, bligh_ratio="Fine sand") == 4
    assert critical_head("lane", seepage_length=27, vertical_length=5, lane_ratio="fine sand") == 2


def test_bedding_angle_from_branch_angles():
    angles = bedding_angle(branch_angle=[55, 65], lateral_branch_angle=[30, 45])
    assert_allclose(angles, [52.9, 56.5], atol=0.05)


def test_margins_of_piping_uplift_and_heave():
    site = {"water_level": 7, "exit_level": 1, "cover_thickness": 2, "response_factor": 0.5}
    piping = LimitState("bligh")(seepage_length=60, bligh_ratio=15, model_factor=1.1, **site)
    assert piping == pytest.approx(1.1 * 4 - (6 - 0.6))
    uplift = LimitState("uplift").factor_of_safety(cover_unit_weight=17, **site)
    assert uplift == pytest.approx(2 * (17 - 9.81) / 9.81 / 3)
    heave = LimitState("heave")
    assert heave.factor_of_safety(critical_heave_gradient=0.3, **site) == pytest.approx(0.2)
    assert heave(critical_heave_gradient=0.3, **site | {"cover_thickness": 0}) == -6


def test_leakage_lengths_give_the_response_factor_and_lengthen_the_path():
    day = 86400
    foreland = {
        "conductivity": 100 / day,
        "aquifer_thickness": 20,
        "foreland_length": 150,
        "foreland_resistance": 10 * day,
    }
    site = foreland | {
        "dike_base_length": 45,
        "hinterland_length": 3000,
        "hinterland_resistance": 50 * day,
    }
    assert practice.entry_length(**foreland) == pytest.approx(111.14536, abs=1e-5)
    ratios = practice.response_factor(exit_distance=[0, 45], **site)
    assert_allclose(ratios, [0.669445, 0.580649], atol=1e-6)
    head = critical_head("heave", cover_thickness=1, critical_heave_gradient=1, **site)
    assert head == pytest.approx(1 / 0.669445, rel=1e-5)
    head = critical_head("bligh", seepage_length=45, bligh_ratio=1, **site)
    assert head == pytest.approx(156.14536)
