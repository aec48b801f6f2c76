"""The calculation of one section. It is the unit of work that executors receive."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from limitstates.arrays import Array

from ..results.schema import SectionResult
from ..study.keys import Settings
from ..study.model import Section
from .scenario.analyse import analyse, failed
from .scenario.analysis import Analysis
from .scenario.case import Case, Question, cases_of, questions_of
from .scenario.chance import Chance
from .scenario.evidence import piece_counts
from .section.pieces import Piece, Pieces
from .section.requirement import length_factor
from .section.river_tables import Grid, Terms, river_terms
from .section.years import Course
from .to_results.section import section_record

# Only the probabilities; with their records; or with all that explains them.
Depth = Literal["bare", "recorded", "explained"]
_NO_SURVIVOR = "the model cannot survive water_level = {:g}; check both"


@dataclass(frozen=True)
class Task:
    settings: Settings
    section: Section
    limit: float | None  # of a cross-section
    depth: Depth
    grid: Grid | None = None  # None where the shared river is not wanted
    river_questions: Sequence[Question] = ()


@dataclass(frozen=True)
class Outcome:
    """`chances` are the section's, with independent pieces: lower bounds unless `complete`."""

    name: str
    error: str | None  # the first, if any calculation failed
    chances: Mapping[Question, Chance]
    cross_section_pf: float
    record: SectionResult | None = None
    annual_hazard: Array | None = None
    river: Mapping[Question, Terms] = field(default_factory=dict)
    unexplained: bool = False  # whether no sample agrees with its observations

    @property
    def complete(self) -> bool:
        return self.error is None


def _pieces(settings: Settings, section: Section, work: Callable[[Case], Analysis]) -> Pieces:
    counts = piece_counts(section, length_factor(settings, section))
    residual = (section.works.filter if section.works else None) or 1.0
    analyses = [list(map(work, cases_of(settings, section, p))) for p in section.cross_sections]
    kinds = tuple(
        tuple(
            Piece(point, index, own, residual)
            for point, own in zip(section.cross_sections, analyses, strict=True)
        )
        for index in range(len(counts))
    )
    return Pieces(counts, kinds)


def pieces_of(settings: Settings, section: Section, *, detail: bool = False) -> Pieces:
    questions = questions_of(settings, section)
    return _pieces(settings, section, lambda case: analyse(case, questions, detail=detail))


def courses_of(pieces: Pieces) -> tuple[list[Course], Array]:
    """Those of every piece at every exit point, and the section's hazard in each year."""
    courses, hazard = [], np.zeros(1)
    for count, kind in pieces.present:
        own = [piece.course() for piece in kind]
        with np.errstate(divide="ignore"):
            hazard = hazard - count * np.log1p(-np.max([each.annual for each in own], axis=0))
        courses += own
    return courses, hazard


def _outcome(task: Task, pieces: Pieces, *, unexplained: bool = False) -> Outcome:
    settings, section, complete = task.settings, task.section, not pieces.failed
    courses, hazard = courses_of(pieces) if settings.years and complete else ([], None)
    record = None
    if task.depth != "bare":
        explain = task.depth == "explained"
        record = section_record(settings, section, pieces, courses, task.limit, explain=explain)
    river: Mapping[Question, Terms] = {}
    if task.grid is not None and complete:
        river = river_terms(pieces, task.grid, task.river_questions)
    chances = {question: pieces.chance(question) for question in questions_of(settings, section)}
    own = pieces.cross_section().chance().pf
    return Outcome(section.name, pieces.error, chances, own, record, hazard, river, unexplained)


def lost_section(task: Task, reason: str, *, unexplained: bool = False) -> Outcome:
    pieces = _pieces(task.settings, task.section, lambda case: failed(case, reason))
    return _outcome(task, pieces, unexplained=unexplained)


def assess_section(task: Task) -> Outcome:
    section = task.section
    pieces = pieces_of(task.settings, section, detail=task.depth != "bare")
    if all(piece.evidence for kind in pieces.kinds for piece in kind):
        return _outcome(task, pieces)
    if section.observations:
        return lost_section(task, "no sample can explain the observations", unexplained=True)
    return lost_section(task, _NO_SURVIVOR.format(section.survived_level))
