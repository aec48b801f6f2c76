"""Other ways to state the same cross-section, against the equations written out."""

from itertools import combinations

import numpy as np
import pytest

from limitstates import LimitState, Model, ModelRangeWarning, critical_head
from limitstates.derivation import derive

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


KAPPA = 2e-4 * 1.33e-6 / 9.81
FORMS = {
    "conductivity": 2e-4,
    "intrinsic_permeability": KAPPA,
    "permeability_ratio": KAPPA / 3e-4**2,
    "transmissivity": 2e-4 * 20,
}
TAKING = {
    "conductivity": lambda conductivity: conductivity,
    "intrinsic_permeability": lambda intrinsic_permeability: intrinsic_permeability,
    "permeability_ratio": lambda permeability_ratio: permeability_ratio,
    "transmissivity": lambda transmissivity: transmissivity,
}


@pytest.mark.parametrize("given", FORMS)
@pytest.mark.parametrize("taken", FORMS)
def test_each_form_of_the_permeability_follows_from_each(given, taken):
    values = SAND | {given: FORMS[given]}
    assert critical_head(TAKING[taken], **values) == pytest.approx(FORMS[taken], rel=1e-12, abs=0)
    stretched = critical_head(Model(TAKING[taken], stretches_depth=True), **values, anisotropy=4)
    expected = FORMS[taken] / (1 if taken == "transmissivity" else 2)
    assert stretched == pytest.approx(expected, rel=1e-12, abs=0)


def test_what_a_conversion_lacks_is_named():
    with pytest.raises(ValueError, match=r"needs aquifer_thickness$"):
        critical_head(TAKING["transmissivity"], conductivity=2e-4)


@pytest.mark.parametrize("given", list(combinations(FORMS, 2)))
def test_two_forms_do_not_lead_round_in_a_circle(given):
    assert not derive(tuple(FORMS), (), frozenset([*given, *SAND])).missing
