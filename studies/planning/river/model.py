"""The pf of any choice of options along one river, from the tables of the sections' designs.

In each cell, which is a flood with a pair of model factors, the sections' hazards add:

    pf = Σ_cells weight · (1 − exp(−Σ_sections hazard))

Under the field, the hazard of a section's first places depends on the options before it too.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from limitstates.arrays import Array

from ...assessment.scenario.chance import beta_of
from ...assessment.stretch.field import along_the_stretch
from ...assessment.tables.terms import TINY
from ...study.model import Study
from ..optimum import Choices
from ..widening import interpolated
from .borders import Borders, Ends
from .tables import Basis, Cells, DesignTable, SectionTables

# Cells are merged where they are about as severe for the stretch, and have similar model factors.
_SEVERITIES = 80
_PIPING_BAND, _UPLIFT_BAND = 2.5, 3.0  # in standard deviations
_HISTORY_BAND = 0.5  # of the piping factor, on which the chance to fail a history hangs steeply
_TELLING_BETA = 5.0  # beyond this, a cell's β is mostly the noise of the sample
_LARGEST_BETA = 7.0  # of a cell, which keeps one without any failure from bending the curve
_NEWTON_STEPS = 3  # of the shift in β, which is a few hundredths
_LARGEST_STEP = 0.5  # in β
_WELL_OVER = 1.25  # times the limit; in the chain, a stretch can be a little safer than its part
_FEW_OPTIONS = 8  # up to which the chain at a border is worth computing for a bound
_ALMOST_SURE = 1 - 1e-7  # as far as single precision reaches


def _hazard(failing: Array) -> Array:
    return -np.log1p(-np.minimum(failing, _ALMOST_SURE))


@dataclass(frozen=True)
class RiverModel:
    """The stretch's pf for any choice of options, with the sections in the study's order.

    Each section has tables of hazard as (option, cell): `whole` as it stands by itself, and `inner`
    without the places that its border adds. `alone` is the hazard of each option over all cells.
    Its first `fixed` options are doing nothing and the measures of one size.
    """

    weights: Array
    whole: Sequence[Array]
    inner: Sequence[Array]
    alone: Sequence[Array]
    fixed: Sequence[int]
    borders: Borders

    def hazard(self, choices: Choices) -> Array:
        """The stretch's hazard in each cell."""
        parts = [table[choice] for table, choice in zip(self.inner, choices, strict=True)]
        for section, before in self.borders.before.items():
            earlier = tuple(choices[each] for each in before)
            parts.append(self.borders.hazard(section, choices[section], earlier))
        return np.sum(parts, axis=0, dtype=float)

    def pf_with(self, hazard: Array) -> Array:
        """pf with this hazard, whose last axis is the cell."""
        return -np.expm1(-hazard) @ self.weights

    def pf(self, choices: Choices) -> float:
        return float(self.pf_with(self.hazard(choices)))

    def possible(self, section: int, limit: float) -> Array:
        """The indices of its options but those that by themselves are well over the limit."""
        if self.borders.has_history(self.borders.before.get(section, ())):  # may speak for it
            return np.arange(len(self.alone[section]))
        return np.flatnonzero(self.pf_with(self.whole[section]) <= _WELL_OVER * limit)

    def _weakest(self, section: int, options: Array) -> set[int]:
        """Those of these options beside which the next section may add least.

        That is the weakest, unless it is a measure of one size, which may fail in its own way.
        """
        weakest_first = options[np.argsort(-self.alone[section][options])].tolist()
        is_plain = [not 0 < each < self.fixed[section] for each in weakest_first]
        return set(weakest_first[: is_plain.index(True) + 1 if any(is_plain) else None])

    def at_least(self, section: int, allowed: Sequence[Array]) -> Array:
        """The least hazard of a section's `allowed` options, whichever the others take of theirs.

        It has the axes (option, cell). While many options are left, its first places count as 0.
        """
        options, before = allowed[section], self.borders.before.get(section)
        inner = self.inner[section][options]
        if before is None or len(options) > _FEW_OPTIONS:
            return inner
        weakest = list(product(*(self._weakest(each, allowed[each]) for each in before)))
        if len(weakest) > _FEW_OPTIONS:
            return inner
        at_border = [
            [self.borders.hazard(section, o, w) for o in options.tolist()] for w in weakest
        ]
        return inner + np.min(at_border, axis=0)


