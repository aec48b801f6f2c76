"""Computing all sections, and again on finer tables while the error of those is too large."""

import math
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import cached_property, reduce

from reliability.chain import NEIGHBOURS
from reliability.levels.nets import NETS

from ...study.checks.combinations import why_no_field, why_not_shared
from ...study.keys import SEMI_PROBABILISTIC
from ...study.model import Study
from ..assess_section import Depth, Outcome, Tables, Task, assess_section, lost_section
from ..scenario.case import PRESENT, Question
from ..section.requirement import limits_of
from ..tables.errors import TableError
from ..tables.field import Layout, as_terms
from ..tables.grid import Grid
from ..tasks import Progress, run_tasks
from .field import Row, along_the_stretch, layouts_of, row_terms
from .questions import table_questions
from .refinement import MOST_PASSES, finer_grid, first_grid
from .river import River
from .stretch import FIELD, SHARED, Stretch

_CELLS_AT_ONCE = 16_000_000  # of the sections' tables in memory, which is 128 MB
_FEWEST_AT_ONCE = 2


@dataclass(frozen=True)
class _Run:
    """One run of a study. `assemblies` are those that it makes tables for."""

    study: Study
    assemblies: Sequence[str]
    executor: Executor | None
    progress: Progress | None
    verdict_only: bool = False

    @cached_property
    def _layouts(self) -> dict[str, Layout]:
        return layouts_of(self.study) if FIELD in self.assemblies else {}

    @cached_property
    def _questions(self) -> tuple[list[Question], list[Question]]:
        """Those of the shared tables, which the field needs too, and those of the field."""
        chosen = table_questions(self.study)
        if self.verdict_only:
            chosen = [each for each in chosen if each.decides]
        of_field = chosen if self.study.settings.assembly == FIELD else [PRESENT]
        return chosen, of_field if FIELD in self.assemblies else []

    def _tasks(self, depth: Depth, grid: Grid | None) -> list[Task]:
        """The sections' tasks, in order of chainage."""
        settings, limit, tasks = self.study.settings, limits_of(self.study).cross_section, []
        for section in along_the_stretch(self.study.sections):
            layout = self._layouts.get(section.name)
            tables = Tables(grid, *self._questions, layout) if grid else None
            tasks.append(Task(settings, section, limit, depth, tables, self.verdict_only))
        return tasks

    def _batch_size(self, grid: Grid) -> int:
        """How many sections' tables fit in memory at once."""
        shared, field = map(len, self._questions)
        distinct = max(len(section.cross_sections) for section in self.study.sections)
        tables = NETS + shared + field * (2 + min(distinct, 2 * NEIGHBOURS))
        return max(_CELLS_AT_ONCE // (tables * math.prod(grid.shape)), _FEWEST_AT_ONCE)

    def _outcomes(self, depth: Depth, grid: Grid | None) -> Iterator[Outcome]:
        """The outcomes in order of chainage."""
        tasks = self._tasks(depth, grid)
        size = self._batch_size(grid) if grid else len(tasks)
        for begin in range(0, len(tasks), size):

            def report(done: int, total: int, begin: int = begin) -> None:
                if self.progress:
                    self.progress(begin + done, len(tasks))

            batch = tasks[begin : begin + size]
            yield from run_tasks(assess_section, lost_section, batch, self.executor, report)

    def compute(self, depth: Depth, grid: Grid | None) -> Stretch:
        """One pass over all sections."""
        rivers = {assembly: River(grid) for assembly in self.assemblies} if grid else {}
        rows, by_name = {question: Row() for question in self._questions[1]}, {}
        for outcome in self._outcomes(depth, grid):
            by_name[outcome.name] = outcome.without_tables()
            if rivers and outcome.complete:
                _add(outcome, rivers, rows)
        outcomes = [by_name[section.name] for section in self.study.sections]
        if not all(each.complete for each in outcomes):
            return Stretch(self.study, outcomes, {})
        if FIELD in rivers:
            rivers[FIELD].add(row_terms(rows, rivers[SHARED].sums))
        return Stretch(self.study, outcomes, rivers)

    def with_finer_tables(self, stretch: Stretch, depth: Depth, grid: Grid) -> Stretch:
        """The stretch with tables on this grid. A section that fails now counts as failed."""
        again = self.compute("tables", grid)
        tasks = {task.section.name: task for task in self._tasks(depth, None)}
        outcomes = [
            lost_section(tasks[new.name], new.error) if new.error else old
            for old, new in zip(stretch.outcomes, again.outcomes, strict=True)
        ]
        return Stretch(self.study, outcomes, again.rivers)


def _add(outcome: Outcome, rivers: dict[str, River], rows: dict[Question, Row]) -> None:
    """Add a section's tables to those of the stretch."""
    rivers[SHARED].add(outcome.shared)
    rivers[SHARED].note_section(outcome.name, outcome.shared[PRESENT])
    for question, part in outcome.chain.items():
        rows[question].join(part)
    if own := outcome.chain.get(PRESENT):
        alone = as_terms(own.alone, own.log_seen, outcome.shared[PRESENT].hazard)
        rivers[FIELD].note_section(outcome.name, alone)


def _assemblies_with_tables(study: Study, every_assembly: bool) -> list[str]:
    settings = study.settings
    if settings.method == SEMI_PROBABILISTIC or why_not_shared(settings, study.sections):
        return []
    if settings.assembly == FIELD or (
        every_assembly and not why_no_field(settings, study.sections)
    ):
        return [SHARED, FIELD]
    return [SHARED] if every_assembly or settings.assembly == SHARED else []


def assess_stretch(
    study: Study,
    depth: Depth,
    executor: Executor | None = None,
    progress: Progress | None = None,
    *,
    every_assembly: bool = False,
    grid: Grid | None = None,
    verdict_only: bool = False,
) -> Stretch:
    """The stretch under the study's assembly, or under every one that it allows.

    The tables start from `grid`, such as that of a similar stretch. With `verdict_only`, they leave
    out the questions that only explain pf, and a place that cannot be the worst stays rough.
    """
    assemblies = _assemblies_with_tables(study, every_assembly)
    run = _Run(study, assemblies, executor, progress, verdict_only)
    if not run.assemblies:
        return run.compute(depth, None)
    grid = grid or first_grid(study)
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
