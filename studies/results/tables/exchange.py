"""Fragility curves in the form that Dutch flood-risk tools exchange."""

import math
from collections.abc import Sequence

import numpy as np
from scipy.special import ndtr

from ..schema import FragilityPoint, StoredResult
from ..text.numbers import signed_beta

_PER_METRE = 10
_MOST_LEVELS = 1000  # a heavy tail of the strength can reach levels that no river has


def _resampled(points: Sequence[FragilityPoint]) -> tuple[np.ndarray, np.ndarray]:
    """Linear in beta between the stored points, or in pf next to one whose beta is infinite."""
    levels, pf, beta = np.array(
        [(p.water_level, p.pf, signed_beta(p.beta, p.pf)) for p in points]
    ).T
    first = math.ceil(levels[0] * _PER_METRE - 1e-9)
    last = min(math.floor(levels[-1] * _PER_METRE + 1e-9), first + _MOST_LEVELS)
    grid = np.arange(first, last + 1) / _PER_METRE
    finite = np.isfinite(beta)
    by_beta = ndtr(-np.interp(grid, levels, np.where(finite, beta, 0)))
    return grid, np.where(
        np.interp(grid, levels, ~finite) > 0, np.interp(grid, levels, pf), by_beta
    )


def _weakest(curves: list[np.ndarray]) -> np.ndarray:
    """The highest pf at each level. Beyond its last level, a curve keeps its last pf."""
    levels = np.unique(np.concatenate([each[0] for each in curves]))
    on_these = [np.interp(levels, own, pf, left=0) for own, pf in curves]
    return np.array([levels, np.max(on_these, axis=0)])


def _curve(points: Sequence[FragilityPoint], *, as_stored: bool) -> np.ndarray:
    known = [each for each in points if each.pf is not None]
    if as_stored or not known:
        return np.array([(each.water_level, each.pf) for each in known]).T
    return np.array(_resampled(known))


def fragility_exchange(result: StoredResult) -> dict[str, np.ndarray]:
    """By column, as it can have a million rows. A grid that the study chose is kept."""
    chosen = result.provenance.settings.get("fragility")
    curves = {}
    for section in result.sections:
        # Other tools bring other loads, under which another exit point may govern.
        stored = (section.fragility, *(each.fragility for each in section.exit_points))
        own = [_curve(each, as_stored=bool(chosen)) for each in stored]
        if own := [each for each in own if each.size]:
            curves[section.name] = _weakest(own)
    if not curves:
        return {}
    levels, pf = np.concatenate(list(curves.values()), axis=1)
    names = np.repeat(np.array(list(curves), object), [each.shape[1] for each in curves.values()])
    return {"hydraulicload": levels, "failure_probability": pf, "section_id": names}
