"""Computing all sections, and again on finer tables while the error of those is too large."""

import math
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import cached_property, reduce

from reliability.chain import NEIGHBOURS
from reliability.levels.nets import NETS

from ...study.checks.combinations import why_no_field, why_not_shared
from ...study.keys import SEMI_PROBABILISTIC
from ...study.model import Study
from ..assess_section import Depth, Outcome, Tables, Task, assess_section, lost_section
from ..field_check.correction import corrections
from ..field_check.simulate import simulate
from ..scenario.case import PRESENT, Question
from ..section.requirement import limits_of
from ..tables.errors import TableError
from ..tables.field import Layout, as_terms
from ..tables.grid import Grid
from ..tasks import Progress, each_outcome
from .field import Row, along_the_stretch, layouts_of, row_terms
from .questions import anchor_years, table_questions
from .refinement import MOST_PASSES, finer_grid, first_grid
from .river import River
from .stretch import FIELD, SHARED, Stretch

_CELLS_AT_ONCE = 16_000_000  # of the sections' tables in memory, which is 128 MB
_FEWEST_AT_ONCE = 2
_SUMS_OF_A_PART = 2  # the tables of a chain's part that are not those of single places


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

    def _most_at_once(self, grid: Grid) -> int:
        """How many sections' tables fit in memory at once."""
        shared, field = map(len, self._questions)
        distinct = max(len(section.cross_sections) for section in self.study.sections)
        of_shared = shared + NETS  # one for each question, and the replicates of the present one
        at_the_ends = min(distinct, 2 * NEIGHBOURS)  # of a chain's part: its head and its tail
        tables = of_shared + field * (at_the_ends + _SUMS_OF_A_PART)
        return max(_CELLS_AT_ONCE // (tables * math.prod(grid.shape)), _FEWEST_AT_ONCE)

    def _outcomes(self, depth: Depth, grid: Grid | None) -> Iterator[Outcome]:
        """The outcomes in order of chainage."""
        tasks = self._tasks(depth, grid)
        ahead = self._most_at_once(grid) if grid else len(tasks)
        return each_outcome(
            assess_section, lost_section, tasks, self.executor, self.progress, ahead=ahead
        )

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

    def _with_failures_of(self, again: Stretch, stretch: Stretch, depth: Depth) -> Stretch:
        """The stretch with the tables of another pass. A section that failed there has failed."""
        tasks = {task.section.name: task for task in self._tasks(depth, None)}
        outcomes = [
            lost_section(tasks[new.name], new.error) if new.error else old
            for old, new in zip(stretch.outcomes, again.outcomes, strict=True)
        ]
        return Stretch(self.study, outcomes, again.rivers)

    def with_fine_tables(self, stretch: Stretch, depth: Depth) -> Stretch:
        """The stretch with tables that meet the study's target, or the finest that there are."""
        for _ in range(MOST_PASSES - 1):
            if stretch.grid is None:
                break
            error = reduce(TableError.worst_with, stretch.errors.values())
            in_use = [size > 1 for size in stretch.rivers[SHARED].sums[PRESENT].log_hold.shape[1:]]
            if (finer := finer_grid(stretch.grid, error, in_use, self.study.settings)) is None:
                break
            stretch = self._with_failures_of(self.compute("tables", finer), stretch, depth)
        return stretch

    def _with_every_place_counted(self, stretch: Stretch) -> Stretch:
        """The stretch with a sensitive fraction of 1, as a lower one cannot be drawn."""
        sections = self.study.sections
        if all(each.sensitive_fraction == 1 or each.has_exit_points for each in sections):
            return stretch
        whole = tuple(replace(each, sensitive_fraction=1.0) for each in sections)
        run = replace(self, study=replace(self.study, sections=whole), verdict_only=True)
        return run.compute("bare", stretch.grid)

    def with_checked_chain(self, stretch: Stretch, depth: Depth) -> Stretch:
        """The stretch with the corrections that drawn fields give its chain."""
        plain = self._with_every_place_counted(stretch)
        if not plain.complete:
            return self._with_failures_of(plain, stretch, depth)
        by_year = {0: plain.chance(FIELD).pf}
        if plain.assembly == FIELD and plain.annual is not None:
            by_year = {years_on: plain.annual[years_on] for years_on in anchor_years(self.study)}
        by_section = {name: each.pf for name, each in plain.sections(FIELD).items()}
        sections = along_the_stretch(self.study.sections)
        simulated = simulate(self.study, sections, list(by_year))
        found = corrections(simulated, by_year, by_section, [each.name for each in sections])
        return replace(stretch, corrections=found)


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


def _needs_a_check(stretch: Stretch) -> bool:
    """Whether its chain is in doubt, and either decides or may be far too low."""
    decides = stretch.assembly == FIELD and (stretch.has_history or stretch.runs_own_model)
    return FIELD in stretch.rivers and (decides or stretch.has_observed_piece)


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
    stretch = run.with_fine_tables(run.compute(depth, grid or first_grid(study)), depth)
    return run.with_checked_chain(stretch, depth) if _needs_a_check(stretch) else stretch
