"""What β could become once a variable is known, which says where measuring pays."""

from collections.abc import Sequence

import numpy as np

from limitstates.variables import VARIABLES
from reliability import Preposterior
from reliability.conditional.information import Cells, reveal

from ...errors import CalculationError
from ...results.schema import Outlook
from ..scenario.analysis import Analysis
from ..scenario.chance import beta_of
from ..scenario.sampling import Sampled
from ..section.pieces import Piece, rivals
from .if_measured import CELLS, Reading, curves_of, reading_of_variable

_NET_SIZE = 64


def cells_of(reading: Reading, mass: np.ndarray, beta: np.ndarray) -> Cells:
    standard = CELLS if len(reading.values) > 1 else np.zeros(1)
    return Cells(standard, reading.values, mass, np.atleast_2d(beta))


def _measurable(piece: Piece) -> list[str]:
    """Those that all scenarios use, and that are uncertain or tell the scenarios apart."""
    marginals = [each.case.inputs.marginals for _, each in piece.parts()]
    return [
        name
        for name in marginals[0]
        if VARIABLES[name].measurable
        and name != "subsidence"  # which does nothing in the first year
        and all(name in each for each in marginals)
        and (
            not all(each[name].is_constant for each in marginals)
            or len({float(each[name].median) for each in marginals}) > 1
        )
    ]


def sample_of(analysis: Analysis) -> Sampled:
    if analysis.sampled is None:
        raise CalculationError("it needs a water level without correlations")
    return analysis.sampled


def _cells(points: Sequence[Piece], scenario: int, names: list[str]) -> list[Cells]:
    """For each variable, with a row for each exit point."""
    there = points[0].analyses[scenario]
    readings, curves = [reading_of_variable(sample_of(there), name) for name in names], []
    for piece in points:
        here = piece.analyses[scenario]
        seen = [each.seen_from(there.case, here.case) for each in readings]
        pf = here.answer(piece.kind).chance.pf
        curves.append(curves_of(sample_of(here), piece.kind, seen, pf=pf, net_size=_NET_SIZE))
    return [
        cells_of(reading, own[0].mass, np.array([each.beta for each in own]))
        for reading, own in zip(readings, zip(*curves, strict=True), strict=True)
    ]


def outlook_of(points: Sequence[Piece], limit: float | None) -> tuple[Outlook, ...]:
    """The widest spread first. Knowing a variable also tells which scenario is likelier."""
    points = [points[place] for place in rivals(points)]
    piece, scenarios = points[0], []
    names, weights = _measurable(piece), piece.weights()
    for index in sorted(range(len(weights)), key=lambda i: piece.analyses[i].case.scenario.name):
        if weights[index]:
            scenarios.append([(weights[index], each) for each in _cells(points, index, names)])
    found = []
    for name, mixture in zip(names, zip(*scenarios, strict=True), strict=True):
        chance, after = reveal(mixture)
        outcomes = Preposterior(probability=chance, pf=piece.residual * after.max(0))
        low, median, high = outcomes.beta_quantile([0.05, 0.5, 0.95])
        change = None
        if (target := beta_of(limit)) is not None and limit is not None:
            passes = outcomes.pass_probability(target)
            change = np.clip(1 - passes if piece.chance().pf <= limit else passes, 0, 1)
        found.append(
            Outlook(
                variable=name,
                beta_low=low,
                beta_median=median,
                beta_high=high,
                verdict_change=change,
            )
        )
    return tuple(sorted(found, key=lambda each: (each.beta_low or 0) - (each.beta_high or 0)))
