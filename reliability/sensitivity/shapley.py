"""Shapley effects: shares of variance that sum to 1 also when the inputs are correlated."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from itertools import combinations
from math import comb
from typing import TYPE_CHECKING

import numpy as np

from distributions import Joint
from distributions.parameters import Array

from ..display.tables import as_html
from ..options import count, generator, settle_seed
from ..problem import Margin, Problem
from .indices import (
    NO_VARIANCE,
    REPLICATES,
    Interval,
    finite_margins,
    imprecision,
    quasi_normal,
    summarise,
)

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_ALL_SUBSETS_UP_TO = 8
_ORDERS = 12  # random orders of the variables in each replicate, beyond that


@dataclass(frozen=True, kw_only=True, eq=False)
class ShapleyEffects:
    """What `shapley` returns. A variable also earns for what it says of others.

    Attributes:
        effect: The share of the variance by name. The shares add up to 1.
        interval: The 95% interval of each.
        evaluations: The number of points at which g was computed.
        warnings: Reasons to doubt the numbers.

    Examples:
        >>> from distributions import Joint, Normal
        >>> from reliability import shapley
        >>> inputs = Joint({"r": Normal(mean=7, sd=0.8), "s": Normal(mean=3, sd=0.6)})
        >>> print(f"{sum(shapley(lambda r, s: r - s, inputs, seed=1).effect.values()):.1f}")
        1.0
    """

    effect: Mapping[str, float]
    interval: Mapping[str, Interval]
    evaluations: int
    warnings: tuple[str, ...] = ()
    _constants: frozenset[str] = field(default=frozenset(), repr=False)  # a plot leaves them out

    def to_frame(self) -> pd.DataFrame:
        """Returns a row for each variable, with its `effect` and the ends of its interval."""
        import pandas as pd

        rows = {name: (value, *self.interval[name]) for name, value in self.effect.items()}
        frame = pd.DataFrame.from_dict(rows, "index", columns=["effect", "lower", "upper"])
        return frame.rename_axis("variable")

    def plot(self, axes: Axes | None = None) -> Figure:
        """Returns a figure of the effects without the constants: a new one, or that of `axes`."""
        from ..display.figures import Shares, draw_shares

        series = [Shares("effect", self.effect, self.interval)]
        return draw_shares(
            series, "Shapley effects", self.warnings, axes, leave_out=self._constants
        )

    def _repr_html_(self) -> str:
        title = f"Shapley effects, {self.evaluations:,} evaluations"
        return as_html(title, [self.to_frame()], self.warnings)


def _effects(problem: Problem, u: Array, rng: np.random.Generator) -> Array:
    """One replicate, from two sets of standard normal points."""
    inputs, size = problem.inputs, problem.dimension
    factor = inputs.cholesky
    z, other = factor @ u[:size], factor @ u[size:]
    precision = np.linalg.inv(factor @ factor.T)
    values = inputs.from_standard(u[:size])
    margins = finite_margins(problem, values, u.shape[1])

    @cache
    def left_by(subset: frozenset[int]) -> float:
        """The variance that remains when only these variables are unknown."""
        if not subset:
            return 0.0
        free = sorted(subset)
        # Swapping in the other point's residual keeps the distribution given the rest.
        redrawn = z[free] + np.linalg.solve(
            precision[np.ix_(free, free)], precision[free] @ (other - z)
        )
        names = [inputs.random_names[i] for i in free]
        changed = {
            n: inputs.marginals[n].from_standard(r) for n, r in zip(names, redrawn, strict=True)
        }
        return float(
            np.mean((finite_margins(problem, values | changed, u.shape[1]) - margins) ** 2)
        )

    effects = np.zeros(size)
    if size <= _ALL_SUBSETS_UP_TO:
        for known in range(size):
            for subset in map(frozenset, combinations(range(size), known)):
                for new in set(range(size)) - subset:
                    gain = left_by(subset | {new}) - left_by(subset)
                    effects[new] += gain / comb(size - 1, known)
    else:
        for _ in range(_ORDERS // 2):
            shuffled = rng.permutation(size).tolist()
            for order in (shuffled, shuffled[::-1]):
                effects[order] += np.diff([left_by(frozenset(order[:k])) for k in range(size + 1)])
    return effects / (effects.sum() or 1)


def shapley(
    g: Margin, inputs: Joint, *, samples: int = 2**13, seed: int | None = None
) -> ShapleyEffects:
    """Shapley effects: shares of the variance of g that also hold for correlated variables.

    Args:
        g: The limit state. It takes arrays by name, and is below 0 at failure.
        inputs: The distributions of its variables.
        samples: The number of points for each subset of the variables.
        seed: The same seed gives the same result.

    Returns:
        The effects, with their 95% intervals.

    Raises:
        LimitStateError: If g gives NaN, or not one number for each point.

    Examples:
        >>> from distributions import Joint, Normal
        >>> from reliability import shapley
        >>> inputs = Joint({"r": Normal(mean=7, sd=0.8), "s": Normal(mean=3, sd=0.6)})
        >>> print(f"{shapley(lambda r, s: r - s, inputs, seed=1).effect['r']:.2f}")
        0.64
    """
    problem, rng = Problem.single(g, inputs), generator(settle_seed(seed))
    size = -(-count("samples", samples, least=64) // REPLICATES)
    replicates = dict.fromkeys(inputs.names, np.zeros(REPLICATES))
    if problem.dimension:
        u = quasi_normal(rng, 2 * problem.dimension, size, REPLICATES)
        table = np.array([_effects(problem, u[:, :, k], rng) for k in range(REPLICATES)])
        replicates |= dict(zip(inputs.random_names, table.T, strict=True))
    effect, interval = summarise(replicates)
    return ShapleyEffects(
        effect=effect,
        interval=interval,
        evaluations=problem.evaluations,
        warnings=imprecision(list(interval.values())) if any(effect.values()) else (NO_VARIANCE,),
        _constants=frozenset(inputs.names) - frozenset(inputs.random_names),
    )
