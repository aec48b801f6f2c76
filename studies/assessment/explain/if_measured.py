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
from ..scenario.case import PRESENT, Case, Question
from ..scenario.sampling import Sampled, earlier_strength, likelihood_of
from ..scenario.strength import highest

_EDGES = np.linspace(-8, 8, 161)
CELLS, PRIOR_MASS = (_EDGES[1:] + _EDGES[:-1]) / 2, normal_mass(_EDGES)
_NODES = np.array([-4, -1.65, -0.7, 0, 0.7, 1.65, 4])
_NODES_WITH_RECORD = np.linspace(-4.5, 4.5, 25)  # a record bends the curve sharply
_LARGEST_BETA = 38.0
_LARGEST_MISS = 0.05  # in β: a curve that misses the sample's by more is computed cell by cell
_IN_A_CELL = np.linspace(-0.049, 0.049, 50)  # where the direction is all there is, pf can jump
_AtNodes = Callable[[Array], tuple[Array, Array]]


class Reading(NamedTuple):
    """Something that can be measured, along one `direction` of the soil's standard space.

    `values` are what it reads in each of `CELLS`, with `scatter` around that from other directions.
    One that is certain has a single value and no direction.
    """

    direction: dict[str, float]
    values: Array
    scatter: float = 0.0

    def seen_from(self, there: Case, here: Case) -> "Reading":
        """Taken `there`, it tells another exit point only of the inputs that the two share."""

        def is_shared(name: str) -> bool:
            own, other = there.scenario.input(name), here.scenario.input(name)
            return own is not None and other is not None and own.parameters == other.parameters

        return self._replace(direction={n: x for n, x in self.direction.items() if is_shared(n)})


class Curve(NamedTuple):
    """Over the cells: their probability given the record, and β in each."""

    mass: Array
    beta: Array


def reading_of_variable(sampled: Sampled, variable: str) -> Reading:
    soil = sampled.sampler.others
    if variable not in soil.random_names:
        return Reading({}, np.array([soil.marginals[variable].median]))
    row = soil.cholesky[soil.random_names.index(variable)]
    values = soil.marginals[variable].from_standard(CELLS)
    return Reading(dict(zip(soil.random_names, row, strict=True)), values)


def reading_of_head(sampled: Sampled, water_level: float) -> Reading:
    """The head under the cover is close to linear in the soil's standard space."""
    sampler = sampled.sampler

    def heads(u: Array) -> Array:
        return head_under_cover(sampler.respond(u).values, water_level) + np.zeros(u.shape[1])

    axes = np.eye(sampler.dimension)
    slopes = (heads(axes) - heads(-axes)) / 2 if sampler.dimension else np.zeros(0)
    if not slopes.any():
        return Reading({}, heads(np.zeros((sampler.dimension, 1))))
    direction = slopes / np.linalg.norm(slopes)
    values = np.maximum.accumulate(np.nan_to_num(heads(np.outer(direction, CELLS)), nan=-1e4))
    u = generator(sampled.case.seed, 4).standard_normal((sampler.dimension, 512))
    scatter = np.nanstd(heads(u) - np.interp(direction @ u, CELLS, values))
    names = sampler.others.random_names
    return Reading(dict(zip(names, direction, strict=True)), values, float(scatter))


def _calibrated(mass: Array, beta: Array, pf: float) -> Array:
    """Shifted so that the cells together have the pf of the whole sample."""
    goal = -ndtri(pf)
    for _ in range(6):
        now = -ndtri(min(mass @ ndtr(-beta), 1.0))
        if not (np.isfinite(goal) and np.isfinite(now)) or abs(goal - now) < 1e-6:
            break
        slope = mass @ np.exp((now**2 - beta**2) / 2)
        beta = beta + np.clip((goal - now) / max(slope, 0.05), -1, 1)
    return beta


