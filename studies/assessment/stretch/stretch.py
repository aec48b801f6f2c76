"""The computed stretch, and its pf under each assembly."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from limitstates.arrays import Array

from ...study.model import Study, every_scenario
from ..assess_section import Outcome
from ..field_check.correction import Corrections
from ..history.evidence import has_observed_piece
from ..scenario.case import PRESENT, Question, cases_of
from ..scenario.chance import Chance, any_fails
from ..tables.errors import TableError
from ..tables.grid import Grid
from .questions import anchor_years
from .river import River

INDEPENDENT, SHARED, FIELD = "independent", "shared", "field"
_UNCANCELLED = 0.3  # of the tables' sampling error, at most what is left in the field's ratio


@dataclass(frozen=True)
class Stretch:
    """The outcomes of all sections, in the study's order.

    `rivers` has the tables of each assembly that has any; none has if a calculation failed.
    `corrections` are those of the field's chain, where drawn fields have checked it.
    """

    study: Study
    outcomes: list[Outcome]
    rivers: Mapping[str, River]
    corrections: Corrections | None = None

    @property
    def complete(self) -> bool:
        return all(each.complete for each in self.outcomes)

    @property
    def assembly(self) -> str:
        """The assembly of its sections' pf: the study's, unless a failure left it no tables."""
        chosen = self.study.settings.assembly
        return chosen if chosen in self.rivers else INDEPENDENT

    @property
    def grid(self) -> Grid | None:
        """The grid of its tables, if it has any."""
        return self.rivers[SHARED].grid if self.rivers else None

    @property
    def has_history(self) -> bool:
        return any(section.has_history for section in self.study.sections)

    @property
    def runs_own_model(self) -> bool:
        return any(each.physics.runs_own_model for each in every_scenario(self.study.sections))

    def _independent(self, question: Question) -> Chance:
        parts = (each.chances.get(question, each.chances[PRESENT]) for each in self.outcomes)
        return any_fails([(1.0, each) for each in parts])

    @cached_property
    def errors(self) -> dict[str, TableError]:
        """The error of each assembly's tables."""
        # Another method's pf may differ from the samples' for reasons of its own.
        sampled = self._independent(PRESENT) if self.study.settings.method == "auto" else None
        errors = {assembly: river.error(sampled) for assembly, river in self.rivers.items()}
        if FIELD in errors:  # which has no replicates, but the same samples as the shared river
            cov = math.hypot(errors[SHARED].cov, _UNCANCELLED * self.rivers[SHARED].cov_apart)
            errors[FIELD] = errors[FIELD]._replace(cov=cov)
        return errors

    @cached_property
    def _chance_of_a_higher_flood(self) -> float:
        """Along one river, nothing fails until some section meets more than it is sure to bear."""
        chances = [1.0]
        if all(section.has_history for section in self.study.sections):
            settings = self.study.settings
            chances = [
                1.0 if case.safe_level is None else float(case.load().sf(case.safe_level))
                for section in self.study.sections
                for point in section.cross_sections
                for case in cases_of(settings, section, point)
            ]
        return max(chances)

    def _least_pf(self, outcome: Outcome) -> float:
        """No section is safer than its cross-section, unless a history elsewhere speaks for it."""
        return 0.0 if self.has_history else outcome.cross_section_pf

    def _bounded(self, assembly: str, found: Chance, independent: Chance) -> Chance:
        """Sharing a flood never raises pf, unless what was seen in one piece weighs on the rest."""
        if assembly == SHARED and not self.has_observed_piece:
            return found.at_most(independent)
        return found

    @cached_property
    def has_observed_piece(self) -> bool:
        """Whether something was seen in any of its sections."""
        return any(map(has_observed_piece, self.study.sections))

    def _assembled(self, assembly: str, independent: Chance, question: Question) -> Chance:
        found = self.rivers[assembly].stretch(independent, self.errors[assembly], question)
        if assembly == FIELD and self.corrections and question.decides:
            found = self.corrections.stretch[question.years_on].applied(found)
        return self._bounded(assembly, found, independent)

    def chance(self, assembly: str, question: Question = PRESENT) -> Chance:
        """The stretch's pf under this assembly, which must be independent or have tables."""
        independent = self._independent(question)
        if assembly == INDEPENDENT:
            return independent
        found = self._assembled(assembly, independent, question)
        if question != PRESENT:
            return found
        least, most = max(map(self._least_pf, self.outcomes)), self._chance_of_a_higher_flood
        return found.moved_to(min(max(found.pf, least), most))

    def sections(self, assembly: str) -> dict[str, Chance]:
        """Each section's pf under this assembly, by name."""
        independent = {each.name: each.chances[PRESENT] for each in self.outcomes}
        if assembly == INDEPENDENT:
            return independent
        found = self.rivers[assembly].sections(independent, self.errors[assembly])
        most, chances = self.chance(assembly).pf, {}
        for each in self.outcomes:
            own = self._bounded(assembly, found[each.name], independent[each.name])
            if assembly == FIELD and self.corrections:
                own = self.corrections.sections[each.name].applied(own)
            chances[each.name] = own.moved_to(min(max(own.pf, self._least_pf(each)), most))
        return chances

    def chosen(self, question: Question = PRESENT) -> Chance | None:
        """The stretch's pf under the study's assembly; None where a calculation failed."""
        return self.chance(self.assembly, question) if self.complete else None

    @cached_property
    def annual(self) -> Array | None:
        """pf in each year, under the study's assembly."""
        present = self.chosen()
        if self.study.settings.years is None or present is None:
            return None
        hazards = np.array([each.annual_hazard for each in self.outcomes])  # (section, year)
        hazard = np.sort(hazards, axis=0).sum(0)  # sorted, so that their order changes no digit
        if self.assembly != INDEPENDENT:
            hazard = hazard * self._effect_of_sharing(hazard, present)
            if (np.diff(hazards) >= 0).all():  # so that the tables' noise makes no dip
                hazard = np.maximum.accumulate(hazard)
        annual = -np.expm1(-hazard)
        annual[0] = present.pf
        return annual

    def _effect_of_sharing(self, hazard: Array, present: Chance) -> Array:
        """The assembly's hazard over this independent one, in each year.

        Unlike either hazard, it changes slowly. So it is interpolated between a few years.
        """
        anchors = anchor_years(self.study)
        apart = {t: Chance(-np.expm1(-hazard[t]), hazard[t]) for t in anchors[1:]}
        later = [self._assembled(self.assembly, e, Question(t)).hazard for t, e in apart.items()]
        with np.errstate(divide="ignore", invalid="ignore"):
            logs = np.log([present.hazard, *later] / hazard[anchors])
        known = np.where(np.isfinite(logs), logs, 0)
        return np.exp(np.interp(np.arange(len(hazard)), anchors, known))
