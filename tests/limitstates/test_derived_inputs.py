"""Other ways to state the same cross-section, against the equations written out."""

import numpy as np
import pytest

from limitstates import LimitState, ModelRangeWarning, critical_head

SAND = {"seepage_length": 60, "aquifer_thickness": 20, "grain_size": 3e-4}
GRAINS = {"drag_factor": 5.09, "weight_ratio": 1.65, "conductivity": 2e-4}
COVER = {"cover_thickness": 2, "cover_unit_weight": 16, "response_factor": 0.6, "water_level": 3}


def test_the_bedding_angle_falls_with_grain_size():
    angle = np.degrees(np.arctan(np.tan(np.radians(32)) * (0.208 / 0.3) ** 0.4))
    scaled = critical_head("design-formula", **SAND, **GRAINS, reference_bedding_angle=32)
    assert scaled == pytest.approx(
        critical_head("design-formula", **SAND, **GRAINS, bedding_angle=angle)
    )


def test_only_a_scaled_angle_has_a_range_of_grain_sizes():
    coarse = SAND | GRAINS | {"grain_size": 7e-4, "conductivity": 2e-3}
    critical_head("design-formula", **coarse, bedding_angle=32)
    with pytest.warns(ModelRangeWarning, match=r"0\.15 to 0\.6 mm"):
        critical_head("design-formula", **coarse, reference_bedding_angle=32)
    with pytest.raises(ValueError, match="only one of bedding_angle and reference"):
        critical_head("design-formula", **coarse, reference_bedding_angle=32, bedding_angle=32)


@pytest.mark.parametrize(
    ("given", "head", "exit_level"),
    [
        ({"exit_level": 0.5}, 0.5 + 0.6 * 2.5, 0.5),
        ({"exit_level": 0.5, "polder_level": -1}, -1 + 0.6 * 4, 0.5),
        ({"exit_level": -1.5, "polder_level": -1}, -1 + 0.6 * 4, -1),
        ({"exit_level": 0.5, "mean_exit_head": 0.1, "mean_water_level": 1}, 0.1 + 0.6 * 2, 0.5),
    ],
)
def test_the_head_under_the_cover(given, head, exit_level):
    weight = 2 * (16 - 9.81) / 9.81
    uplift = LimitState("uplift")
    assert 0.6 * uplift(**COVER, **given) == pytest.approx(weight - (head - exit_level))
    assert uplift.factor_of_safety(**COVER, **given) == pytest.approx(weight / (head - exit_level))


def test_piping_counts_from_the_polder_level_and_takes_another_cover_credit():
    given = {"seepage_length": 90, "bligh_ratio": 18, "exit_level": -2, "polder_level": -1}
    assert LimitState("bligh")(**COVER, **given) == pytest.approx(5 - (3 + 1 - 0.6))
    assert LimitState("bligh")(**COVER, **given, cover_credit=0) == pytest.approx(5 - (3 + 1))


@pytest.mark.parametrize(("sand_top", "cover"), [(-1, 3), (2.5, 0.1)])
def test_cover_and_exit_from_the_ground_level(sand_top, cover):
    given = {"seepage_length": 90, "bligh_ratio": 18, "water_level": 6, "ground_level": 2}
    margin = LimitState("bligh")(**given, sand_top_level=sand_top)
    assert margin == pytest.approx(5 - (6 - 2 - 0.3 * cover))


def test_transmissivity_a_leakage_length_and_the_constants_of_the_2011_rule():
    def head(**given):
        return critical_head("sellmeijer-2011", **SAND | given)

    plain = head(conductivity=2e-4)
    assert head(transmissivity=4e-3) == pytest.approx(plain)
    assert head(conductivity=2e-4, submerged_grain_weight=16.5) == pytest.approx(
        plain * 16.5 / 16.19
    )
    assert head(conductivity=2e-4, bedding_angle=50, drag_factor=3, weight_ratio=2) == plain
    assert head(conductivity=2e-4, foreland_length=50, foreland_leakage_length=40) == pytest.approx(
        head(conductivity=2e-4, seepage_length=60 + 40 * np.tanh(50 / 40))
    )
