import numpy as np
import pytest
from matplotlib.figure import Figure
from pytest import approx  # noqa: PT013
from scipy.integrate import quad
from scipy.special import ellipk

from limitstates import critical_head, practice, seepage


def test_darcy_and_its_validity():
    k = seepage.constant_head_conductivity(
        volume=45.2e-6, length=0.5, area=np.pi * 0.03**2, duration=3 / 1440, head=0.163
    )
    assert round(k, 1) == 23.5
    pores = seepage.darcy_velocity(conductivity=k, gradient=0.326, porosity=0.3)
    assert round(pores, 1) == 25.6
    reynolds = seepage.reynolds_number(
        velocity=235 / 86400, median_grain_size=3.7e-4, viscosity=1.005e-3 / 998.2
    )
    assert reynolds == approx(1, abs=0.001)


def test_conductivity_from_tests():
    k = seepage.constant_head_conductivity(volume=200, length=32, area=180, duration=5, head=46)
    assert round(k, 3) == 0.155
    k = seepage.tracer_conductivity(porosity=0.25, distance=20, head=1.3, duration=167 / 24)
    assert round(k, 1) == 11.1
    k = seepage.falling_head_conductivity(
        tube_radius=1, sample_radius=2, length=8, duration=4, start_head=np.e, end_head=1
    )
    assert k == approx(0.5)
    assert seepage.auger_hole_conductivity(shape_factor=20, rise_rate=864) == approx(20)
    wells = {"near_radius": 1, "far_radius": np.e, "near_head": 3, "far_head": 5}
    assert seepage.pumping_test_conductivity(discharge=16 * np.pi, **wells) == approx(1)
    assert seepage.pumping_test_conductivity(discharge=8 * np.pi, aquifer_thickness=2, **wells) == 1
    assert seepage.grain_size_conductivity(d10=2e-4) == approx(1.357e-4, rel=1e-3)
    with pytest.raises(ValueError, match="duration must be above 0"):
        seepage.tracer_conductivity(porosity=0.25, distance=20, head=1.3, duration=0)


def test_layers_and_anisotropy():
    assert seepage.layered_conductivity(conductivity=[1, 4], thickness=[1, 2]) == approx((3, 2))
    soil = {"horizontal": 4, "vertical": 1}
    assert seepage.directional_conductivity(angle=[0, 45, 90], **soil) == approx([4, 1.6, 1])
    assert seepage.isotropic_equivalent(**soil) == approx((2, 0.5))


def test_method_of_fragments():
    flow = seepage.solve_fragments(
        head=12,
        conductivity=2e-5,
        floor_length=40,
        cutoff_depth=12,
        aquifer_thickness=30,
        embedment=2,
    )
    assert flow.form_factors == approx((0.8650, 1.5980, 0.8650), abs=5e-5)
    assert flow.discharge == approx(7.212e-5, abs=5e-9)
    assert flow.exit_gradient == approx(0.1595, abs=5e-5)
    assert (flow.upstream_uplift, flow.downstream_uplift) == approx((9.92, 6.08), abs=0.005)


def test_earth_dam():
    water = {"conductivity": 3e-4, "head": 25}
    assert seepage.dupuit_discharge(distance=75, **water) == approx(12.5e-4)
    dam = {"distance": 90, "downstream_slope": 2, **water}
    assert seepage.schaffernak_discharge(**dam) == approx(11.375e-4, abs=5e-8)
    assert seepage.casagrande_discharge(**dam) == approx(11.145e-4, abs=5e-8)
    discharge = seepage.pavlovsky_discharge(
        dam_height=30, crest_width=5, upstream_slope=2, downstream_slope=2, **water
    )
    assert discharge == approx(9.095e-4, abs=5e-8)
    focal = np.hypot(90, 25) - 90
    assert seepage.phreatic_line(x=[90, 0], head=25, distance=90) == approx([25, focal])


def test_lane_counts_steep_parts_as_vertical():
    length = practice.weighted_creep_length(x=[0, 0, 6, 6, 6, 16, 16], z=[0, 1, 1, 9, 0, 0, -2])
    assert (round(length, 2), round(length / 8, 2)) == (25.33, 3.17)
    assert practice.weighted_creep_length(x=[0, 3, 7], z=[0, 4, 7]) == approx(5 + 5 / 3)


def test_heave_checks_and_the_filter_rule():
    assert seepage.harza_gradient(head=2.5, cutoff_depth=1.5) == approx(0.5305, abs=5e-5)
    safety = seepage.prism_safety(cutoff_depth=1.5, mean_head=0.917, submerged_unit_weight=10.2)
    assert round(safety, 1) == 1.7
    assert seepage.filter_ratio(filter_d15=1e-3, soil_d15=2e-4) == approx(1)
    sand = {"cutoff_depth": 1.5, "porosity": 0.4, "weight_ratio": 1.65}
    assert critical_head("harza", **sand) == approx(0.99 * np.pi * 1.5)
    exact = quad(lambda x: np.arccos(np.sqrt((x + 1j) ** 2 + 1)).real / np.pi, 0, 0.5)[0] / 0.5
    assert critical_head("terzaghi-prism", **sand) == approx(0.99 * 1.5 / exact, rel=1e-3)


@pytest.mark.parametrize("depth", [1, 5, 9])
def test_flow_net_matches_the_exact_single_sheet_pile(depth):
    net = seepage.solve_flow_net(
        head=2, floor_length=0, aquifer_thickness=10, sheet_piles={0: depth}
    )
    m = np.sin(np.pi * depth / 20)
    assert net.discharge == approx(ellipk(1 - m**2) / ellipk(m**2), rel=0.01)
    assert net.exit_gradient == approx(np.pi / (2 * ellipk(m**2) * 10 * m), rel=0.01)


@pytest.mark.parametrize("width", [1, 5, 20])
def test_flow_net_confirms_khoslas_k6(width):
    net = seepage.solve_flow_net(
        head=1, floor_length=width, aquifer_thickness=400, sheet_piles={width: 1}
    )
    expected = seepage.toe_head_ratio(floor_length=width, cutoff_depth=1)
    assert net.head_at(x=width, depth=1.005) == approx(expected, rel=0.01)


@pytest.mark.parametrize(("thickness", "depth"), [(8, 4), (20, 4), (60, 4), (20, 15)])
def test_the_sheet_pile_model_is_close_to_the_flow_net_and_safe(thickness, depth):
    net = seepage.solve_flow_net(
        head=1, floor_length=50, aquifer_thickness=thickness, sheet_piles={50: depth}
    )
    head = critical_head(
        "sheet-pile",
        seepage_length=50,
        cutoff_depth=depth,
        aquifer_thickness=thickness,
        critical_heave_gradient=0.5,
    )
    assert 0.7 < head / (0.5 * depth / net.head_at(x=50, depth=1.005 * depth)) < 1.005


def test_anisotropic_flow_net_equals_its_transformed_section_and_draws():
    site = {"head": 3, "aquifer_thickness": 10}
    layered = seepage.solve_flow_net(
        floor_length=20, conductivity=4, vertical_conductivity=1, **site
    )
    plain = seepage.solve_flow_net(floor_length=10, conductivity=2, **site)
    assert layered.discharge == approx(plain.discharge)
    assert layered.head_at(x=10) == approx(1.5)
    assert layered.exit_gradient == np.inf
    axes = Figure().subplots()
    layered.draw(axes, drops=10, channels=4)
    assert [len(lines.levels) for lines in axes.collections[:2]] == [9, 3]
