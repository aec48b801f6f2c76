"""A distribution of this package or of scipy, as the keys that a study file would give."""

from collections.abc import Callable
from typing import Any

import numpy as np

import distributions as d
from distributions.base import _Stretched
from distributions.marginals.adapters import _Scipy, as_distribution
from distributions.parameters import require

from ...problems import BAD_INPUT
from ..variables.families import from_parameters
from ..variables.other_families import SHAPES
from ..variables.shifting import stretched

Keys = dict[str, Any]

_OWN = {
    d.Constant: ("constant", "value"),
    d.Normal: ("normal", "mean", "sd"),
    d.LogNormal: ("lognormal", "mean", "sd", "shift"),
    d.Gumbel: ("gumbel", "location", "scale"),
    d.GEV: ("gev", "location", "scale", "shape"),
    d.Weibull: ("weibull", "location", "scale", "shape"),
    d.Exponential: ("exponential", "rate", "lower"),
    d.Uniform: ("uniform", "lower", "upper"),
    d.Triangular: ("triangular", "lower", "mode", "upper"),
    d.Beta: ("beta", "a", "b", "lower", "upper"),
    d.StudentT: ("student-t", "location", "scale", "dof"),
    d.LogStudentT: ("log-student-t", "median", "log_scale", "dof"),
}
# scipy's families at location 0 and scale 1, from their shapes.
_STANDARD: dict[str, Callable[..., d.Distribution]] = {
    "norm": lambda: d.Normal(mean=0, sd=1),
    "lognorm": lambda s: d.LogNormal(mean=np.exp(s**2 / 2), cov=np.sqrt(np.expm1(s**2))),
    "gumbel_r": lambda: d.Gumbel(location=0, scale=1),
    "genextreme": lambda c: d.GEV(location=0, scale=1, shape=-c),
    "weibull_min": lambda c: d.Weibull(scale=1, shape=c),
    "expon": lambda: d.Exponential(rate=1),
    "uniform": lambda: d.Uniform(lower=0, upper=1),
    "triang": lambda c: d.Triangular(lower=0, mode=c, upper=1),
    "beta": lambda a, b: d.Beta(a=a, b=b),
    "t": lambda dof: d.StudentT(location=0, scale=1, dof=dof),
    "truncnorm": lambda a, b: d.Truncated(d.Normal(mean=0, sd=1), **_finite(lower=a, upper=b)),
    "truncexpon": lambda b: d.Truncated(d.Exponential(rate=1), upper=b),
}
_GRID = np.arange(-800, 801) / 100
_SURE_TO = 5.0  # a table must reach this far into both tails
_PROBES = np.array([-4, -2, -0.5, 0.0, 1, 3, 4])


def is_distribution(value: Any) -> bool:
    """Whether it is the distribution of one variable. Scipy's multivariate ones have no median."""
    return hasattr(value, "fwd") or (hasattr(value, "cdf") and hasattr(value, "median"))


def _finite(**numbers: float) -> Keys:
    return {key: float(number) for key, number in numbers.items() if np.isfinite(number)}


def _by_name(family: str, shapes: list[float]) -> Keys:
    named = {"distribution": "scipy", "family": family, **dict(zip(SHAPES, shapes, strict=False))}
    return named | {"location": 0.0, "scale": 1.0}


def _truncated(keys: Keys | None, lower: float, upper: float) -> Keys | None:
    if keys is None or keys["distribution"] == "constant":
        return keys
    low, high = keys.get("lower", -np.inf), keys.get("upper", np.inf)
    if keys["distribution"] in ("beta", "triangular") and (lower > low or upper < high):
        # Their own lower and upper would stretch them, not cut them.
        if keys["distribution"] == "beta":
            standard = _by_name("beta", [keys["a"], keys["b"]])
        else:
            standard = _by_name("triang", [(keys["mode"] - low) / (high - low)])
        keys = stretched(standard, low, high - low)
    return keys | _finite(lower=max(lower, low), upper=min(upper, high))


def _standard(family: str, shapes: list[float]) -> Keys | None:
    if family in _STANDARD:
        return _exact(_STANDARD[family](*shapes))
    return _by_name(family, shapes) if np.isfinite(shapes).all() else None


def _shape_names(family: Any) -> list[str]:
    return (family.shapes or "").replace(",", " ").split()


