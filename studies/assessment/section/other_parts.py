"""What was seen in one part of a cut section, as news of the scenarios in its other parts.

It counts there where it raises pf, as it would at the other places of the whole section.
"""

import math
from collections import defaultdict
from dataclasses import replace

from ...errors import CalculationError
from ...study.keys import Settings
from ...study.model import Section
from ..scenario.analyse import analyse
from ..scenario.analysis import Analysis
from ..scenario.case import PRESENT, cases_of
from ..scenario.store import SampleStore
from .pieces import Piece, Pieces
from .witnesses import likelihood_of_seen


def _likelihoods(settings: Settings, section: Section, store: SampleStore) -> dict[str, float]:
    """That of what the other parts saw, by the name of the scenario."""
    observers = defaultdict[str, list[Analysis]](list)
    for part in section.observed_parts:
        for index in sorted({part.places[each].cross_section for each in part.observed_places}):
            for case in cases_of(settings, part, part.cross_sections[index]):
                found = analyse(case, [PRESENT], store, detail=False)
                if found.error:
                    raise CalculationError(f"in {part.name}, {found.error}")
                observers[case.scenario.name].append(found)
    return {name: likelihood_of_seen(each) for name, each in observers.items()}


def _told(piece: Piece, likelihoods: dict[str, float]) -> Piece:
    scenarios = (each.case.scenario for each in piece.analyses)
    likely = [each.weight * likelihoods[each.flaw_of or each.name] for each in scenarios]
    if not (total := math.fsum(likely)):
        return piece
    reweighed = replace(piece, reweighed=tuple(each / total for each in likely))
    return reweighed if reweighed.chance().pf > piece.chance().pf else piece


def with_news_from_other_parts(
    settings: Settings, section: Section, pieces: Pieces, store: SampleStore
) -> Pieces:
    """The section's pieces, each with the other parts' news where that raises its pf."""
    if not section.observed_parts or pieces.failed:
        return pieces
    likelihoods = _likelihoods(settings, section, store)
    kinds = tuple(tuple(_told(piece, likelihoods) for piece in kind) for kind in pieces.kinds)
    return replace(pieces, kinds=kinds)
