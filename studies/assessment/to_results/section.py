"""From the pieces of a section to its stored result."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np
from scipy.special import ndtri

from ...findings import Finding
from ...results.schema import (
    ExitPointResult,
    FragilityPoint,
    ObservationResult,
    Outlook,
    PlaceResult,
    ScenarioResult,
    SectionResult,
    SectionYear,
)
from ...study.keys import SEMI_PROBABILISTIC, Settings
from ...study.model import Section
from ...study.works import name_of
from ..explain.by_hand import water_levels_of, worked_example
from ..explain.fragility import fragility_of
from ..explain.what_to_measure import outlook_of
from ..failures import attempted
from ..scenario.case import INSTANTANEOUS, PRIOR
from ..scenario.chance import beta_of, verdict_on
from ..section.contradictions import contradictions
from ..section.pieces import Piece, Pieces
from ..section.places import places_of
from ..section.requirement import category_of, length_factor
from ..section.years import Course, first_year_above
from .scenario import scenario_result

_RULED_OUT = 1e-6  # of the piece's pf: a weight so small cannot matter, whatever its own pf
_WORTH_A_CHECK = 0.1  # of the limit: above this the direct solver checks the fast path


def _scenarios(
    piece: Piece, limit: float | None, *, governs: bool, explain: bool
) -> tuple[ScenarioResult, ...]:
    """The results of this piece's scenarios. It `governs` if it is the section's cross-section."""
    pf, has_history = piece.chance().pf, piece.analyses[0].case.has_history
    is_worth_a_check = explain or limit is None or pf > _WORTH_A_CHECK * limit
    checked = piece.governing if governs and is_worth_a_check else None
    results = []
    for each, prior, weight in zip(
        piece.analyses, piece.prior_weights, piece.weights(), strict=True
    ):
        is_ruled_out = has_history and prior > 0 and weight <= _RULED_OUT * pf * prior
        result = scenario_result(
            each,
            piece.kind,
            matters=not is_ruled_out,
            explain=explain and governs,
            check=each is checked,
        )
        if has_history and not piece.failed:
            result = result.model_copy(update={"updated_weight": weight})
        results.append(result)
    return tuple(results)


def _with_dam(scenario: ScenarioResult, height: float) -> ScenarioResult:
    """The result with the dam's height, which a drawing needs: its exit level is the dam's top."""
    return scenario.model_copy(update={"geometry": scenario.geometry | {"seepage_dam": height}})


def _fragility(
    piece: Piece, scenarios: tuple[ScenarioResult, ...], findings: list[Finding]
) -> tuple[FragilityPoint, ...]:
    if len(scenarios) == 1 and piece.residual == 1:
        return scenarios[0].fragility
    together = partial(fragility_of, piece.parts(), piece.kind, piece.residual)
    return attempted("The fragility curve", together, (), findings)


def _exit_point(
    piece: Piece,
    scenarios: tuple[ScenarioResult, ...],
    fragility: tuple[FragilityPoint, ...],
    limit: float | None,
) -> ExitPointResult:
    chance = None if piece.failed else piece.chance()
    return ExitPointResult(
        name=piece.point.name or "",
        chainage=piece.point.chainage,
        distance=piece.point.distance,
        pf=chance.pf if chance else None,
        beta=chance.beta if chance else None,
        interval=chance.interval if chance else None,
        verdict=verdict_on(chance, limit),
        fragility=fragility,
        scenarios=scenarios,
    )


def _doubts(piece: Piece) -> Iterator[Finding]:
    """What the calculations that have a say in this piece's pf found."""
    return (each for _, analysis in piece.parts() for each in analysis.findings)


def _places(section: Section, pieces: Pieces) -> Iterator[PlaceResult]:
    """Each place with its pf. That of an exit point is the one that it has everywhere else."""
    if pieces.failed or not section.places:
        return
    if section.has_exit_points:
        chances = [each.chance() for each in pieces.by_point()]
        found = [chances[place.cross_section] for place in section.places]
    else:
        found = [each.chance for each in places_of(section, pieces)]
    for place, chance in zip(section.places, found, strict=True):
        yield PlaceResult(chainage=place.chainage, pf=chance.pf, beta=chance.beta)


