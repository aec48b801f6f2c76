"""The worked values of Ojha et al., Bažant and Fujisawa et al."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from pytest import approx  # noqa: PT013

from limitstates import boiling, critical_head, erosion, vibration

TABLE_3 = {
    "dune": ([0.352, 0.355, 0.363, 0.37, 0.39, 0.41], [0.37, 0.34, 0.27, 0.245, 0.22, 0.165]),
    "river": ([0.35, 0.36, 0.37, 0.39], [0.4, 0.36, 0.3, 0.2]),
    "coarse": ([0.32, 0.34, 0.37], [0.78, 0.66, 0.44]),
}
LLOYD = {"conductivity": 1e-3, "aquifer_thickness": 50, "active_depth": 10}


@pytest.mark.parametrize(
    ("sand", "form", "expected"),
    [
        ("dune", "tractive-stress", (-6.1462, 0.3883, 0.7855)),
        ("river", "tractive-stress", (-13.123, 0.5282, 0.9872)),
        ("coarse", "tractive-stress", (-29.541, 0.9167, 0.993)),
        ("dune", "critical-velocity", (0.0409, -0.0489, 0.9172)),
        ("river", "critical-velocity", (0.0569, -0.1509, 0.9874)),
        ("coarse", "critical-velocity", (0.0543, 0.0284, 0.9782)),
    ],
)
def test_porosity_fits(sand, form, expected):
    porosity, heads = TABLE_3[sand]
    fit = erosion.fit_porosity(form, porosity=porosity, critical_head=heads)
    for value, printed in zip((fit.slope, fit.intercept, fit.r_squared), expected, strict=True):
        assert round(value, len(str(printed).split(".")[1])) == printed
    assert bool(fit.warnings) == (form == "tractive-stress")
    assert np.mean(fit.critical_head(porosity=porosity)) == approx(np.mean(heads))


def test_ojha_heads():
    def head(model, size):
        return critical_head(model, seepage_length=10, median_grain_size=size, porosity=0.4)

    assert 10 / head("ojha-tractive-stress", 1e-5) == approx(25)
    c, d, nu = 98.1, 0.01, 1.33e-6
    printed_31 = 16 * c**2 * 9.81 * d**4 / (45000 * nu**2 * 9810**2) * 0.4**6 / 0.6**4
    assert head("ojha-tractive-stress", d) - 0.4 == approx(printed_31)
    loss = 150 * nu / (9.81 * d) * 10 / d * 0.36 / 0.064 * np.sqrt(c * d / 1000)
    assert head("ojha-critical-velocity", d) == approx(c * d / 19620 + loss)
    assert head("ojha-capillary", d) - 0.4 == approx(c**2 * d**4 / (128 * 1.33e-3**2 * 9.81))


@pytest.mark.filterwarnings("ignore:.*outside the plausible")  # the table is dimensionless
def test_ojha_table_2_evaluates_the_design_formula_at_0_989_c():
    c = np.array([0.001, 0.01, 0.1, 0.2])
    heads = critical_head(
        "design-formula",
        seepage_length=2,
        grain_size=1,
        intrinsic_permeability=(0.989 * c) ** -3,
        bedding_angle=45,
        drag_factor=1,
        weight_ratio=1,
    )
    assert_allclose(heads / 2, [0.00095, 0.009, 0.075, 0.133], rtol=0.006)


def test_critical_gradients():
    assert erosion.terzaghi_gradient(porosity=0.4, weight_ratio=1.65) == approx(0.99)
    gradient = erosion.khilar_gradient(shear_stress=1, porosity=0.4, intrinsic_permeability=4e-11)
    assert gradient == approx(1e5 / (2.828 * 9810))


def test_lloyd_dam():
    printed = vibration.dynamic_head(depth=3.66, compaction_rate=1e-4, **LLOYD)
    assert printed == approx(14.44, abs=0.005)
    tenth = vibration.dynamic_head(depth=3.66, compaction_rate=1e-5, **LLOYD)
    assert tenth == approx(1.444, abs=5e-4)
    ratio = vibration.stability_ratio(
        cutoff_depth=4.347, toe_head=0.16 * 5.83, dynamic_head=1.48, loading_coefficient=2
    )
    assert ratio == approx(1, abs=1e-4)


def test_constant_vibration_and_the_head_below_the_active_depth():
    soil = {"compaction_rate": 1e-5, "conductivity": 1e-3, "aquifer_thickness": 50}
    assert vibration.dynamic_head(depth=4, **soil) == approx(0.01 * (200 - 8))
    heads = vibration.dynamic_head(depth=[10, 30], active_depth=10, **soil)
    assert heads[0] == heads[1]


def test_required_depth_is_just_stable():
    rates = np.array([0, 1e-5])
    load = {"toe_head": 0.16 * 5.83, "loading_coefficient": 2}
    depth = vibration.required_depth(compaction_rate=rates, **load, **LLOYD)
    extra = vibration.dynamic_head(depth=depth, compaction_rate=rates, **LLOYD)
    assert_allclose(vibration.stability_ratio(cutoff_depth=depth, dynamic_head=extra, **load), 1)
    with pytest.raises(ValueError, match="no depth"):
        vibration.required_depth(compaction_rate=1e-2, **load, **LLOYD)


def test_model_laws_keep_all_seven_groups():
    scales = vibration.model_scales(length_scale=10, time_scale=3)
    prototype = dict(zip(scales, np.arange(2.0, 11), strict=True))
    model = {name: value * scales[name] for name, value in prototype.items()}
    groups = vibration.dimensionless_groups(**prototype)
    assert len(groups) == 7
    assert vibration.dimensionless_groups(**model) == approx(groups)


SAND = {"porosity": 0.437, "conductivity": 1.87e-3}


def test_without_flow_the_seepage_force_is_buoyancy():
    still = {"gradient": 0, "water_velocity": 0, **SAND}
    assert boiling.seepage_force("upward", **still) == approx(0.563 * 9810)
    assert boiling.seepage_force("horizontal", **still) == 0


def test_grains_start_at_terzaghis_gradient_and_then_balance_their_weight():
    gradient = 0.563 * 1.65 * np.array([0.5, 1, 1.2])
    speed = boiling.grain_velocity(gradient=gradient, weight_ratio=1.65, **SAND)
    assert speed[:2] == approx([0, 0], abs=1e-15)
    assert speed[2] > 0
    force = boiling.seepage_force(
        "upward",
        gradient=gradient[2],
        water_velocity=1.87e-3 * gradient[2] / 0.437,
        grain_velocity=speed[2],
        **SAND,
    )
    assert round(force / 1000, 1) == 14.6


def test_velocities_from_the_vessels():
    water, grains = 0.01 * 0.4 * 0.005 * 10, 0.002 * 0.6 * 0.005 * 10
    velocities = boiling.vessel_velocities(
        first_gain=1.65 * 9810 * grains,
        second_gain=9810 * (water + grains),
        duration=10,
        area=0.005,
        porosity=0.4,
        weight_ratio=1.65,
    )
    assert velocities == approx((0.01, 0.002))


def test_the_sand_loss_head_loses_the_tolerated_volume():
    sand = SAND | {"weight_ratio": 1.65}
    head = critical_head(
        "sand-loss",
        cover_thickness=2,
        response_factor=0.8,
        boil_area=0.05,
        flood_duration=86400,
        sand_loss_limit=3,
        **sand,
    )
    assert boiling.sand_loss(
        time=[0, 86400], gradient=[0.4 * head] * 2, area=0.05, **sand
    ) == approx(3)
