"""What a section adds to the stretch."""

from typing import NamedTuple

from limitstates.arrays import Array

TINY = 1e-300  # stands in for a likelihood of 0, whose logarithm must stay finite


class Terms(NamedTuple):
    """A section's tables, as logarithms so that those of several sections add.

    The first axis of each array is the replicate: the whole sample, and then, where the sampling
    error is wanted, that sample without each net in turn.
    """

    log_hold: Array  # that it holds, given its history: (replicate, piping, uplift, load)
    log_history: Array  # the likelihood of that history: (replicate, piping, uplift)
    log_survival: Array  # the same without what was seen in one piece
    hazard: Array  # what these tables give with independent pieces: (replicate,)

    def times(self, count: float) -> "Terms":
        """The terms of so many of these."""
        return Terms(*(count * each for each in self))

    def joined(self, other: "Terms") -> "Terms":
        """The terms of both together."""
        return Terms(*(own + more for own, more in zip(self, other, strict=True)))
