"""The fit behind the measured priors, and how well it predicts a series that it has not seen."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

from limitstates.arrays import Array
from limitstates.sellmeijer.bedding import REFERENCE_GRAIN_SIZE

from .comparison import heads, series_weights, with_priors


class Law(NamedTuple):
    """`errors` takes tests and the constants to fit, and gives ln(predicted/measured)."""

    errors: Callable[..., Array]
    start: tuple[float, ...]


def _errors(model: str, tests: pd.DataFrame) -> Array:
    found = heads(model, tests)
    if found is None:
        raise ValueError(f"the tests lack a variable that {model} needs")
    return np.log(found["ratio"].to_numpy())


def _solver_errors(tests: pd.DataFrame, angle: float, exponent: float, hole: float) -> Array:
    tangent = np.tan(np.radians(angle)) * (REFERENCE_GRAIN_SIZE / tests["grain_size"]) ** exponent
    sand = with_priors(tests, "measured").drop(columns="reference_bedding_angle")
    sand["bedding_angle"] = np.degrees(np.arctan(tangent))
    return _errors("full-solver-finite", sand) + np.where(tests["exit"] == "hole", np.log(hole), 0)


def _rule_errors(tests: pd.DataFrame, open_exit: float, hole: float) -> Array:
    factor = np.where(tests["exit"] == "hole", hole, open_exit)
    return _errors("sellmeijer-2011", tests) + np.log(factor)


FINITE_SOLVER = Law(_solver_errors, (40, 0, 1))
RULE_2011 = Law(_rule_errors, (1, 1))


def fit(law: Law, tests: pd.DataFrame) -> Array:
    """Least squares on ln Hc, with the series weighted equally."""
    weights = np.sqrt(series_weights(tests["series"]).to_numpy())
    found = least_squares(lambda x: weights * law.errors(tests, *x), law.start, x_scale="jac")
    if not found.success:
        raise RuntimeError(f"the fit did not converge: {found.message}")
    return np.asarray(found.x)


def _root_mean_square(errors: Array, tests: pd.DataFrame) -> float:
    return float(np.sqrt(series_weights(tests["series"]) @ errors**2))


def left_out_error(law: Law, tests: pd.DataFrame) -> float:
    """The error in ln Hc when each series is predicted by a fit to the others."""
    errors = np.empty(len(tests))
    for series in tests["series"].unique():
        left_out = (tests["series"] == series).to_numpy()
        errors[left_out] = law.errors(tests[left_out], *fit(law, tests[~left_out]))
    return _root_mean_square(errors, tests)


def unfitted_error(model: str, tests: pd.DataFrame) -> float:
    """The same for a model with the thesis's priors, which has nothing to fit."""
    return _root_mean_square(_errors(model, with_priors(tests, "thesis")), tests)
