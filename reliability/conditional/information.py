"""What a measurement will tell, worked out before it is made.

The variable is cut into fine cells, each with its probability and its conditional pf. The possible
readings are cut into bins too, so Bayes's rule is a matrix product and conserves the mean pf.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from distributions import Joint
from distributions.parameters import Array, Value, positive, require

from ..approximation.form import form
from ..options import count as whole_number
from ..problem import Margin
from .fragility import FragilityCurve, fragility, normal_mass

if TYPE_CHECKING:
    import pandas as pd

_EDGES = np.linspace(-12, 12, 601)
_CELLS = (_EDGES[1:] + _EDGES[:-1]) / 2
_SOLVED_AT = np.linspace(-7, 7, 29)
_BINS = 400


@dataclass(frozen=True)
class Cells:
    """`beta` has a row for each design under study and a column for each cell.

    `standard` are the cells' middles in standard normal space, and `values` what is read there.
    """

    standard: Array
    values: Array
    mass: Array
    beta: Array
    warnings: tuple[str, ...] = ()


def _cut_into_cells(g: Margin, inputs: Joint, variable: str) -> Cells:
    require(variable in inputs.names, f"{variable!r} is not one of the inputs")
    marginal = inputs.marginals[variable]
    if marginal.is_constant:
        result = form(g, inputs)
        notes = () if result.converged else result.warnings
        value, beta = np.array([marginal.median]), np.array([[result.beta]])
        return Cells(np.zeros(1), value, np.ones(1), beta, notes)
    curve = fragility(g, inputs, variable=variable, values=marginal.from_standard(_SOLVED_AT))
    u = marginal.to_standard(curve.values)
    known = ~np.isnan(curve.beta) & np.isfinite(u)
    require(known.sum() > 1, f"pf given {variable} is unknown: " + " ".join(curve.warnings[:1]))
    # Values that are impossible only beyond 4 sigma are covered by extending the curve.
    notes = curve.warnings[:1] if (~known & (abs(u) < 4)).any() else ()
    beta = FragilityCurve(values=u[known], beta=curve.beta[known]).beta_at(_CELLS)
    return Cells(_CELLS, marginal.from_standard(_CELLS), normal_mass(_EDGES), beta[None], notes)


def observe(
    mixture: Sequence[tuple[float, Cells]], *, noise: float, relative: bool
) -> tuple[Array, Array]:
    """The probability of each bin of readings, and the pf after it for every design.

    `mixture` holds weighted scenarios, whose weights a reading updates too. `noise` is the sd of
    the reading, or of its logarithm if `relative`.
    """
    readings, spots = [], []
    for _, cells in mixture:
        reading = np.log(np.maximum(cells.values, 1e-300)) if relative else cells.values
        cell = cells.standard
        sd = np.diff(np.interp([-1, 1], cell, reading))[0] / 2
        z = np.linspace(-7, 7, _BINS // len(mixture) + 2)
        spots.append(np.interp(z, cell, reading) + (np.hypot(sd, noise) - sd) * z)
        readings.append(reading)
    edges = np.concatenate([[-np.inf], np.unique(np.concatenate(spots)), [np.inf]])
    likelihood = normal_mass((edges - np.concatenate(readings)[:, None]) / noise)
    mass = np.concatenate([weight * cells.mass for weight, cells in mixture])
    pf = np.concatenate([ndtr(-cells.beta) for _, cells in mixture], axis=1)
    chance, joint = mass @ likelihood, mass * pf @ likelihood
    possible = chance > 0
    return chance[possible], np.minimum(joint[:, possible] / chance[possible], 1)


def _cell_edges(values: Array) -> Array:
    if len(values) == 1:
        return values + np.array([-1e-9, 1e-9]) * (abs(values) + 1e-30)
    return np.concatenate([values[:1], (values[1:] + values[:-1]) / 2, values[-1:]])


def reveal(mixture: Sequence[tuple[float, Cells]]) -> tuple[Array, Array]:
    """As `observe`, for a reading without any error."""
    own_edges = [_cell_edges(cells.values) for _, cells in mixture]
    edges = np.unique(np.concatenate(own_edges))
    middles = (edges[1:] + edges[:-1]) / 2
    chance, joint = np.zeros(len(middles)), np.zeros((len(mixture[0][1].beta), len(middles)))
    for (weight, cells), own in zip(mixture, own_edges, strict=True):
        mass = weight * np.diff(np.interp(edges, own, np.append(0, cells.mass.cumsum())))
        cell = np.clip(own.searchsorted(middles) - 1, 0, len(cells.mass) - 1)
        chance += mass
        joint += mass * ndtr(-cells.beta)[:, cell]
    possible = chance > 0
    return chance[possible], np.minimum(joint[:, possible] / chance[possible], 1)


def reading_noise(sd: float | None, cov: float | None, count: int) -> float:
    require((sd is None) != (cov is None), "give exactly one of sd and cov for the test's scatter")
    single = positive("sd", sd) if cov is None else np.sqrt(np.log1p(positive("cov", cov) ** 2))
    return float(single / np.sqrt(whole_number("count", count)))


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Preposterior:
    """What `preposterior` returns: the possible outcomes of a campaign of measurements.

    Attributes:
        probability: The chance of each outcome.
        pf: The failure probability after each.
        warnings: Reasons to doubt the numbers.

    Examples:
        >>> from distributions import Joint, Normal
        >>> from reliability import preposterior
        >>> inputs = Joint({"r": Normal(mean=7, sd=0.8), "s": Normal(mean=3, sd=0.6)})
        >>> outcomes = preposterior(lambda r, s: r - s, inputs, variable="r", sd=0.4)
        >>> print(f"{outcomes.beta_quantile(0.5):.1f}")
        5.7
    """

    probability: Array
    pf: Array
    warnings: tuple[str, ...] = ()

    @property
    def mean_pf(self) -> float:
        """Equal to pf before the campaign: measuring moves the estimate, not its mean."""
        return float(self.probability @ self.pf)

    def _distribution(self) -> tuple[Array, Array]:
        order = np.argsort(-self.pf)
        chance = self.probability[order]
        return np.clip(-ndtri(self.pf[order]), -40, 40), np.cumsum(chance) - chance / 2

    def beta_quantile(self, quantile: ArrayLike) -> Value:
        """Returns the β after the campaign that is not exceeded with this probability."""
        beta, below = self._distribution()
        return np.interp(np.asarray(quantile, dtype=float), below, beta)

    def pass_probability(self, target_beta: float) -> float:
        """Returns the chance that β will then be at least the target."""
        beta, below = self._distribution()
        return float(1 - np.interp(target_beta, beta, below, left=0, right=1))

    def to_frame(self) -> pd.DataFrame:
        """Returns a row for each outcome, with its `probability`, `pf` and `beta`."""
        import pandas as pd

        return pd.DataFrame(
            {"probability": self.probability, "pf": self.pf, "beta": -ndtri(self.pf)}
        )

    def __repr__(self) -> str:
        low, high = self.beta_quantile([0.05, 0.95])
        return f"<preposterior: beta will be {low:.3f} to {high:.3f} (90%), {self.warnings}>"


def preposterior(
    g: Margin,
    inputs: Joint,
    *,
    variable: str,
    sd: float | None = None,
    cov: float | None = None,
    count: int = 1,
) -> Preposterior:
    """The spread of pf after unbiased, independent readings of a variable, before they are made.

    Give one of `sd` and `cov`. Conditional pf is by FORM.

    Args:
        g: The limit state. It takes arrays by name, and is below 0 at failure.
        inputs: The distributions of its variables.
        variable: The name of the input that is measured.
        sd: The scatter of one reading if it is normal, in the variable's unit.
        cov: Its coefficient of variation if it is lognormal.
        count: The number of readings.

    Returns:
        The possible outcomes, each with its chance and its pf.

    Examples:
        >>> from distributions import Joint, Normal
        >>> from reliability import preposterior
        >>> inputs = Joint({"r": Normal(mean=7, sd=0.8), "s": Normal(mean=3, sd=0.6)})
        >>> outcomes = preposterior(lambda r, s: r - s, inputs, variable="r", sd=0.4, count=3)
        >>> print(f"{outcomes.pass_probability(5):.1f}")
        0.9
    """
    noise, cells = reading_noise(sd, cov, count), _cut_into_cells(g, inputs, variable)
    probability, pf = observe([(1.0, cells)], noise=noise, relative=cov is not None)
    return Preposterior(probability=probability, pf=pf[0], warnings=cells.warnings)
