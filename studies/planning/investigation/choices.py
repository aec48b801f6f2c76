"""The measures that a section may get once its tests are read, and what each does beforehand."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import log_ndtr

from limitstates.arrays import Array

from ...assessment.scenario.case import Question
from ...assessment.scenario.chance import beta_of
from ...study.keys import Works
from ...study.works import name_of
from ..options import Design, Site, discount_factors
from ..widening import Widenings

_FURTHEST = 1.5  # times the longest widening that was computed; bad news may ask for more
_MOST_WIDENINGS = 80  # spaced by a constant ratio, which keeps neighbours within 10% in cost


class Choices(NamedTuple):
    """Doing nothing, then the measures of one size, then the widenings; as arrays by choice.

    `hazard` and `risk` have the axes (cross-section, choice). They are the section's if all of it
    were like that cross-section: in its worst year, and discounted over all years.
    `blend` (choice, design) interpolates news from the designs that were computed.
    """

    measures: tuple[str, ...]
    cost: Array
    widening: Array
    hazard: Array
    risk: Array
    first_year: Array  # by choice: the hazard in the first year over that in the worst
    length_factor: float
    blend: Array


def worst_year(present: Design) -> Question:
    """The first or the last year, whichever has the higher pf."""
    return Question(len(present.annual) - 1 if present.annual[-1] > present.annual[0] else 0)


def piece_beta(hazard: Array, length_factor: float) -> Array:
    """β of one independent piece of a section that has this hazard."""
    return beta_of(-np.expm1(-hazard / length_factor))


def _hazards(design: Design, question: Question) -> Array:
    """The section's hazard as (cross-section, year), if all of it were like that cross-section."""
    pf = np.array([each.chance(question).bound for each in design.points])
    own = -np.log1p(-np.minimum(pf, 1 - np.finfo(float).eps))
    return np.outer(own / own.max() if own.any() else np.ones(len(own)), design.hazard)


def _extras(widenings: Widenings) -> Array:
    steps = widenings.steps(_FURTHEST * widenings.extras[-1])
    if len(steps) <= _MOST_WIDENINGS:
        return steps
    return steps[np.unique(np.geomspace(1, len(steps), _MOST_WIDENINGS).round().astype(int)) - 1]


def _widened(site: Site, widenings: Widenings, extras: Array, question: Question) -> Array:
    """The hazards at these extra lengths, as (length, cross-section, year)."""
    known = np.array([_hazards(each, question) for each in widenings.designs])
    beta = widenings.between(piece_beta(known, site.length_factor), extras)
    return -site.length_factor * log_ndtr(beta)


def choices_of(
    site: Site,
    present: Design,
    fixed: Sequence[tuple[Works, Design]],
    widenings: Widenings | None,
) -> tuple[Choices, list[Design]]:
    """The section's choices, and the designs of their `blend`. The first is the present one."""
    question = worst_year(present)
    designs = [present, *(design for _, design in fixed)]
    measures = ["none", *(name_of(works).measure for works, _ in fixed)]
    cost = np.array([0.0, *(site.cost_of(works) for works, _ in fixed)])
    hazards = np.array([_hazards(each, question) for each in designs])
    widening, blend = np.zeros(len(designs)), np.eye(len(designs))
    if widenings is not None:
        extras, anchors = _extras(widenings), np.flatnonzero(widenings.extras >= 0)
        columns = [0, *range(len(designs), len(designs) + len(anchors) - 1)]
        designs += [widenings.designs[each] for each in anchors[1:]]
        measures += ["widening"] * len(extras)
        cost, widening = np.append(cost, site.widening_cost(extras)), np.append(widening, extras)
        hazards = np.concatenate([hazards, _widened(site, widenings, extras, question)])
        known, wanted = (np.log(widenings.length + x) for x in (widenings.extras[anchors], extras))
        blend = np.eye(len(cost), len(designs)) * (widening == 0)[:, None]
        for column, unit in zip(columns, np.eye(len(anchors)), strict=True):
            blend[widening > 0, column] = np.interp(wanted, known, unit)
    whole = hazards.max(1)  # (choice, year)
    choices = Choices(
        measures=tuple(measures),
        cost=cost,
        widening=widening,
        hazard=hazards.max(2).T,
        risk=(hazards @ discount_factors(site.plan, hazards.shape[2])).T,
        first_year=whole[:, 0] / np.maximum(whole.max(1), np.finfo(float).tiny),
        length_factor=site.length_factor,
        blend=blend,
    )
    return choices, designs
