"""The distributions of a study file. A new one is one row of `FAMILIES`."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy.special import ndtri

import distributions as d
from distributions.parameters import require, spread

from ...errors import InputError
from .other_families import SHAPES, scipy_family, tabulated

LOCATORS = ("mean", "median", "characteristic")
SPREADS = ("sd", "cov")
# These are in the unit of the variable; other numbers have none.
DIMENSIONED = (*LOCATORS, "value", "sd", "location", "scale", "shift", "lower", "upper", "mode")


def _uniform(
    *,
    mean: float | None = None,
    sd: float | None = None,
    cov: float | None = None,
    **bounds: float,
) -> d.Distribution:
    if mean is None and sd is None and cov is None:
        require(len(bounds) == 2, "give lower and upper")
        return d.Uniform(**bounds)
    require(mean is not None and not bounds, "give either lower and upper, or a mean and its sd")
    reach = np.sqrt(3) * spread(mean, sd, cov)
    return d.Uniform(lower=mean - reach, upper=mean + reach)


def _beta(*, lower: float = 0.0, upper: float = 1.0, **given: float) -> d.Distribution:
    if set(given) == {"a", "b"}:
        return d.Beta(lower=lower, upper=upper, **given)
    require("mean" in given and not {"a", "b"} & set(given), "give a and b, or mean and sd")
    mean, sd = given["mean"], spread(given["mean"], given.get("sd"), given.get("cov"))
    room = (mean - lower) * (upper - mean)
    require(0 < sd**2 < room, "mean and sd do not fit between lower and upper")
    size = (room / sd**2 - 1) / (upper - lower)
    return d.Beta(a=size * (mean - lower), b=size * (upper - mean), lower=lower, upper=upper)


@dataclass(frozen=True)
class Family:
    """A family of distributions, and the keys that it takes.

    `handle` is the parameter that a mean, median or characteristic value stands in for.
    """

    build: Callable[..., d.Distribution]
    required: tuple[str, ...] = ()
    optional: tuple[str, ...] = ()
    handle: str | None = None

    @cached_property
    def keys(self) -> tuple[str, ...]:
        located = (*LOCATORS, "quantile") if self.handle else ()
        return tuple(dict.fromkeys((*self.required, *self.optional, *located, "lower", "upper")))


FAMILIES = {
    "normal": Family(d.Normal, ("mean",), SPREADS, "mean"),
    "lognormal": Family(d.LogNormal, ("mean",), (*SPREADS, "shift"), "mean"),
    "gumbel": Family(d.Gumbel, (), ("location", "mean", "scale", *SPREADS), "mean"),
    "gev": Family(d.GEV, ("location", "scale", "shape"), (), "location"),
    "weibull": Family(d.Weibull, ("scale", "shape"), ("location",), "scale"),
    "exponential": Family(d.Exponential, ("rate",), ("lower",), "rate"),
    "uniform": Family(_uniform, (), ("lower", "upper", "mean", *SPREADS), "mean"),
    "triangular": Family(d.Triangular, ("lower", "mode", "upper")),
    "beta": Family(_beta, (), ("a", "b", "lower", "upper", "mean", *SPREADS)),
    "student-t": Family(d.StudentT, ("location", "scale", "dof"), (), "location"),
    "log-student-t": Family(d.LogStudentT, ("median", "log_scale", "dof"), (), "median"),
    "scipy": Family(scipy_family, ("family",), (*SHAPES, "location", "scale"), "location"),
    "quantiles": Family(tabulated, ("u", "values")),  # a study gives these in a file
}


def _solve_handle(name: str, own: dict[str, float], target: float, quantile: float | None) -> float:
    """The handle's value that puts the quantile (None for the mean) at the target."""
    family = FAMILIES[name]
    handle = str(family.handle)

    def located(value: float) -> float:
        distribution = family.build(**own, **{handle: value})
        return float(distribution.mean if quantile is None else distribution.ppf(quantile))

    # Tables locate nearly every variable in one of these two ways, which need no trials.
    if name == "normal" and quantile and own.keys() == {"sd"}:
        return target - own["sd"] * float(ndtri(quantile))
    if name == "lognormal" and quantile and own.keys() == {"cov"} and target > 0:
        variance = math.log1p(own["cov"] ** 2)
        return target * math.exp(variance / 2 - math.sqrt(variance) * ndtri(quantile))
    if name == "lognormal" and (own.get("shift") or "cov" not in own):
        from scipy.optimize import brentq

        floor = own.get("shift", 0.0)
        require(target > floor, f"a lognormal value must be above {floor:g}, not {target:g}")
        low, high = (
            floor + 1e-6 * (target - floor),
            target + 1e3 * (target - floor + own.get("sd", 0)),
        )
        require(located(low) < target < located(high), "no lognormal has this value and spread")
        return float(brentq(lambda v: located(v) - target, low, high, xtol=1e-15 * low, rtol=1e-14))
    # Everywhere else the located value is linear in the handle, or for a rate in its inverse.
    unit = target or 1.0
    unit = abs(unit) if handle in ("rate", "scale") else unit
    near, far = (located(1 / x if handle == "rate" else x) for x in (unit, 2 * unit))
    require(np.isfinite(near) and (far - near) * unit > 0, "no such distribution has this value")
    value = unit * (1 + (target - near) / (far - near))
    require(value != 0 or handle != "rate", "no such distribution has this value")
    return 1 / value if handle == "rate" else value


