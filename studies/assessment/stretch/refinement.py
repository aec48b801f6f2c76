"""The grid of the tables: a first guess, and a finer one while their error is too large."""

from collections.abc import Sequence

import numpy as np

from ...study.keys import Settings
from ...study.model import Study, every_scenario
from ..tables.errors import TableError
from ..tables.grid import SMALLEST_NET, Grid

MOST_PASSES = 4
_FINEST_TARGET = 0.004  # a finer one would take minutes; the interval tells what was reached
_FAR_OFF = 5  # times what it may be: such an error halves a step twice
_MOST_CELLS = 600_000  # of a table, which with its replicates then takes about 40 MB
_LARGEST_NET = 8192
_SAMPLES_AT_FIRST = 8192  # for each net, over all scenarios, whose errors average out
_LARGEST_FIRST_NET = 1024


def first_grid(study: Study) -> Grid:
    """The coarsest grid, with as large a sample as costs nothing to speak of."""
    scenarios = list(every_scenario(study.sections))
    if any(each.physics.flood or each.physics.is_costly for each in scenarios):
        return Grid()
    size = 2 ** int(np.log2(_SAMPLES_AT_FIRST / len(scenarios)))
    return Grid(net_size=int(np.clip(size, SMALLEST_NET, _LARGEST_FIRST_NET)))


def _cells(grid: Grid, in_use: Sequence[bool]) -> int:
    return int(np.prod(grid.shape, where=in_use))


def finer_grid(
    grid: Grid, error: TableError, in_use: Sequence[bool], settings: Settings
) -> Grid | None:
    """A grid that keeps each error within the target cov; None if this does, or is the finest.

    `in_use` says for each axis whether the tables depend on it.
    """
    target = max(settings.sampling.target_cov, _FINEST_TARGET)
    excess = np.array(error.axes) / target * in_use
    halvings = list(grid.halvings)
    for threshold in (1, _FAR_OFF):
        for axis in (axis for axis in np.argsort(-excess) if excess[axis] > threshold):
            halvings[axis] += 1
            if _cells(Grid(tuple(halvings)), in_use) > _MOST_CELLS:
                halvings[axis] -= 1
    net_size, shortfall = grid.net_size, error.cov / target
    if shortfall > 1:
        # The error falls at least with the root of the size, and half as much again is to spare.
        doublings = int(np.ceil(np.log2(1.5 * shortfall**2)))
        net_size = min(net_size * 2**doublings, _LARGEST_NET)
    finer = Grid(tuple(halvings), net_size)
    return None if finer == grid else finer