def _years(start: int, courses: Sequence[Course]) -> Iterator[SectionYear]:
    """The section's years, each by its worst exit point."""
    annual = np.max([each.annual for each in courses], axis=0)
    lifetimes = [each.lifetime for each in courses if each.lifetime is not None]
    through = np.max(lifetimes, axis=0).tolist() if lifetimes else [None] * len(annual)
    rows = zip(annual.tolist(), (-ndtri(annual)).tolist(), through, strict=True)
    for year, (pf, beta, lifetime) in enumerate(rows, start):
        yield SectionYear(
            year=year, cross_section_pf=pf, cross_section_beta=beta, lifetime_pf=lifetime
        )


def section_result(
    settings: Settings,
    section: Section,
    pieces: Pieces,
    courses: Sequence[Course],
    limit: float | None,
    *,
    explain: bool,
) -> SectionResult:
    """The section's result with independent pieces. The stretch puts in its assembly's pf."""
    points, complete = pieces.by_point(), not pieces.failed
    main = pieces.cross_section() if complete else next(each for each in points if each.failed)
    # A place without a name has no result of its own, unless it is the section's cross-section.
    hidden = [each for each in points if each is not main and not each.point.name]
    every_point, points = points, [each for each in points if each is main or each.point.name]
    records = [_scenarios(each, limit, governs=each is main, explain=explain) for each in points]
    if section.works is not None and (height := section.works.seepage_dam):
        records = [tuple(_with_dam(each, height) for each in own) for own in records]
    scenarios = next(own for each, own in zip(points, records, strict=True) if each is main)
    cross, whole = (main.chance(), pieces.chance()) if complete else (None, None)
    findings = [each for piece in hidden for each in _doubts(piece)]
    curves: list[tuple[FragilityPoint, ...]] = [()] * len(points)
    outlook: tuple[Outlook, ...] = ()
    if complete and settings.method != SEMI_PROBABILISTIC:
        findings += contradictions(pieces)
        curves = [_fragility(*pair, findings) for pair in zip(points, records, strict=True)]
        if explain:
            outlook = attempted(
                "What to investigate", lambda: outlook_of(every_point, limit), (), findings
            )
    start = settings.years.start if settings.years else 0
    years = tuple(_years(start, courses)) if courses else ()
    annual = np.array([each.cross_section_pf for each in years])
    named = [row for row in zip(points, records, curves, strict=True) if row[0].point.name]
    before = pieces.cross_section(PRIOR).chance(PRIOR) if complete and section.has_history else None
    at_once = (
        pieces.cross_section(INSTANTANEOUS).chance(INSTANTANEOUS)
        if complete and settings.flood
        else None
    )
    case, worked = main.governing.case, None
    if explain and complete:
        governing = next(each for each in scenarios if each.name == case.scenario.name)
        work_out = partial(worked_example, case, governing, section.sensitive_fraction)
        worked = attempted("The worked example", work_out, None, findings)
    return SectionResult(
        name=section.name,
        length=section.length,
        start=section.start,
        cut_from=section.cut_from,
        length_factor=length_factor(settings, section),
        survived_level=section.survived_level,
        cross_section_pf=cross.pf if cross else None,
        cross_section_beta=cross.beta if cross else None,
        cross_section_interval=cross.interval if cross else None,
        required_cross_section_pf=limit,
        required_cross_section_beta=beta_of(limit),
        pf=whole.pf if whole else None,
        beta=whole.beta if whole else None,
        interval=whole.interval if whole else None,
        independent_pf=whole.pf if whole else None,
        verdict=verdict_on(cross, limit),
        category=category_of(whole.bound if whole else None, settings),
        governing_scenario=main.governing.case.scenario.name,
        fragility=next(own for each, own in zip(points, curves, strict=True) if each is main),
        scenarios=scenarios,
        findings=tuple(findings),
        prior_cross_section_pf=before.pf if before else None,
        instantaneous_cross_section_pf=at_once.pf if at_once else None,
        observations=tuple(ObservationResult(**dict(each)) for each in section.observations),
        exit_points=tuple(_exit_point(*row, limit) for row in named),
        places=tuple(_places(section, pieces)),
        governing_exit_point=main.point.name,
        years=years,
        first_year_above=first_year_above(start, annual, limit),
        outlook=outlook,
        water_levels=water_levels_of(case),
        worked_example=worked,
        works=name_of(section.works).measure if section.works else None,
    )
