"""A smooth function of the dimensionless groups that stands in for the solver when sampling.

`python -m limitstates.solver.rebuild` fits it to the solver and writes `fast_path.json`.
"""

import json
from functools import cache
from pathlib import Path

import numpy as np

from ..arrays import Array, Value
from .coordinates import DOMAIN, coordinates, roughness
from .groups import Groups, Scheme
from .network import Network

TABLE = Path(__file__).with_name("fast_path.json")
_NOTABLE_MARGIN = 0.007  # with the error of the fit, about 1%


def scheme_name(scheme: Scheme) -> str:
    return ("finite" if scheme.finite else "deep") + ("-boil" if scheme.boil else "")


def trend(points: Array) -> Array:
    """ln(c̄/(1 + c̄)), which the network's value is added to."""
    return -np.log1p(np.exp(-points[0]))


def safety_margin(points: Array, scheme: Scheme) -> Array:
    """How far the fit aims below ln H, so that the solver's own jumps leave it on the safe side."""
    return 0.08 * np.tanh(0.2 * roughness(points, scheme) ** 2)


@cache
def _stored(scheme: Scheme) -> tuple[Network, Array, Array]:
    """The network, and the lower and upper corner of its domain as columns."""
    layers = json.loads(TABLE.read_text(encoding="utf-8"))[scheme_name(scheme)]
    lower, upper = DOMAIN.corners(scheme).T[:, :, None]
    return Network(tuple(np.array(layer) for layer in layers)), lower, upper


def _steepness(groups: Groups) -> Array:
    """The factor by which tan θ̂ must fall to bring a case into the domain."""
    excess = np.maximum(groups.lift / DOMAIN.lift[1], groups.looseness / DOMAIN.looseness[1])
    return np.maximum(excess, 1)


def _deduction(points: Array, inside: Array, scheme: Scheme) -> Value:
    """From ln H, for cases that lose head beyond the domain: more than they can lose."""
    if not scheme.boil:
        return 0.0
    return np.maximum(inside[-3] - points[-3], 0) + 0.5 * (points[-1] - inside[-1])


def approximate(groups: Groups, scheme: Scheme) -> Array:
    """H/(L G tan θ̂). Beyond the domain it continues without a step, on the low side."""
    network, lower, upper = _stored(scheme)
    points = coordinates(groups, scheme)
    if ((points >= lower) & (points <= upper)).all():
        return np.exp(network(points) + trend(points))
    # A steeper bedding angle gives a higher head, so that of the steepest one fitted is safe.
    steepness = _steepness(groups)
    flatter = groups._replace(lift=groups.lift / steepness, looseness=groups.looseness / steepness)
    points = coordinates(flatter, scheme)
    inside = points.clip(lower, upper)
    log_head = network(inside) + trend(np.minimum(points[:1], upper[0]))
    return np.exp(log_head - _deduction(points, inside, scheme)) / steepness


def errs_low(groups: Groups, scheme: Scheme) -> Array:
    """Where `approximate` may be more than about 1% below the solver."""
    lower, upper = DOMAIN.corners(scheme).T[:, :, None]
    points = coordinates(groups, scheme)
    outside = (points > upper + 1e-6).any(0) | (points[0] < lower[0])
    deducted = _deduction(points, points.clip(lower, upper), scheme) > 0
    return outside | deducted | (safety_margin(points, scheme) > _NOTABLE_MARGIN)
