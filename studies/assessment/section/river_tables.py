"""A section's chance to hold, given the river's level and the model factors that all share."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from limitstates.arrays import Array
from reliability.conditional.fragility import normal_mass

from ...study.checks.combinations import SHARED_FACTORS
from ..scenario.case import Question
from ..scenario.sampling import Sampled, likelihood_of
from ..scenario.strength import Strength, Values, highest
from .pieces import Piece, Pieces, worst

_LOWEST, _HIGHEST = -5.0, 9.0  # of the load's standard value
_HERMITE_NODES, _HERMITE_WEIGHTS = np.sqrt(3) * np.array([-1, 0, 1]), np.array([1, 4, 1]) / 6
_FLOOD_NODES = np.array([-2.5, -0.5, 1.5])


@dataclass(frozen=True)
class Grid:
    """Arrays on it have an axis for the piping factor, the uplift factor and the load.

    A fine one is for a record, which cuts sharp edges into the tables. With few scenarios there is
    time for a larger sample as well. Three values of the uplift factor do unless much hangs on it.
    """

    fine: bool
    resampled: bool
    fine_uplift: bool = False

    @cached_property
    def piping_nodes(self) -> Array:
        return np.arange(-6.5, 5.6, 0.5) if self.fine else np.arange(-5.5, 3.6, 1.0)

    @cached_property
    def uplift_nodes(self) -> Array:
        return np.arange(-5, 5.6, 0.5) if self.fine_uplift else _HERMITE_NODES

    @cached_property
    def weights(self) -> Array:
        piping, uplift = (np.exp(-0.5 * u**2) for u in (self.piping_nodes, self.uplift_nodes))
        density = np.outer(piping, uplift if self.fine_uplift else _HERMITE_WEIGHTS)
        return density / density.sum()

    @property
    def step(self) -> float:
        return 0.02 if self.fine else 0.1

    @cached_property
    def loads(self) -> Array:
        return np.arange(_LOWEST, _HIGHEST, self.step) + self.step / 2

    @cached_property
    def mass(self) -> Array:
        return normal_mass(np.concatenate([[-np.inf], self.loads[1:] - self.step / 2, [np.inf]]))


class Terms(NamedTuple):
    """What one section adds to the stretch, as logarithms where they multiply."""

    log_safe: Array  # that it holds, given its record
    log_record: Array  # the likelihood of its record
    log_survival: Array  # the same without what was seen at one place
    hazard: float  # what these tables give with independent pieces

    def joined(self, other: "Terms") -> "Terms":
        return Terms(
            self.log_safe + other.log_safe,
            self.log_record + other.log_record,
            self.log_survival + other.log_survival,
            self.hazard + other.hazard,
        )


def _factors(sampled: Sampled, nodes: Sequence[Array]) -> dict[str, Array]:
    """Sections with other model factors share the quantile."""
    marginals, random = sampled.case.inputs.marginals, sampled.sampler.others.random_names
    shapes = ((-1, 1, 1), (1, -1, 1))
    return {
        name: np.maximum(marginals[name].from_standard(each), 0).reshape(shape)
        for name, each, shape in zip(SHARED_FACTORS, nodes, shapes, strict=True)
        if name in random
    }


def _levels(sampled: Sampled, strength: Strength, grid: Grid, years_on: int, flood: bool) -> Values:
    factors = _factors(sampled, [grid.piping_nodes, grid.uplift_nodes])
    levels = strength.levels(years_on, flood=False, factors=factors)
    if not flood or strength.physics.flood is None:
        return levels
    # What a flood's end adds changes slowly with the model factor, so a few values of it do.
    few = _factors(sampled, [_FLOOD_NODES, np.zeros(1)])
    slow, quick = (strength.levels(years_on, flood=each, factors=few) for each in (True, False))
    for name in strength.eroding:
        gain = slow[name] - quick[name]
        if "model_factor" in few:
            blend = [np.interp(grid.piping_nodes, _FLOOD_NODES, row) for row in np.eye(len(gain))]
            gain = np.tensordot(np.transpose(blend), gain, 1)
        levels[name] = levels[name] + gain
    return levels


def _masses(sampled: Sampled, piece: int, grid: Grid, question: Question) -> Array:
    """The samples' weight by the first cell of the load that they fail in; the last is none."""
    sample, random = sampled.sample, sampled.sampler.others.random_names
    # Only ratios of these tables are used, and their errors largely cancel, so two nets will do.
    taken = slice(None if grid.fine else 2 * sample.net_size)
    strength = sampled.strength.part(taken)
    shared = np.eye(len(random))[[random.index(n) for n in SHARED_FACTORS if n in random]]
    weights = sample.proposal.weights(sample.u[:, taken], sample.net_size, without=shared)
    weights = weights / weights.sum()
    levels = _levels(sampled, strength, grid, question.years_on, question.flood)
    if question.record and not sampled.case.evidence[piece].is_empty:
        then = _levels(sampled, strength, grid, 0, question.flood) if question.years_on else levels
        weights = weights * likelihood_of(sampled.case, piece, strength, then)
    load, size = sampled.case.load(question.years_on), len(grid.loads) + 1
    cells = {
        name: np.ceil((load.to_standard(level) - grid.loads[0]) / grid.step)
        for name, level in levels.items()
    }
    # fmax turns the NaN of an undefined sample into the first cell, where it always fails.
    cell = highest(
        {n: np.minimum(np.fmax(c, 0), size - 1).astype(np.intp) for n, c in cells.items()}
    )
    shape = np.broadcast_shapes(np.shape(cell), weights.shape, (1, 1, 1))
    cell = cell + size * np.arange(shape[0] * shape[1]).reshape(*shape[:2], 1)
    cell, weights = (np.broadcast_to(each, shape).ravel() for each in (cell, weights))
    return np.bincount(cell, weights, shape[0] * shape[1] * size).reshape(*shape[:2], size)


def _piece_tables(piece: Piece, grid: Grid, question: Question) -> tuple[Array, Array]:
    """Its fragility given its record, and the likelihood of that record."""
    mass: Array = np.zeros(1)
    for each in sorted(piece.analyses, key=lambda each: each.case.scenario.name):
        assert each.sampled is not None
        sampled = each.sampled.enlarged if grid.resampled else each.sampled
        mass = mass + each.case.scenario.weight * _masses(sampled, piece.index, grid, question)
    below = mass.cumsum(-1)
    evidence = below[..., -1]
    return piece.residual * below[..., :-1] / np.maximum(evidence, 1e-300)[..., None], evidence


def _terms(pieces: Pieces, grid: Grid, question: Question) -> Terms:
    log_safe = log_record = np.zeros((1, 1, 1))
    hazard = 0.0
    for count, kind in zip(pieces.counts, pieces.kinds, strict=True):
        fragility, evidence = _piece_tables(worst(kind, question), grid, question)
        log_evidence = np.log(np.maximum(evidence, 1e-300))[..., None]
        log_safe = log_safe + count * np.log1p(-np.minimum(fragility, 1 - 1e-15))
        log_record = log_record + count * log_evidence
        likely = grid.weights * evidence
        pf = (likely * (fragility @ grid.mass)).sum() / max(likely.sum(), 1e-300)
        hazard -= count * np.log1p(-min(pf, 1 - 1e-15))
    return Terms(log_safe, log_record[..., 0], sum(pieces.counts) * log_evidence[..., 0], hazard)


def river_terms(
    pieces: Pieces, grid: Grid, questions: Sequence[Question]
) -> Mapping[Question, Terms]:
    with np.errstate(all="ignore"):
        return {question: _terms(pieces, grid, question) for question in questions}
