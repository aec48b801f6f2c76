"""pf once something is known: the sample's points, moved to given values along one direction."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri

from limitstates.arrays import Array
from limitstates.exit_head import head_under_cover
from reliability import FragilityCurve
from reliability.conditional.fragility import normal_mass
from reliability.levels.nets import NETS
from reliability.options import generator

from ...errors import CalculationError
from ..scenario.analysis import Analysis
from ..scenario.case import PRESENT, Question
from ..scenario.chance import LARGEST_BETA, beta_of
from ..scenario.sampling import Sampled, earlier_strength, likelihood_of
from ..scenario.strength import highest

# The standard value along a direction is cut into cells of 0.1. Beyond 8 lies a chance of 1e-15.
_EDGES = np.linspace(-8, 8, 161)
CELLS, PRIOR_MASS = (_EDGES[1:] + _EDGES[:-1]) / 2, normal_mass(_EDGES)
# Where β is computed, to be interpolated to the cells. It is nearly straight, unless a history
# bends it.
_FEW_NODES = np.array([-4, -1.65, -0.7, 0, 0.7, 1.65, 4])
_MANY_NODES = np.linspace(-4.5, 4.5, 25)
_IN_A_CELL = np.linspace(-0.049, 0.049, 50)  # where the direction is all there is, pf can jump
_LEAST_BETA = -8.0  # below which a float holds a pf of 1
_LARGEST_MISS = 0.05  # in β: a curve that misses the sample's by more is computed cell by cell
# A curve is shifted to the whole sample's pf, so it needs only a part of that sample's points.
_LEAST_NET_SIZE, _SHARE_OF_SAMPLE = 64, 1 / 8
_NEWTON_STEPS, _FLATTEST_SLOPE, _CLOSE_ENOUGH = 6, 0.05, 1e-6  # of that shift, in β
_NO_DIRECTION = 1e-6  # a shorter direction moves nothing
_POINTS_FOR_SCATTER = 512  # which give a head's scatter to 3%
_NO_HEAD = -1e4  # m; stands in where the soil gives none
_CURVE_STREAM, _SCATTER_STREAM = 3, 4  # of the case's random numbers

_AtNodes = Callable[[Array], tuple[Array, Array]]


class Measurable(NamedTuple):
    """Something that can be measured, along one `direction` of the soil's standard space.

    `values` are what it reads in each of `CELLS`, with `scatter` around that from other directions.
    One that is certain has a single value and no direction.
    """

    direction: dict[str, float]
    values: Array
    scatter: float = 0.0

    @property
    def is_certain(self) -> bool:
        return len(self.values) == 1


class Curve(NamedTuple):
    """The probability of each of a measurable's cells, given the history, and β in each."""

    mass: Array
    beta: Array


def sample_of(analysis: Analysis) -> Sampled:
    """The sample of critical levels, without which there is no curve."""
    if (sampled := analysis.sampled) is None:
        raise CalculationError("it needs a water level without correlations")
    return sampled


def measurable_variable(sampled: Sampled, variable: str) -> Measurable:
    """A variable that the case uses. Its direction includes those that it is correlated with."""
    soil = sampled.sampler.others
    if variable not in soil.random_names:
        return Measurable({}, np.array([soil.marginals[variable].median]))
    row = soil.cholesky[soil.random_names.index(variable)]
    values = soil.marginals[variable].from_standard(CELLS)
    return Measurable(dict(zip(soil.random_names, row, strict=True)), values)


def measurable_head(sampled: Sampled, water_level: float) -> Measurable:
    """The head under the cover at this water level, which is close to linear in standard space."""
    sampler = sampled.sampler

    def heads(u: Array) -> Array:
        return head_under_cover(sampler.respond(u).values, water_level) + np.zeros(u.shape[1])

    axes = np.eye(sampler.dimension)
    slopes = (heads(axes) - heads(-axes)) / 2 if sampler.dimension else np.zeros(0)
    if not slopes.any():
        return Measurable({}, heads(np.zeros((sampler.dimension, 1))))
    direction = slopes / np.linalg.norm(slopes)
    values = np.maximum.accumulate(np.nan_to_num(heads(np.outer(direction, CELLS)), nan=_NO_HEAD))
    random = generator(sampled.case.seed, _SCATTER_STREAM)
    u = random.standard_normal((sampler.dimension, _POINTS_FOR_SCATTER))
    scatter = np.nanstd(heads(u) - np.interp(direction @ u, CELLS, values))
    names = sampler.others.random_names
    return Measurable(dict(zip(names, direction, strict=True)), values, float(scatter))


def _overall_beta(curve: Curve) -> float:
    """β of all cells together."""
    return -ndtri(min(curve.mass @ ndtr(-curve.beta), 1.0))


def _shifted_to(curve: Curve, pf: float) -> Curve:
    """The curve, shifted so that its cells together have this pf."""
    goal = -ndtri(pf)
    for _ in range(_NEWTON_STEPS):
        now = _overall_beta(curve)
        if not (np.isfinite(goal) and np.isfinite(now)) or abs(goal - now) < _CLOSE_ENOUGH:
            break
        slope = curve.mass @ np.exp((now**2 - curve.beta**2) / 2)
        step = np.clip((goal - now) / max(slope, _FLATTEST_SLOPE), -1, 1)
        curve = curve._replace(beta=curve.beta + step)
    return curve


