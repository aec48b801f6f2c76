"""A section's terms along one river, whose pieces are independent given what is shared."""

from functools import reduce

import numpy as np

from limitstates.arrays import Array
from reliability.chain import ALMOST_SURE
from reliability.levels.nets import NETS

from ..history.evidence import EVERY_PIECE, OBSERVED
from ..scenario.analysis import Analysis
from ..scenario.case import PRESENT, Question
from ..section.pieces import Piece, Pieces, worst
from ..section.witnesses import Witnesses
from .grid import Grid
from .of_section import TableOf
from .terms import TINY, Terms


def _with_replicates(by_net: Array) -> Array:
    """The mean over the first axis, followed by the means without each of its nets in turn."""
    if len(by_net) == 1:
        return by_net
    total = by_net.sum(0, keepdims=True)
    # Rounding must not take a sum of masses below 0.
    return np.concatenate([total / NETS, np.maximum(total - by_net, 0) / (NETS - 1)])


def _from_other_points(
    own: Analysis, kind: int, witnesses: Witnesses, table_of: TableOf, question: Question
) -> Array | float:
    """The likelihood of the piece's history in one scenario, over that of this point's alone.

    It has the axes (piping factor, uplift factor).
    """
    points = (witnesses.weakest or own, *witnesses.observers)
    if not question.history or all(each is own for each in points):
        return 1.0
    # At other factors another exit point may be the weakest, and it is then one of these.
    rivals = (own, *points) if witnesses.weakest else (own,)
    whole = reduce(np.minimum, (table_of(each).evidence(EVERY_PIECE, question) for each in rivals))
    for table in map(table_of, witnesses.observers):
        survived = table.evidence(EVERY_PIECE, question)
        whole = whole * table.evidence(OBSERVED, question) / np.maximum(survived, TINY)
    alone = table_of(own).evidence(kind, question)
    return np.where(alone > 0, whole / np.maximum(alone, TINY), 0)


def _piece_terms(piece: Piece, grid: Grid, table_of: TableOf, question: Question) -> Terms:
    """The terms of one such piece."""
    mass: Array = np.zeros(1)  # (net, piping factor, uplift factor, cell)
    alone_pf: Array = np.zeros(1)  # with a river and factors of its own, for each replicate
    weights = piece.weights_before(question), piece.weights(question)
    rows = zip(piece.analyses, piece.witnesses, *weights, strict=True)
    for own, witnesses, before, weight in sorted(rows, key=lambda row: row[0].case.scenario.name):
        table = table_of(own)
        if question == PRESENT:  # whose sampling error stands for that of the other questions
            masses = table.masses_by_net(piece.kind, question)
        else:
            masses = table.masses(piece.kind, question)[None]
        elsewhere = _from_other_points(own, piece.kind, witnesses, table_of, question)
        mass = mass + masses * np.expand_dims(before * elsewhere, -1)
        alone_pf = alone_pf + weight * _pf_alone(masses, grid)
    below = _with_replicates(mass).cumsum(-1)
    evidence = np.maximum(below[..., -1], TINY)
    failing = below[..., :-1] * (piece.filter_failure / evidence)[..., None]
    log_hold = np.log1p(-np.minimum(failing, ALMOST_SURE, out=failing), out=failing)
    hazard = -np.log1p(-np.minimum(piece.filter_failure * alone_pf, ALMOST_SURE))
    return Terms(log_hold, np.log(evidence), np.log(evidence), hazard)


def _pf_alone(masses: Array, grid: Grid) -> Array:
    """One scenario's pf for each replicate, integrated over the grid."""
    weights = grid.weights
    for axis in (axis for axis in (0, 1) if masses.shape[1 + axis] == 1):
        weights = weights.sum(axis, keepdims=True)
    by_cell = _with_replicates(np.tensordot(masses, weights, ((1, 2), (0, 1))))
    exceeded = grid.load_mass[::-1].cumsum()[::-1]
    return by_cell[:, :-1] @ exceeded / np.maximum(by_cell.sum(1), TINY)


def shared_terms(pieces: Pieces, grid: Grid, table_of: TableOf, question: Question) -> Terms:
    """The terms of all pieces of a section, each kind by its worst exit point."""
    of_one = [
        _piece_terms(worst(kind, question), grid, table_of, question) for kind in pieces.kinds
    ]
    counted = (each.times(count) for each, count in zip(of_one, pieces.counts, strict=True))
    log_survival = sum(pieces.counts) * of_one[EVERY_PIECE].log_survival
    return reduce(Terms.joined, counted)._replace(log_survival=log_survival)
