"""A small network of tanh layers: a smooth function of a few variables, and its least squares."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..arrays import Array

_BLOCK = 512  # keeps the layers in the processor's cache


@dataclass(frozen=True)
class Network:
    """A matrix a layer, with the constant term in its last column. Points are columns."""

    layers: tuple[Array, ...]

    def __call__(self, points: Array) -> Array:
        result = np.empty(points.shape[1])
        # One workspace for all blocks: fresh memory costs more than the arithmetic.
        signals = self._workspace(min(len(result), _BLOCK))
        for begin in range(0, len(result), _BLOCK):
            block = points[:, begin : begin + _BLOCK]
            part = [signal[:, : block.shape[1]] for signal in signals]
            result[begin : begin + _BLOCK] = self._propagate(block, part)
        return result

    def _workspace(self, count: int) -> list[Array]:
        """What enters each layer, above a row of ones."""
        signals = [np.empty((layer.shape[1], count)) for layer in self.layers]
        for signal in signals:
            signal[-1] = 1
        return signals

    def _propagate(self, points: Array, signals: list[Array]) -> Array:
        signals[0][:-1] = points
        for layer, (before, after) in zip(self.layers, pairwise(signals), strict=False):
            np.tanh(np.matmul(layer, before, out=after[:-1]), out=after[:-1])
        return self.layers[-1][0] @ signals[-1]

    def derivatives(self, points: Array) -> Array:
        """Of the value to each coefficient: a row a coefficient, a column a point."""
        count = points.shape[1]
        signals, slope, parts = self._workspace(count), np.ones((1, count)), []
        self._propagate(points, signals)
        for layer, signal in zip(self.layers[::-1], signals[::-1], strict=True):
            parts.append((slope[:, None] * signal).reshape(-1, count))
            slope = (layer[:, :-1].T @ slope) * (1 - signal[:-1] ** 2)
        return np.concatenate(parts[::-1])

    def moved(self, step: Array) -> "Network":
        parts = np.split(step, np.cumsum([layer.size for layer in self.layers])[:-1])
        pairs = zip(self.layers, parts, strict=True)
        return Network(tuple(layer + part.reshape(layer.shape) for layer, part in pairs))


def random_network(widths: Sequence[int]) -> Network:
    """`widths` runs from the number of variables to 1."""
    rng = np.random.default_rng(1)
    return Network(tuple(rng.normal(0, 0.8 / n**0.5, (m, n + 1)) for n, m in pairwise(widths)))


def fitted(
    network: Network, points: Array, target: Array, weigh: Callable[[Array], Array], steps: int
) -> Network:
    """Levenberg-Marquardt. `weigh` gives each error its weight, anew at every step.

    scipy's least_squares factors the whole Jacobian, which takes ten times as long at this size.
    """
    from scipy.linalg import solve

    damping = 1e-3
    for _ in range(steps):
        error = network(points) - target
        weight = weigh(error)
        normal, gradient = 0.0, 0.0
        for begin in range(0, len(target), _BLOCK):
            block = slice(begin, begin + _BLOCK)
            rows = network.derivatives(points[:, block])
            rows *= weight[block]
            normal, gradient = normal + rows @ rows.T, gradient + rows @ (weight * error)[block]
        ridge = np.diag(normal).mean() * np.eye(len(np.diag(normal)))
        for _ in range(20):
            trial = network.moved(-solve(normal + damping * ridge, gradient, assume_a="pos"))
            if np.linalg.norm(weight * (trial(points) - target)) < np.linalg.norm(weight * error):
                network, damping = trial, max(damping / 3, 1e-12)
                break
            damping *= 2.5
    return network
