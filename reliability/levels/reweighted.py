"""A sample given some evidence, and the answers that it gives."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from distributions import Distribution
from distributions.parameters import Array

from .estimates import Estimate, estimate, evidence_by_net
from .sampler import Sample


@dataclass(frozen=True)
class Reweighted:
    """A sample with the `likelihood` of some evidence at each of its points, or None without."""

    sample: Sample[Any]
    likelihood: Array | None = None

    @cached_property
    def evidence(self) -> float:
        """The mean of the likelihood: for a survival, its probability beforehand."""
        if self.likelihood is None:
            return 1.0
        return float(evidence_by_net(self.sample.weights, self.likelihood).mean())

    @property
    def weights(self) -> Array:
        """The points' weights given the evidence. Their mean is about 1."""
        if self.likelihood is None:
            return self.sample.weights
        return self.sample.weights * self.likelihood / self.evidence

    def estimate(self, load: Distribution, levels: Array | None = None) -> Estimate:
        """The chance that this load exceeds the sample's levels, or these in their place."""
        standard = load.to_standard(self.sample.levels if levels is None else levels)
        return estimate(self.sample.weights, standard, self.likelihood)

    def undefined_share(self, pf: float) -> float:
        """The part of this pf at which the model has no value."""
        undefined = self.sample.undefined
        if not undefined.any():
            return 0.0
        return float(self.weights @ undefined) / len(undefined) / (pf or 1)
