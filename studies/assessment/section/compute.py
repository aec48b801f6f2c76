"""Computing every scenario at every exit point of a section, and putting them together."""

from collections.abc import Callable

import numpy as np

from limitstates.arrays import Array

from ...study.keys import Settings
from ...study.model import Section
from ..history.evidence import OBSERVED, piece_counts
from ..scenario.analyse import analyse, failed
from ..scenario.analysis import Analysis
from ..scenario.case import Case, cases_of, questions_of
from ..scenario.store import SampleStore
from .other_parts import with_news_from_other_parts
from .pieces import Piece, Pieces
from .requirement import length_factor
from .witnesses import witnesses_of
from .years import Course


def _pieces(settings: Settings, section: Section, work: Callable[[Case], Analysis]) -> Pieces:
    counts = piece_counts(section, length_factor(settings, section))
    residual = (section.works.filter if section.works else None) or 1.0
    points = section.cross_sections
    by_point = [[work(case) for case in cases_of(settings, section, point)] for point in points]
    kinds = []
    for kind in range(len(counts)):
        by_scenario = zip(*by_point, strict=True)
        witnesses = [witnesses_of(each, observed=kind == OBSERVED) for each in by_scenario]
        pairs = zip(points, by_point, strict=True)
        kinds.append(tuple(Piece(point, kind, own, witnesses, residual) for point, own in pairs))
    is_a_row = settings.assembly == "field" and not section.has_exit_points
    has_unobserved = is_a_row and len(section.places) > len(section.observed_places)
    return Pieces(counts, tuple(kinds), has_unobserved)


def pieces_of(
    settings: Settings,
    section: Section,
    *,
    detail: bool = False,
    store: SampleStore | None = None,
    verdict_only: bool = False,
) -> Pieces:
    """The computed section. With `detail`, each mechanism's own β is made accurate too.

    Give one `store` to the variants of a section that are kept side by side. With `verdict_only`,
    the questions that only explain pf are left out.
    """
    questions, store = questions_of(settings, section), store or SampleStore()
    questions = [each for each in questions if each.decides or not verdict_only]
    # Of the places that measurements tell apart, only the worst shows its mechanisms.
    detail = detail and (section.has_exit_points or len(section.cross_sections) == 1)
    found = _pieces(settings, section, lambda case: analyse(case, questions, store, detail=detail))
    return with_news_from_other_parts(settings, section, found, store)


def failed_pieces(settings: Settings, section: Section, reason: str) -> Pieces:
    """The section with every calculation failed for this reason."""
    return _pieces(settings, section, lambda case: failed(case, reason))


def courses_of(pieces: Pieces, *, with_lifetime: bool = False) -> tuple[list[Course], Array]:
    """The course of every piece at every exit point, and the section's hazard in each year."""
    courses, hazard = [], np.zeros(1)
    for count, kind in pieces.present:
        own = [piece.course(with_lifetime=with_lifetime) for piece in kind]
        with np.errstate(divide="ignore"):
            worst = np.max([each.annual for each in own], axis=0)
            hazard = hazard - (count * np.log1p(-worst) if count else 0 * worst)
        courses += own
    return courses, hazard