def build(name: str, parameters: Mapping[str, Any]) -> d.Distribution:
    """The distribution of the family with this name.

    `lower` and `upper` truncate a family that has no such bounds, after it has been located.
    """
    family = FAMILIES[name]
    native = (*family.required, *family.optional)
    given = [key for key in LOCATORS if key in parameters]
    require(len(given) < 2, f"give only one of {' and '.join(given)}")
    own = {key: value for key, value in parameters.items() if key in native}
    locator = given[0] if given else None
    if locator and parameters[locator] == 0 and own.get("cov", -1) >= 0 and not own.get("shift"):
        return d.Constant(value=0.0)  # no cover stays no cover, whatever its cov
    for key in family.required:
        standing_in = key == family.handle and locator
        hint = "mean, median or characteristic" if key == "mean" else key
        require(key in own or standing_in, f"a {name} distribution needs {hint}; add it")
    if locator and locator not in native:
        require(family.handle not in own, f"give only one of {locator} and {family.handle}")
        quantile = {"mean": None, "median": 0.5}.get(locator, parameters.get("quantile", np.nan))
        require(quantile is None or 0 < quantile < 1, "characteristic needs a quantile in (0, 1)")
        own[str(family.handle)] = _solve_handle(name, own, parameters[locator], quantile)
    distribution = family.build(**own)
    cut = {
        key: parameters[key] for key in ("lower", "upper") if key in parameters and key not in own
    }
    return d.Truncated(distribution, **cut) if cut else distribution


def allow_only(parameters: Mapping[str, Any], keys: Iterable[str], name: str) -> None:
    """Refuse any parameter but these. `name` says what takes them."""
    known = tuple(keys)
    if foreign := [key for key in parameters if key not in (*known, "distribution")]:
        raise InputError(f"{name} does not take {', '.join(foreign)}; it takes {', '.join(known)}")


def from_parameters(parameters: Mapping[str, Any]) -> d.Distribution:
    """The distribution that a study file means by these keys, `distribution` among them."""
    if "distribution" not in parameters:
        require(set(parameters) == {"value"}, 'no distribution is named; add distribution = "…"')
    name = parameters.get("distribution", "constant")
    if name == "constant":
        allow_only(parameters, ["value"], "a constant")
        require("value" in parameters, "a constant needs a value")
        return d.Constant(value=parameters["value"])
    allow_only(parameters, FAMILIES[name].keys, name)
    return build(name, parameters)
