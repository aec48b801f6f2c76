"""The stretch as one row of places: how they hang together, and joining the sections' parts."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np

from limitstates.arrays import Array
from reliability.chain import NEIGHBOURS, Chain

from ...study.fields import SCENARIO
from ...study.model import Section, Study, every_scenario
from ..scenario.case import LOAD, Question
from ..tables.directions import FLAW
from ..tables.field import ChainPart, Layout, as_terms
from ..tables.terms import Terms


def along_the_stretch(sections: Sequence[Section]) -> list[Section]:
    """The sections in order of chainage."""
    return sorted(sections, key=lambda section: section.start)


def _shares(section: Section, before: Section | None) -> Array:
    """The sensitive fraction counts between a section's own generated places, also across a cut."""
    shares = np.full(
        len(section.places), 1.0 if section.has_exit_points else section.sensitive_fraction
    )
    if before is None or section.cut_from is None or before.cut_from != section.cut_from:
        shares[0] = 1.0
    return shares


def layouts_of(study: Study) -> dict[str, Layout]:
    """Each section's layout, by its name."""
    sections = along_the_stretch(study.sections)
    inputs = {each for s in every_scenario(sections) for each in s.inputs if each.name in s.used}
    variables = sorted({each.name for each in inputs if not each.distribution.is_constant} - {LOAD})
    here = np.array([place.chainage for section in sections for place in section.places])
    before = here[np.maximum(np.arange(len(here))[:, None] - np.arange(1, NEIGHBOURS + 1), 0)]
    # Flaws vary over the same length as the scenario does.
    kernels = {name: name for name in variables} | {SCENARIO: SCENARIO, FLAW: SCENARIO}
    by_field = [study.field.correlation(name, here[:, None], before) for name in kernels.values()]
    ends = np.cumsum([len(section.places) for section in sections])
    by_section = np.split(np.stack(by_field, axis=-1), ends[:-1])
    return {
        section.name: Layout(tuple(kernels), correlations, _shares(section, earlier))
        for (earlier, section), correlations in zip(
            pairwise([None, *sections]), by_section, strict=True
        )
        if section is not None
    }


class Row:
    """The chain of the whole stretch for one question. Sections join in order of chainage."""

    def __init__(self) -> None:
        self._chain, self._log_hold, self._log_seen = Chain(), np.zeros(()), np.zeros(())

    def join(self, part: ChainPart) -> None:
        self._log_hold = self._log_hold + self._chain.add(part.head) + part.beyond_head
        self._log_seen = self._log_seen + part.log_seen
        if len(part.head) == NEIGHBOURS:  # else the head was the whole section
            self._chain.last.extend(part.tail)

    def terms(self, hazard: Array) -> Terms:
        """Its terms, beside this hazard of independent pieces."""
        return as_terms(self._log_hold, self._log_seen, hazard)


def row_terms(
    rows: Mapping[Question, Row], shared: Mapping[Question, Terms]
) -> dict[Question, Terms]:
    """The terms of each question's row. The `shared` terms have the hazard to compare with."""
    return {question: row.terms(shared[question].hazard) for question, row in rows.items()}
