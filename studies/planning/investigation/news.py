"""How the readings of tests could move each place's β, with each of the section's designs.

Tests that remove a share r² of the variance at a place are worth one reading of its normal score
with the error τ² = 1/r² − 1. So news is tabulated by that share, whatever tests will bring it.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from limitstates.arrays import Array
from reliability.conditional.fragility import normal_mass

from ...assessment.explain.if_measured import (
    CELLS,
    Curve,
    Measurable,
    curves_of,
    measurable_head,
    measurable_variable,
    sample_of,
)
from ...assessment.scenario.analysis import Analysis
from ...assessment.scenario.case import PRESENT, Question
from ...assessment.scenario.chance import beta_of
from ...assessment.section.pieces import Piece, rivals
from ...study.keys import PIEZOMETER, Plan, SiteTest, Works
from ..options import Design, Site
from ..widening import Widenings
from .choices import Choices, choices_of, worst_year
from .scores import error_of, score_of

# The shares r². They lie closer near 0, where a choice between two measures makes value go as r.
SHARES = np.array([0, 0.01, 0.04, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1])
# Outcomes are bins of the standardised reading. A bin of 0.25 hides 0.5% of its variance.
_OUTCOME_EDGES = np.concatenate([[-np.inf], np.arange(-5, 5.1, 0.25), [np.inf]])
_HALF_A_CELL = (CELLS[1] - CELLS[0]) / 2  # the least error of a reading, as cells tell no more
_UNUSED = Measurable({}, CELLS)  # in a scenario without the variable, the score tells nothing


class Subject(NamedTuple):
    """What a kind of test reads: a variable, or the head at a water level."""

    variable: str
    water_level: float | None

    @classmethod
    def of(cls, test: SiteTest) -> "Subject":
        return cls(test.variable, test.water_level)


class News(NamedTuple):
    """What readings of one subject can tell at one place.

    `chance` has the axes (share, outcome), and `shift`, the change in β, (design, share, outcome).
    `loadings` say in which variables' fields the subject lies; their squares sum to 1.
    `errors` has the τ of each kind of test that reads it.
    """

    chance: Array
    shift: Array
    loadings: dict[str, float]
    errors: dict[SiteTest, float]


class ScoreCells(NamedTuple):
    """A place's cells, those of all its scenarios in a row. `pf` is as (exit point, cell)."""

    scores: Array
    mass: Array
    pf: Array


class SectionNews(NamedTuple):
    """All that the stretch needs of a section to value tests.

    A *profile* is a kind of place: one cross-section, or the worst exit points together where
    their chainages are not known. `news` has a mapping for each, without the subjects that tell
    nothing there. `worst_cells` are those of the `worst` profile today.
    """

    choices: Choices
    profiles: list[list[int]]
    news: list[dict[Subject, News]]
    worst: int
    worst_cells: dict[Subject, ScoreCells]


def subjects_of(plan: Plan) -> list[Subject]:
    return list(dict.fromkeys(map(Subject.of, plan.tests)))


def likelihoods(scores: Array, shares: Array, edges: Array = _OUTCOME_EDGES) -> Array:
    """The chance of each outcome in each cell, as (share, cell, outcome)."""
    share = shares[:, None, None]
    error = np.maximum(np.sqrt(1 - share), _HALF_A_CELL)
    return normal_mass((edges - np.sqrt(share) * scores[:, None]) / error)


def _measurable(analysis: Analysis, subject: Subject) -> Measurable:
    if subject.water_level is not None:
        return measurable_head(sample_of(analysis), subject.water_level)
    if subject.variable not in analysis.case.scenario.used:
        return _UNUSED
    return measurable_variable(sample_of(analysis), subject.variable)