def _at_nodes(
    sampled: Sampled, kind: int, direction: Array, u: Array, question: Question, nodes: Array
) -> tuple[Array, Array]:
    """β at each node, and the likelihood of the record there."""
    if sampled.sampler.dimension == 1:  # nothing is left to sample
        u, weights = u[:, :1], np.ones(1)
    else:
        weights = sampled.sample.proposal.weights(u, u.shape[1] // NETS, without=direction[None])
    across = u - np.outer(direction, direction @ u)
    points = across[:, None] + np.outer(direction, nodes)[..., None]
    strength = sampled.sampler.respond(points.reshape(len(u), -1))
    shape = (len(nodes), u.shape[1])
    with np.errstate(all="ignore"):
        later = strength.levels(question.years_on) if question.years_on else strength.present
        levels = np.broadcast_to(highest(later), points[0].size).reshape(shape)
        standard = sampled.case.load(question.years_on).to_standard(levels)
        failing = ndtr(-np.where(np.isnan(standard), -np.inf, standard))
        likely = np.broadcast_to(weights, shape)
        if not (evidence := sampled.case.evidence[kind]).is_empty:
            earlier = earlier_strength(sampled.case, strength)
            history = likelihood_of(evidence, earlier, earlier.present)
            likely = likely * np.broadcast_to(history, points[0].size).reshape(shape)
        pf = np.vecdot(likely, failing) / likely.sum(1)
    return np.clip(-ndtri(np.minimum(pf, 1)), -8, _LARGEST_BETA), likely.sum(1) / weights.sum()


def _interpolated(at: _AtNodes, nodes: Array, length: float) -> Curve:
    beta, likely = at(nodes)
    if not (known := ~np.isnan(beta)).any():
        raise CalculationError("no sample of the conditional curve agrees with the record")
    mass = PRIOR_MASS * np.interp(CELLS, nodes, likely)
    beta = FragilityCurve(values=nodes[known], beta=beta[known]).beta_at(CELLS * length)
    return Curve(mass / mass.sum(), beta.clip(-8, _LARGEST_BETA))


def _cell_by_cell(at: _AtNodes, offsets: Array, length: float) -> Curve:
    nodes = (CELLS[:, None] + offsets).ravel() * length
    beta, likely = (each.reshape(len(CELLS), -1) for each in at(nodes))
    total = likely.sum(1)
    pf = np.nansum(likely * ndtr(-beta), 1) / np.maximum(total, 1e-300)
    beta = np.clip(-ndtri(np.minimum(pf, 1)), -8, _LARGEST_BETA)
    return Curve(PRIOR_MASS * total / (PRIOR_MASS @ total), beta)


def _curve(sampled: Sampled, at: _AtNodes, has_history: bool, length: float, pf: float) -> Curve:
    if sampled.sampler.dimension == 1:
        return _cell_by_cell(at, _IN_A_CELL, length)
    curve = _interpolated(at, _NODES_WITH_RECORD if has_history else _NODES, length)
    miss = abs(ndtri(min(curve.mass @ ndtr(-curve.beta), 1.0)) - ndtri(pf)) if 0 < pf < 1 else 0
    if miss <= _LARGEST_MISS:
        return curve
    if sampled.case.scenario.physics.is_costly:
        return curve if has_history else _interpolated(at, _NODES_WITH_RECORD, length)
    return _cell_by_cell(at, np.zeros(1), length)


def curves_of(
    sampled: Sampled,
    kind: int,
    readings: Sequence[Reading],
    *,
    pf: float,
    net_size: int,
    question: Question = PRESENT,
) -> list[Curve]:
    """For each reading, scaled to agree with `pf`. Its direction may come from another design."""
    names, curves = sampled.sampler.others.random_names, []
    has_history = not sampled.case.evidence[kind].is_empty
    net_size = max(net_size, sampled.sample.net_size // 8)
    u = None
    for reading in readings:
        direction = np.array([reading.direction.get(name, 0.0) for name in names])
        if (length := np.linalg.norm(direction)) < 1e-6:
            mass = PRIOR_MASS if len(reading.values) > 1 else np.ones(1)
            curves.append(Curve(mass, np.full(len(mass), min(-ndtri(pf), _LARGEST_BETA))))
            continue
        if u is None:
            u = sampled.sample.proposal.draw(generator(sampled.case.seed, 3), net_size)
        at = partial(_at_nodes, sampled, kind, direction / length, u, question)
        mass, beta = _curve(sampled, at, has_history, float(length), pf)
        curves.append(Curve(mass, _calibrated(mass, beta, pf)))
    return curves
