"""A section's designs, tabulated over the flood and the model factors that the stretch shares."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from limitstates.arrays import Array
from reliability.chain import Member

from ...assessment.scenario.case import Question
from ...assessment.section.places import places_of
from ...assessment.section.requirement import limits_of
from ...assessment.stretch.field import layouts_of
from ...assessment.stretch.questions import anchor_years
from ...assessment.stretch.stretch import FIELD, INDEPENDENT, Stretch
from ...assessment.tables.field import Layout, as_terms, chain_part
from ...assessment.tables.grid import Grid
from ...assessment.tables.of_section import tables_of
from ...assessment.tables.shared import shared_terms
from ...assessment.tables.terms import TINY
from ..options import Design, Site
from ..widening import Widenings

_NEGLIGIBLE = 1e-7  # of the allowed pf: a cell of the grid that is less likely is left out


class Cells(NamedTuple):
    """The cells of the assessment's grid that count, in the year that decides the plan.

    `probability` is given the history, as (piping factor, uplift factor, load). That history is of
    the dike as it was, so it is the same for every plan.
    """

    grid: Grid
    years_on: int
    probability: Array
    kept: Array

    @property
    def weights(self) -> Array:
        """The probability of each cell that is kept."""
        return self.probability[self.kept]

    def of(self, table: Array) -> Array:
        """The values of this table in the cells that are kept."""
        return np.broadcast_to(table, self.kept.shape)[self.kept].astype(np.float32)


class Basis(NamedTuple):
    """What a section needs to tabulate its designs. Only the field has a `layout`."""

    cells: Cells
    layout: Layout | None


class DesignTable(NamedTuple):
    """A design's chance to fail in each cell given the history, and its `pf` as a section.

    The first row of `failing` is the whole section. Under the field, the second is the section
    without its first places, and the others are the distinct places at both of its ends. `head` and
    `tail` index those places, `lost` is their chance beforehand to fail the history as (place,
    cell), and `directions` are (place, field).
    """

    pf: float
    failing: Array
    lost: Array
    directions: Array
    head: Sequence[int]
    tail: Sequence[int]


def _deciding_year(stretch: Stretch) -> int:
    """The worst of the years that have tables; of equals, the last."""
    if (annual := stretch.annual) is None:
        return 0
    return max(anchor_years(stretch.study), key=lambda year: (annual[year], year))


def bases_of(stretch: Stretch) -> Mapping[str, Basis]:
    """Each section's basis by its name; none where the sections are independent."""
    if stretch.assembly == INDEPENDENT:
        return {}
    study, river = stretch.study, stretch.rivers[stretch.assembly]
    question = Question(_deciding_year(stretch))
    shape = river.sums[question].log_hold.shape[1:3]
    unused = tuple(axis for axis, size in enumerate(shape) if size == 1)
    factors = river.posterior(question)[0].sum(unused, keepdims=True)
    probability = factors[..., None] * river.grid.load_mass
    kept = probability > _NEGLIGIBLE * (limits_of(study).stretch or 0)
    cells = Cells(river.grid, question.years_on, probability, kept)
    layouts = layouts_of(study) if stretch.assembly == FIELD else {}
    return {each.name: Basis(cells, layouts.get(each.name)) for each in study.sections}


def _given_history(place: Member) -> Array:
    """A place's chance to fail in a flood. Its own table counts failing the history too."""
    lost = place.failing[..., :1]
    return (place.failing[..., 1:] - lost) / np.maximum(1 - lost, TINY)


def _table(site: Site, design: Design, basis: Basis) -> DesignTable:
    """The table of this design, made as the assessment makes it."""
    (cells, layout), pieces = basis, design.pieces
    table_of, question = (
        tables_of(site.settings, site.section, cells.grid),
        Question(cells.years_on),
    )
    head: Sequence[Member] = ()
    tail: Sequence[Member] = ()
    with np.errstate(all="ignore"):
        terms = shared_terms(pieces, cells.grid, table_of, question)
        parts = [terms]
        if layout is not None:
            places = places_of(site.section, pieces)
            part = chain_part(places, layout, cells.grid, table_of, question)
            log_holds = part.alone, part.beyond_head + np.zeros_like(part.alone)
            parts = [as_terms(each, part.log_seen, terms.hazard) for each in log_holds]
            head, tail = [each.member for each in part.head], part.tail
    ends = list(dict.fromkeys([*head, *tail]))
    tables = [*(-np.expm1(each.log_hold[0]) for each in parts), *map(_given_history, ends)]
    failing = np.array([cells.of(each) for each in tables]).clip(0, 1)
    # As in the assessment, the tables give only the ratio to the pf with independent pieces.
    sampled, tabulated = -np.expm1([-design.hazard[cells.years_on], -terms.hazard[0]])
    pf = (failing[0] @ cells.weights) * sampled / tabulated if tabulated > 0 else sampled
    return DesignTable(
        pf=min(float(pf), 1.0),
        failing=failing,
        lost=np.array([cells.of(each.failing[..., :1]) for each in ends]),
        directions=np.array([each.direction for each in ends]),
        head=list(map(ends.index, head)),
        tail=list(map(ends.index, tail)),
    )


class SectionTables(NamedTuple):
    """The tables from which those of all a section's options follow.

    `fixed` are of doing nothing and the measures of one size. `widened` are at the seepage lengths
    `known`, and the options that widen are at the lengths `wanted`.
    """

    fixed: Sequence[DesignTable]
    widened: Sequence[DesignTable] = ()
    known: Array = np.zeros(0)
    wanted: Array = np.zeros(0)


def section_tables(
    site: Site, basis: Basis, fixed: Sequence[Design], widenings: Widenings | None
) -> SectionTables:
    """The tables of the `fixed` designs, the first of which is the present, and of widening."""
    tables = [_table(site, each, basis) for each in fixed]
    if widenings is None:
        return SectionTables(tables)
    extras, wanted = widenings.extras, widenings.steps(widenings.extras[-1])
    # The curve up to the last step hangs on the two designs past it, and on none beyond those.
    longer = np.flatnonzero(extras > 0)[
        : np.count_nonzero((extras > 0) & (extras < wanted[-1])) + 2
    ]
    widened = [tables[0], *(_table(site, widenings.designs[each], basis) for each in longer)]
    known = np.append(0, extras[longer])
    return SectionTables(tables, widened, widenings.length + known, widenings.length + wanted)
