"""Probabilities from weighted samples, with the scatter between the nets as their error."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri, stdtrit

from distributions.parameters import Array

from .nets import NETS

T95 = float(stdtrit(NETS - 1, 0.975))
_LEAST_COV = 1e-5  # the nets' normal values come in 65,536 steps


def by_net(terms: Array) -> Array:
    """The mean of each net, over the last axis."""
    nets = terms.reshape(*terms.shape[:-1], NETS, -1)
    return nets.sum(-1) / nets.shape[-1]


@dataclass(frozen=True)
class Estimate:
    """A probability by its rarer side, which keeps the digits; `flipped` if that is the other.

    `terms` are what it is summed from, for aiming more points there. `evidence` is the mean of
    the likelihood that it is conditional on.
    """

    rare: float
    rare_cov: float
    flipped: bool
    terms: tuple[Array, ...]
    evidence: float = 1.0
    evidence_cov: float = 0.0

    @property
    def value(self) -> float:
        return 1 - self.rare if self.flipped else self.rare

    @property
    def beta(self) -> float:
        return float(ndtri(self.rare) if self.flipped else -ndtri(self.rare))

    @property
    def cov(self) -> float:
        if not self.flipped:
            return self.rare_cov
        return self.rare_cov * self.rare / self.value if self.rare else 0.0

    def meets(self, target_cov: float) -> bool:
        return self.cov <= target_cov and self.evidence_cov <= target_cov

    @property
    def interval(self) -> tuple[float, float]:
        if not self.rare:  # nothing is known of what no sample reached
            return 0.0, 1.0
        reach = math.exp(T95 * math.sqrt(math.log1p(self.rare_cov**2)))
        low, high = self.rare / reach, min(self.rare * reach, 1.0)
        return (1 - high, 1 - low) if self.flipped else (low, high)


def _cov(deviations: Array) -> float:
    return max(math.sqrt(deviations @ deviations / (NETS * (NETS - 1))), _LEAST_COV)


def evidence(weights: Array, likelihood: Array) -> Array:
    """The mean likelihood in each net. Near 1 it is summed from what is ruled out."""
    direct = by_net(weights * likelihood)
    if direct.mean() > 0.5 and likelihood.max() <= 1:
        return 1 - by_net(weights * (1 - likelihood))
    return direct


def estimate(weights: Array, standard: Array, likelihood: Array | None = None) -> Estimate:
    """That a standard normal load exceeds `standard`, given what has this likelihood.

    The weights are never normalised: their sum has an error of its own, which would spread.
    """
    known = np.ones(NETS)
    terms: tuple[Array, ...] = ()
    if likelihood is not None:
        known, weights = evidence(weights, likelihood), weights * likelihood
        terms = (weights,)
    if not (chance := known.sum()) > 0:
        return Estimate(math.nan, math.inf, False, terms, 0.0, math.inf)
    given = (1.0, 0.0) if likelihood is None else (chance / NETS, _cov(NETS * known / chance - 1))
    parts = weights * ndtr(-standard)
    nets = by_net(parts)
    if flipped := bool(nets.sum() > 0.5 * chance):
        parts = weights * ndtr(standard)
        nets = by_net(parts)
    if not (total := nets.sum()):
        return Estimate(0.0, math.inf, flipped, (parts, *terms), *given)
    cov = _cov(NETS * (nets / total - known / chance))
    return Estimate(min(float(total / chance), 1.0), cov, flipped, (parts, *terms), *given)


def fragility_at(
    values: Array, levels: Array, weights: Array, likelihood: Array | None = None
) -> tuple[Array, Array]:
    """β of a level at or below each of these ascending values, and the cov of its rarer side."""
    known = np.ones(NETS) if likelihood is None else evidence(weights, likelihood)
    weights = weights if likelihood is None else weights * likelihood
    cells = values.searchsorted(levels).reshape(NETS, -1)
    cells += (len(values) + 1) * np.arange(NETS)[:, None]
    mass = np.bincount(cells.ravel(), weights, NETS * (len(values) + 1)).reshape(NETS, -1)
    mass = mass / (cells.shape[1] * known.mean())
    below, above = mass.cumsum(1)[:, :-1], mass[:, ::-1].cumsum(1)[:, -2::-1]
    flipped = below.sum(0) > above.sum(0)
    nets = np.where(flipped, above, below)
    rare = nets.mean(0)
    with np.errstate(divide="ignore", invalid="ignore"):
        deviations = nets / rare - (known / known.mean())[:, None]
    cov = np.sqrt((deviations**2).sum(0) / (NETS * (NETS - 1)))
    beta = ndtri(np.minimum(rare, 0.5))
    return np.where(flipped, beta, -beta), np.where(rare > 0, cov, np.inf)
