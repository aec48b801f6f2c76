"""The engine: it draws weighted critical levels, and more until the estimates are good enough."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, NamedTuple, Protocol, TypeVar

import numpy as np

from distributions import Joint
from distributions.parameters import Array, Value, require

from ..options import generator
from ..problem import Margin, Problem, keep_freed_memory
from ..results import Result
from .design_point import first_order
from .estimates import Estimate
from .ladder import Ladder, climb
from .nets import LARGEST_NET, NETS
from .proposal import Proposal
from .regions import neglected_probes, with_other_regions

METHOD = "critical-levels"
FEWEST_EVALUATIONS = 10_000  # the ladder, the guard and the first nets take about 6,000
FIRST_NET = 512
_MOST_BLIND_ROUNDS = 3  # of more samples, while none of them counts towards an estimate
_SEARCH_SHARE = 0.3  # of the budget, that the search for other regions may take
_NEARER = 0.1  # in β: by this much another region must be nearer to give the design point


class Response(Protocol):
    """What a model gives for some points. It may keep whatever else its caller needs."""

    @property
    def parts(self) -> Sequence[Value]:
        """The load at which each part fails. The whole fails when all of them do."""


_Response = TypeVar("_Response", bound=Response)


class Recipe(NamedTuple):
    """All that it takes to draw the very same sample again."""

    proposal: Proposal
    net_size: int
    seed: int


@dataclass(frozen=True)
class Sample(Generic[_Response]):
    """Weighted points and their critical levels. The points run net after net.

    `u` has the axes (coordinate, point), and the other arrays one entry for each point. Where the
    model gave NaN a point is `undefined`, and its level is −∞: it has always failed.
    """

    recipe: Recipe
    u: Array
    response: _Response
    levels: Array
    weights: Array
    undefined: Array

    @property
    def proposal(self) -> Proposal:
        return self.recipe.proposal

    @property
    def net_size(self) -> int:
        return len(self.levels) // NETS


def _rows(parts: Sequence[Value], size: int) -> Array:
    """The parts' levels as (part, point), also where some are single numbers."""
    rows = np.empty((len(parts), size))
    for row, part in zip(rows, parts, strict=True):
        row[:] = part
    return rows


class Sampler(Generic[_Response]):
    """Draws the critical levels of one problem.

    `model` takes every input but the load, by name in one mapping, and gives the levels. `g` is
    the same problem as a margin, for the general searches. `others` are the inputs but the load.
    """

    def __init__(
        self,
        model: Callable[[Mapping[str, Value]], _Response],
        g: Margin,
        inputs: Joint,
        load: str,
        *,
        seed: int,
        budget: float,
    ) -> None:
        require(load in inputs.names, f"{load!r} is not one of {', '.join(inputs.names)}")
        require(not inputs.batch_shape, "give single numbers as parameters")
        correlated = any(load in pair for pair in inputs.correlation)
        require(not correlated, f"the load, {load}, must not be correlated with other variables")
        keep_freed_memory()
        self.model, self.g, self.inputs, self.load_name = model, g, inputs, load
        self.others, self.load = inputs._without(load), inputs.marginals[load]
        self.dimension = len(self.others.random_names)
        self.budget, self.evaluations = budget, 0
        self._rng = generator(seed)

    def respond(self, u: Array) -> _Response:
        """The model's response at these points, given as (coordinate, point)."""
        self.evaluations += u.shape[1]
        with np.errstate(all="ignore"):
            return self.model(self.others.from_standard(u))

    def parts_at(self, u: Array) -> Array:
        """The level of each part at these points, as (part, point)."""
        return _rows(self.respond(u).parts, u.shape[1])

    def _ladder(self) -> Ladder:
        if self.dimension:
            return climb(self.parts_at, self.dimension, self.load)
        # Only the load is random, so the one level is the design point.
        level = self.parts_at(np.zeros((0, 1))).max()
        point = np.atleast_1d(self.load.to_standard(level))
        proposal = Proposal(np.zeros((1, 0)), np.ones(1), np.eye(0))
        return Ladder(point, -np.ones(1), bool(np.isfinite(point[0])), proposal)

    @cached_property
    def _survey(self) -> tuple[Proposal, Result | None]:
        """Where to sample, and FORM's result at the nearest design point."""
        ladder = self._ladder()
        point = first_order(ladder, self.g, self.inputs, self.load_name)
        self.evaluations += point.evaluations if point else 0
        if not self.dimension:
            return ladder.proposal, point
        probes = neglected_probes(self.parts_at, ladder, self.load)
        if not len(probes):
            return ladder.proposal, point
        problem = Problem(self.g, self.inputs, budget=_SEARCH_SHARE * self.budget)
        proposal, nearest = with_other_regions(
            ladder.proposal, probes, problem, self.load_name, self._rng
        )
        self.evaluations += problem.evaluations
        if nearest is not None and (point is None or nearest.beta < point.beta - _NEARER):
            point = nearest
        return proposal, point

    @property
    def design_point(self) -> Result | None:
        """FORM's result. None where there is none, as when the load stays below every level."""
        return self._survey[1]

    def follow(self, recipe: Recipe) -> Sample[_Response]:
        """The sample of this recipe."""
        if self.dimension:
            u = recipe.proposal.draw(generator(recipe.seed), recipe.net_size)
            weights = recipe.proposal.weights(u, recipe.net_size)
        else:
            u, weights = np.zeros((0, NETS)), np.ones(NETS)
        response = self.respond(u)
        levels = _rows(response.parts, len(weights)).max(0)
        undefined = np.isnan(levels)
        levels[undefined] = -np.inf
        return Sample(recipe, u, response, levels, weights, undefined)

    def draw(self, size: int = FIRST_NET, proposal: Proposal | None = None) -> Sample[_Response]:
        """A new sample, in nets of this size."""
        proposal = proposal or self._survey[0]
        return self.follow(Recipe(proposal, size, int(self._rng.integers(2**63))))

    def improved(
        self,
        sample: Sample[_Response],
        shortfalls: Callable[[Sample[_Response]], Sequence[Estimate]],
    ) -> Sample[_Response]:
        """A sample for which no estimate falls short, or the last that the budget allows.

        Each new one is twice as large, and aimed at the estimates that fell short.
        """
        blind_rounds = 0
        while short := shortfalls(sample):
            size = 2 * sample.net_size
            blind_rounds += not any(each.rare > 0 for each in short)
            affordable = size <= LARGEST_NET and self.evaluations + NETS * size <= self.budget
            if not (self.dimension and affordable) or blind_rounds > _MOST_BLIND_ROUNDS:
                break
            sums = [terms for each in short for terms in each.terms]
            sample = self.draw(size, sample.proposal.aimed_at(sample.u, sums))
        return sample
