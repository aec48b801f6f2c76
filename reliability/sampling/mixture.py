"""Mixtures of normal densities that are fitted to the failure domain, to sample it from."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from distributions.parameters import Array

MOST_COMPONENTS = 64
MANY_VARIABLES = 15  # beyond this, a single point says little about where the probability lies


@dataclass(frozen=True)
class Mixture:
    """Each component has a weight, a mean, and variances along the columns of its axes."""

    weights: Array
    means: Array
    axes: Array
    variances: Array
    wide_share: float = 0.08

    @classmethod
    def around(cls, centres: Array) -> "Mixture":
        """Unit normals at these rows, all with a real share since the nearest need not govern."""
        number, size = centres.shape
        closeness = -0.5 * (centres**2).sum(1)
        weights = np.exp(closeness - closeness.max())
        weights = (weights / weights.sum() + 1 / number) / 2
        return cls(weights, centres, np.tile(np.eye(size), (number, 1, 1)), np.ones_like(centres))

    def joined(self, other: "Mixture", share: float) -> "Mixture":
        return Mixture(
            np.concatenate([(1 - share) * self.weights, share * other.weights]),
            np.concatenate([self.means, other.means]),
            np.concatenate([self.axes, other.axes]),
            np.concatenate([self.variances, other.variances]),
        )

    @cached_property
    def guarded(self) -> "Mixture":
        """With wider twins and a wide density at the origin, which keep every weight bounded."""
        size = self.means.shape[1]
        wider = np.maximum(self.variances, 1) * (1 + 1 / size)
        reach = 1 + self.weights @ (self.means**2).sum(1) / size
        everywhere = Mixture(
            np.ones(1), np.zeros((1, size)), np.eye(size)[None], np.full((1, size), reach)
        )
        twins = Mixture(self.weights, self.means, self.axes, wider)
        return self.joined(twins, 0.2).joined(everywhere, self.wide_share)

    def marginal(self, kept: Array) -> "Mixture":
        part = self.axes[:, kept]
        variances, axes = np.linalg.eigh(part * self.variances[:, None] @ part.mT)
        return Mixture(self.weights, self.means[:, kept], axes, variances)

    def draw(self, rng: np.random.Generator, size: int) -> Array:
        """Points as columns, grouped by component."""
        white = rng.standard_normal((self.means.shape[1], size))
        ends = np.cumsum(rng.multinomial(size, self.weights / self.weights.sum()))
        roots, u = self.axes * np.sqrt(self.variances)[:, None], np.empty_like(white)
        for begin, end, root, mean in zip([0, *ends], ends, roots, self.means, strict=False):
            np.matmul(root, white[:, begin:end], out=u[:, begin:end])
            u[:, begin:end] += mean[:, None]
        return u

    def _log_components(self, u: Array) -> Array:
        whiteners = self.axes.mT / np.sqrt(self.variances)[:, :, None]
        logs = np.empty((len(self.weights), u.shape[1]))
        for row, whitener, mean in zip(logs, whiteners, self.means, strict=True):
            white = whitener @ (u - mean[:, None])
            np.einsum("ij,ij->j", white, white, out=row)
        return (np.log(self.weights) - 0.5 * np.log(self.variances).sum(1))[:, None] - 0.5 * logs

    def log_weights(self, u: Array) -> Array:
        """ln of the standard normal density over this one."""
        logs = self._log_components(u)
        top = logs.max(0)
        return -0.5 * np.einsum("ij,ij->j", u, u) - top - np.log(np.exp(logs - top).sum(0))

    def refitted(self, u: Array, weights: Array) -> "Mixture":
        """One step of expectation-maximisation on weighted failing points."""
        logs = self._log_components(u)
        shares = np.exp(logs - logs.max(0))
        shares *= weights / (weights.sum() * shares.sum(0))
        means, axes, variances = self.means.copy(), self.axes.copy(), self.variances.copy()
        mass, size = shares.sum(1), len(u)
        for k in np.flatnonzero(mass > 1e-12):
            share = shares[k] / mass[k]
            effective, centre = 1 / (share @ share), u @ share
            means[k] += effective / (effective + size / 2) * (centre - means[k])
            if effective > 30:
                offsets = u - centre[:, None]
                values, axes[k] = np.linalg.eigh(offsets * share @ offsets.T)
                variances[k] = _safe_variances(values, effective)
        return Mixture(0.9 * mass + 0.1 / len(mass), means, axes, variances)


def _safe_variances(values: Array, effective: float) -> Array:
    """Pool the variances that differ only by noise, and widen the rest: too narrow costs most."""
    noise = 1.2 * np.sqrt(len(values) / effective)
    typical = values.mean() if len(values) >= 10 else 1.0
    plain = (values > typical * max(1 - noise, 0) ** 2) & (values < typical * (1 + noise) ** 2)
    if len(values) >= 10 and plain.any():
        typical = values[plain].mean()
    widened = np.where(values < typical, np.minimum(1.7 * values + 0.03, typical), 1.15 * values)
    return np.where(plain, typical, widened)
