"""One scenario at one point, tabulated: where on the grid its samples fail."""

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np
from scipy.special import ndtr

from limitstates.arrays import Array, Value
from reliability.levels.nets import NETS
from reliability.levels.sampler import Recipe

from ...study.checks.combinations import SHARED_FACTORS
from ..history.evidence import Evidence
from ..scenario.analysis import Analysis
from ..scenario.case import Question
from ..scenario.earlier_dike import earlier_name
from ..scenario.sampling import earlier_strength, likelihood_of
from ..scenario.strength import Strength, Values, highest
from .grid import Grid
from .terms import TINY

# What a flood's end adds to a level is costly, and changes slowly with the model factors. So it is
# computed at these nodes of each, and interpolated. The uplift factor moves it only through the
# moment at which the cover breaks.
_FLOOD_NODES = np.array([-5.0, -2.0, 0.0, 2.5]), np.array([-4.5, -2.0, 1.0])
_MOST_ENTRIES = 1_000_000  # nodes times samples, in memory at once
_TIMES_SMALLER = 8  # than the case's own sample, at most, where a history made that large
_NEGLIGIBLE = 1e-7  # of the largest: the weight of a sample that the head readings rule out


def _interpolated(values: Array, axis: int, known: Array, wanted: Array) -> Array:
    """Values at the `known` nodes of this axis, at the `wanted` ones. One holds for all."""
    if values.shape[axis] == 1:
        return values
    blend = np.transpose([np.interp(wanted, known, row) for row in np.eye(len(known))])
    return np.moveaxis(np.tensordot(blend, values, (1, axis)), 0, axis)


