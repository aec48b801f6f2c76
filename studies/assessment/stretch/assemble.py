"""Computing all sections, and again on finer tables while the error of those is too large."""

import math
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import reduce

from ...study.checks.combinations import why_not_shared
from ...study.keys import SEMI_PROBABILISTIC
from ...study.model import Study
from ..assess_section import Depth, Outcome, Task, assess_section, lost_section
from ..scenario.case import PRESENT
from ..section.requirement import limits_of
from ..tables.errors import TableError
from ..tables.grid import Grid
from ..tasks import Progress, run_tasks
from .questions import table_questions
from .refinement import MOST_PASSES, finer_grid, first_grid
from .river import River
from .stretch import SHARED, Stretch

_CELLS_AT_ONCE = 1_500_000  # of the sections' tables in memory: about 110 MB with replicates
_FEWEST_AT_ONCE = 2


@dataclass(frozen=True)
class _Run:
    """One run of a study. `assemblies` are those that it makes tables for."""

    study: Study
    assemblies: Sequence[str]
    executor: Executor | None
    progress: Progress | None

    def tasks(self, depth: Depth, grid: Grid | None) -> list[Task]:
        study, limit = self.study, limits_of(self.study).cross_section
        questions = table_questions(study, SHARED)
        return [Task(study.settings, s, limit, depth, grid, questions) for s in study.sections]

    def _outcomes(self, tasks: list[Task], grid: Grid | None) -> Iterator[Outcome]:
        """The outcomes in order, computed in batches so that few tables are held at once."""
        size = max(_CELLS_AT_ONCE // math.prod(grid.shape), _FEWEST_AT_ONCE) if grid else len(tasks)
        for begin in range(0, len(tasks), size):

            def report(done: int, total: int, begin: int = begin) -> None:
                if self.progress:
                    self.progress(begin + done, len(tasks))

            batch = tasks[begin : begin + size]
            yield from run_tasks(assess_section, lost_section, batch, self.executor, report)

    def compute(self, depth: Depth, grid: Grid | None) -> Stretch:
        """One pass over all sections."""
        rivers, outcomes = {SHARED: River(grid)} if grid else {}, []
        for outcome in self._outcomes(self.tasks(depth, grid), grid):
            if rivers and outcome.complete:
                rivers[SHARED].add(outcome.shared)
                rivers[SHARED].note_section(outcome.name, outcome.shared[PRESENT])
            outcomes.append(outcome.without_tables())
        is_complete = all(each.complete for each in outcomes)
        return Stretch(self.study, outcomes, rivers if is_complete else {})

    def with_finer_tables(self, stretch: Stretch, depth: Depth, grid: Grid) -> Stretch:
        """The stretch with tables on this grid. A section that fails now counts as failed."""
        again = self.compute("bare", grid)
        rows = zip(self.tasks(depth, None), stretch.outcomes, again.outcomes, strict=True)
        outcomes = [lost_section(task, new.error) if new.error else old for task, old, new in rows]
        return Stretch(self.study, outcomes, again.rivers)


def _assemblies_with_tables(study: Study, every_assembly: bool) -> list[str]:
    settings = study.settings
    if settings.method == SEMI_PROBABILISTIC or why_not_shared(settings, study.sections):
        return []
    return [SHARED] if every_assembly or settings.assembly == SHARED else []


def assess_stretch(
    study: Study,
    depth: Depth,
    executor: Executor | None = None,
    progress: Progress | None = None,
    *,
    every_assembly: bool = False,
) -> Stretch:
    """The stretch under the study's assembly, or under every one that it allows."""
    run = _Run(study, _assemblies_with_tables(study, every_assembly), executor, progress)
    if not run.assemblies:
        return run.compute(depth, None)
    grid = first_grid(study)
    stretch = run.compute(depth, grid)
    for _ in range(MOST_PASSES - 1):
        if not stretch.rivers:
            break
        error = reduce(TableError.worst_with, stretch.errors.values())
        in_use = [size > 1 for size in stretch.rivers[SHARED].sums[PRESENT].log_hold.shape[1:]]
        if (finer := finer_grid(grid, error, in_use, study.settings)) is None:
            break
        grid, stretch = finer, run.with_finer_tables(stretch, depth, finer)
    return stretch
