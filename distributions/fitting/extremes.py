"""Gumbel and GEV fitted to annual maxima by maximum likelihood."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

import numpy as np
from numpy.typing import ArrayLike

from ..marginals.extremes import GEV, Gumbel
from ..parameters import Array, finite, require

if TYPE_CHECKING:
    import pandas as pd

_FEWEST_YEARS = 8
_NAMES = ("location", "scale", "shape")
_FEW_YEARS = 30
# Why a fit may be doubted, by the keys of `doubts_of_fit`.
DOUBTS = {
    "few-years": "The fit rests on only {years:.0f} years, so rare levels are very uncertain.",
    "bounded": "The fitted shape is negative, so no level above {top:.4g} can occur.",
    "irregular": "With a shape below -0.5 the standard errors do not hold.",
}


@dataclass(frozen=True)
class ExtremeFit:
    """What `fit_extremes` returns: a distribution, with the uncertainty of its parameters.

    Attributes:
        distribution: The fitted `Gumbel` or `GEV`.
        parameters: Its parameters by name. Location and scale are in the unit of the maxima.
        standard_errors: Those of the parameters, from the observed information.
        log_likelihood: Its value at the fit.
        warnings: Reasons to doubt the fit.
        covariance: The covariance matrix of the parameters, in their order.
        maxima: The data, in ascending order.

    Examples:
        >>> from distributions import fit_extremes
        >>> maxima = [2.1, 2.6, 1.9, 3.2, 2.4, 2.2, 2.8, 2.0, 2.5, 3.6, 2.3, 2.7]
        >>> print(f"{fit_extremes(maxima).parameters['location']:.2f}")
        2.31
    """

    distribution: Gumbel | GEV
    parameters: dict[str, float]
    standard_errors: dict[str, float]
    log_likelihood: float
    warnings: tuple[str, ...]
    covariance: Array = field(repr=False)
    maxima: Array = field(repr=False)

    def return_levels(self, periods: ArrayLike) -> pd.DataFrame:
        """Returns a frame of the levels with an annual probability of 1/period.

        The periods are in years. The 95% intervals are by the delta method.
        """
        import pandas as pd

        years = np.atleast_1d(finite("periods", periods))
        require(years > 1, "a return period must be above 1 year")
        best = np.array(list(self.parameters.values()))
        steps = 1e-4 * np.diag(list(self.standard_errors.values()))
        level = self.distribution.isf(1 / years)
        slopes = np.array(
            [(_build(best + step).isf(1 / years) - level) / step.sum() for step in steps]
        )
        margin = 1.959964 * np.sqrt(np.einsum("it,ij,jt->t", slopes, self.covariance, slopes))
        return pd.DataFrame(
            {
                "return_period": years,
                "level": level,
                "lower": level - margin,
                "upper": level + margin,
            }
        )

    def to_frame(self) -> pd.DataFrame:
        """Returns a row for each parameter, with its `estimate` and `standard_error`."""
        import pandas as pd

        return pd.DataFrame({"estimate": self.parameters, "standard_error": self.standard_errors})


def _build(parameters: Array) -> Gumbel | GEV:
    named = dict(zip(_NAMES, parameters, strict=False))
    return GEV(**named) if len(parameters) == 3 else Gumbel(**named)


def _negative_log_likelihood(parameters: Array, maxima: Array) -> float:
    location, scale, shape = (*parameters, 0.0)[:3]
    if scale <= 0 or shape <= -1:
        return np.inf
    reduced = (maxima - location) / scale
    if shape:
        if np.min(shape * reduced) <= -1:
            return np.inf
        reduced = np.log1p(shape * reduced) / shape
    with np.errstate(over="ignore"):
        return float(np.sum(np.log(scale) + (1 + shape) * reduced + np.exp(-reduced)))


def _hessian(function: Callable[[Array], float], at: Array) -> Array:
    step = 1e-4
    moves = step * np.eye(len(at))

    def mixed(a: Array, b: Array) -> float:
        return (
            function(at + a + b)
            - function(at + a - b)
            - function(at - a + b)
            + function(at - a - b)
        )

    return np.array([[mixed(a, b) for b in moves] for a in moves]) / (4 * step**2)


def doubts_of_fit(years: int, parameters: dict[str, float]) -> dict[str, dict[str, float]]:
    """The keys of `DOUBTS` that apply to a fit, each with the numbers that its sentence names."""
    doubts: dict[str, dict[str, float]] = {}
    shape = parameters.get("shape", 0.0)
    if years < _FEW_YEARS:
        doubts["few-years"] = {"years": years}
    if shape < 0:
        doubts["bounded"] = {"top": parameters["location"] - parameters["scale"] / shape}
    if shape < -0.5:
        doubts["irregular"] = {}
    return doubts


def fit_extremes(maxima: ArrayLike, *, family: Literal["gumbel", "gev"] = "gumbel") -> ExtremeFit:
    """Fit a distribution to annual maxima, by maximum likelihood.

    Args:
        maxima: One value for each year, in any unit.
        family: "gumbel" or "gev".

    Returns:
        The distribution in that unit, with standard errors and warnings.

    Raises:
        ValueError: If the data do not settle the parameters.

    Examples:
        >>> from distributions import fit_extremes
        >>> maxima = [2.1, 2.6, 1.9, 3.2, 2.4, 2.2, 2.8, 2.0, 2.5, 3.6, 2.3, 2.7]
        >>> print(f"{fit_extremes(maxima).distribution.isf(0.01):.1f}")
        4.0
    """
    from scipy.optimize import minimize

    require(family in ("gumbel", "gev"), f"family must be 'gumbel' or 'gev', not {family!r}")
    values = np.sort(np.ravel(finite("maxima", maxima)))
    years = len(values)
    require(years >= _FEWEST_YEARS, f"a fit needs {_FEWEST_YEARS} or more years, not {years}")
    require(values[0] < values[-1], "all maxima are equal, so there is no spread to fit")
    # Standardised data make the optimiser's tolerances mean the same at any scale and datum.
    centre, size = values.mean(), values.std()

    def objective(parameters: Array) -> float:
        return _negative_log_likelihood(parameters, (values - centre) / size)

    start = [-0.45, 0.78, 0.02][: 3 if family == "gev" else 2]
    options = {"xatol": 1e-9, "fatol": 1e-11, "maxiter": 5000, "maxfev": 5000}
    best = minimize(objective, start, method="Nelder-Mead", options=options)
    information = _hessian(objective, best.x)
    require(
        best.success and np.isfinite(information).all() and np.linalg.eigvalsh(information)[0] > 0,
        f"the {family} likelihood has no regular maximum for these {years} years; try gumbel",
    )
    units = np.array([size, size, 1.0])[: len(start)]
    estimate = best.x * units
    estimate[0] += centre
    covariance = np.linalg.inv(information) * np.outer(units, units)
    parameters = dict(zip(_NAMES, estimate.tolist(), strict=False))
    doubts = doubts_of_fit(years, parameters)
    return ExtremeFit(
        distribution=_build(estimate),
        parameters=parameters,
        standard_errors=dict(zip(_NAMES, np.sqrt(np.diag(covariance)).tolist(), strict=False)),
        log_likelihood=float(-best.fun - years * np.log(size)),
        warnings=tuple(DOUBTS[key].format(**numbers) for key, numbers in doubts.items()),
        covariance=covariance,
        maxima=values,
    )
