"""Boil, slit and volume balance at a given erosion length, by damped Newton for many cases at once.

The unknowns are p on the boil's panels, ln p on the slit's, and the logit of the boil's width.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import expit, logit

from ..arrays import Array
from .groups import Groups, Scheme
from .kernels import Influence, head_weights, influence, panel_edges

_ITERATIONS = 60
_STEP_TOLERANCE = 3e-4  # the last step is still taken, which leaves its square
_WIDTH_STEP = 1e-5


class Fields(NamedTuple):
    p: Array
    q: Array
    potential: Array  # P, in the boil
    discharge: Array  # Q, in the slit
    depth: Array  # s, in the slit
    residual: Array


class Equilibrium(NamedTuple):
    unknowns: Array
    head: Array  # H/(L G tan θ̂); NaN where no equilibrium was found


def edges_of(unknowns: Array, scheme: Scheme) -> Array:
    return panel_edges(expit(unknowns[:, -1]) if scheme.boil else np.zeros(len(unknowns)), scheme)


def _gradient(unknowns: Array, scheme: Scheme) -> Array:
    first = scheme.boil_panels
    slit = np.exp(unknowns[:, first : first + scheme.panels])
    return np.concatenate([unknowns[:, :first], slit], 1)


def _volume_ratio(groups: Groups, fraction: Array) -> Array:
    return 4 / 3 * groups.grain / fraction


def evaluate(
    unknowns: Array, groups: Groups, scheme: Scheme, fraction: Array
) -> tuple[Fields, Influence]:
    first, p = scheme.boil_panels, _gradient(unknowns, scheme)
    flow = influence(edges_of(unknowns, scheme), scheme, fraction, groups.depth)
    q, discharge = (flow.upward @ p[:, :, None])[..., 0], (flow.discharge @ p[:, :, None])[..., 0]
    depth = np.cbrt((81 / 8 * fraction)[:, None] * discharge / p[:, first:]) / groups.scale[:, None]
    residual = p[:, first:] * (1 + depth) + groups.lift[:, None] * q[:, first:] - 1
    rise = p[:, :first] * flow.width[:, :first]
    potential = np.cumsum(rise, axis=1) - rise / 2
    if scheme.boil:
        lifted = q[:, :first]
        slope = groups.friction[:, None] * lifted * (1 - groups.looseness[:, None] * lifted)
        heap = (potential / lifted * flow.width[:, :first]).sum(1)
        hollow = _volume_ratio(groups, fraction) * (depth * flow.width[:, first:]).sum(1)
        balance = (heap - hollow) / expit(unknowns[:, -1]) ** 2
        residual = np.concatenate([p[:, :first] - slope, residual, balance[:, None]], 1)
    return Fields(p, q, potential, discharge, depth, residual), flow


def _linearise(
    unknowns: Array, groups: Groups, scheme: Scheme, fraction: Array
) -> tuple[Array, Array]:
    fields, flow = evaluate(unknowns, groups, scheme, fraction)
    first, end = scheme.boil_panels, scheme.boil_panels + scheme.panels
    p, depth = fields.p[:, first:], fields.depth
    boil, slit = np.arange(first), np.arange(first, end)
    jacobian = np.zeros((*unknowns.shape, unknowns.shape[1]))
    deepening = (depth / (3 * fields.discharge))[:, :, None] * flow.discharge
    deepening[:, slit - first, slit] -= depth / (3 * p)
    lifting = groups.lift[:, None, None] * flow.upward[:, first:]
    jacobian[:, first:end, :end] = p[:, :, None] * deepening + lifting
    jacobian[:, slit, slit] += 1 + depth
    if scheme.boil:
        q, width, upward = fields.q[:, :first], flow.width[:, :first], flow.upward[:, :first]
        response = groups.friction[:, None] * (1 - 2 * groups.looseness[:, None] * q)
        jacobian[:, :first, :end] = -response[:, :, None] * upward
        jacobian[:, boil, boil] += 1
        share = width / q
        heap = -((fields.potential * share / q)[:, None] @ upward)[:, 0]
        heap[:, :first] += width * (np.cumsum(share[:, ::-1], axis=1)[:, ::-1] - share / 2)
        hollow = (flow.width[:, None, first:] @ deepening)[:, 0]
        balance = heap - _volume_ratio(groups, fraction)[:, None] * hollow
        jacobian[:, end, :end] = balance / expit(unknowns[:, -1:]) ** 2
        # The width moves every panel, so its column is a finite difference.
        wider = unknowns.copy()
        wider[:, -1] += _WIDTH_STEP
        moved = evaluate(wider, groups, scheme, fraction)[0].residual
        jacobian[:, :, end] = (moved - fields.residual) / _WIDTH_STEP
    jacobian[:, :, first:end] *= p[:, None, :]
    return fields.residual, jacobian


def first_guess(groups: Groups, scheme: Scheme, fraction: Array) -> Array:
    """The thesis's shape (10.06) in the slit, and a boil of about the right volume."""
    c = np.minimum(0.43 * groups.scale / np.cbrt(fraction), 2)[:, None]
    slit = c / (((np.arange(scheme.panels)[::-1] + 0.5) / scheme.panels) ** 1.48 + c)
    if not scheme.boil:
        return np.log(slit)
    steepest = groups.friction / (4 * np.maximum(groups.looseness, 1e-9))
    boil = np.repeat(np.minimum(slit[:, :1], steepest[:, None]) / 2, scheme.boil_panels, 1)
    width = np.sqrt(4 * _volume_ratio(groups, fraction) / (c[:, 0] * groups.friction))
    return np.concatenate([boil, np.log(slit), logit(np.minimum(width, 0.3))[:, None]], 1)


