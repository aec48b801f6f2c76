"""Drawing weighted critical levels, and more of them until the estimates are good enough."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, Protocol, TypeVar

import numpy as np

from distributions import Joint
from distributions.parameters import Array, Value, require

from ..options import generator
from ..problem import keep_freed_memory
from .estimates import Estimate
from .ladder import Ladder, climb
from .nets import LARGEST_NET, NETS
from .proposal import Proposal

FIRST_NET = 512
_MOST_BLIND_ROUNDS = 3  # of more samples, while none of them counts towards an estimate


class Response(Protocol):
    """What a model gives for some points. It may keep whatever else its caller needs."""

    @property
    def parts(self) -> Sequence[Value]:
        """The load at which each part fails. The whole fails when all of them do."""


_Response = TypeVar("_Response", bound=Response)


@dataclass(frozen=True)
class Sample(Generic[_Response]):
    """Flat arrays, net after net. Where the model gave NaN, the level is −∞: always failed."""

    proposal: Proposal
    u: Array
    response: _Response
    parts: Array
    levels: Array
    weights: Array
    undefined: Array

    @property
    def net_size(self) -> int:
        return len(self.levels) // NETS


def _rows(parts: Sequence[Value], size: int) -> Array:
    rows = np.empty((len(parts), size))
    for row, part in zip(rows, parts, strict=True):
        row[:] = part
    return rows


class Sampler(Generic[_Response]):
    """`model` takes every input but the load, by name in one mapping."""

    def __init__(
        self,
        model: Callable[[Mapping[str, Value]], _Response],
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
        self.others = inputs._without(load)
        self.load = inputs.marginals[load]
        self.dimension = len(self.others.random_names)
        self.model, self.budget, self.evaluations = model, budget, 0
        self.rng = generator(seed)

    def respond(self, u: Array) -> _Response:
        self.evaluations += u.shape[1]
        with np.errstate(all="ignore"):
            return self.model(self.others.from_standard(u))

    def parts_at(self, u: Array) -> Array:
        return _rows(self.respond(u).parts, u.shape[1])

    @cached_property
    def ladder(self) -> Ladder:
        if self.dimension:
            return climb(self.parts_at, self.dimension, self.load)
        level = self.parts_at(np.zeros((0, 1))).max()
        point = np.atleast_1d(self.load.to_standard(level))
        proposal = Proposal(np.zeros((1, 0)), np.ones(1), np.eye(0))
        return Ladder(point, -np.ones(1), bool(np.isfinite(point[0])), proposal)

    def draw(self, size: int = FIRST_NET, proposal: Proposal | None = None) -> Sample[_Response]:
        proposal = proposal or self.ladder.proposal
        if self.dimension:
            u = proposal.draw(self.rng, size)
            weights = proposal.weights(u, size)
        else:
            u, weights = np.zeros((0, NETS)), np.ones(NETS)
        response = self.respond(u)
        parts = _rows(response.parts, len(weights))
        levels = parts.max(0)
        undefined = np.isnan(levels)
        levels[undefined] = -np.inf
        return Sample(proposal, u, response, parts, levels, weights, undefined)

    def improved(
        self,
        sample: Sample[_Response],
        shortfalls: Callable[[Sample[_Response]], Sequence[Estimate]],
    ) -> Sample[_Response]:
        """Draw anew, aimed better and twice as many, while any estimate falls short."""
        blind_rounds = 0
        while short := shortfalls(sample):
            size = 2 * sample.net_size
            blind_rounds += not any(each.rare > 0 for each in short)
            affordable = size <= LARGEST_NET and self.evaluations + NETS * size <= self.budget
            if not (self.dimension and affordable) or blind_rounds > _MOST_BLIND_ROUNDS:
                break
            terms = [terms for each in short for terms in each.terms]
            sample = self.draw(size, sample.proposal.aimed_at(sample.u, terms))
        return sample
