"""The calculation of one section. It is the unit of work that executors receive."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

import numpy as np

from limitstates.arrays import Array

from ..results.schema import SectionResult
from ..study.keys import Settings
from ..study.model import Section
from .scenario.case import Question, questions_of
from .scenario.chance import Chance
from .section.compute import courses_of, failed_pieces, pieces_of
from .section.contradictions import why_unexplained
from .section.pieces import Pieces
from .section.places import places_of
from .section.years import Course
from .tables.field import ChainPart, Layout, chain_part
from .tables.grid import Grid
from .tables.of_section import tables_of
from .tables.shared import shared_terms
from .tables.terms import Terms
from .to_results.section import section_result

# Only the tables; also the probabilities; also the results to store; or also what explains them.
Depth = Literal["tables", "bare", "stored", "explained"]


class Tables(NamedTuple):
    """The tables that are wanted: on which grid, and for which questions under each assembly."""

    grid: Grid
    shared_questions: Sequence[Question]
    field_questions: Sequence[Question]
    layout: Layout | None  # None where there is no field


@dataclass(frozen=True)
class Task:
    """What to compute for one section. `limit` is the pf that a cross-section may have."""

    settings: Settings
    section: Section
    limit: float | None
    depth: Depth
    tables: Tables | None = None
    verdict_only: bool = False  # as in `pieces_of`

    @property
    def is_stored(self) -> bool:
        return self.depth in ("stored", "explained")


@dataclass(frozen=True)
class Outcome:
    """What a section's task gives back.

    `chances` are the section's with independent pieces, and only lower bounds after an `error`.
    With `unexplained`, that error is that no sample agrees with the section's observations.
    """

    name: str
    error: str | None
    chances: Mapping[Question, Chance]
    cross_section_pf: float
    result: SectionResult | None = None
    annual_hazard: Array | None = None
    shared: Mapping[Question, Terms] = field(default_factory=dict)
    chain: Mapping[Question, ChainPart] = field(default_factory=dict)
    unexplained: bool = False

    @property
    def complete(self) -> bool:
        return self.error is None

    def without_tables(self) -> "Outcome":
        return replace(self, shared={}, chain={})


def _outcome(task: Task, pieces: Pieces) -> Outcome:
    settings, section = task.settings, task.section
    is_stored, hazard, result = task.is_stored, None, None
    courses: list[Course] = []
    if settings.years and task.depth != "tables" and not pieces.failed:
        courses, hazard = courses_of(pieces, with_lifetime=is_stored)
    if is_stored:
        explain = task.depth == "explained"
        result = section_result(settings, section, pieces, courses, task.limit, explain=explain)
    chances = {question: pieces.chance(question) for question in questions_of(settings, section)}
    own = pieces.cross_section().chance().pf
    return Outcome(section.name, pieces.error, chances, own, result, hazard)


def _with_tables(outcome: Outcome, task: Task, pieces: Pieces) -> Outcome:
    if task.tables is None or pieces.failed:
        return outcome
    grid, shared_questions, field_questions, layout = task.tables
    table_of, shared, chain = tables_of(task.settings, task.section, grid), {}, {}
    places = places_of(task.section, pieces) if layout else []
    with np.errstate(all="ignore"):
        for question in shared_questions:
            shared[question] = shared_terms(pieces, grid, table_of, question)
            if layout and question in field_questions:
                chain[question] = chain_part(places, layout, grid, table_of, question)
    return replace(outcome, shared=shared, chain=chain)


def lost_section(task: Task, reason: str) -> Outcome:
    """The outcome of a section that could not be computed."""
    return _outcome(task, failed_pieces(task.settings, task.section, reason))


def assess_section(task: Task) -> Outcome:
    """Compute the section, to the depth that the task asks for."""
    pieces = pieces_of(
        task.settings, task.section, detail=task.is_stored, verdict_only=task.verdict_only
    )
    if task.section.has_history and (cause := why_unexplained(pieces)):
        return replace(lost_section(task, cause), unexplained=bool(task.section.observations))
    return _with_tables(_outcome(task, pieces), task, pieces)
