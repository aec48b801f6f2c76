"""A variable's distribution, and the sums and products that other tools' inputs need."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

Rho = Callable[[str, str], float]  # the correlation of two of the other tool's parameters
Makeup = tuple[tuple[str, float], ...]

MATCHED_SDS = 3  # below the mean, where a lognormal that stands in for a normal meets it


def rounded(number: float) -> float:
    """Without the noise of arithmetic in its last digits."""
    return float(f"{number:.10g}")


@dataclass(frozen=True)
class Value:
    """`makeup` gives its standard normal as a weighted sum of those of the tool's parameters."""

    mean: float = 0.0
    sd: float = 0.0
    family: Literal["normal", "lognormal"] = "normal"
    shift: float = 0.0
    lower: float | None = None
    as_cov: bool = False
    line: str | None = None  # the name of a water-level line, in place of all the above
    makeup: Makeup = field(default=(), compare=False)

    @property
    def is_random(self) -> bool:
        return self.sd > 0 or self.line is not None

    def parameters(self) -> dict[str, float | str]:
        """As the keys of a study."""
        if not self.sd:
            return {"value": rounded(self.mean)}
        keys: dict[str, float | str] = {"distribution": self.family, "mean": rounded(self.mean)}
        if self.as_cov:
            keys["cov"] = rounded(self.sd / self.mean)
        else:
            keys["sd"] = rounded(self.sd)
        if self.shift:
            keys["shift"] = rounded(self.shift)
        if self.lower is not None:
            keys["lower"] = self.lower
        return keys

    def times(self, factor: float) -> "Value":
        lower = None if self.lower is None else self.lower * factor
        mean, sd, shift = (factor * each for each in (self.mean, self.sd, self.shift))
        return replace(self, mean=mean, sd=sd, shift=shift, lower=lower)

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


def _log_moments(factor: Value) -> tuple[float, float]:
    if factor.family == "lognormal":
        variance = math.log1p((factor.sd / factor.mean) ** 2)
        return math.log(factor.mean) - variance / 2, math.sqrt(variance)
    if (low := 1 - MATCHED_SDS * factor.sd / factor.mean) <= 0:
        raise ValueError("a normal factor this wide is too often negative; make it log_normal")
    return math.log(factor.mean), -math.log(low) / MATCHED_SDS


def product(factors: Sequence[Value], rho: Rho) -> tuple[Value, bool]:
    """With whether it is exact. Among several random factors, a normal one becomes lognormal."""
    if any(each.mean <= 0 for each in factors):
        raise ValueError("a factor must be above 0; correct it")
    fixed = math.prod(each.mean for each in factors if not each.sd)
    random = [each for each in factors if each.sd]
    if len(random) < 2:
        return (random[0].times(fixed) if random else Value(fixed)), True
    centres, spreads = zip(*map(_log_moments, random), strict=True)
    spread, makeup = _weighted_sum(list(zip(spreads, random, strict=True)), rho)
    mean = fixed * math.exp(math.fsum(centres) + spread**2 / 2)
    sd = mean * math.sqrt(math.expm1(spread**2))
    exact = all(each.family == "lognormal" for each in random)
    return Value(mean, sd, "lognormal", as_cov=True, makeup=makeup), exact


def difference(first: Value, second: Value, rho: Rho) -> tuple[Value, bool]:
    """With whether it is exact. If not, it is a normal with the right mean and sd."""
    if not second.sd:
        return first.plus(-second.mean), True
    sd, makeup = _weighted_sum([(first.sd, first), (-second.sd, second)], rho)
    exact = all(each.family == "normal" for each in (first, second) if each.sd)
    return Value(first.mean - second.mean, sd, makeup=makeup), exact
