import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from limitstates import LimitState, ModelRangeWarning, critical_head, solve_piping
from limitstates.solver import critical, equilibrium
from limitstates.solver.groups import Scheme
from limitstates.solver.kernels import head_weights, influence
from limitstates.solver.limits import LAMINAR_LIMIT, TURBULENT
from tests.problems import FIXTURES, LABORATORY, solver_cases

pytestmark = pytest.mark.filterwarnings("ignore::limitstates.ModelRangeWarning")


@pytest.mark.parametrize("fast_path", [False, True])
@pytest.mark.parametrize(
    ("model", "boil", "column", "tolerance"),
    [
        ("full-solver", True, "critical_head", 0.003),
        ("full-solver", False, "critical_head_without_boil", 0.003),
        ("full-solver-finite", False, "critical_head_without_boil", 0.005),
    ],
)
def test_matches_the_reference(model, boil, column, tolerance, fast_path):
    table = pd.read_csv(FIXTURES / f"{model}.csv")
    inputs = table.loc[:, ~table.columns.str.match("critical|design|sellmeijer")]
    heads = critical_head(model, **inputs, boil=boil, fast_path=fast_path)
    assert_allclose(heads, table[column], rtol=tolerance)


def test_the_laboratory_case():
    solution = solve_piping(seepage_length=0.8, **LABORATORY)
    assert round(solution.critical_head, 2) == 0.28
    assert solution.critical_erosion_length / 0.8 == pytest.approx(0.53, abs=0.005)
    assert (solution.converged, solution.has_boil, solution.warnings) == (True, True, ())
    assert solution.residual < 1e-6
    assert solution.curve()["head"].max() == pytest.approx(solution.critical_head, rel=1e-3)


def test_profiles_satisfy_the_equations_in_physical_units():
    solution = solve_piping(seepage_length=8, **LABORATORY)
    profile = solution.profile(3.2)
    slit, boil = profile[profile.slit_depth > 0], profile[profile.boil_height > 0]
    drag = 0.75 * 4 * slit.slit_depth / 2e-4 + 1
    assert_allclose(0.4 * slit.q + slit.p * drag / np.tan(np.radians(54)), 1.65, rtol=1e-5)
    assert_allclose(slit.p * slit.slit_depth**3, 12 * 2e-11 * slit.Q, rtol=1e-9)
    slope = np.tan(np.radians(36)) * (1 - boil.q * 1.8 / 1.65)
    assert_allclose(boil.p, boil.q * slope, atol=1e-6)
    edge = boil.x.iloc[-1] / (1 - 15.5 / 256)
    heap = np.trapezoid([0, *boil.boil_height, boil.boil_height.iloc[-1]], [0, *boil.x, edge])
    hollow = np.trapezoid([slit.slit_depth.iloc[0], *slit.slit_depth], [edge, *slit.x])
    assert heap == pytest.approx(hollow, rel=0.01)


def test_erosion_stops_on_the_rising_branch_only():
    solution = solve_piping(seepage_length=8, **LABORATORY)
    length = solution.stable_erosion_length(1.2)
    assert length < solution.critical_erosion_length
    assert solution.head(length) == pytest.approx(1.2)
    with pytest.raises(ValueError, match="erosion stops only"):
        solution.stable_erosion_length(1.6)


@pytest.mark.parametrize("model", ["full-solver", "full-solver-finite"])
def test_the_grid_converges_at_second_order(model):
    case = {"seepage_length": 8, "aquifer_thickness": 3, **LABORATORY}
    solutions = [solve_piping(model, panels=panels, **case) for panels in (32, 64, 128)]
    errors = np.array([each.grid_error for each in solutions])
    assert_allclose(errors[:-1] / errors[1:], 4, rtol=0.15)
    assert solutions[0].critical_head == pytest.approx(solutions[2].critical_head, rel=2e-4)


