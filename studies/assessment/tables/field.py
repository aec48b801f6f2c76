"""A section's part of the chain of places along the stretch.

A place's table holds the chance that it fails the history or the flood. Its first cell of the load
is for the history alone. The chain then gives both the likelihood of the whole history and the
chance to hold as well, and their ratio is the chance to hold given the history.
"""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from limitstates.arrays import Array
from reliability.chain import NEIGHBOURS, Chain, Link, Member

from ..history.evidence import EVERY_PIECE
from ..scenario.case import Question
from ..section.places import AtPlace
from .directions import direction_of
from .grid import Grid
from .of_section import TableOf
from .terms import TINY, Terms

_NEGLIGIBLE = 1e-5  # of a place's pf: the cells below it together hold about a thousandth
_ROUNDING = 1e-13  # of a sum of weights


class Layout(NamedTuple):
    """How a section's places hang together with those before them along the stretch.

    `correlations` has the axes (place, place before it, field), and `shares` one entry for each
    place: the part of its new failures that counts.
    """

    fields: Sequence[str]
    correlations: Array
    shares: Array


class ChainPart(NamedTuple):
    """A section's part of the chain, with tables as (piping factor, uplift factor, 1 + load).

    Its first places may find their neighbour in the section before, so `head` is left to the
    stretch. `beyond_head` is the logarithm of the other places holding, and `alone` that of all
    its places without any before them. `log_seen` is the likelihood of what was seen.
    """

    head: Sequence[Link]
    beyond_head: Array
    alone: Array
    tail: Sequence[Member]
    log_seen: Array


def as_terms(log_hold: Array, log_seen: Array, hazard: Array) -> Terms:
    """The terms of a chain, from its logarithm of holding through the history and the flood."""
    log_hold = np.minimum.accumulate(log_hold, axis=-1)  # a higher flood is never safer
    log_survival = log_hold[None, ..., 0]
    given_history = log_hold[None, ..., 1:] - log_survival[..., None]
    return Terms(given_history, log_survival + log_seen, log_survival, hazard[:1])


def _tabulated(place: AtPlace, table_of: TableOf, question: Question) -> tuple[Array, Array]:
    """The place's table, and the logarithm of the likelihood of what was seen there."""
    piece, mass, survival = place.piece, np.zeros(1), np.zeros(1)
    weights = place.weights if question.history else piece.prior_weights
    rows = zip(weights, piece.analyses, strict=True)
    for weight, analysis in sorted(rows, key=lambda row: row[1].case.scenario.name):
        table = table_of(analysis)
        mass = mass + weight * table.masses(piece.kind, question)
        survival = survival + weight * table.evidence(EVERY_PIECE, question)
    # All of these have the axes (piping factor, uplift factor, load).
    below = mass.cumsum(-1)
    evidence, survival = np.maximum(below[..., -1:], TINY), survival[..., None]
    # Rounding leaves a survival of 1 a hair off, which would count as failures.
    fails_history = np.where(survival > 1 - _ROUNDING, 0.0, 1 - survival)
    fails_flood = below[..., :-1] * (piece.filter_failure / evidence)
    fails_flood = np.append(np.zeros_like(evidence), fails_flood, -1)  # the history's own cell
    log_seen = np.log(evidence / np.maximum(survival, TINY))[..., 0]
    return np.minimum(fails_history + (1 - fails_history) * fails_flood, 1), log_seen


def _member(failing: Array, direction: Array, grid: Grid, is_shared: bool) -> Member:
    """The chain's member for a place with this table. `is_shared` says that others are alike."""
    parts = grid.weights[..., None] * (failing - failing[..., :1]) * np.append(0, grid.load_mass)
    key_cell = tuple(map(int, np.unravel_index(parts.argmax(), parts.shape)))
    history_cell = _history_cell(failing, grid)
    # With a history the chain's differences count, and for those all cells must be computed alike.
    # Of places that are alike only the first meets another, so skipping errs once in a section.
    may_skip = is_shared and history_cell is None
    matters = parts >= _NEGLIGIBLE * parts.sum() if may_skip else True
    return Member(failing, key_cell, direction, history_cell, matters)


def _history_cell(failing: Array, grid: Grid) -> tuple[int, ...] | None:
    """The cell that holds most of the place's chance to fail its history, if it has any.

    A weaker neighbour without that history is the best for the flood. With it alone, each place
    beside it would count its survival in full, and so speak too well of the model factors.
    """
    parts = grid.weights * failing[..., 0]
    piping, uplift = np.unravel_index(parts.argmax(), parts.shape)
    return (int(piping), int(uplift), 0) if parts.any() else None


def chain_part(
    places: Sequence[AtPlace], layout: Layout, grid: Grid, table_of: TableOf, question: Question
) -> ChainPart:
    """The part of a section with these places."""
    log_seen = np.zeros((1, 1))

    def links() -> Iterator[Link]:
        """One at a time, as the tables of thousands of places would not fit in memory."""
        nonlocal log_seen
        shared: dict[AtPlace, Member] = {}  # for the places that are alike
        for place, correlations, share in zip(
            places, layout.correlations, layout.shares, strict=True
        ):
            if (member := shared.get(place)) is None:
                failing, seen = _tabulated(place, table_of, question)
                direction = direction_of(place, layout.fields, table_of)
                is_shared = place.piece.point.chainage is None
                member, log_seen = _member(failing, direction, grid, is_shared), log_seen + seen
                if is_shared:
                    shared[place] = member
            yield Link(member, correlations, share)

    chain, each_link = Chain(), links()
    head = list(islice(each_link, NEIGHBOURS))
    of_head, beyond_head = chain.add(head), chain.add(each_link)
    return ChainPart(head, beyond_head, of_head + beyond_head, list(chain.last), log_seen)