def _groups(cells: Cells, tables: Sequence[SectionTables]) -> Array:
    """A number for each cell, the same for those that can be merged."""
    severity = np.zeros(len(cells.weights))
    for design in (design for each in tables for design in (*each.fixed, *each.widened)):
        severity -= beta_of(design.failing[0], _TELLING_BETA)
    step = np.ptp(severity) / _SEVERITIES or 1.0
    piping_band = _HISTORY_BAND if any(e.fixed[0].lost.any() for e in tables) else _PIPING_BAND
    piping, uplift, _ = np.nonzero(cells.kept)
    keys = (
        severity // step,
        cells.grid.piping_nodes[piping] // piping_band,
        (cells.grid.uplift_nodes[uplift] + _UPLIFT_BAND / 2) // _UPLIFT_BAND,
    )
    return np.unique(keys, axis=1, return_inverse=True)[1].ravel()


def _shift_to(pf: Array, beta: Array, weights: Array) -> Array:
    """What to add to each row of `beta` (option, cell), so that it gives that option's `pf`."""
    shift = np.zeros(len(pf))
    for _ in range(_NEWTON_STEPS):
        moved = beta + shift[:, None]
        found = ndtr(-moved) @ weights
        density = np.exp(-0.5 * moved**2) @ weights / np.sqrt(2 * np.pi)
        step = np.log(found / np.maximum(pf, TINY)) * found / density
        shift += step.clip(-_LARGEST_STEP, _LARGEST_STEP)
    return shift


class _Options(NamedTuple):
    """A `DesignTable` for each option of a section, on a first axis and in merged cells."""

    pf: Array
    failing: Array
    directions: Array


def _options(tables: SectionTables, merged: Callable[[Array], Array], weights: Array) -> _Options:
    def of_each(value: Callable[[DesignTable], Array], *, extend: bool = True) -> Array:
        fixed = np.array([value(each) for each in tables.fixed])
        if not len(tables.wanted):
            return fixed
        known = np.array([value(each) for each in tables.widened])
        wanted = tables.wanted if extend else np.minimum(tables.wanted, tables.known[-1])
        return np.concatenate([fixed, interpolated(tables.known, known, wanted)])

    pf = ndtr(-of_each(lambda design: beta_of(np.array(design.pf))))
    beta = of_each(lambda design: beta_of(merged(design.failing), _LARGEST_BETA))
    # A section's pf is known better than its cells, both at the designs and between them.
    beta += _shift_to(pf, beta[:, 0], weights)[:, None, None]
    directions = np.zeros(0)
    if tables.fixed[0].directions.size:
        directions = of_each(lambda design: design.directions, extend=False)
    return _Options(pf, ndtr(-beta).astype(np.float32), directions)


def river_model(
    study: Study, bases: Mapping[str, Basis], tables: Sequence[SectionTables]
) -> RiverModel:
    """The model of this study, from the `tables` of each of its sections."""
    cells = bases[study.sections[0].name].cells
    groups, of_cells = _groups(cells, tables), cells.weights
    weights = np.bincount(groups, of_cells)

    def merged(failing: Array) -> Array:
        """The mean in each group, which leaves a section's own pf as it is."""
        return np.array([np.bincount(groups, of_cells * row) for row in failing]) / weights

    options = [_options(each, merged, weights) for each in tables]
    index = {section.name: number for number, section in enumerate(study.sections)}
    ends = {}
    for section in along_the_stretch(study.sections):
        if (layout := bases[section.name].layout) is not None:
            own, present = options[index[section.name]], tables[index[section.name]].fixed[0]
            ends[index[section.name]] = Ends(
                own.failing[:, 2:],
                merged(present.lost),
                own.directions,
                present.head,
                present.tail,
                layout,
            )
    borders = Borders(weights, ends)
    whole = [_hazard(each.failing[:, 0]) for each in options]
    inner = [
        _hazard(each.failing[:, 1]) if number in borders.before else whole[number]
        for number, each in enumerate(options)
    ]
    alone, fixed = [_hazard(each.pf) for each in options], [len(each.fixed) for each in tables]
    return RiverModel(weights, whole, inner, alone, fixed, borders)
