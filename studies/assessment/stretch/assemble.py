"""From sections to the stretch, under both assemblies."""

from collections.abc import Iterator
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from limitstates.arrays import Array

from ...study.checks.combinations import why_not_shared
from ...study.keys import SEMI_PROBABILISTIC
from ...study.model import Study
from ..assess_section import Depth, Outcome, Task, assess_section, lost_section
from ..scenario.case import LOAD, PRESENT, Question
from ..scenario.chance import Chance, any_fails
from ..scenario.evidence import evidence_at
from ..section.requirement import limits_of
from ..section.river_tables import Grid
from ..tasks import Progress, run_tasks
from .river import River, anchor_years, grid_for, river_questions, with_fine_uplift

_BATCH, _FINE_BATCH = 128, 16  # sections whose tables are in memory at once


@dataclass(frozen=True)
class Stretch:
    """`river` is None where the study has no shared pf, or a calculation failed."""

    study: Study
    outcomes: list[Outcome]
    river: River | None

    @property
    def complete(self) -> bool:
        return all(each.complete for each in self.outcomes)

    @property
    def is_shared(self) -> bool:
        return self.study.settings.assembly == "shared" and self.river is not None

    def independent(self, question: Question = PRESENT) -> Chance:
        parts = (each.chances.get(question, each.chances[PRESENT]) for each in self.outcomes)
        return any_fails([(1.0, each) for each in parts])

    @cached_property
    def shared(self) -> Chance | None:
        if self.river is None:
            return None
        found = self.river.stretch(self.independent())
        if found.pf > (most := self._chance_to_pass_the_record()):
            return found.moved_to(most)
        least = max(self._least.values())
        return found.moved_to(least) if 0 < found.pf < least else found

    @cached_property
    def _least(self) -> dict[str, float]:
        """No section is safer than its cross-section, unless records elsewhere speak for it."""
        has_record = any(section.has_record for section in self.study.sections)
        return {each.name: 0.0 if has_record else each.cross_section_pf for each in self.outcomes}

    @cached_property
    def shared_sections(self) -> dict[str, Chance]:
        if self.river is None or self.shared is None:
            return {}
        most = self.shared.pf
        found = self.river.sections({each.name: each.chances[PRESENT] for each in self.outcomes})
        return {
            name: each.moved_to(min(max(each.pf, self._least[name]), most))
            for name, each in found.items()
        }

    def _chance_to_pass_the_record(self) -> float:
        """Along one river, nothing fails until some section sees more than it has survived."""
        chances = []
        for section in self.study.sections:
            for point in section.cross_sections:
                if (survived := evidence_at(section, point.name)[0].survived) is None:
                    return 1.0
                levels = (scenario.input(LOAD) for scenario in point.scenarios)
                chances += [float(each.distribution.sf(survived)) for each in levels if each]
        return max(chances)

    def chosen(self, question: Question = PRESENT) -> Chance | None:
        """By the study's assembly; None where a calculation failed."""
        if not self.complete:
            return None
        if not self.is_shared or self.river is None:
            return self.independent(question)
        if question == PRESENT:
            return self.shared
        return self.river.stretch(self.independent(question), question)

    @cached_property
    def annual(self) -> Array | None:
        """pf in each year, by the study's assembly."""
        present = self.chosen()
        if self.study.settings.years is None or present is None:
            return None
        hazards = np.array([each.annual_hazard for each in self.outcomes])
        hazard = np.sort(hazards, axis=0).sum(0)
        if self.is_shared:
            hazard = hazard * self._sharing(hazard, present)
            if (np.diff(hazards) >= 0).all():  # so that the tables' noise makes no dip
                hazard = np.maximum.accumulate(hazard)
        annual = -np.expm1(-hazard)
        annual[0] = present.pf
        return annual

    def _sharing(self, hazard: Array, present: Chance) -> Array:
        """The shared hazard over this independent one. Unlike either, it changes slowly."""
        assert self.river is not None
        anchors = anchor_years(self.study)
        apart = {t: Chance(-np.expm1(-hazard[t]), hazard[t]) for t in anchors[1:]}
        later = [self.river.stretch(each, Question(t)).hazard for t, each in apart.items()]
        with np.errstate(divide="ignore", invalid="ignore"):
            logs = np.log([present.hazard, *later] / hazard[anchors])
        known = np.where(np.isfinite(logs), np.minimum(logs, 0), 0)
        return np.exp(np.interp(np.arange(len(hazard)), anchors, known))


def _batches(
    tasks: list[Task], size: int, executor: Executor | None, progress: Progress | None
) -> Iterator[Outcome]:
    for begin in range(0, len(tasks), size):

        def report(done: int, total: int, begin: int = begin) -> None:
            if progress:
                progress(begin + done, len(tasks))

        yield from run_tasks(
            assess_section, lost_section, tasks[begin : begin + size], executor, report
        )


def _assess_on(
    grid: Grid | None,
    study: Study,
    depth: Depth,
    executor: Executor | None,
    progress: Progress | None,
) -> Stretch:
    river = River(grid) if grid else None
    limit, questions = limits_of(study).cross_section, river_questions(study)
    # In the order of their names, so that the order in the study cannot change a digit.
    tasks = [
        Task(study.settings, section, limit, depth, grid, questions)
        for section in sorted(study.sections, key=lambda section: section.name)
    ]
    size, outcomes = _FINE_BATCH if grid and grid.fine_uplift else _BATCH, {}
    for outcome in _batches(tasks, size, executor, progress):
        if river is not None and outcome.complete:
            river.add(outcome.name, outcome.river)
        outcomes[outcome.name] = replace(outcome, river={})
    ordered = [outcomes[section.name] for section in study.sections]
    return Stretch(study, ordered, river if all(each.complete for each in ordered) else None)


def assess_stretch(
    study: Study, depth: Depth, executor: Executor | None = None, progress: Progress | None = None
) -> Stretch:
    settings = study.settings
    wanted = settings.method != SEMI_PROBABILISTIC and (
        depth != "bare" or settings.assembly == "shared"
    )
    shares = wanted and why_not_shared(settings, study.sections) is None
    stretch = _assess_on(grid_for(study) if shares else None, study, depth, executor, progress)
    if stretch.river is not None and stretch.river.hangs_on_uplift_factor:
        again = _assess_on(with_fine_uplift(study), study, "bare", executor, progress)
        return replace(stretch, river=again.river)
    return stretch