def _at_nodes(
    sampled: Sampled, kind: int, direction: Array, u: Array, question: Question, nodes: Array
) -> tuple[Array, Array]:
    """β at each node along the unit `direction`, and the likelihood of the history there.

    `u` are points of the sample's proposal, as (variable, point).
    """
    if sampled.sampler.dimension == 1:  # nothing is left to sample
        u, weights = u[:, :1], np.ones(1)
    else:
        weights = sampled.sample.proposal.weights(u, u.shape[1] // NETS, without=direction[None])
    across = u - np.outer(direction, direction @ u)
    moved = across[:, None] + np.outer(direction, nodes)[..., None]  # (variable, node, point)
    strength = sampled.sampler.respond(moved.reshape(len(u), -1))

    def by_node(values: Array) -> Array:
        return np.broadcast_to(values, moved[0].size).reshape(moved[0].shape)

    with np.errstate(all="ignore"):
        levels = strength.levels(question.years_on) if question.years_on else strength.present
        standard = sampled.case.load(question.years_on).to_standard(by_node(highest(levels)))
        failing = ndtr(-np.where(np.isnan(standard), -np.inf, standard))
        likely = np.broadcast_to(weights, failing.shape)
        if not (evidence := sampled.case.evidence[kind]).is_empty:
            earlier = earlier_strength(sampled.case, strength)
            likely = likely * by_node(likelihood_of(evidence, earlier, earlier.present))
        pf = np.vecdot(likely, failing) / likely.sum(1)
    return beta_of(pf, least=_LEAST_BETA), likely.sum(1) / weights.sum()


def _interpolated(at: _AtNodes, nodes: Array, length: float) -> Curve:
    """The curve through these nodes."""
    beta, likely = at(nodes)
    if not (known := ~np.isnan(beta)).any():
        raise CalculationError("no sample of the conditional curve agrees with the history")
    mass = PRIOR_MASS * np.interp(CELLS, nodes, likely)
    beta = FragilityCurve(values=nodes[known], beta=beta[known]).beta_at(CELLS * length)
    return Curve(mass / mass.sum(), beta.clip(_LEAST_BETA, LARGEST_BETA))


def _cell_by_cell(at: _AtNodes, offsets: Array, length: float) -> Curve:
    """The curve with nodes in every cell, at these `offsets` from its middle."""
    nodes = (CELLS[:, None] + offsets).ravel() * length
    beta, likely = (each.reshape(len(CELLS), -1) for each in at(nodes))
    total = likely.sum(1)
    pf = np.nansum(likely * ndtr(-beta), 1) / np.maximum(total, np.finfo(float).tiny)
    return Curve(PRIOR_MASS * total / (PRIOR_MASS @ total), beta_of(pf, least=_LEAST_BETA))


def _agrees_with(curve: Curve, pf: float) -> bool:
    return not 0 < pf < 1 or abs(_overall_beta(curve) + ndtri(pf)) <= _LARGEST_MISS


def _curve(sampled: Sampled, at: _AtNodes, has_history: bool, length: float, pf: float) -> Curve:
    """The cheapest curve that agrees with the sample's `pf`, or the finest that is affordable."""
    if sampled.sampler.dimension == 1:
        return _cell_by_cell(at, _IN_A_CELL, length)
    curve = _interpolated(at, _MANY_NODES if has_history else _FEW_NODES, length)
    if _agrees_with(curve, pf):
        return curve
    if sampled.case.scenario.physics.is_costly:
        return curve if has_history else _interpolated(at, _MANY_NODES, length)
    return _cell_by_cell(at, np.zeros(1), length)


def flat_curve(measurable: Measurable, pf: float) -> Curve:
    """The curve of something that has no bearing on this pf."""
    mass = np.ones(1) if measurable.is_certain else PRIOR_MASS
    return Curve(mass, np.full(len(mass), beta_of(np.array(pf), least=_LEAST_BETA)))


def curves_of(
    sampled: Sampled,
    kind: int,
    measurables: Sequence[Measurable],
    *,
    pf: float,
    question: Question = PRESENT,
) -> list[Curve]:
    """A curve for each measurable, shifted to agree with `pf`.

    A direction may come from another design or exit point. What it has of variables that are
    certain here does nothing.
    """
    names, curves = sampled.sampler.others.random_names, []
    has_history = not sampled.case.evidence[kind].is_empty
    net_size = max(_LEAST_NET_SIZE, int(_SHARE_OF_SAMPLE * sampled.sample.net_size))
    u = None
    for measurable in measurables:
        direction = np.array([measurable.direction.get(name, 0.0) for name in names])
        if (length := float(np.linalg.norm(direction))) < _NO_DIRECTION:
            curves.append(flat_curve(measurable, pf))
            continue
        if u is None:
            u = sampled.sample.proposal.draw(generator(sampled.case.seed, _CURVE_STREAM), net_size)
        at = partial(_at_nodes, sampled, kind, direction / length, u, question)
        curves.append(_shifted_to(_curve(sampled, at, has_history, length, pf), pf))
    return curves