@pytest.mark.parametrize("order", [1, 2])
def test_flow_kernel_reproduces_the_fourier_pair(order):
    """p = sin((n + ½)πξ) goes with q = cos((n + ½)πξ), where x = sin²(πξ/2): (9.03)."""
    xi = np.linspace(0, 1, 401)
    edges, scheme, unit = np.cos(np.pi * xi / 2)[None] ** 2, Scheme(False, False, 400), np.ones(1)
    edges[0, -1] = 0
    angle = np.pi * (xi[1:] + xi[:-1]) / 2
    p, q = np.sin((order + 0.5) * angle), np.cos((order + 0.5) * angle)
    assert_allclose(influence(edges, scheme, unit, unit).upward[0] @ p, q, atol=0.004)
    decay = np.sqrt(2.5) - np.sqrt(1.5)  # at x = 2.5 ℓ

    def term(power):
        return decay**power / power

    head = (-1) ** order * (term(2 * order + 3) - term(2 * order - 1)) / 2
    assert head_weights(edges, scheme, 0.4 * unit, unit)[0] @ p == pytest.approx(
        0.4 * head, rel=1e-3
    )


@pytest.mark.parametrize("boil", [False, True])
def test_a_thin_aquifer_of_tight_soil_is_solved_on_a_finer_grid(boil):
    case = LABORATORY | {"seepage_length": 8, "aquifer_thickness": 0.08, "boil": boil}
    ratios = np.geomspace(1e-5, 1e-6, 8)
    heads = critical_head(
        "full-solver-finite", **case | {"permeability_ratio": ratios}, fast_path=False
    )
    assert (np.diff(heads) > 0).all()
    case["permeability_ratio"] = ratios[-1]
    solution = solve_piping("full-solver-finite", **case)
    assert solution.has_boil == boil
    assert solution.critical_head == pytest.approx(heads[-1])
    finest = solve_piping("full-solver-finite", panels=192, **case)
    assert solution.critical_head == pytest.approx(finest.critical_head, rel=1e-3)


def test_a_failed_boil_is_left_out_and_reported(monkeypatch):
    def no_boil_converges(start, groups, scheme, fraction):
        return equilibrium.solve(start * (np.nan if scheme.boil else 1), groups, scheme, fraction)

    monkeypatch.setattr(critical, "solve", no_boil_converges)
    solution = solve_piping(seepage_length=0.8, **LABORATORY)
    assert solution.critical_head == pytest.approx(0.28244, rel=1e-3)
    assert not solution.has_boil
    assert "b = 0" in solution.warnings[0]
    with pytest.warns(ModelRangeWarning, match="b = 0"):
        critical_head("full-solver", seepage_length=0.8, fast_path=False, **LABORATORY)


def test_an_unconverged_head_is_nan(monkeypatch):
    monkeypatch.setattr(equilibrium, "_ITERATIONS", 1)
    solution = solve_piping(seepage_length=0.8, **LABORATORY)
    assert np.isnan(solution.critical_head)
    assert not solution.converged


def test_turbulent_slit_flow_warns_once_and_in_the_words_of_its_limit():
    gravel = LABORATORY | {"seepage_length": 80, "grain_size": 2e-3, "permeability_ratio": 2e-3}
    (warning,) = solve_piping(**gravel).warnings
    assert "laminar" in warning
    assert list(LimitState("full-solver").out_of_range(**gravel)) == [warning]


@pytest.mark.parametrize("model", ["full-solver", "full-solver-finite"])
def test_the_laminar_limit_estimates_the_reynolds_number(model):
    cases = solver_cases(12, seed=2)
    for index in range(12):
        case = {name: values[index] for name, values in cases.items()}
        # The number is proportional to the grains' weight.
        at_limit = 1.65 * LAMINAR_LIMIT / solve_piping(model, **case).reynolds_number
        case["weight_ratio"] = at_limit * np.array([0.8, 1.2])
        assert LimitState(model).out_of_range(**case)[TURBULENT.message].tolist() == [False, True]
