"""A section place by place: which evidence counts at each, and the weights of its scenarios there.

Something that was seen counts at its own place. What it says of the scenarios also counts at the
section's other places, but only where that raises pf, as they may be far away.
"""

import math
from dataclasses import dataclass
from functools import cached_property

from ...study.model import Section
from ..history.evidence import EVERY_PIECE, OBSERVED
from ..scenario.chance import Chance, mixture
from .pieces import Piece, Pieces
from .witnesses import likelihood_of_seen


@dataclass(frozen=True, eq=False)
class AtPlace:
    """The calculations of a place. Places that are alike share one.

    `weights` are the scenarios' before the place's own evidence, which is that of its `piece`.
    """

    piece: Piece
    weights: tuple[float, ...]

    @cached_property
    def chance(self) -> Chance:
        """Its pf, given its own evidence."""
        answers = [each.answer(self.piece.kind) for each in self.piece.analyses]
        likely = [w * each.evidence for w, each in zip(self.weights, answers, strict=True)]
        total = math.fsum(likely) or 1
        parts = [(w / total, each.chance) for w, each in zip(likely, answers, strict=True)]
        return mixture(parts, [0.0] * len(parts)).scaled(self.piece.filter_failure)


def _at_place(pieces: Pieces, index: int, is_observed: bool) -> AtPlace:
    piece = pieces.kinds[OBSERVED if is_observed else EVERY_PIECE][index]
    plain = AtPlace(piece, tuple(piece.weights_before()))
    moved = []
    witnesses = pieces.kinds[OBSERVED][index].witnesses
    for weight, own, each in zip(plain.weights, piece.analyses, witnesses, strict=True):
        elsewhere = [other for other in each.observers if not (is_observed and other is own)]
        moved.append(weight * likelihood_of_seen(elsewhere))
    if len(pieces.kinds) == 1 or not (total := math.fsum(moved)):
        return plain
    reweighed = AtPlace(piece, tuple(each / total for each in moved))
    return reweighed if reweighed.chance.pf > plain.chance.pf else plain


def places_of(section: Section, pieces: Pieces) -> list[AtPlace]:
    """One for each of the section's places, in order of chainage."""
    observed = section.observed_places
    keys = [(each.cross_section, index in observed) for index, each in enumerate(section.places)]
    distinct = {key: _at_place(pieces, *key) for key in set(keys)}
    return [distinct[key] for key in keys]
