"""The pf of any choice of options along one river, from the tables of the sections' designs.

In each cell, which is a flood with a pair of model factors, the sections' hazards add:

    pf = Σ_cells weight · (1 − exp(−Σ_sections hazard))

Under the field, a section's first place counts only for the failures that it adds to those of the
last place before it. Its hazard then depends on its neighbour's option too.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from limitstates.arrays import Array
from reliability.chain import new_failures

from ...assessment.stretch.field import along_the_stretch
from ...assessment.tables.terms import TINY
from ...study.model import Study
from ..optimum import Choices
from ..widening import beta_of, interpolated
from .tables import Basis, Cells, DesignTable, SectionTables

# Cells are merged where they are about as severe for the stretch, and have similar model factors.
_SEVERITIES = 80
_PIPING_BAND, _UPLIFT_BAND = 2.5, 3.0  # in standard deviations
_TELLING_BETA = 5.0  # beyond this, a cell's β is mostly the noise of the sample
_LARGEST_BETA = 7.0  # of a cell, which keeps one without any failure from bending the curve
_NEWTON_STEPS = 3  # of the shift in β, which is a few hundredths
_LARGEST_STEP = 0.5  # in β
_ALMOST_SURE = 1 - 1e-7  # as far as single precision reaches


def _hazard(failing: Array) -> Array:
    return -np.log1p(-np.minimum(failing, _ALMOST_SURE))


class Border(NamedTuple):
    """How a section hangs on the one `before` it under the field.

    `failing` is that of its first place and `neighbour` that of the last place before, each as
    (option, cell). `correlations` are (own option, neighbour's option).
    """

    before: int
    failing: Array
    neighbour: Array
    correlations: Array
    share: float

    def hazard(self, failing: Array, neighbour: Array, correlations: Array) -> Array:
        """What the first place adds, as (row, cell), with one correlation for each row."""
        own, other = failing.astype(float), np.minimum(neighbour, _ALMOST_SURE).astype(float)
        return self.share * _hazard(new_failures(own, other, correlations[:, None]) / (1 - other))

    def between(self, own: Array, before: Array) -> Array:
        """The hazard for pairs of options, as (pair, cell). Either side may be a single one."""
        return self.hazard(
            self.failing[own], self.neighbour[before], self.correlations[own, before]
        )

    def at_least(self, own: Array, before: Array) -> Array:
        """The least hazard of each own option beside any of those before, as (option, cell)."""
        closest = self.correlations[np.ix_(own, before)].max(1)
        return self.hazard(self.failing[own], self.neighbour[before].max(0), closest)


@dataclass(frozen=True)
class RiverModel:
    """The stretch's pf for any choice of options, with the sections in the study's order.

    `inner` has each section's hazard as (option, cell), without what its border adds. `alone` has
    the hazard of each option as a section of its own.
    """

    weights: Array
    inner: Sequence[Array]
    alone: Sequence[Array]
    borders: Mapping[int, Border]
    _at_borders: dict[tuple[int, int, int], Array] = field(default_factory=dict)

    def _at_border(self, section: int, choices: Choices) -> Array:
        border = self.borders[section]
        key = section, choices[section], choices[border.before]
        if key not in self._at_borders:
            self._at_borders[key] = border.between(np.array(key[1:2]), np.array(key[2:]))[0]
        return self._at_borders[key]

    def hazard(self, choices: Choices) -> Array:
        """The stretch's hazard in each cell."""
        inner = [table[choice] for table, choice in zip(self.inner, choices, strict=True)]
        at_borders = [self._at_border(section, choices) for section in self.borders]
        return np.sum(inner + at_borders, axis=0, dtype=float)

    def pf_with(self, hazard: Array) -> Array:
        """pf with this hazard, whose last axis is the cell."""
        return -np.expm1(-hazard) @ self.weights

    def pf(self, choices: Choices) -> float:
        return float(self.pf_with(self.hazard(choices)))

    def changes(self, section: int, options: Array, choices: Choices) -> Array:
        """What the hazard gains if this section alone takes these options, as (option, cell)."""
        change = self.inner[section][options] - self.inner[section][choices[section]].astype(float)
        for owner, border in self.borders.items():
            if section == owner:
                change += border.between(options, np.array([choices[border.before]]))
            elif section == border.before:
                change += border.between(np.array([choices[owner]]), options)
            else:
                continue
            change -= self._at_border(owner, choices)
        return change

    def at_least(self, section: int, allowed: Sequence[Array]) -> Array:
        """The least hazard of a section's `allowed` options, whichever the others take of theirs.

        It has the axes (option, cell).
        """
        inner = self.inner[section][allowed[section]]
        if (border := self.borders.get(section)) is None:
            return inner
        return inner + border.at_least(allowed[section], allowed[border.before])


def _groups(cells: Cells, tables: Sequence[SectionTables]) -> Array:
    """A number for each cell, the same for those that can be merged."""
    severity = np.zeros(len(cells.weights))
    for design in (design for each in tables for design in (*each.fixed, *each.widened)):
        severity -= beta_of(design.failing[0], _TELLING_BETA)
    step = np.ptp(severity) / _SEVERITIES or 1.0
    piping, uplift, _ = np.nonzero(cells.kept)
    keys = (
        severity // step,
        cells.grid.piping_nodes[piping] // _PIPING_BAND,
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
    inner, borders = [_hazard(each.failing[:, 0]) for each in options], {}
    index = {section.name: number for number, section in enumerate(study.sections)}
    names = [section.name for section in along_the_stretch(study.sections)]
    for earlier, name in pairwise(names):
        if (layout := bases[name].layout) is None:
            continue
        own, before = options[index[name]], options[index[earlier]]
        first, last = own.failing[:, 1], before.failing[:, 2]
        correlations = (own.directions[:, 0] * layout.correlations[0, 0]) @ before.directions[
            :, 1
        ].T
        borders[index[name]] = Border(index[earlier], first, last, correlations, layout.shares[0])
        inner[index[name]] = np.maximum(inner[index[name]] - _hazard(first), 0)
    return RiverModel(weights, inner, [_hazard(each.pf) for each in options], borders)