def refine(unknowns: Array, coarse: Scheme) -> Array:
    """A solution as the start for twice as many panels."""
    first, end = coarse.boil_panels, coarse.boil_panels + coarse.panels
    slit = unknowns[:, first:end]
    quarter = np.gradient(slit, axis=1) / 4
    split = np.stack([slit - quarter, slit + quarter], -1).reshape(len(slit), -1)
    return np.concatenate([np.repeat(unknowns[:, :first], 2, 1), split, unknowns[:, end:]], 1)


def _newton_step(jacobian: Array, residual: Array) -> Array:
    try:
        return -np.linalg.solve(jacobian, residual[..., None])[..., 0]
    except np.linalg.LinAlgError:
        return -(np.linalg.pinv(jacobian) @ residual[..., None])[..., 0]


def solve(start: Array, groups: Groups, scheme: Scheme, fraction: Array) -> Equilibrium:
    """`fraction` is ℓ/L."""
    unknowns, step = start.copy(), np.zeros_like(start)
    error, converged = np.full(len(start), np.inf), np.zeros(len(start), dtype=bool)
    active = np.flatnonzero(np.isfinite(start).all(1))
    with np.errstate(all="ignore"):
        for _ in range(_ITERATIONS):
            if not active.size:
                break
            trial = unknowns[active] + step[active]
            residual, jacobian = _linearise(trial, groups.take(active), scheme, fraction[active])
            size = np.sqrt((residual**2).sum(1))
            better = (size < error[active]) & np.isfinite(jacobian).all((1, 2))
            moved = active[better]
            unknowns[moved], error[moved] = trial[better], size[better]
            step[active] /= 2
            full = _newton_step(jacobian[better], residual[better])
            step[moved] = full / np.maximum(abs(full).max(1, keepdims=True), 1)
            small = abs(step[active]).max(1) < _STEP_TOLERANCE
            converged[active[small & better & (size < 0.1)]] = True
            active = active[~small]
        unknowns = np.where(converged[:, None], unknowns + step, np.nan)
        edges, p = edges_of(unknowns, scheme), _gradient(unknowns, scheme)
        head = (head_weights(edges, scheme, fraction, groups.depth) * p).sum(1)
    return Equilibrium(unknowns, np.where(head > 0, head, np.nan))
