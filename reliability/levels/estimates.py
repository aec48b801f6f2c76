"""Probabilities from weighted samples, with the scatter between the nets as their error."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri, stdtrit

from distributions.parameters import Array

from .nets import NETS

T95 = float(stdtrit(NETS - 1, 0.975))  # standard errors to either side of a 95% interval
_LEAST_COV = 1e-5  # the nets' normal values come in 65,536 steps


def by_net(terms: Array) -> Array:
    """The mean of each net, over the last axis."""
    nets = terms.reshape(*terms.shape[:-1], NETS, -1)
    return nets.sum(-1) / nets.shape[-1]


@dataclass(frozen=True)
class Estimate:
    """A sampled probability, held by its rarer side so that it keeps its digits.

    `rare` is the probability itself, or 1 minus it if `flipped`. `evidence` is the mean of the
    likelihood that it is conditional on. `terms` are what these are summed from, one array for
    each sum, by which more points can be aimed at them.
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
        """The coefficient of variation of `value`."""
        if not self.flipped:
            return self.rare_cov
        return self.rare_cov * self.rare / self.value if self.rare else 0.0

    def meets(self, target_cov: float) -> bool:
        """Whether both the probability and the evidence are this accurate."""
        return self.cov <= target_cov and self.evidence_cov <= target_cov

    @property
    def interval(self) -> tuple[float, float]:
        """The 95% interval of `value`, taken as lognormal on the rarer side."""
        if not self.rare:  # nothing is known of what no sample reached
            return 0.0, 1.0
        reach = math.exp(T95 * math.sqrt(math.log1p(self.rare_cov**2)))
        low, high = self.rare / reach, min(self.rare * reach, 1.0)
        return (1 - high, 1 - low) if self.flipped else (low, high)


def _cov(deviations: Array) -> float:
    """The cov of a mean over the nets, from the relative deviation of each."""
    return max(math.sqrt(deviations @ deviations / (NETS * (NETS - 1))), _LEAST_COV)


def evidence_by_net(weights: Array, likelihood: Array) -> Array:
    """The mean likelihood in each net. Near 1 it is summed from what is ruled out."""
    direct = by_net(weights * likelihood)
    if direct.mean() > 0.5 and likelihood.max() <= 1:
        return 1 - by_net(weights * (1 - likelihood))
    return direct


def estimate(weights: Array, standard: Array, likelihood: Array | None = None) -> Estimate:
    """The chance that a standard normal load exceeds `standard`, given what has this likelihood.

    The weights are never normalised: their sum has an error of its own, which would spread.
    """
    known, evidence, evidence_cov = np.ones(NETS), 1.0, 0.0
    evidence_terms: tuple[Array, ...] = ()
    if likelihood is not None:
        known, weights = evidence_by_net(weights, likelihood), weights * likelihood
        evidence, evidence_terms = float(known.mean()), (weights,)
        if not evidence > 0:
            return Estimate(math.nan, math.inf, False, evidence_terms, 0.0, math.inf)
        evidence_cov = _cov(known / evidence - 1)
    terms = weights * ndtr(-standard)
    nets = by_net(terms)
    if flipped := bool(nets.mean() > 0.5 * evidence):
        terms = weights * ndtr(standard)
        nets = by_net(terms)
    total = float(nets.mean())
    cov = _cov(nets / total - known / evidence) if total else math.inf
    rare = min(total / evidence, 1.0)
    return Estimate(rare, cov, flipped, (terms, *evidence_terms), evidence, evidence_cov)
