"""Weighted draws of standard normal values. Where they are aimed changes only their scatter."""

from functools import cache

import numpy as np
from scipy.special import logsumexp, ndtri
from scipy.stats import qmc

_BITS = 30
_AIMS = 8  # a power of two, so that each gets a balanced part of a net
_PILOT, _ROUNDS = 1024, 5  # enough to reach a score of 6
_FEWEST_EFFECTIVE = 60  # draws from which a mean is taken, so that it is not mostly noise


@cache
def _net(count, dimensions):
    return (qmc.Sobol(dimensions, bits=_BITS, seed=0).random(count) * 2**_BITS).astype(np.int64)


def even_normals(rng, count, dimensions):
    """(draw, dimension): a Sobol net with a random digital shift, so each call is independent."""
    shifted = _net(count, dimensions) ^ rng.integers(2**_BITS, size=dimensions)
    return ndtri((shifted + 0.5) / 2**_BITS)


def lattice_normals(rng, count):
    """(draw, 2): a golden lattice with a random shift, which suits smooth functions best."""
    steps = np.array([1 / count, (5**0.5 - 1) / 2])
    return ndtri((np.arange(count)[:, None] * steps + rng.random(2)) % 1)


def draw(rng, names, aims, count):
    """Normals by name, drawn about each of the `aims` (aim, name), and weights that sum to 1."""
    aims = aims[np.arange(_AIMS) % len(aims)]
    points = even_normals(rng, count, len(names)) + np.repeat(aims, count // _AIMS, axis=0)
    weights = np.exp(-logsumexp(aims @ points.T - (aims**2).sum(1)[:, None] / 2, axis=0))
    return dict(zip(names, points.T.copy(), strict=True)), weights / weights.sum()


def centre_of(rng, names, mass):
    """Roughly the mean of the normals, each weighted by `mass(normals)`."""
    centre = np.zeros(len(names))
    for _ in range(_ROUNDS):
        points = centre + even_normals(rng, _PILOT, len(names))
        weights = mass(dict(zip(names, points.T, strict=True))) * np.exp(-points @ centre)
        if not weights.any():
            break
        weights /= weights.max()
        fewest = min(_FEWEST_EFFECTIVE, np.count_nonzero(weights) / 2)
        while weights.sum() ** 2 < fewest * (weights**2).sum():
            weights **= 0.7
        centre = weights @ points / weights.sum()
    return centre


def failure_centre(rng, spot, outcome, *, seen=True):
    """Where a spot fails in one outcome, given its history with or without what was seen."""

    def mass(normals):
        _, level = spot.outcomes(normals)[outcome]
        history = spot.likelihood_everywhere(normals)
        return spot.exceedance(level) * history * (spot.likelihood_seen(normals) if seen else 1)

    return centre_of(rng, spot.names, mass)


def aims_of(rng, spot):
    """(aim, name): the usual soil, that which fails in each outcome, and then others."""
    outcomes = (0, 1) if "sheet_pile" in spot.works else (0,)
    aims = [failure_centre(rng, spot, outcome, seen=False) for outcome in outcomes]
    if spot.seen:  # with the soil that explains it
        aims += [failure_centre(rng, spot, outcome) for outcome in outcomes]
        aims += [centre_of(rng, spot.names, spot.likelihood_seen)]
    return np.array([np.zeros(len(spot.names)), *aims, aims[0] / 2])
