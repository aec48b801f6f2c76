"""The values of the shared variables at which tables are made, all in standard normal space."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from limitstates.arrays import Array
from reliability.conditional.fragility import normal_mass

# The first grid suits most dikes, and is as coarse as the normal density itself allows.
_PIPING_STEP, _UPLIFT_STEP, _LOAD_STEP = 1.0, 1.5, 0.1
_PIPING_RANGE, _UPLIFT_RANGE, _LOAD_RANGE = (-6.0, 4.0), (-4.5, 4.5), (-5.0, 9.0)
_WIDE_RANGE = (-7.5, 6.0)  # of a factor that much hangs on
SMALLEST_NET = 128


def _nodes(first_range: tuple[float, float], first_step: float, halvings: int) -> Array:
    lowest, highest = _WIDE_RANGE if halvings else first_range
    step = first_step / 2**halvings
    return np.arange(lowest, highest + step / 2, step)


@dataclass(frozen=True)
class Grid:
    """How fine the tables are. A table has the axes (piping factor, uplift factor, load).

    `halvings` says for each axis how often the first step was halved. An axis of a table has
    length 1 where nothing depends on it. `net_size` is that of each scenario's sample.
    """

    halvings: tuple[int, ...] = (0, 0, 0)
    net_size: int = SMALLEST_NET

    @cached_property
    def piping_nodes(self) -> Array:
        return _nodes(_PIPING_RANGE, _PIPING_STEP, self.halvings[0])

    @cached_property
    def uplift_nodes(self) -> Array:
        return _nodes(_UPLIFT_RANGE, _UPLIFT_STEP, self.halvings[1])

    @cached_property
    def weights(self) -> Array:
        """The probability of each pair of factors, as (piping factor, uplift factor)."""
        density = np.outer(*(np.exp(-0.5 * u**2) for u in (self.piping_nodes, self.uplift_nodes)))
        return density / density.sum()

    @property
    def load_step(self) -> float:
        return _LOAD_STEP / 2 ** self.halvings[2]

    @cached_property
    def loads(self) -> Array:
        """The middle of each cell of the load."""
        return np.arange(*_LOAD_RANGE, self.load_step) + self.load_step / 2

    @cached_property
    def load_edges(self) -> Array:
        return np.concatenate([[-np.inf], self.loads[1:] - self.load_step / 2, [np.inf]])

    @cached_property
    def load_mass(self) -> Array:
        """The probability of each cell of the load."""
        return normal_mass(self.load_edges)

    @property
    def shape(self) -> tuple[int, int, int]:
        return len(self.piping_nodes), len(self.uplift_nodes), len(self.loads)
