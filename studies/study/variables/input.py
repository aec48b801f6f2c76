"""One variable of a scenario: its distribution, and where that came from."""

from dataclasses import dataclass, replace
from typing import Any, Literal

from distributions import Distribution

from ...display import labels_of
from ...findings import Finding
from . import shifting
from .families import FAMILIES, LOCATORS, from_parameters
from .yearly_lines import YearlyLines

Origin = Literal["given", "inherited", "assumed", "fitted"]

_POSITIONS = ("value", *LOCATORS, "location")


@dataclass(frozen=True, eq=False)
class Input:
    """A variable with its distribution. `basis` is our account of it, and `source` the user's."""

    name: str
    distribution: Distribution
    parameters: tuple[tuple[str, Any], ...]  # those that rebuild it, the family's name included
    origin: Origin
    basis: str = ""
    findings: tuple[Finding, ...] = ()  # about the data that it was fitted to
    yearly: YearlyLines | None = None  # of a water level; `distribution` is then the first year's
    source: str = ""

    @classmethod
    def of(cls, name: str, parameters: dict[str, Any], origin: Origin, basis: str = "") -> "Input":
        return cls(name, from_parameters(parameters), tuple(parameters.items()), origin, basis)

    @property
    def position(self) -> float:
        """The number by which the study locates it."""
        parameters = dict(self.parameters)
        family = parameters.get("distribution")
        if family in ("weibull", "scipy"):
            parameters.pop("location", None)  # it is where they start, not where they lie
        if keys := [key for key in _POSITIONS if key in parameters]:
            return float(parameters[keys[0]])
        may_lack_mean = family in ("scipy", "quantiles")
        return float(self.distribution.median if may_lack_mean else self.distribution.mean)

    def moved(self, distance: float) -> "Input":
        """With this added to the number that locates it and to its bounds. A cov stays a cov."""
        parameters = shifting.moved(dict(self.parameters), distance)
        distribution = from_parameters(parameters)
        return replace(self, distribution=distribution, parameters=tuple(parameters.items()))

    def stated(self) -> tuple[str, dict[str, float]]:
        """The family's name, and the numbers that a reader knows it by, in their usual order."""
        parameters = dict(self.parameters)
        name = parameters.pop("distribution", "constant")
        if name == "quantiles":
            values = self.distribution.ppf([0.05, 0.5, 0.95]).tolist()
            return name, dict(zip(("low", "median", "high"), values, strict=True))
        family = f"{name} {parameters.pop('family')}" if name == "scipy" else name
        order = [*LOCATORS, "quantile", *FAMILIES[name].keys] if name in FAMILIES else parameters
        return family, {key: float(parameters[key]) for key in order if key in parameters}

    def describe(self) -> str:
        """The family and its parameters, as in "lognormal: mean 60, cov 0.1"."""
        family, parameters = self.stated()
        if family == "constant":
            return f"{self.position:.6g}"
        parts = (f"{label} {parameters[key]:.6g}" for key, label in labels_of(parameters).items())
        return f"{family}: {', '.join(parts)}".removesuffix(": ")
