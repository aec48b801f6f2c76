import math
import pickle

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from reliability import (
    LimitStateError,
    analyze,
    critical_levels,
    form,
    monte_carlo,
    series,
    sobol,
    vectorize,
)
from tests.problems import normals

INPUTS = normals("r", "s").replace(unused=1.0)
ENGINES = {
    "form": form,
    "analyze": lambda g, inputs: analyze(g, inputs, seed=1),
    "monte_carlo": lambda g, inputs: monte_carlo(g, inputs, samples=5000, seed=1),
    "sobol": lambda g, inputs: sobol(g, inputs, samples=256, seed=1),
    "levels": lambda g, inputs: critical_levels(g, inputs, load="s", seed=1).probability(),
    "series": lambda g, inputs: form(series(g, lambda r: r + 9), inputs),
}


def with_math(r, s):
    return 2 + math.tanh(r) - s


def with_if(r, s):
    return 2 - s if r > 0 else 2 + r - s


@vectorize
def decorated(r, s=1.0):
    return max(r, s)


@pytest.mark.parametrize("engine", ENGINES.values(), ids=ENGINES)
def test_a_wrapped_function_gives_what_its_array_form_gives(engine):
    wrapped = engine(vectorize(with_math), INPUTS).to_frame().select_dtypes("number")
    direct = engine(lambda r, s: 2 + np.tanh(r) - s, INPUTS).to_frame().select_dtypes("number")
    np.testing.assert_allclose(wrapped, direct, rtol=1e-6)


@pytest.mark.parametrize("engine", ENGINES.values(), ids=ENGINES)
@pytest.mark.parametrize("g", [with_math, with_if])
def test_a_bare_function_of_scalars_is_told_how_to_wrap_it(engine, g):
    with pytest.raises(LimitStateError, match=r"reliability\.vectorize"):
        engine(g, INPUTS)


def test_another_fault_of_g_is_left_as_it_is():
    with pytest.raises(TypeError, match="NoneType"):
        form(lambda r: None + r, INPUTS)


def test_arrays_broadcast_and_nan_takes_no_branch():
    assert_array_equal(decorated(r=[[0], [3]], s=[2, np.nan]), [[2, np.nan], [3, np.nan]])
    assert decorated(r=0.5) == 1


def test_an_error_names_its_point():
    with pytest.raises(ValueError, match="At x=-1"):
        vectorize(lambda x: math.sqrt(x))(x=[4, -1])


@pytest.mark.parametrize("g", [decorated, vectorize(with_if)])
def test_it_can_go_to_another_process(g):
    assert_array_equal(pickle.loads(pickle.dumps(g))(r=[1, 2], s=0), g(r=[1, 2], s=0))


def test_numpys_vectorize_gets_only_the_inputs_that_it_takes():
    assert form(np.vectorize(with_math), INPUTS).beta == form(vectorize(with_math), INPUTS).beta
