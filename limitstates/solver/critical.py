"""The head at any erosion length and its maximum, extrapolated from two grids."""

from typing import NamedTuple

import numpy as np
from scipy.special import expit, logit

from ..arrays import Array
from .equilibrium import Equilibrium, first_guess, refine, solve
from .groups import Groups, Scheme, eroded_share

LARGEST_GRID_ERROR = 0.03
_SPACING = 0.12  # of the three trial lengths, in logit ℓ/L
_MOST_PANELS = 128  # of a grid that is refined unasked
_CASES_AT_ONCE = 24  # keeps the kernels in the processor's cache


class Heads(NamedTuple):
    head: Array  # H/(L G tan θ̂); NaN unless converged
    fraction: Array  # ℓ/L
    grid_error: Array  # relative, of the fine grid; the extrapolated head is closer
    unknowns: Array  # on the fine grid


def _extrapolate(coarse: Array, fine: Equilibrium, fraction: Array) -> Heads:
    correction = (fine.head - coarse) / 3
    error = abs(correction / fine.head)
    head = np.where(error < LARGEST_GRID_ERROR, fine.head + correction, np.nan)
    return Heads(head, fraction, error, fine.unknowns)


def heads_at(groups: Groups, scheme: Scheme, fraction: Array) -> Heads:
    half = scheme.halved()
    coarse = solve(first_guess(groups, half, fraction), groups, half, fraction)
    fine = solve(refine(coarse.unknowns, half), groups, scheme, fraction)
    return _extrapolate(coarse.head, fine, fraction)


def _peak(groups: Groups, scheme: Scheme) -> tuple[Array, Array, Array]:
    """Head, ℓ/L and unknowns at the maximum, by parabolas through three erosion lengths."""
    share = eroded_share(groups, scheme)
    centre = logit(share * (0.41 if scheme.finite else 0.38)) + np.tanh(
        2 * groups.scale / np.cbrt(share)
    )
    count, offsets = len(centre), _SPACING * np.array([-1, 0, 1])
    unknowns = first_guess(groups, scheme, expit(centre))
    head, active = np.full(count, np.nan), np.arange(count)
    for _ in range(25):
        cases, fractions = np.repeat(active, 3), expit(centre[active, None] + offsets).ravel()
        found = solve(unknowns[cases], groups.take(cases), scheme, fractions)
        low, middle, high = np.log(found.head).reshape(-1, 3).T
        slope, bend = (high - low) / 2, np.maximum(2 * middle - low - high, 1e-9)
        move = np.clip(slope / bend, -5, 5)
        below, at, above = found.unknowns.reshape(len(active), 3, -1).swapaxes(0, 1)
        unknowns[active] = at + move[:, None] * (above - below) / 2
        centre[active] += move * _SPACING
        done = abs(move) < 1
        head[active[done]] = np.exp(middle + slope * move / 2)[done]
        active = active[~done & np.isfinite(move)]
        if not active.size:
            break
    return head, expit(centre), unknowns


def critical_heads(groups: Groups, scheme: Scheme) -> Heads:
    """The maximum of H(ℓ) for every case."""
    parts, half = [], scheme.halved()
    for begin in range(0, len(groups.scale), _CASES_AT_ONCE):
        cases = groups.take(slice(begin, begin + _CASES_AT_ONCE))
        coarse, fraction, unknowns = _peak(cases, half)
        fine = solve(refine(unknowns, half), cases, scheme, fraction)
        parts.append(_extrapolate(coarse, fine, fraction))
    return Heads(*(np.concatenate(column) for column in zip(*parts, strict=True)))


def grids(scheme: Scheme) -> list[Scheme]:
    """The scheme, and finer ones for where it fails.

    In tight soil the critical slit is tens of times as long as a thin aquifer is deep, and panels
    several depths wide cannot resolve the flow.
    """
    found = [scheme]
    while scheme.finite and found[-1].panels * 2 <= _MOST_PANELS:
        found.append(scheme._replace(panels=found[-1].panels * 2))
    return found


def refined_heads(groups: Groups, scheme: Scheme) -> Array:
    """H/(L G tan θ̂) on the first of the `grids` that converges, or else NaN."""
    head = np.full(len(groups.scale), np.nan)
    for grid in grids(scheme):
        if (failed := np.flatnonzero(np.isnan(head))).size:
            head[failed] = critical_heads(groups.take(failed), grid).head
    return head
