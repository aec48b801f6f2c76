import numpy as np
import pytest
from numpy.testing import assert_allclose

from limitstates import LimitState, critical_head
from limitstates.solver import equilibrium
from limitstates.solver.coordinates import coordinates, groups_at
from limitstates.solver.groups import Scheme
from limitstates.solver.limits import LOW_FAST_PATH
from limitstates.solver.network import fitted, random_network
from limitstates.solver.rebuild import SOILS, _spread
from tests.problems import LABORATORY, solver_cases

pytestmark = pytest.mark.filterwarnings("ignore::limitstates.ModelRangeWarning")
every_scheme = pytest.mark.parametrize(
    ("model", "boil"),
    [(m, b) for m in ("full-solver", "full-solver-finite") for b in (False, True)],
)

DIKES = {
    "seepage_length": (10, 500),
    "aquifer_thickness": (0.005, 100),  # over the length
    "grain_size": (1e-4, 6e-4),
    "permeability_ratio": (2e-5, 2e-3),
    "bedding_angle": (15, 65),
    "drag_factor": (3, 6.5),
    "surface_factor": (0.2, 0.6),
    "friction_angle": (28, 42),
    "void_ratio": (0.5, 1),
}
TAILS = {
    "seepage_length": (0.5, 3000),
    "aquifer_thickness": (5e-4, 1000),
    "grain_size": (2e-5, 5e-3),
    "permeability_ratio": (1e-7, 0.1),
    "bedding_angle": (8, 86),
    "drag_factor": (1.5, 12),
    "surface_factor": (0.01, 1),
    "friction_angle": (7, 62),
    "void_ratio": (0.2, 2),
}


def drawn(ranges, count):
    rng = np.random.default_rng(1)
    cases = {name: np.exp(rng.uniform(*np.log(ends), count)) for name, ends in ranges.items()}
    cases["aquifer_thickness"] *= cases["seepage_length"]
    return cases | {"weight_ratio": 1.65}


def errors(model, boil, cases):
    """Of the fast path, and where its limit says that it may be low."""
    direct = critical_head(model, **cases, boil=boil, fast_path=False)
    masks = LimitState(model, boil=boil).out_of_range(**cases)
    low = masks.get(LOW_FAST_PATH.message, np.zeros(len(direct), dtype=bool))
    return critical_head(model, **cases, boil=boil) / direct - 1, low


@every_scheme
def test_within_a_thousandth_where_dikes_lie(model, boil):
    error, low = errors(model, boil, drawn(DIKES, 300))
    assert abs(error).max() < 1e-3
    assert not low.any()


@every_scheme
def test_laboratory_scale_converges_and_is_hardly_too_high(model, boil):
    error, low = errors(model, boil, solver_cases(400, seed=1))
    assert error.max() < 1e-3
    assert error[~low].min() > -0.01
    assert np.quantile(abs(error), 0.95) < 1e-3


@every_scheme
def test_far_tails_are_on_the_safe_side_and_say_when_well_so(model, boil):
    error, low = errors(model, boil, drawn(TAILS, 200))
    solved = np.isfinite(error)
    assert solved.mean() > 0.97
    assert error[solved].max() < 0.01
    assert error[solved & ~low].min() > -0.02
    assert 0 < low.mean() < 0.3


@every_scheme
@pytest.mark.parametrize(
    ("name", "start", "end", "rises"),
    [
        ("permeability_ratio", 10, 1e-14, True),
        ("aquifer_thickness", 1e-4, 1e12, None),
        ("bedding_angle", 1, 89.9, True),
        ("friction_angle", 1, 80, None),
        ("surface_factor", 1e-3, 30, None),
        ("grain_size", 1e-6, 0.5, None),
    ],
)
def test_any_value_has_a_head_without_a_step_or_the_solver(
    monkeypatch, model, boil, name, start, end, rises
):
    monkeypatch.setattr(equilibrium, "_ITERATIONS", 0)
    case = LABORATORY | {"seepage_length": 50, "aquifer_thickness": 20}
    case[name] = np.geomspace(start, end, 50_000)
    log_head = np.log(np.broadcast_to(critical_head(model, **case, boil=boil), 50_000))
    assert abs(np.diff(log_head)).max() < 2e-3
    if rises:
        # A head that fell again far out would make up a second way to fail.
        assert (np.maximum.accumulate(log_head) - log_head).max() < 0.1


def test_an_impossible_value_spoils_only_its_own_head():
    heads = critical_head("full-solver", seepage_length=[8, -1], **LABORATORY)
    assert_allclose(heads, [critical_head("full-solver", seepage_length=8, **LABORATORY), np.nan])


def test_the_fitted_points_are_those_that_the_fast_path_sees():
    scheme = Scheme(boil=True, finite=True, panels=32)
    points = _spread(SOILS, scheme, seed=0)
    assert_allclose(coordinates(groups_at(points, scheme), scheme), points, atol=1e-9)


def test_a_network_learns_a_smooth_function():
    points = np.random.default_rng(1).uniform(-1, 1, (2, 1500))  # more than one block
    target = np.sin(points[0]) * np.exp(points[1])
    network = fitted(random_network([2, 6, 6, 1]), points, target, np.ones_like, steps=60)
    assert_allclose(network(points), target, atol=0.005)