class _Place:
    """One profile of a section, with the subjects that are uncertain at it."""

    def __init__(self, plan: Plan, present: Design, profile: list[int]) -> None:
        self.plan, self.profile, self.piece = plan, profile, present.points[profile[0]]
        self.weights = {index: w for index, w in enumerate(self.piece.weights()) if w}
        every = {
            subject: {i: _measurable(self.piece.analyses[i], subject) for i in self.weights}
            for subject in subjects_of(plan)
        }
        # By subject and scenario. A table of measurements leaves out readings of a constant too.
        self.measurables = {
            subject: own for subject, own in every.items() if any(e.direction for e in own.values())
        }
        self._curves: dict[tuple[int, Question], list[Curve]] = {}

    def _curves_of(self, piece: Piece, part: int, scenario: int, when: Question) -> list[Curve]:
        """A curve for each subject. A filter leaves the analysis as it was, and so its curves."""
        analysis = piece.analyses[part]
        if (key := (id(analysis), when)) not in self._curves:
            own = [each[scenario] for each in self.measurables.values()]
            pf = analysis.answer(piece.kind, when).chance.bound
            self._curves[key] = curves_of(
                sample_of(analysis), piece.kind, own, pf=pf, question=when
            )
        return self._curves[key]

    def _pf(self, piece: Piece, subject: int, when: Question) -> Array:
        """pf in each cell. A sheet pile splits each scenario into a sound and a flawed part."""
        split, found = len(piece.analyses) // len(self.piece.analyses), []
        for scenario in self.weights:
            parts = range(scenario * split, (scenario + 1) * split)
            beta = np.array(
                [self._curves_of(piece, p, scenario, when)[subject].beta for p in parts]
            )
            weights = [piece.prior_weights[each] for each in parts]
            found.append(np.average(ndtr(-beta), 0, weights))
        return piece.filter_failure * np.concatenate(found)

    def _weighted(self, subject: Subject) -> list[tuple[float, Measurable]]:
        own = self.measurables[subject].items()
        return [(self.piece.prior_weights[i], each) for i, each in own if each is not _UNUSED]

    def cells(self, subject: Subject, design: Design, when: Question) -> ScoreCells:
        """The subject's cells, with the pf that this design has in them."""
        index, weighted = list(self.measurables).index(subject), self._weighted(subject)
        scores = [
            CELLS if each is _UNUSED else score_of(weighted, each.values)
            for each in self.measurables[subject].values()
        ]
        mass = [
            weight * self._curves_of(self.piece, each, each, when)[index].mass
            for each, weight in self.weights.items()
        ]
        pf = [self._pf(design.points[each], index, when) for each in self.profile]
        return ScoreCells(np.concatenate(scores), np.concatenate(mass), np.array(pf))

    def _loadings(self, subject: Subject) -> dict[str, float]:
        if subject.variable != PIEZOMETER:
            return {subject.variable: 1.0}
        squares: dict[str, float] = defaultdict(float)
        for weight, each in self._weighted(subject):
            for name, part in each.direction.items():
                squares[name] += weight * part**2
        total = sum(squares.values())
        return {name: float(np.sqrt(each / total)) for name, each in squares.items() if each}

    def news(self, subject: Subject, designs: Sequence[Design], when: Question) -> News:
        """The subject's news. Exit points are averaged, as the failure of any of them counts."""
        by_design = [self.cells(subject, each, when) for each in designs]
        scores, mass, _ = by_design[0]
        pf = np.array([each.pf.mean(0) for each in by_design])
        joint = mass[:, None] * likelihoods(scores, SHARES)
        chance = joint.sum(1)
        after = (pf @ joint).swapaxes(0, 1) / np.maximum(chance, np.finfo(float).tiny)
        before = pf @ mass / mass.sum()
        shift = beta_of(np.minimum(after, 1)) - beta_of(np.minimum(before, 1))[:, None, None]
        tests = (each for each in self.plan.tests if Subject.of(each) == subject)
        errors = {each: error_of(each, self._weighted(subject)) for each in tests}
        return News(chance / mass.sum(), shift.astype(np.float32), self._loadings(subject), errors)


def section_news(
    site: Site,
    present: Design,
    fixed: Sequence[tuple[Works, Design]],
    widenings: Widenings | None,
) -> SectionNews:
    """The news at each of the section's profiles. `fixed` are its measures of one size."""
    choices, designs = choices_of(site, present, fixed, widenings)
    worst_first, when = rivals(present.points), worst_year(present)
    if site.section.places:
        profiles, worst = [[each] for each in range(len(present.points))], worst_first[0]
    else:
        profiles, worst = [worst_first], 0
    news, worst_cells = [], {}
    for index, profile in enumerate(profiles):
        place = _Place(site.plan, present, profile)
        news.append({each: place.news(each, designs, when) for each in place.measurables})
        if index == worst:
            worst_cells = {each: place.cells(each, present, PRESENT) for each in place.measurables}
    return SectionNews(choices, profiles, news, worst, worst_cells)
