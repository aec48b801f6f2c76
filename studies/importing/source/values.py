"""A variable's distribution, and the sums and products that other tools' inputs need."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Literal

import numpy as np

from distributions import Distribution
from distributions.parameters import Array

from ...errors import InputError
from ...study.variables.families import from_parameters
from ...study.variables.other_families import tabulated
from .quantiles import Operation, Quantiles, of_two

Rho = Callable[[str, str], float]  # the correlation of two of the other tool's parameters
Makeup = tuple[tuple[str, float], ...]

_NEGLIGIBLE = -4.75  # the u of a probability of 1e-6


def rounded(number: float) -> float:
    """The number without the noise of arithmetic in its last digits."""
    return float(f"{number:.10g}")


def _from_rows(quantiles: Quantiles) -> Distribution:
    u, values = zip(*quantiles, strict=True)
    return tabulated(u=u, values=values)


@dataclass(frozen=True)
class Value:
    """A constant, a distribution or a water-level line.

    `makeup` gives its standard normal as a weighted sum of those of the tool's parameters.
    """

    mean: float = 0.0
    sd: float = 0.0
    family: Literal["normal", "lognormal"] = "normal"
    shift: float = 0.0
    as_cov: bool = False
    quantiles: Quantiles = ()  # in place of a family
    file: str = ""  # that holds them
    line: str | None = None  # the name of a water-level line, in place of all the above
    makeup: Makeup = field(default=(), compare=False)

    @property
    def is_random(self) -> bool:
        return self.sd > 0 or self.line is not None

    @property
    def is_mixed(self) -> bool:
        """Whether its makeup is only roughly right, as it is no plain function of that sum."""
        return bool(self.quantiles) and len(self.makeup) > 1

    def distribution(self) -> Distribution:
        return _from_rows(self.quantiles) if self.quantiles else from_parameters(self.parameters())

    def is_negative_at(self, u: float) -> bool:
        return bool(self.sd and self.distribution().from_standard(u) <= 0)

    def parameters(self) -> dict[str, float | str]:
        """The value as the keys of a study."""
        if not self.sd:
            return {"value": rounded(self.mean)}
        if self.quantiles:
            return {"distribution": "quantiles", "file": self.file}
        keys: dict[str, float | str] = {"distribution": self.family, "mean": rounded(self.mean)}
        if self.as_cov:
            keys["cov"] = rounded(self.sd / self.mean)
        else:
            keys["sd"] = rounded(self.sd)
        if self.shift:
            keys["shift"] = rounded(self.shift)
        return keys

    def times(self, factor: float) -> "Value":
        quantiles = tuple((u, factor * value) for u, value in self.quantiles)
        mean, sd, shift = (factor * each for each in (self.mean, self.sd, self.shift))
        return replace(self, mean=mean, sd=sd, shift=shift, quantiles=quantiles)

    def plus(self, term: float) -> "Value":
        shift = self.shift + term if self.family == "lognormal" else 0.0
        return replace(self, mean=self.mean + term, shift=shift, as_cov=False)


def covariance(first: Makeup, second: Makeup, rho: Rho) -> float:
    return math.fsum(x * y * rho(a, b) for a, x in first for b, y in second)


def _weighted_sum(terms: Sequence[tuple[float, Value]], rho: Rho) -> tuple[float, Makeup]:
    """The sd and the makeup of a weighted sum of the values' standard normals."""
    raw = tuple((name, weight * part) for weight, value in terms for name, part in value.makeup)
    sd = math.sqrt(max(covariance(raw, raw, rho), 0.0))
    return sd, tuple((name, weight / sd) for name, weight in raw if sd)


def _combined(
    terms: Sequence[tuple[float, Value]], operation: Operation, rho: Rho
) -> tuple[Value, bool]:
    """An operation on two values, and whether it is exact. Each has its weight in the makeup."""
    (_, first), (_, second) = terms
    shared = min(max(covariance(first.makeup, second.makeup, rho), -1.0), 1.0)
    value = replace(_table(first, second, shared, operation), makeup=_weighted_sum(terms, rho)[1])
    return value, not (shared and (first.is_mixed or second.is_mixed))


@lru_cache(maxsize=4096)
def _table(first: Value, second: Value, rho: float, operation: Operation) -> Value:
    quantiles = of_two(first.distribution(), second.distribution(), rho, operation)
    if len(quantiles) < 2:
        return Value(quantiles[0][1])
    table = _from_rows(quantiles)
    return Value(float(table.mean), float(table.sd), quantiles=quantiles)


def _lognormal_product(factors: Sequence[Value], rho: Rho) -> Value:
    spreads = [math.sqrt(math.log1p((each.sd / each.mean) ** 2)) for each in factors]
    spread, makeup = _weighted_sum(list(zip(spreads, factors, strict=True)), rho)
    excess = spread**2 - math.fsum(each**2 for each in spreads)
    mean = math.prod(each.mean for each in factors) * math.exp(excess / 2)
    sd = mean * math.sqrt(math.expm1(spread**2))
    return Value(mean, sd, "lognormal", as_cov=True, makeup=makeup)


def product(factors: Sequence[Value], rho: Rho) -> tuple[Value, bool]:
    """The product, and whether it carries the correlations between the factors exactly."""
    if any(each.mean <= 0 for each in factors):
        raise InputError("a factor must be above 0; correct it")
    fixed = math.prod(each.mean for each in factors if not each.sd)
    normal = [each for each in factors if each.sd and each.family == "normal"]
    lognormal = [each for each in factors if each.sd and each.family == "lognormal"]
    if len(lognormal) > 1:
        lognormal = [_lognormal_product(lognormal, rho)]
    value, *others = [*lognormal, *normal] or [Value(1.0)]
    exact = True
    for other in others:
        terms = [(each.sd / each.mean, each) for each in (value, other)]
        value, exact_step = _combined(terms, np.multiply, rho)
        exact &= exact_step
    return value.times(fixed), exact


def difference(first: Value, second: Value, rho: Rho) -> Value:
    if not second.sd:
        return first.plus(-second.mean)
    terms = [(first.sd, first), (-second.sd, second)]
    if "lognormal" in (first.family, second.family):
        return _combined(terms, np.subtract, rho)[0]
    sd, makeup = _weighted_sum(terms, rho)
    return Value(first.mean - second.mean, sd, makeup=makeup)


def _apart(first: Array, second: Array) -> Array:
    return np.abs(first - second)


def distance(first: Value, second: Value, rho: Rho) -> Value:
    near, far = sorted((first, second), key=lambda each: each.mean)
    value = difference(far, near, rho)
    if not value.is_negative_at(_NEGLIGIBLE):
        return value
    return _combined([(far.sd, far), (-near.sd, near)], _apart, rho)[0]
