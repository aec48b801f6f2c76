"""Fit the fast path to the direct solver: `python -m limitstates.solver.rebuild`."""

import itertools
import json

import numpy as np
from scipy.stats import qmc

from ..arrays import Array
from .coordinates import DOMAIN, Box, groups_at
from .critical import refined_heads
from .fast_path import TABLE, safety_margin, scheme_name, trend
from .groups import DEFAULT_PANELS, Scheme
from .network import Network, fitted, random_network

# Each box gets as many points, so they lie densest where the fit must be best.
DIKES = Box((0.008, 0.6), (0.05, 1.2), (0.005, 1e9), (0.45, 1), (0.35, 4.5), (0, 0.04))
SOILS = Box((0.004, 3), (0, 2), (0.004, 1e9), (0.35, 1.2), (0.25, 7), (0, 0.15))
_STEPS = 200


def _spread(box: Box, scheme: Scheme, seed: int) -> Array:
    lower, upper = box.corners(scheme).T
    unit = qmc.Sobol(len(lower), seed=seed).random_base2(len(lower) + 7)
    unit -= np.sin(2 * np.pi * unit) / (4 * np.pi)  # towards the faces, where a fit strays first
    return (lower + unit * (upper - lower)).T


def _tolerance(points: Array, scheme: Scheme) -> Array:
    """The error in ln H that counts as much at each point."""
    lower, upper = DIKES.corners(scheme).T[:, :, None]
    distance = np.linalg.norm(points - points.clip(lower, upper), axis=0)
    if scheme.boil:
        distance += 2 * np.maximum(points[0] + points[-2], 0)
    return 2e-4 * (1 + 0.5 * np.minimum(distance, 5) ** 2)


def _fit(points: Array, target: Array, scheme: Scheme) -> Network:
    lower, upper = DOMAIN.corners(scheme).T[:, :, None]
    middle, radius = (upper + lower) / 2, (upper - lower) / 2
    scaled, tolerance = (points - middle) / radius, _tolerance(points, scheme)

    def weigh(error: Array) -> Array:
        """A case on which the solver jumps must not bend the fit around it."""
        return 1 / (tolerance * np.sqrt(np.maximum(abs(error) / (5 * tolerance), 1)))

    width = 20 if scheme.boil else 10
    network = random_network([len(points), width, width, width, 1])
    network = fitted(network, scaled[:, ::3], target[::3], lambda _: 1 / tolerance[::3], _STEPS)
    first, *rest = fitted(network, scaled, target, weigh, _STEPS).layers
    slopes = first[:, :-1] / radius.T  # so that the stored network takes the points as they are
    return Network((np.hstack([slopes, first[:, -1:] - slopes @ middle]), *rest))


def rebuilt(scheme: Scheme) -> list[list[list[float]]]:
    boxes = (DIKES, SOILS, DOMAIN)
    points = np.hstack([_spread(box, scheme, seed) for seed, box in enumerate(boxes)])
    heads = refined_heads(groups_at(points, scheme), scheme)
    solved = np.isfinite(heads)
    points = points[:, solved]
    target = np.log(heads[solved]) - trend(points) - safety_margin(points, scheme)
    network = _fit(points, target, scheme)
    error = np.median(abs(network(points) - target))
    print(
        f"{scheme_name(scheme)}: {solved.mean():.1%} solved, median error {error:.0e}", flush=True
    )
    return [layer.round(9).tolist() for layer in network.layers]


def main() -> None:
    pairs = itertools.product((False, True), repeat=2)
    schemes = [Scheme(boil, finite, DEFAULT_PANELS) for finite, boil in pairs]
    table = {scheme_name(scheme): rebuilt(scheme) for scheme in schemes}
    TABLE.write_text(json.dumps(table, separators=(",", ":")) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
