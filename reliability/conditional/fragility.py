"""The failure probability given one variable, and its integral over that variable."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from distributions import Distribution, Joint, Normal
from distributions.errors import ParameterError
from distributions.marginals.adapters import as_distribution
from distributions.parameters import Array, Value, finite, require

from ..approximation.form import form
from ..automatic.analyze import analyze
from ..display.tables import as_html
from ..options import generator
from ..problem import LimitStateError, Margin, Problem, show_medians
from ..results import Result
from ..systems import reroute

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def normal_mass(edges: Array) -> Array:
    """The probability between successive edges on the last axis, accurate in both tails."""
    tail = ndtr(-abs(edges))
    low, high, steps = edges[..., :-1], edges[..., 1:], abs(np.diff(tail))
    return np.where((low < 0) & (high > 0), 1 - tail[..., :-1] - tail[..., 1:], steps)


@dataclass(frozen=True, kw_only=True, eq=False)
class FragilityCurve:
    """The failure probability, given the value of one variable.

    Args:
        values: Ascending values, in the variable's unit. One that appears twice makes a step.
        beta: The reliability index at each.
        warnings: Reasons to doubt the curve.

    Examples:
        >>> from distributions import Normal
        >>> from reliability import FragilityCurve
        >>> curve = FragilityCurve(values=[0, 10], beta=[7, -3])
        >>> print(f"{curve.beta_at(4):.1f} {curve.integrate(Normal(mean=3, sd=1)).beta:.2f}")
        3.0 2.83
    """

    values: Array
    beta: Array
    warnings: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "values", np.atleast_1d(finite("values", self.values)))
        object.__setattr__(self, "beta", np.atleast_1d(np.asarray(self.beta, dtype=float)))
        require(self.values.shape == self.beta.shape, "give one probability for each value")
        require(np.diff(self.values) >= 0, "values must be in ascending order")

    @classmethod
    def from_probabilities(cls, *, values: ArrayLike, pf: ArrayLike) -> FragilityCurve:
        """Returns the curve that has the failure probability `pf` at each of `values`."""
        probability = finite("pf", pf)
        require((probability >= 0) & (probability <= 1), "pf must lie between 0 and 1")
        return cls(values=np.asarray(values), beta=-ndtri(probability))

    @property
    def pf(self) -> Array:
        """The failure probability at each of `values`."""
        return ndtr(-self.beta)

    def beta_at(self, values: ArrayLike) -> Value:
        """Returns β: linear, also past the ends, but linear in pf next to a pf of 0 or 1."""
        x = np.asarray(values, dtype=float)
        if len(self.values) == 1:
            return np.full(x.shape, self.beta[0])[()]
        left = np.searchsorted(self.values[1:-1], x)
        low, high = self.beta[left], self.beta[left + 1]
        with np.errstate(divide="ignore", invalid="ignore"):
            width = self.values[left + 1] - self.values[left]
            part = np.where(width > 0, (x - self.values[left]) / width, x >= self.values[left])
            mixed = ndtr(-low) + np.clip(part, 0, 1) * (ndtr(-high) - ndtr(-low))
            return np.where(np.isfinite(low + high), low + part * (high - low), -ndtri(mixed))[()]

    def integrate(self, load: Distribution) -> Result:
        """Returns the failure probability under this distribution of the variable."""
        require(~np.isnan(self.beta), "the curve has gaps: " + " ".join(self.warnings))
        load = as_distribution(load)
        require(not load.batch_shape, "give one load, with single numbers as parameters")
        knots = np.clip(load.to_standard(self.values), -38, 38)
        edges = np.unique(np.concatenate([np.linspace(-38, 38, 30401), knots]))
        levels, mass = load.from_standard((edges[1:] + edges[:-1]) / 2), normal_mass(edges)
        # Where the load itself is unknown, failure is assumed.
        parts = mass * np.nan_to_num(ndtr(-self.beta_at(levels)), nan=1.0)
        pf = float(min(parts.sum(), 1))
        guessed = ~((levels >= self.values[0]) | np.isinf(self.beta[0]))
        guessed |= ~((levels <= self.values[-1]) | np.isinf(self.beta[-1])) | np.isnan(levels)
        warnings = self.warnings
        if parts[guessed].sum() > 0.01 * pf:
            share = parts[guessed].sum() / pf
            warnings += (f"{share:.0%} of pf comes from beyond the curve's ends; extend it.",)
        return Result(
            method="fragility",
            pf=pf,
            beta=float(-ndtri(pf)),
            converged=True,
            evaluations=0,
            warnings=warnings,
        )

    def to_frame(self) -> pd.DataFrame:
        """Returns a row for each `value`, with its `pf` and `beta`."""
        import pandas as pd

        return pd.DataFrame({"value": self.values, "pf": self.pf, "beta": self.beta})

    def plot(self, axes: Axes | None = None) -> Figure:
        """Returns a figure of pf against the variable: a new one, or that of these axes."""
        from ..display.figures import draw_fragility

        dense = np.union1d(self.values, np.linspace(self.values[0], self.values[-1], 400))
        between = dense, ndtr(-self.beta_at(dense))
        return draw_fragility((self.values, self.pf), between, self.warnings, axes)

    def _repr_html_(self) -> str:
        return as_html("Fragility curve", [self.to_frame()], self.warnings)


def given(g: Margin, inputs: Joint, variable: str, value: Value) -> tuple[Margin, Joint]:
    """The problem with one variable known. Those correlated with it follow."""
    require(variable in inputs.names, f"{variable!r} is not one of {', '.join(inputs.names)}")
    if not any(variable in pair for pair in inputs.correlation):
        return g, inputs.replace(**{variable: value})
    marginal = inputs.marginals[variable]
    ordered = Joint({variable: marginal} | dict(inputs.marginals), correlation=inputs.correlation)
    known = marginal.to_standard(value)
    require(np.isfinite(known), f"{variable} is correlated, so it must stay within its range")
    standard = dict.fromkeys(ordered.random_names, Normal(mean=0, sd=1)) | {variable: known}

    def physical(**u: Value) -> dict[str, Value]:
        return ordered.from_standard(np.broadcast_arrays(*(u[n] for n in ordered.random_names)))

    return reroute(g, inputs.names, physical), Joint(standard)


def _certain_beta(g: Margin, inputs: Joint) -> Array:
    """±∞ for each problem whose g keeps its sign however wide the probe; NaN for the others."""
    problem, count = Problem(g, inputs), inputs.batch_shape[0]
    probes = generator(0).standard_normal((problem.dimension, 96, 1))
    spread = np.linspace(1, 4, 96)[:, None] * np.ones(count)
    margins = problem.at(probes * spread)
    safe, fails = (margins >= 0).any(0), (margins < 0).any(0)
    return np.where(safe == fails, np.nan, np.where(safe, np.inf, -np.inf))


def _locate_steps(g: Margin, inputs: Joint, variable: str, curve: Array) -> Array:
    """Put a jump between pf 0 and 1 where it belongs, not halfway between two values."""
    for left in np.flatnonzero(np.isinf(curve[1, 1:]) & (curve[1, :-1] == -curve[1, 1:]))[::-1]:
        (low, high), ends = curve[0, left : left + 2], curve[1, left : left + 2]
        for _ in range(8):
            trials = np.linspace(low, high, 33)
            unchanged = _certain_beta(*given(g, inputs, variable, trials)) == ends[0]
            low, high = trials[unchanged.argmin() - 1 :][:2]
        if _certain_beta(*given(g, inputs, variable, np.array([high])))[0] == ends[1]:
            curve = np.insert(curve, [left + 1] * 2, np.array([[low, high], ends]), axis=1)
    return curve


def fragility(g: Margin, inputs: Joint, *, variable: str, values: ArrayLike) -> FragilityCurve:
    """pf at each value of `variable`, by one batched FORM solve.

    Where FORM finds no design point, pf is 0 or 1 if wide probes all agree, and sampled otherwise.

    Args:
        g: The limit state. It takes arrays by name, and is below 0 at failure.
        inputs: The distributions of its variables.
        variable: The name of the input that is given, usually the load.
        values: Its values, in its unit.

    Returns:
        The curve, which can be integrated over any distribution of that variable.

    Examples:
        >>> from distributions import Joint, Normal
        >>> from reliability import fragility
        >>> inputs = Joint({"r": Normal(mean=7, sd=0.8), "s": Normal(mean=3, sd=0.6)})
        >>> curve = fragility(lambda r, s: r - s, inputs, variable="s", values=[3, 5, 6])
        >>> print(curve.beta.round(2))
        [5.   2.5  1.25]
    """
    levels = np.unique(finite("values", values))
    require(not inputs.batch_shape, "give single numbers as parameters")
    # The error in β is about the square of the last step.
    show_medians(*given(g, inputs, variable, levels))
    g = reroute(g, inputs.names, dict)  # spares g the medians of the few values that need more work
    beta = form(*given(g, inputs, variable, levels), tolerance=0.01).beta
    lost = np.flatnonzero(np.isnan(beta))
    if lost.size:
        beta[lost] = _certain_beta(*given(g, inputs, variable, levels[lost]))
    warnings = []
    for index in np.flatnonzero(np.isnan(beta)):
        try:
            sampled = analyze(*given(g, inputs, variable, levels[index]), seed=0)
            beta[index], notes = sampled.beta, () if sampled.converged else sampled.warnings
        except (LimitStateError, ParameterError) as error:
            notes = (str(error),)
        warnings += [f"At {variable} = {levels[index]:.6g}: {note}" for note in notes]
    levels, beta = _locate_steps(g, inputs, variable, np.array([levels, beta]))
    return FragilityCurve(values=levels, beta=beta, warnings=tuple(warnings))
