"""Sobol indices of the failure event, from a sample of critical levels."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy.special import ndtr

from distributions.parameters import Array

from ..doubts import doubt
from ..options import generator
from ..sensitivity.indices import Indices, from_replicates, without_variance
from .estimates import estimate
from .nets import NETS
from .sampler import Sample, Sampler

_METHOD = "failure-event"


def _of_the_load(standard: Array, weights: Array) -> tuple[Array, Array]:
    """The load's first-order and total index in each net, times the variance of the event.

    Failure is a standard normal load above `standard`.
    """
    order = standard.reshape(NETS, -1).argsort(1)
    standard, weights = (
        np.take_along_axis(x.reshape(NETS, -1), order, 1) for x in (standard, weights)
    )
    weights, failing = weights / weights.shape[1], ndtr(-standard)
    # Two independent cases under one load both fail if the stronger does.
    both = 2 * np.vecdot(weights * failing, weights.cumsum(1) - weights / 2)
    return both - np.vecdot(weights, failing) ** 2, np.vecdot(weights * failing, 1 - failing)


def _failing_points(shares: Array, net_size: int, rng: np.random.Generator) -> Array:
    """The indices of `net_size` points of each net, picked by their `shares` (net, point) of pf."""
    ends = (shares / np.maximum(shares.sum(1, keepdims=True), np.finfo(float).tiny)).cumsum()
    spots = (np.arange(NETS * net_size) + rng.random(NETS * net_size)) / net_size
    return np.minimum(ends.searchsorted(spots * ends[-1] / NETS), len(ends) - 1)


def event_indices(
    sampler: Sampler[Any],
    sample: Sample[Any],
    load: str,
    masks: Mapping[str, Array],
    *,
    net_size: int,
    seed: int,
) -> Indices:
    """The Sobol indices of failing, for the load and for each variable or group in `masks`.

    A mask marks its variables among the random inputs other than the load. The total index asks
    how often redrawing them rescues a failing point; the first-order one, how often keeping only
    them makes a fresh point fail.
    """
    found = estimate(sample.weights, sampler.load.to_standard(sample.levels))
    if not found.rare:
        warning = doubt("one-outcome")
        return without_variance([*masks, load], warning, method=_METHOD, evaluations=0)
    # The indices of survival are the same, so the rarer of the two is taken.
    side, rare = -1 if found.flipped else 1, found.rare

    def chance_at(u: Array) -> Array:
        levels = np.nan_to_num(sampler.parts_at(u).max(0), nan=-np.inf, neginf=-np.inf)
        return ndtr(-side * sampler.load.to_standard(levels))

    standard, before = side * sampler.load.to_standard(sample.levels), sampler.evaluations
    first, total = {}, {}
    first[load], total[load] = (
        x / (rare * (1 - rare)) for x in _of_the_load(standard, sample.weights)
    )
    if masks:
        rng = generator(seed, 1)
        picks = _failing_points(found.terms[0].reshape(NETS, -1), net_size, rng)
        failing, chance = sample.u[:, picks], ndtr(-standard[picks])
        fresh, aimed = rng.standard_normal(failing.shape), sample.proposal.draw(rng, net_size)
        # Shuffled within each net, so that the two sets of points are independent.
        partners = (rng.permutation(net_size) + net_size * np.arange(NETS)[:, None]).ravel()
    for label, mask in masks.items():
        redrawn = np.where(mask[:, None], fresh, failing)
        kept = np.where(mask[:, None], failing[:, partners], aimed)
        if_redrawn, if_kept = chance_at(np.hstack([redrawn, kept])).reshape(2, -1)
        rescued = np.maximum(1 - if_redrawn / chance, 0)
        if_kept *= sample.proposal.weights(aimed, net_size, without=np.eye(len(mask))[mask])
        # A variable that rescues nothing has no influence, whatever the noise says.
        raised = if_kept - rare if rescued.any() else np.zeros_like(if_kept)
        first[label], total[label] = (
            x.reshape(NETS, -1).mean(1) / (1 - rare) for x in (raised, rescued)
        )
    return from_replicates(first, total, method=_METHOD, evaluations=sampler.evaluations - before)
