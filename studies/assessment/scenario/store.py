"""A bound on the memory that samples take. One that was let go is drawn again, exactly the same."""

from dataclasses import dataclass

from cachetools import LRUCache

from reliability.levels.sampler import Recipe, Sample, Sampler

from .case import Case
from .sampling import Sampled
from .strength import Strength

MOST_BYTES = 200e6  # which holds about 130 usual samples
_ARRAYS_FOR_EACH_INPUT, _OTHER_ARRAYS = 3, 20


def bytes_of(sample: Sample[Strength]) -> float:
    """Roughly the memory that a sample and its answers take; at most all that a store has."""
    arrays = _ARRAYS_FOR_EACH_INPUT * len(sample.u) + _OTHER_ARRAYS
    return min(arrays * sample.levels.nbytes, MOST_BYTES)


class SampleStore:
    """Holds the samples that were used last. It serves one section, and so one thread."""

    def __init__(self) -> None:
        self.held: LRUCache[int, Sampled] = LRUCache(MOST_BYTES, lambda s: bytes_of(s.sample))
        self._count = 0

    def keep(self, sampled: Sampled) -> "KeptSample":
        self._count += 1
        self.held[self._count] = sampled
        return KeptSample(sampled.case, sampled.sampler, sampled.sample.recipe, self, self._count)


@dataclass(frozen=True)
class KeptSample:
    """A claim on a sample, which itself takes hardly any memory."""

    case: Case
    sampler: Sampler[Strength]
    recipe: Recipe
    store: SampleStore
    key: int

    def get(self) -> Sampled:
        if (sampled := self.store.held.get(self.key)) is None:
            sampled = Sampled(self.case, self.sampler, self.sampler.follow(self.recipe))
            self.store.held[self.key] = sampled
        return sampled
