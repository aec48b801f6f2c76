"""What a cross-section's β could become once a variable is known at its worst place."""

from collections.abc import Sequence

import numpy as np
from scipy.special import ndtr, ndtri

from limitstates.arrays import Array
from limitstates.variables import VARIABLES
from reliability import Preposterior
from reliability.conditional.fragility import normal_mass
from reliability.conditional.information import Cells, reveal

from ...results.schema import Outlook
from ...study.fields import Field
from ...study.model import CrossSection
from ..scenario.chance import required_beta
from ..section.pieces import Piece, rivals
from .if_measured import CELLS, Curve, Measurable, curves_of, measurable_variable, sample_of

QUANTILES = (0.05, 0.5, 0.95)  # of β afterwards, as results store them
_AS_ONE_SPOT = 1 - 1e-4  # a correlation that leaves less doubt than a cell is wide


def cells_of(measurable: Measurable, mass: Array, beta: Array) -> Cells:
    """The cells of one scenario. `beta` has the axes (exit point, cell)."""
    standard = np.zeros(1) if measurable.is_certain else CELLS
    return Cells(standard, measurable.values, mass, np.atleast_2d(beta))


def correlation_between(
    field: Field, variable: str, there: CrossSection, here: CrossSection
) -> float:
    """That of the variable's field. A cross-section without a chainage counts as at the other."""
    if there.chainage is None or here.chainage is None:
        return 1.0
    return float(field.correlation(variable, there.chainage, here.chainage))


def known_elsewhere(curve: Curve, correlation: float) -> Array:
    """A place's β, for each cell of another place with which it has this `correlation`."""
    if correlation > _AS_ONE_SPOT or len(curve.beta) == 1:
        return curve.beta
    edges = np.concatenate([[-np.inf], (CELLS[1:] + CELLS[:-1]) / 2, [np.inf]])
    own_cell = normal_mass((edges - correlation * CELLS[:, None]) / np.sqrt(1 - correlation**2))
    likely = own_cell * curve.mass / normal_mass(edges)  # which counts the place's history
    pf = likely @ ndtr(-curve.beta) / np.maximum(likely.sum(1), np.finfo(float).tiny)
    return -ndtri(np.minimum(pf, 1))


def _worth_measuring(piece: Piece) -> list[str]:
    """The variables that all scenarios use, that can be measured, and that are in doubt."""
    marginals = [each.case.inputs.marginals for _, each in piece.parts()]

    def is_in_doubt(name: str) -> bool:
        is_uncertain = not all(each[name].is_constant for each in marginals)
        return is_uncertain or len({float(each[name].median) for each in marginals}) > 1

    return [
        name
        for name in marginals[0]
        if VARIABLES[name].measurable
        and name != "subsidence"  # which does nothing in the first year
        and all(name in each for each in marginals)
        and is_in_doubt(name)
    ]


def _cells(points: Sequence[Piece], scenario: int, names: list[str], field: Field) -> list[Cells]:
    """One scenario's cells of each variable, as it is measured at the first of the `points`."""
    there = points[0]
    measurables = [measurable_variable(sample_of(there.analyses[scenario]), n) for n in names]
    by_point = []
    for piece in points:
        here = piece.analyses[scenario]
        pf = here.answer(piece.kind).chance.pf
        by_point.append(curves_of(sample_of(here), piece.kind, measurables, pf=pf))
    found = []
    for name, measurable, *curves in zip(names, measurables, *by_point, strict=True):
        alike = (correlation_between(field, name, there.point, each.point) for each in points)
        beta = np.array(list(map(known_elsewhere, curves, alike)))
        found.append(cells_of(measurable, curves[0].mass, beta))
    return found


def _chance_of_another_verdict(
    outcomes: Preposterior, pf: float, limit: float | None
) -> float | None:
    if limit is None or (target := required_beta(limit)) is None:
        return None
    passes = outcomes.pass_probability(target)
    return float(np.clip(1 - passes if pf <= limit else passes, 0, 1))


def outlook_of(points: Sequence[Piece], limit: float | None) -> tuple[Outlook, ...]:
    """The outlook of each variable that is worth measuring, the widest spread first.

    Knowing a variable also tells which scenario is likelier. It tells of the next worst places as
    far as its field, before any measurements, joins them.
    """
    points = [points[place] for place in rivals(points)]
    piece, case = points[0], points[0].analyses[0].case
    names, weights = _worth_measuring(piece), piece.weights()
    field = Field.prior(case.settings, case.inputs.random_names)
    # In the order of the names, so that the study's order cannot change a digit.
    order = sorted(range(len(weights)), key=lambda i: piece.analyses[i].case.scenario.name)
    by_scenario = [
        [(weights[index], each) for each in _cells(points, index, names, field)]
        for index in order
        if weights[index]
    ]
    found = []
    for name, *mixture in zip(names, *by_scenario, strict=True):
        chance, after = reveal(mixture)
        outcomes = Preposterior(probability=chance, pf=piece.filter_failure * after.max(0))
        low, median, high = outcomes.beta_quantile(QUANTILES)
        found.append(
            Outlook(
                variable=name,
                beta_low=low,
                beta_median=median,
                beta_high=high,
                verdict_change=_chance_of_another_verdict(outcomes, piece.chance().pf, limit),
            )
        )
    return tuple(sorted(found, key=lambda each: (each.beta_low or 0) - (each.beta_high or 0)))
