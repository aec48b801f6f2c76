"""What is assumed for a variable that a model needs and the study leaves out."""

import math
from functools import cache
from typing import Any, NamedTuple

from .variables.input import Input

EXIT_TYPES = ("open", "hole", "unknown")
# These three were fitted together, and mean little apart.
CALIBRATED = ("bedding_angle", "reference_bedding_angle", "drag_factor", "model_factor")
BEST_ESTIMATE = "full-solver-finite"

_Prior = tuple[dict[str, Any], str]  # parameters and their basis
_FITTED = "fitted to 32 tests"


def _lognormal(mean: float, sd: float) -> dict[str, Any]:
    return {"distribution": "lognormal", "mean": mean, "sd": sd}


def _by_median(median: float, log_sd: float) -> dict[str, Any]:
    return {"distribution": "lognormal", "median": median, "cov": math.sqrt(math.expm1(log_sd**2))}


# A range in the thesis is read as the mean ± 2 sd.
PRIORS: dict[str, _Prior] = {
    "bedding_angle": ({"distribution": "normal", "mean": 56, "sd": 3.5}, "thesis: 49° to 63°"),
    "drag_factor": (_lognormal(3.5, 0.25), "thesis: 3 to 4"),
    "surface_factor": (
        {"distribution": "uniform", "lower": 0.35, "upper": 0.5},
        "thesis: 0.35 to 0.50",
    ),
    "weight_ratio": ({"value": 1.65}, "quartz"),
    "friction_angle": ({"value": 36}, "the thesis's laboratory sand"),
    "void_ratio": ({"value": 0.8}, "the thesis's laboratory sand"),
    "cover_thickness": ({"value": 0}, "no cover, the safe side"),
    "response_factor": ({"value": 1}, "no damping, the safe side"),
    "model_factor": (_lognormal(1, 0.12), "Dutch practice"),
    "uplift_model_factor": (_lognormal(1, 0.1), "Dutch practice"),
    "critical_heave_gradient": (_lognormal(0.5, 0.1), "Dutch practice"),
    "bligh_ratio": ({"value": 18}, "silty sand, Bligh's weakest soil"),
    "lane_ratio": ({"value": 8.5}, "very fine sand, Lane's weakest soil"),
    "vertical_length": ({"value": 0}, "no cut-off, the safe side"),
    "shear_coefficient": ({"value": 98.1}, "Lane's value, as used by Ojha et al."),
    "loading_coefficient": ({"value": 2}, "Bažant's value for sheet piles"),
    "erosion_coefficient": (_lognormal(0.055, 0.043), "Pol et al. 2024"),
    "initial_pipe_length": ({"value": 0}, "no pipe from earlier floods, the unsafe side"),
}
_MEASURED: dict[str, _Prior] = {
    "reference_bedding_angle": ({"distribution": "normal", "mean": 32, "sd": 2}, _FITTED),
    "drag_factor": (_by_median(5.09, 0.07), "4/(π · 0.25), from White's constant of 0.25"),
}


class _ModelError(NamedTuple):
    """The median of measured over predicted head for each exit, and the sd of its logarithm."""

    open: float
    hole: float
    unknown: float
    log_sd: float


_WITH_ENTRY = _ModelError(1.0, 0.7, 0.8, 0.25)
# The finite solver gives at least 1.5 times the head of a model without an entry boundary.
_WITHOUT_ENTRY = _ModelError(1.5, 1.05, 1.2, 0.25)
MODEL_ERRORS = {
    "full-solver-finite": _WITH_ENTRY,
    "sellmeijer-1993": _WITH_ENTRY,
    "design-formula": _WITHOUT_ENTRY,
    "closed-form": _WITHOUT_ENTRY,
    "full-solver": _WITHOUT_ENTRY,
    "sellmeijer-2011": _ModelError(0.85, 0.58, 0.66, 0.33),
}


def names_with_prior(priors: str) -> set[str]:
    """The variables that can be assumed under these priors."""
    if priors == "measured":
        return {*PRIORS, *_MEASURED} - {"bedding_angle"}
    return set(PRIORS)


@cache
def prior(
    name: str, *, priors: str = "thesis", model: str = "", exit_type: str = "unknown"
) -> Input:
    """The assumed input for a variable. A measured model factor depends on the model and exit."""
    if priors == "measured" and name == "model_factor" and model in MODEL_ERRORS:
        error = MODEL_ERRORS[model]
        parameters = _by_median(getattr(error, exit_type), error.log_sd)
        return Input.of(name, parameters, "assumed", f"{_FITTED}; exit type {exit_type}")
    parameters, basis = (PRIORS | _MEASURED if priors == "measured" else PRIORS)[name]
    return Input.of(name, parameters, "assumed", basis)
