"""The stretch along one river, from the tables of its sections.

The tables are coarser than each section's own pf. So they give only the ratio of the shared pf to
the independent one, in which their error cancels.
"""

import math
from collections.abc import Mapping

import numpy as np
from scipy.special import ndtr

from distributions import Distribution
from limitstates.arrays import Array

from ...results.schema import StretchFragilityPoint
from ...study.model import Study, every_scenario
from ..scenario.case import INSTANTANEOUS, PRESENT, PRIOR, Question
from ..scenario.chance import Chance
from ..section.river_tables import Grid, Terms

_FEW_SCENARIOS = 30  # for which the fine grid costs nothing to speak of
_LONGEST_SPAN = 25  # years between two at which the river is worked out
_FRAGILITY_LOADS = np.arange(-1, 7.01, 0.25)
_WIDER = 2  # as the ratio has a sampling error too, of about the same size
_TABLE_ERROR = 0.01  # of the ratio, which no sample takes away
_STEEP = 2  # the factor between values of the uplift factor up to which three of them do
_SMALLEST_PF = 1e-15  # below this the grid ends, and the independent pf stands as a bound


def grid_for(study: Study) -> Grid:
    few = sum(1 for _ in every_scenario(study.sections)) <= _FEW_SCENARIOS
    return Grid(fine=few or any(each.has_record for each in study.sections), resampled=few)


def with_fine_uplift(study: Study) -> Grid:
    """Its tables are seven times as large, which leaves less time for a larger sample."""
    few = sum(1 for _ in every_scenario(study.sections)) <= _FEW_SCENARIOS / 7
    return Grid(fine=grid_for(study).fine, resampled=few, fine_uplift=True)


def anchor_years(study: Study) -> list[int]:
    """Years after the first: evenly spread, and those that have a line of their own."""
    years = study.settings.years
    if years is None:
        return [0]
    span = years.end - years.start
    anchors = set(np.linspace(0, span, -(-span // _LONGEST_SPAN) + 1).round().astype(int).tolist())
    for each in (each for scenario in every_scenario(study.sections) for each in scenario.inputs):
        if each.yearly is not None:
            anchors |= {
                int(y) - years.start for y in each.yearly.years if years.start < y < years.end
            }
    return sorted(anchors)


def river_questions(study: Study) -> list[Question]:
    """Beyond the present, only the assembly that decides is worked out."""
    if study.settings.assembly != "shared":
        return [PRESENT]
    questions = [Question(years_on) for years_on in anchor_years(study)]
    if any(section.has_record for section in study.sections):
        questions.append(PRIOR)
    return questions + ([INSTANTANEOUS] if study.settings.flood else [])


class River:
    """Sections are added one by one, so that their tables need not be kept."""

    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self._sums: dict[Question, Terms] = {}
        self._own: dict[str, tuple[Array, float]] = {}  # a section's pf by factors, and its hazard

    def add(self, name: str, terms: Mapping[Question, Terms]) -> None:
        for question, each in terms.items():
            before = self._sums.get(question)
            self._sums[question] = each if before is None else before.joined(each)
        self._own[name] = self._failing(terms[PRESENT].log_safe), terms[PRESENT].hazard

    def _failing(self, log_safe: Array) -> Array:
        return -np.expm1(log_safe) @ self.grid.mass

    def _posterior(self, question: Question = PRESENT) -> Array:
        """The record is evidence on the model factors too."""
        log_record = self._sums[question].log_record
        weights = self.grid.weights * np.exp(log_record - log_record.max())
        return weights / weights.sum()

    @staticmethod
    def _scaled(independent: Chance, shared: float, hazard: float) -> Chance:
        if independent.pf < _SMALLEST_PF or not hazard > 0:
            return independent
        ratio = shared / -math.expm1(-hazard)
        if ratio > 1 - 1e-9:
            return independent
        found = independent.scaled(ratio)
        if found.interval is None or independent.interval is None:
            return found
        least = _TABLE_ERROR * min(found.pf, 1 - found.pf)
        down, up = (math.hypot(_WIDER * (end - found.pf), least) for end in found.interval)
        high = min(found.pf + up, independent.interval[1])
        return found._replace(interval=(max(found.pf - down, 0.0), high))

    def stretch(self, independent: Chance, question: Question = PRESENT) -> Chance:
        terms = self._sums[question]
        shared = (self._posterior(question) * self._failing(terms.log_safe)).sum()
        return self._scaled(independent, shared, terms.hazard)

    def sections(self, independent: Mapping[str, Chance]) -> dict[str, Chance]:
        posterior = self._posterior()
        return {
            name: self._scaled(independent[name], (posterior * failing).sum(), hazard)
            for name, (failing, hazard) in self._own.items()
        }

    def grid_error(self, independent: Chance) -> float:
        """How far the tables miss the independent pf, where the shared one depends on them."""
        if independent.pf < _SMALLEST_PF or self.stretch(independent).pf > 0.98 * independent.pf:
            return 0.0
        return abs(-math.expm1(-self._sums[PRESENT].hazard) / independent.pf - 1)

    @property
    def hangs_on_uplift_factor(self) -> bool:
        """Whether pf or the record changes too fast with it for three values of it."""
        for question, terms in self._sums.items():
            posterior = self._posterior(question)
            for each in (posterior, posterior * self._failing(terms.log_safe)):
                by_node = each.sum(0) / self.grid.weights.sum(0)
                if (by_node[[0, -1]] > _STEEP * by_node[1]).any():
                    return True
        return False

    @property
    def survival_probability(self) -> float:
        return min(float((self.grid.weights * np.exp(self._sums[PRESENT].log_survival)).sum()), 1.0)

    def fragility(self, load: Distribution) -> tuple[StretchFragilityPoint, ...]:
        failing = -np.expm1(self._sums[PRESENT].log_safe)
        curve = (self._posterior()[..., None] * failing).sum((0, 1)).clip(0, 1)
        columns = (
            _FRAGILITY_LOADS,
            1 / ndtr(-_FRAGILITY_LOADS),
            load.from_standard(_FRAGILITY_LOADS),
            np.interp(_FRAGILITY_LOADS, self.grid.loads, curve),
        )
        return tuple(
            StretchFragilityPoint(load_beta=u, return_period=period, water_level=level, pf=pf)
            for u, period, level, pf in np.transpose(columns).tolist()
        )
