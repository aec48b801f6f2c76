"""Computing every scenario at every exit point of a section, and putting them together."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import product

import numpy as np

from limitstates.arrays import Array

from ...study.keys import Settings
from ...study.model import Section
from ..history.evidence import OBSERVED, piece_counts
from ..scenario.analyse import analyse, failed
from ..scenario.analysis import Analysis
from ..scenario.case import Case, Question, cases_of, questions_of
from ..scenario.store import SampleStore
from .other_parts import with_news_from_other_parts
from .pieces import Piece, Pieces
from .requirement import length_factor
from .witnesses import witnesses_of
from .years import Course

# Times the study's target cov. Most samples reach that target at once, but far in the tail a
# history can ask for ten times the size.
_ROUGHER = 3
_INTERVALS = 1.5  # times its 95% interval: how far a rough pf is allowed to be off


def _pieces(settings: Settings, section: Section, work: Callable[[Case], Analysis]) -> Pieces:
    points = section.cross_sections
    by_point = [[work(case) for case in cases_of(settings, section, point)] for point in points]
    return _put_together(settings, section, by_point)


def _put_together(
    settings: Settings, section: Section, by_point: Sequence[Sequence[Analysis]]
) -> Pieces:
    """The section from the analysis of each scenario at each of its points."""
    counts = piece_counts(section, length_factor(settings, section))
    filter_failure = (section.works.filter if section.works else None) or 1.0
    points, kinds = section.cross_sections, []
    for kind in range(len(counts)):
        by_scenario = zip(*by_point, strict=True)
        witnesses = [witnesses_of(each, observed=kind == OBSERVED) for each in by_scenario]
        pairs = zip(points, by_point, strict=True)
        kinds.append(
            tuple(Piece(point, kind, own, witnesses, filter_failure) for point, own in pairs)
        )
    is_a_row = settings.assembly == "field" and not section.has_exit_points
    has_unobserved = is_a_row and len(section.places) > len(section.observed_places)
    return Pieces(counts, tuple(kinds), has_unobserved)


def roughly(settings: Settings) -> Settings:
    """These settings with a looser target, for a pf that only guides a choice."""
    sampling = settings.sampling
    sampling = sampling.model_copy(update={"target_cov": _ROUGHER * sampling.target_cov})
    return settings.model_copy(update={"sampling": sampling})


def _may_be_worst(pieces: Pieces, questions: Sequence[Question]) -> set[int]:
    """The indices of the points whose pf, within its error, may be the highest of its kind."""
    found = set()
    for (_, kind), question in product(pieces.counted_kinds, questions):
        chances = [piece.chance(question) for piece in kind]
        errors = np.exp([_INTERVALS * each.reach for each in chances])
        pf = np.array([each.bound for each in chances])
        found.update(np.flatnonzero(pf * errors >= (pf / errors).max()).tolist())
    return found


def _accurate_where_worst(
    settings: Settings, section: Section, work: Callable[[Case], Analysis]
) -> Pieces:
    """The section computed roughly, and again in full at the points that may be the worst."""
    rough = _pieces(roughly(settings), section, work)
    if rough.failed:
        return _pieces(settings, section, work)
    deciding = [each for each in questions_of(settings, section) if each.decides]
    again = _may_be_worst(rough, deciding)
    by_point = [
        list(map(work, cases_of(settings, section, piece.point))) if i in again else piece.analyses
        for i, piece in enumerate(rough.kinds[0])
    ]
    return _put_together(settings, section, by_point)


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
    only the exit points or places that may be the worst are made as accurate as the study asks.
    """
    questions, store = questions_of(settings, section), store or SampleStore()
    # Of the places that measurements tell apart, only the worst shows its mechanisms.
    detail = detail and (section.has_exit_points or len(section.cross_sections) == 1)
    work = partial(analyse, questions=questions, store=store, detail=detail)
    if verdict_only and len(section.cross_sections) > 1:
        found = _accurate_where_worst(settings, section, work)
    else:
        found = _pieces(settings, section, work)
    return with_news_from_other_parts(settings, section, found, store)


def failed_pieces(settings: Settings, section: Section, reason: str) -> Pieces:
    """The section with every calculation failed for this reason."""
    return _pieces(settings, section, lambda case: failed(case, reason))


def courses_of(pieces: Pieces, *, with_lifetime: bool = False) -> tuple[list[Course], Array]:
    """The course of every piece at every exit point, and the section's hazard in each year."""
    courses, hazard = [], np.zeros(1)
    for count, kind in pieces.counted_kinds:
        own = [piece.course(with_lifetime=with_lifetime) for piece in kind]
        with np.errstate(divide="ignore"):
            worst = np.max([each.annual for each in own], axis=0)
            hazard = hazard - (count * np.log1p(-worst) if count else 0 * worst)
        courses += own
    return courses, hazard
