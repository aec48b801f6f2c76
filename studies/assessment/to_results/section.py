"""From the pieces of a section to its stored result."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np
from scipy.special import ndtri

from ...findings import Finding
from ...results.schema import (
    ExitPointResult,
    ObservationResult,
    Outlook,
    SectionResult,
    SectionYear,
)
from ...study.keys import SEMI_PROBABILISTIC, Settings
from ...study.model import Section
from ...study.works import name_of
from ..explain.by_hand import water_levels_of, worked_example
from ..explain.what_to_measure import outlook_of
from ..failures import attempted
from ..scenario.case import INSTANTANEOUS, PRIOR, Question
from ..scenario.chance import required_beta, verdict_on
from ..section.contradictions import contradictions
from ..section.pieces import Piece, Pieces
from ..section.requirement import category_of, length_factor
from ..section.years import Course, first_year_above
from .point import place_results, point_result

_Fields = dict[str, Any]  # some of those of a SectionResult


def _of_the_study(settings: Settings, section: Section, limit: float | None) -> _Fields:
    return {
        "name": section.name,
        "length": section.length,
        "start": section.start,
        "cut_from": section.cut_from,
        "length_factor": length_factor(settings, section),
        "survived_level": section.survived_level,
        "observations": tuple(ObservationResult(**dict(each)) for each in section.observations),
        "works": name_of(section.works).measure if section.works else None,
        "works_size": name_of(section.works).size if section.works else None,
        "required_cross_section_pf": limit,
        "required_cross_section_beta": required_beta(limit),
    }


def _of_the_probabilities(
    settings: Settings, section: Section, pieces: Pieces, limit: float | None
) -> _Fields:
    """Those of its cross-section and of its independent pieces; all None after a failure."""

    def cross_section_pf(question: Question, is_asked: object) -> float | None:
        if pieces.failed or not is_asked:
            return None
        return pieces.cross_section(question).chance(question).pf

    cross, whole = (
        (None, None) if pieces.failed else (pieces.cross_section().chance(), pieces.chance())
    )
    return {
        "cross_section_pf": cross.pf if cross else None,
        "cross_section_beta": cross.beta if cross else None,
        "cross_section_interval": cross.interval if cross else None,
        "prior_cross_section_pf": cross_section_pf(PRIOR, section.has_history),
        "instantaneous_cross_section_pf": cross_section_pf(INSTANTANEOUS, settings.flood),
        "pf": whole.pf if whole else None,
        "beta": whole.beta if whole else None,
        "interval": whole.interval if whole else None,
        "independent_pf": whole.pf if whole else None,
        "verdict": verdict_on(cross, limit),
        "category": category_of(whole.bound if whole else None, settings),
    }


def _of_the_years(settings: Settings, courses: Sequence[Course], limit: float | None) -> _Fields:
    """The section's years, each by its worst exit point."""
    if settings.years is None or not courses:
        return {}
    start, annual = settings.years.start, np.max([each.annual for each in courses], axis=0)
    lifetimes = [each.lifetime for each in courses if each.lifetime is not None]
    through = np.max(lifetimes, axis=0).tolist() if lifetimes else [None] * len(annual)
    rows = zip(annual.tolist(), (-ndtri(annual)).tolist(), through, strict=True)
    years = (
        SectionYear(year=year, cross_section_pf=pf, cross_section_beta=beta, lifetime_pf=lifetime)
        for year, (pf, beta, lifetime) in enumerate(rows, start)
    )
    return {"years": tuple(years), "first_year_above": first_year_above(start, annual, limit)}


def _of_the_explanation(
    section: Section,
    pieces: Pieces,
    shown: ExitPointResult,
    limit: float | None,
    findings: list[Finding],
) -> _Fields:
    """The worked example and what to investigate. What fails of them is added to `findings`."""
    case = pieces.cross_section().governing.case
    outlook: tuple[Outlook, ...] = ()
    if case.settings.method != SEMI_PROBABILISTIC:
        outlook = attempted("outlook", partial(outlook_of, pieces.by_point(), limit), (), findings)
    governing = next(each for each in shown.scenarios if each.name == case.scenario.name)
    work_out = partial(worked_example, case, governing, section.sensitive_fraction)
    return {"outlook": outlook, "worked_example": attempted("example", work_out, None, findings)}


def _doubts(piece: Piece) -> Iterator[Finding]:
    """What the calculations that have a say in this piece's pf found."""
    return (each for _, analysis in piece.parts() for each in analysis.findings)


def section_result(
    settings: Settings,
    section: Section,
    pieces: Pieces,
    courses: Sequence[Course],
    limit: float | None,
    *,
    explain: bool,
) -> SectionResult:
    """The section's result with independent pieces. The stretch puts in its assembly's pf.

    It shows the scenarios of its worst point or, after a failure, of the first one that failed.
    """
    points = pieces.by_point()
    main = next(each for each in points if each.failed) if pieces.failed else pieces.cross_section()
    findings = [] if pieces.failed else list(contradictions(pieces))
    result_of = partial(point_result, section, limit=limit, findings=findings, explain=explain)
    shown, exit_points = result_of(main, governs=True), []
    for each in points:
        if each.point.name:
            exit_points.append(shown if each is main else result_of(each, governs=False))
        elif each is not main:  # a place without a name has no result but its pf
            findings += _doubts(each)
    fields = _of_the_study(settings, section, limit) | _of_the_years(settings, courses, limit)
    fields |= _of_the_probabilities(settings, section, pieces, limit)
    if explain and not pieces.failed:
        fields |= _of_the_explanation(section, pieces, shown, limit, findings)
    return SectionResult(
        **fields,
        governing_scenario=main.governing.case.scenario.name,
        governing_exit_point=main.point.name,
        scenarios=shown.scenarios,
        fragility=shown.fragility,
        water_levels=water_levels_of(main.governing.case),
        exit_points=tuple(exit_points),
        places=tuple(place_results(section, pieces)),
        findings=tuple(findings),
    )
