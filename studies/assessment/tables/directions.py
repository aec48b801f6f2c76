"""Which way a place fails: the mean of each field over its failures, scaled to length 1.

Two places fail together as far as the fields along their directions are correlated.
"""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from scipy.special import ndtri

from limitstates.arrays import Array

from ...study.fields import SCENARIO
from ..scenario.case import PRIOR
from ..section.places import AtPlace
from .of_section import TableOf

FLAW = "flaw"  # the field of a sheet pile's flaws, or of a filter's failures


def _mean_score(weights: Array, shares: Array) -> float:
    """The mean over failures of a normal score that is cut into parts with these `weights`.

    `shares` are each part's share of the failures. The weakest part gets the lowest scores.
    """
    weights, shares = weights[weights > 0], shares[weights > 0]
    order = np.argsort(-shares / weights, kind="stable")
    cuts = ndtri(np.minimum(np.append(0, weights[order].cumsum()), 1))
    density = np.exp(-0.5 * cuts**2) / np.sqrt(2 * np.pi)
    return float(shares[order] @ (-np.diff(density) / weights[order]))


def _grouped_score(groups: Sequence[object], weights: Array, shares: Array) -> float:
    """`_mean_score`, with the scenarios of each group taken as one part."""
    index = np.unique([str(each) for each in groups], return_inverse=True)[1]
    return _mean_score(np.bincount(index, weights), np.bincount(index, shares))


def direction_of(place: AtPlace, fields: Sequence[str], table_of: TableOf) -> Array:
    """The place's direction, with an entry for each of these fields; 0 where nothing fails."""
    piece, weights = place.piece, np.array(place.weights)
    failing = weights * [each.answer(piece.kind, PRIOR).chance.pf for each in piece.analyses]
    if not failing.any():
        return np.zeros(len(fields))
    shares, mean = failing / failing.sum(), defaultdict[str, float](float)
    for share, analysis in zip(shares, piece.analyses, strict=True):
        for name, value in table_of(analysis).mean_over_failures.items():
            mean[name] += share * value
    scenarios = [each.case.scenario for each in piece.analyses]
    if len(scenarios) > 1:
        mean[SCENARIO] = _grouped_score([s.flaw_of or s.name for s in scenarios], weights, shares)
        mean[FLAW] = _grouped_score([s.flaw_of is None for s in scenarios], weights, shares)
    if piece.filter_failure < 1:
        mean[FLAW] = _mean_score(
            np.array([piece.filter_failure, 1 - piece.filter_failure]), np.array([1, 0])
        )
    direction = np.array([mean[name] for name in fields])
    return direction / (np.linalg.norm(direction) or 1)