class ScenarioTable:
    """A sample of one analysed case, in which the grid's factors take the place of its own.

    Cases with one `seed` share their nets, so that the tables of neighbours differ by their soil
    alone.
    """

    def __init__(self, analysis: Analysis, grid: Grid, seed: int) -> None:
        assert analysis.kept is not None
        self.case, self.grid, sampler = analysis.kept.case, grid, analysis.kept.sampler
        recipe = analysis.kept.recipe
        least = recipe.net_size // _TIMES_SMALLER if self.case.has_history else 0
        self.sample = sampler.follow(Recipe(recipe.proposal, max(grid.net_size, least), seed))
        self.marginals, self.names = sampler.others.marginals, sampler.others.random_names
        own = self.case.scenario.of_the_works
        # The name in the sample of each shared factor. A sheet pile's factor is not the stretch's.
        sampled_as = {name: earlier_name(name) if name in own else name for name in SHARED_FACTORS}
        self.shared = {name: each for name, each in sampled_as.items() if each in self.names}
        self._nodes = grid.piping_nodes, grid.uplift_nodes
        piping, uplift = (
            len(nodes) if name in self.shared else 1
            for name, nodes in zip(SHARED_FACTORS, self._nodes, strict=True)
        )
        self._factor_shape = piping, uplift
        self._last_masses: dict[tuple[Evidence, Question], Array] = {}  # both assemblies ask
        self._gains: dict[tuple[Strength, int], Values] = {}
        self._evidence: dict[tuple[Evidence, bool], Array] = {}

    @cached_property
    def weights(self) -> Array:
        """The weights of the samples' soil alone. Those of each net sum to 1."""
        sample = self.sample
        replaced = np.eye(len(self.names))[[self.names.index(n) for n in self.shared.values()]]
        weights = sample.proposal.weights(sample.u, sample.net_size, without=replaced)
        by_net = weights.reshape(NETS, -1)
        return (by_net / by_net.sum(1, keepdims=True)).ravel()

    @cached_property
    def _earlier(self) -> Strength:
        return earlier_strength(self.case, self.sample.response)

    def _factors(self, strength: Strength, nodes: tuple[Array, Array]) -> dict[str, Value]:
        """The values at these nodes of the shared factors that this dike has."""
        is_earlier = strength is not self.sample.response  # a piled dike had the piping factor then
        axes = nodes[0].reshape(-1, 1, 1), nodes[1].reshape(1, -1, 1)
        standard = dict(zip(SHARED_FACTORS, axes, strict=True))
        return {
            name: np.maximum(self.marginals[sampled_as].from_standard(standard[name]), 0)
            for name, sampled_as in self.shared.items()
            if is_earlier or name not in self.case.scenario.of_the_works
        }

    def _flood_gains(self, strength: Strength, years_on: int) -> Values:
        """What a flood's end adds to each eroding mechanism, as (piping, uplift, sample)."""
        if (strength, years_on) not in self._gains:
            few, size = self._factors(strength, _FLOOD_NODES), len(self.weights)
            slow, quick = (strength.levels(years_on, flood=f, changes=few) for f in (True, False))
            self._gains[strength, years_on] = {
                name: slow[name] - quick[name] + np.zeros((1, 1, size)) for name in strength.eroding
            }
        return self._gains[strength, years_on]

    def _levels(self, strength: Strength, chunk: Array, question: Question) -> Values:
        """Each mechanism's levels, which broadcast to (piping factor, uplift factor, sample)."""
        part, factors = strength.subset(chunk), self._factors(strength, self._nodes)
        levels = part.levels(question.years_on, flood=False, changes=factors)
        if not question.flood or strength.physics.flood is None:
            return levels
        for name, gains in self._flood_gains(strength, question.years_on).items():
            gain = gains[..., chunk]
            for axis, (known, wanted) in enumerate(zip(_FLOOD_NODES, self._nodes, strict=True)):
                gain = _interpolated(gain, axis, known, wanted)
            levels[name] = levels[name] + gain
        return part.with_open_cover(levels)

    def _chunks(self, evidence: Evidence) -> Iterator[Array]:
        """The indices of the samples that this evidence leaves any weight, a few at a time."""
        kept = np.arange(len(self.weights))
        if evidence.heads is not None:  # which no model factor changes
            likely = np.nan_to_num(self.weights * evidence.heads.likelihood(self._earlier.values))
            kept = kept[likely >= _NEGLIGIBLE * likely.max()]
        size = max(_MOST_ENTRIES // math.prod(self._factor_shape), 1)
        return (kept[start : start + size] for start in range(0, len(kept), size))

    def _evidence_for(self, kind: int, question: Question) -> Evidence:
        return self.case.evidence[kind] if question.history else Evidence()

    def _likely(self, chunk: Array, evidence: Evidence, question: Question) -> Array:
        """These samples' weights times the likelihood of the evidence, at each pair of factors."""
        if evidence.is_empty:
            return self.weights[chunk]
        earlier = self._earlier
        levels = self._levels(earlier, chunk, question._replace(years_on=0))
        factors = self._factors(earlier, self._nodes)
        return self.weights[chunk] * likelihood_of(evidence, earlier.subset(chunk), levels, factors)

    def evidence(self, kind: int, question: Question) -> Array:
        """The likelihood of this kind of piece's history, as (piping factor, uplift factor)."""
        evidence = self._evidence_for(kind, question)
        if evidence.is_empty:
            return np.ones((1, 1))
        if (evidence, question.flood) not in self._evidence:
            sums = (self._likely(c, evidence, question).sum(-1) for c in self._chunks(evidence))
            self._evidence[evidence, question.flood] = (
                sum(sums, np.zeros(self._factor_shape)) / NETS
            )
        return self._evidence[evidence, question.flood]

    def _first_failing_cell(self, levels: Values, question: Question) -> Array:
        """The first cell of the load that each sample fails in; one past the last for none."""
        load, loads = self.case.load(question.years_on), self.grid.loads
        cells = {}
        for name, level in levels.items():
            cell = np.ceil((load.to_standard(level) - loads[0]) / self.grid.load_step)
            # fmax turns the NaN of an undefined sample into the first cell, where it always fails.
            cells[name] = np.minimum(np.fmax(cell, 0), len(loads)).astype(np.intp)
        return highest(cells)

    def _masses(self, evidence: Evidence, question: Question, nets: int) -> Array:
        """The masses as (net, piping factor, uplift factor, cell), with the nets merged or not.

        Each sample's weight is counted into that array, at the flat index of its own cell.
        """
        shape = nets, *self._factor_shape, len(self.grid.loads) + 1
        row_starts = shape[-1] * np.arange(math.prod(self._factor_shape)).reshape(*shape[1:3], 1)
        total = np.zeros(math.prod(shape))
        for chunk in self._chunks(evidence):
            levels = self._levels(self.sample.response, chunk, question)
            net = chunk * nets // len(self.weights)
            index = row_starts + net * math.prod(shape[1:])
            index += self._first_failing_cell(levels, question)
            likely = np.broadcast_to(self._likely(chunk, evidence, question), index.shape)
            total += np.bincount(index.ravel(), likely.ravel(), total.size)
        masses = total.reshape(shape) * (nets / NETS)
        self._last_masses = {(evidence, question): masses.mean(0)}
        return masses

    def masses(self, kind: int, question: Question) -> Array:
        """The probability of the history and of first failing in each cell of the load.

        The axes are (piping factor, uplift factor, cell). The last cell is for never failing.
        """
        key = self._evidence_for(kind, question), question
        if key not in self._last_masses:
            self._masses(*key, nets=1)
        return self._last_masses[key]

    def masses_by_net(self, kind: int, question: Question) -> Array:
        """`masses` as each net gives them, on a first axis."""
        return self._masses(self._evidence_for(kind, question), question, NETS)

    @cached_property
    def mean_over_failures(self) -> dict[str, float]:
        """The mean of each standard coordinate that is not shared, over the present failures."""
        sample = self.sample
        shares = sample.weights * ndtr(-self.case.load().to_standard(sample.levels))
        means = sample.u @ shares / max(shares.sum(), TINY)
        pairs = zip(self.names, means.tolist(), strict=True)
        return {name: mean for name, mean in pairs if name not in self.shared.values()}