def _frozen(source: Any) -> Keys | None:
    from scipy import stats

    family, known = source.dist, vars(stats).get(source.dist.name)
    if type(family) is not type(known):
        return None
    names = _shape_names(family)
    given = dict(zip([*names, "loc", "scale"], source.args, strict=False)) | source.kwds
    keys = _standard(family.name, [float(given[name]) for name in names])
    return keys and stretched(keys, float(given.get("loc", 0)), float(given.get("scale", 1)))


def _random_variable(source: Any) -> Keys | None:
    """A guess at the keys of scipy's newer kind, which does not publish what it is made of."""
    from scipy import stats

    kind, name = type(source).__name__, repr(source).partition("(")[0].casefold()
    if kind in ("Normal", "StandardNormal"):
        return _exact(d.Normal(mean=source.mean(), sd=source.standard_deviation()))
    if kind == "Uniform":
        return _exact(d.Uniform(lower=source.a, upper=source.b))
    if kind == "TruncatedDistribution":
        return _truncated(_random_variable(source._dist), source.lb, source.ub)
    if kind == "ShiftedScaledDistribution":
        inner = _random_variable(source._dist)
        return stretched(inner, float(source.loc), float(source.scale)) if inner else None
    if kind == "MonotonicTransformedDistribution" and name == "exp":
        median, above = source.icdf([0.5, stats.norm.cdf(1)])
        lognormal = _standard("lognorm", [np.log(above / median)])
        return stretched(lognormal, 0.0, float(median)) if lognormal else None
    for key, family in vars(stats).items():
        if isinstance(family, stats.rv_continuous) and name in (key, key.replace("_", "")):
            return _standard(key, [float(getattr(source, each)) for each in _shape_names(family)])
    return None


def _from_scipy(distribution: _Scipy) -> Keys | None:
    source = distribution.source
    try:
        if (keys := (_frozen if hasattr(source, "dist") else _random_variable)(source)) is None:
            return None
        wanted, found = (x.from_standard(_PROBES) for x in (distribution, from_parameters(keys)))
    except (AttributeError, *BAD_INPUT):  # the guess at how scipy keeps it was wrong
        return None
    return keys if np.allclose(found, wanted, rtol=1e-8, atol=1e-8 * np.ptp(wanted[1:-2])) else None


def _exact(distribution: d.Distribution) -> Keys | None:
    if type(distribution) in _OWN:
        name, *names = _OWN[type(distribution)]
        numbers = {key: float(getattr(distribution, key)) for key in names}
        return {"distribution": name} | {k: v for k, v in numbers.items() if v or k != "shift"}
    if type(distribution) is d.ExceedanceLine:
        return {
            "distribution": "exceedance",
            "u": distribution.betas,
            "values": distribution.levels,
        }
    if distribution.is_constant:
        return {"distribution": "constant", "value": float(distribution.median)}
    if type(distribution) is d.Truncated:
        return _truncated(_exact(distribution.base), distribution.lower, distribution.upper)
    if type(distribution) is _Stretched:
        keys = _exact(distribution.base)
        if keys and keys["distribution"] != "log-student-t":  # which has no key to shift it by
            return stretched(keys, float(distribution.offset), float(distribution.stretch))
    return _from_scipy(distribution) if type(distribution) is _Scipy else None


def _quantiles(distribution: d.Distribution) -> Keys:
    with np.errstate(all="ignore"):
        values = distribution.from_standard(_GRID)
        lower, upper = distribution.from_standard(np.array([-np.inf, np.inf]))
        # The table ends where the distribution runs out of digits.
        flat = np.flatnonzero(~(np.diff(values) > 1e-13 * abs(values[1:])))
    first = flat[_GRID[flat] < 0].max(initial=-1) + 1
    last = flat[_GRID[flat] >= 0].min(initial=len(_GRID) - 1)
    require(
        min(-_GRID[first], _GRID[last]) >= _SURE_TO,
        "its quantiles do not keep rising in both tails; give a continuous distribution",
    )
    table = {"u": _GRID[first : last + 1], "values": values[first : last + 1]}
    return {"distribution": "quantiles", **table, **_finite(lower=lower, upper=upper)}


def keys_of(value: Any) -> Keys:
    """The keys of a distribution: its family's if there is one, and else a table of quantiles.

    The sequences `u` and `values` of such a table still need a file.
    """
    if callable(value) and getattr(value, "numargs", None) == 0:
        from scipy import stats

        if value is not vars(stats).get(
            value.name
        ):  # such as a histogram, which needs nothing more
            value = value()
    distribution = as_distribution(value)
    require(not distribution.batch_shape, "its parameters must be single numbers, not arrays")
    return _exact(distribution) or _quantiles(distribution)
