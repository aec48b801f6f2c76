import pytest

from distributions import LogNormal, LogStudentT
from limitstates import LimitState, ModelRangeWarning, critical_head
from reliability import analyze, form, monte_carlo, preposterior, series, sobol, sorm
from tests.problems import one_section

pytestmark = pytest.mark.filterwarnings("error::limitstates.ModelRangeWarning")

ENGINES = {
    "form": form,
    "sorm": sorm,
    "analyze": lambda g, inputs: analyze(g, inputs, seed=1, max_evaluations=20_000),
    "monte_carlo": lambda g, inputs: monte_carlo(g, inputs, samples=1000, seed=1),
    "sobol": lambda g, inputs: sobol(g, inputs, samples=64, seed=1),
    "series": lambda g, inputs: form(series(g, lambda water_level: 99 - water_level), inputs),
    "measuring": lambda g, inputs: preposterior(g, inputs, variable="grain_size", cov=0.1),
}
IN_MILLIMETRES = [0.25, LogNormal(mean=0.25, cov=0.1)]


@pytest.mark.parametrize("engine", [ENGINES[name] for name in ENGINES if name != "measuring"])
@pytest.mark.parametrize("grain_size", IN_MILLIMETRES)
def test_a_slip_of_unit_is_found_though_the_state_has_seen_sound_inputs(engine, grain_size):
    state, inputs = one_section()
    form(state, inputs)
    with pytest.warns(ModelRangeWarning, match=r"grain_size = 0\.2\d+ m is outside the plausible"):
        engine(state, inputs.replace(grain_size=grain_size))


def test_it_is_found_inside_a_g_of_the_user():
    state, inputs = one_section()
    with pytest.warns(ModelRangeWarning, match="grain_size"):
        form(lambda **x: state(**x), inputs.replace(grain_size=IN_MILLIMETRES[1]))


@pytest.mark.parametrize("engine", ENGINES.values(), ids=ENGINES)
def test_the_far_tail_raises_no_alarm(engine):
    inputs = one_section()[1].replace(
        grain_size=LogStudentT(median=2e-4, log_scale=0.2, dof=3), water_level=0.3, exit_level=0
    )
    state = LimitState(lambda grain_size: 1e5 * grain_size)  # fails below 0.003 mm
    engine(state, inputs)
    assert form(state, inputs).design_point["grain_size"] < 1e-5


def test_a_direct_call_warns_only_of_what_the_model_uses():
    assert critical_head("bligh", seepage_length=90, bligh_ratio=18, grain_size=0.25) == 5
    with pytest.warns(ModelRangeWarning, match="seepage_length = 9e"):
        critical_head("bligh", seepage_length=[9e4, 9e4, 90], bligh_ratio=18)
