import math
import pickle
from functools import partial

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from limitstates import Limit, LimitState, Model, ModelRangeWarning, critical_head, solve_piping
from reliability import form, vectorize
from tests.problems import one_section

LOAD = {"water_level": 3.0, "exit_level": 0.0}


def formula(
    seepage_length, grain_size, intrinsic_permeability, bedding_angle, drag_factor, weight_ratio
):
    """The design formula, for single numbers."""
    scale = math.cbrt(2 * grain_size**3 / (intrinsic_permeability * seepage_length)) / drag_factor
    slope = weight_ratio * math.tan(math.radians(bedding_angle))
    return seepage_length * slope * scale * (1 - 0.65 * scale**0.42)


def share(seepage_length, ratio=10):
    return seepage_length / ratio


def test_the_design_formula_as_a_function_gives_the_built_in_beta():
    built_in, inputs = one_section()
    own = LimitState(vectorize(formula))
    assert form(own, inputs).beta == pytest.approx(form(built_in, inputs).beta, abs=1e-6)


def test_a_bare_function_of_scalars_is_told_how_to_wrap_it():
    with pytest.raises(ValueError, match=r"formula works for single .*reliability\.vectorize"):
        form(LimitState(formula), one_section()[1])


def test_settings_are_options_or_bound():
    assert critical_head(Model(share, options=["ratio"]), seepage_length=60, ratio=20) == 3
    assert critical_head(partial(share, ratio=12), seepage_length=60) == 5


def test_factor_and_cover_apply_as_for_any_model():
    state = LimitState(lambda seepage_length: seepage_length / 10)
    margin = state(seepage_length=50, model_factor=0.8, cover_thickness=2, **LOAD)
    assert margin == pytest.approx(0.8 * 5 - (3 - 0.6))


@pytest.mark.parametrize(
    ("head", "message"),
    [
        (
            lambda seepage_lenght: 1,
            "unknown variable 'seepage_lenght'; did you mean 'seepage_length'",
        ),
        (lambda seepage_length, grainsize=2e-4: 1, "did you mean 'grain_size'"),
        (lambda **variables: 1, "must name each variable"),
        (lambda seepage_length, water_level: 1, "cannot depend on the load"),
        (lambda seepage_length, model_factor: 1, "multiplies the head already"),
        (lambda seepage_length: None, "must return a head in metres"),
        (lambda seepage_length: seepage_length > 5, "must return a head in metres"),
        (lambda seepage_length: np.min(seepage_length), "a head for each point"),
        (lambda seepage_length, d10: 1, "needs d10"),
    ],
)
def test_a_function_that_cannot_be_a_head_is_refused(head, message):
    with pytest.raises(ValueError, match=message):
        critical_head(head, seepage_length=[40, 50])


def test_an_impossible_value_stays_nan_whatever_the_function_makes_of_it():
    state = LimitState(lambda seepage_length: np.where(seepage_length < 30, 2, 5))
    assert_array_equal(state(seepage_length=[-1, 20, 40], **LOAD), [np.nan, -1, 2])


def test_a_limit_applies_even_to_a_variable_that_the_head_does_not_take():
    graded = Limit("graded sand", lambda uniformity: uniformity > 3)
    model = Model(partial(share, ratio=10), limits=[graded], name="tenth")
    with pytest.warns(ModelRangeWarning, match="tenth: graded sand"):
        critical_head(model, seepage_length=50, uniformity=4)
    with pytest.raises(ValueError, match="tenth needs uniformity"):
        critical_head(model, seepage_length=50)
    with pytest.raises(ValueError, match="did you mean 'uniformity'"):
        Limit("graded sand", lambda uniformty: uniformty > 3)


def test_an_own_model_never_passes_for_a_built_in_one():
    state = LimitState(Model(share, options=["ratio"], name="full-solver"), ratio=5)
    assert state.model == "own full-solver"
    assert not state.thread_safe
    assert_allclose(pickle.loads(pickle.dumps(state))(seepage_length=50, **LOAD), 7)
    with pytest.raises(ValueError, match="no profiles"):
        solve_piping(state.definition, seepage_length=50)


def test_a_built_in_definition_keeps_its_name():
    assert LimitState(LimitState("bligh").definition).model == "bligh"


def creep(bligh_ratio, seepage_length):
    return seepage_length / bligh_ratio


@pytest.mark.parametrize(
    "head",
    [
        partial(creep, bligh_ratio=25),
        partial(creep, 25),
        vectorize(partial(creep, bligh_ratio=25)),
        partial(vectorize(partial(creep, bligh_ratio=5)), bligh_ratio=25),
    ],
)
def test_a_bound_variable_keeps_its_value_and_says_so(head):
    assert_array_equal(critical_head(head, seepage_length=[50, 75]), [2, 3])
    with pytest.warns(UserWarning, match="creep keeps the bligh_ratio"):
        assert critical_head(head, seepage_length=50, bligh_ratio=18) == 2


def test_a_limit_judges_the_bound_value():
    high = Limit("a high ratio", lambda bligh_ratio: bligh_ratio > 20)
    with pytest.warns(ModelRangeWarning, match="a high ratio"):
        critical_head(Model(partial(creep, bligh_ratio=25), limits=[high]), seepage_length=50)


def test_a_bound_setting_survives_vectorize():
    head = pickle.loads(pickle.dumps(vectorize(partial(share, ratio=20))))
    assert_array_equal(critical_head(head, seepage_length=[40, 50]), [2, 2.5])


@pytest.mark.parametrize("head", [np.vectorize(creep), partial(np.vectorize(share), ratio=5)])
def test_numpys_vectorize_is_pointed_to_ours(head):
    with pytest.raises(ValueError, match=r"np\.vectorize.*use reliability\.vectorize"):
        LimitState(head)
