"""Groundwater flow: what each panel's horizontal gradient adds to q, Q and the head.

Positions are distances y from the tip of the slit, as fractions of ℓ, because the finest panels
lie there. The first axis of every array runs over cases.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial.legendre import leggauss

from ..arrays import Array
from .groups import Scheme

_GAUSS_OFFSETS = np.array([0.5 - 0.5 / np.sqrt(3), 0.5 + 0.5 / np.sqrt(3)])


class Influence(NamedTuple):
    width: Array
    upward: Array  # mean q of each panel, for unit p on each panel
    discharge: Array  # Q in the middle of each slit panel


@cache
def _spacing(scheme: Scheme) -> tuple[Array, Array]:
    # Grading towards b would chase a singularity that the head does not feel.
    boil = np.linspace(0, 1, scheme.boil_panels + 1)[:-1] ** 2
    return boil, np.linspace(1, 0, scheme.panels + 1) ** 4


def panel_edges(boil_width: Array, scheme: Scheme) -> Array:
    """From the exit (y = 1) to the tip (y = 0)."""
    boil, slit = _spacing(scheme)
    return np.concatenate([1 - boil_width[:, None] * boil, (1 - boil_width[:, None]) * slit], 1)


def _half_plane_discharge(root_x: Array, root_r: Array) -> Array:
    u, v = root_x[:, :, None], root_r[:, None, :]
    ratio = np.minimum(u, v) / np.maximum(np.maximum(u, v), 1e-300)
    ratio[ratio >= 1] = 0  # the logarithm's factor is 0 there
    primitive = u * v - 0.5 * (v * v - u * u) * np.log((1 + ratio) / (1 - ratio))
    return (primitive[:, :, :-1] - primitive[:, :, 1:]) * (2 / np.pi)


def _log_confinement(y: Array, ahead: Array, decay: Array) -> Array:
    """ln of the factor by which the base and the entry change R(x) from √|ℓ − x|."""
    return 0.5 * np.log(np.expm1(-decay * abs(y)) / (abs(y) * np.expm1(-decay * (ahead + y))))


def _aquifer_remainder(y: Array, roots: Array, fraction: Array, depth: Array) -> Array:
    """The finite aquifer's kernel less the half plane's, over √|y|, integrated over each panel.

    It is smooth, so two Gauss points in √y are enough. y below 0 lies ahead of the tip.
    """
    decay, ahead = (np.pi * fraction / depth)[:, None], (1 / fraction - 1)[:, None]
    steps = roots[:, :-1] - roots[:, 1:]
    sources = ((roots[:, 1:, None] + steps[:, :, None] * _GAUSS_OFFSETS) ** 2).reshape(len(y), -1)
    gap = y[:, :, None] - sources[:, None, :]
    span = decay[:, :, None] * abs(gap)
    at_target = _log_confinement(y, ahead, decay) + 0.5 * decay * np.maximum(-y, 0)
    exponent = at_target[:, :, None] - _log_confinement(sources, ahead, decay)[:, None, :]
    ratio = np.exp(exponent - 0.5 * span) * span / -np.expm1(-span)
    remainder = (ratio - 1) / (np.pi * gap)
    return (remainder[:, :, ::2] + remainder[:, :, 1::2]) * steps[:, None, :]


def influence(edges: Array, scheme: Scheme, fraction: Array, depth: Array) -> Influence:
    """`fraction` is ℓ/L and `depth` is D/L."""
    first, count = scheme.boil_panels, edges.shape[1]
    roots, width = np.sqrt(edges), edges[:, :-1] - edges[:, 1:]
    middles = edges[:, 1:] + width / 2
    both = _half_plane_discharge(np.concatenate([roots, np.sqrt(middles[:, first:])], 1), roots)
    inflow, discharge = both[:, : count - 1] - both[:, 1:count], both[:, count:]
    if scheme.finite:
        remainder = _aquifer_remainder(middles, roots, fraction, depth)
        volume = 2 / 3 * roots**3
        extra = remainder * (volume[:, :-1] - volume[:, 1:])[:, :, None]
        beyond = np.cumsum(extra[:, ::-1], axis=1)[:, ::-1] - extra
        near_half = remainder * (2 / 3 * middles**1.5 - volume[:, 1:])[:, :, None]
        inflow, discharge = inflow + extra, discharge + (beyond + near_half)[:, first:]
    return Influence(width, inflow / width[:, :, None], discharge)


@cache
def _angles() -> tuple[Array, Array]:
    nodes, weights = leggauss(40)
    return np.pi / 4 * (nodes + 1), np.pi / 4 * weights


def head_weights(edges: Array, scheme: Scheme, fraction: Array, depth: Array) -> Array:
    """What unit p on each panel adds to H/L."""
    roots, ahead = np.sqrt(edges), (1 / fraction - 1)[:, None]
    reach = np.sqrt(ahead)
    primitive = reach * roots + (edges + ahead) * np.arctan(roots / reach)
    weights = (primitive[:, :-1] - primitive[:, 1:]) * (2 / np.pi)
    if scheme.finite:
        # x − ℓ = (L − ℓ) sin²φ removes the square roots at the tip and at the entry.
        angle, weight = _angles()
        measure = 2 * ahead**1.5 * np.sin(angle) ** 2 * np.cos(angle) * weight
        remainder = _aquifer_remainder(-ahead * np.sin(angle) ** 2, roots, fraction, depth)
        weights = weights - np.einsum("ci,cij->cj", measure, remainder)
    return weights * fraction[:, None]
