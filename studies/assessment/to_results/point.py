"""From a piece at one exit point or place to its stored results."""

from collections.abc import Iterator
from functools import partial

from ...findings import Finding
from ...results.schema import ExitPointResult, FragilityPoint, PlaceResult, ScenarioResult
from ...study.keys import SEMI_PROBABILISTIC
from ...study.model import Section
from ..explain.fragility import fragility_of
from ..failures import attempted
from ..scenario.chance import verdict_on
from ..section.pieces import Piece, Pieces
from ..section.places import places_of
from .scenario import scenario_result

_RULED_OUT = 1e-6  # of the piece's pf: a weight that shrank by more cannot matter
_WORTH_A_CHECK = 0.1  # of the limit: above this the direct solver checks the fast path


def _scenarios(
    section: Section, piece: Piece, limit: float | None, *, governs: bool, explain: bool
) -> Iterator[ScenarioResult]:
    pf = piece.chance().pf
    is_worth_a_check = explain or limit is None or pf > _WORTH_A_CHECK * limit
    checked = piece.governing if governs and is_worth_a_check else None
    dam = section.works.seepage_dam if section.works else None
    for each, prior, weight in zip(
        piece.analyses, piece.prior_weights, piece.weights(), strict=True
    ):
        result = scenario_result(
            each,
            piece.kind,
            is_ruled_out=section.has_history and prior > 0 and weight <= _RULED_OUT * pf * prior,
            explain=explain and governs,
            check=each is checked,
        )
        if section.has_history and not piece.failed:
            result = result.model_copy(update={"updated_weight": weight})
        if (stated := each.case.scenario.stated_weight) is not None:
            result = result.model_copy(update={"stated_weight": stated})
        if dam:  # its exit level is the dam's top, so a drawing needs this to find the ground
            result = result.model_copy(update={"geometry": result.geometry | {"seepage_dam": dam}})
        yield result


def _fragility(
    piece: Piece, scenarios: tuple[ScenarioResult, ...], findings: list[Finding]
) -> tuple[FragilityPoint, ...]:
    if piece.failed or scenarios[0].method == SEMI_PROBABILISTIC:
        return ()
    if len(scenarios) == 1 and piece.filter_failure == 1:
        return scenarios[0].fragility
    together = partial(fragility_of, piece.parts(), piece.kind, piece.filter_failure)
    return attempted("fragility", together, (), findings)


def point_result(
    section: Section,
    piece: Piece,
    limit: float | None,
    findings: list[Finding],
    *,
    governs: bool,
    explain: bool,
) -> ExitPointResult:
    """The result of this piece. It `governs` if it is the section's cross-section.

    What could not be computed for it is added to `findings`.
    """
    scenarios = tuple(_scenarios(section, piece, limit, governs=governs, explain=explain))
    chance = None if piece.failed else piece.chance()
    return ExitPointResult(
        name=piece.point.name or "",
        chainage=piece.point.chainage,
        distance=piece.point.distance,
        pf=chance.pf if chance else None,
        beta=chance.beta if chance else None,
        interval=chance.interval if chance else None,
        verdict=verdict_on(chance, limit),
        fragility=_fragility(piece, scenarios, findings),
        scenarios=scenarios,
    )


def place_results(section: Section, pieces: Pieces) -> Iterator[PlaceResult]:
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
