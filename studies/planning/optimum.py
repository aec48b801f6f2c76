"""One option for each section, at the least loss that keeps the summed hazard within a limit."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from limitstates.arrays import Array

_SECONDS = 60
_ROW_SCALE = 1e3  # the solver's tolerances are absolute, so the limit must not be tiny


class Optimum(NamedTuple):
    choices: list[int]
    gap: float  # how much lower the loss might still be, as a share of it


class _Table(NamedTuple):
    """All options in a row, section after section. Hazards are shares of the limit, by year."""

    section: Array
    option: Array
    loss: Array
    hazard: Array

    def where(self, kept: Array) -> "_Table":
        return _Table(*(column[kept] for column in self))

    def best(self, score: Array) -> Array:
        """The row with the lowest score in each section."""
        order = np.lexsort((self.hazard.max(1), score, self.section))
        return order[np.flatnonzero(np.diff(self.section[order], prepend=-1))]

    def fits(self, rows: Array) -> bool:
        return bool(self.hazard[rows].sum(0).max() <= 1)


def _narrowed(table: _Table) -> tuple[_Table, Array | None]:
    """Without the options that no optimum can have, and a choice among the rest that fits.

    A price on the hazard of one year bounds the loss from below. An option that costs more above
    its section's best than a known plan does above that bound cannot be in a better plan.
    """
    year = table.hazard[table.best(table.loss)].sum(0).argmax()
    hazard, low, high = table.hazard[:, year], -12.0, 18.0
    scale = table.loss.max() or 1.0
    for _ in range(40):
        middle = (low + high) / 2
        fits = table.fits(table.best(table.loss + scale * np.exp(middle) * hazard))
        low, high = (low, middle) if fits else (middle, high)
    score = table.loss + (price := scale * np.exp(high)) * hazard
    if not table.fits(rows := table.best(score)):
        return table, None
    slack = table.loss[rows].sum() - (score[rows].sum() - price)
    kept = score - score[rows][table.section] <= slack + 1e-9 * scale
    return table.where(kept), kept.cumsum()[rows] - 1


def _solved(table: _Table, years: list[int], limit: float) -> tuple[Array, float] | None:
    from scipy.optimize import Bounds, LinearConstraint, milp
    from scipy.sparse import csr_array

    size = len(table.loss)
    one_each = csr_array((np.ones(size), (table.section, np.arange(size))))
    found = milp(
        table.loss * (1e4 / (table.loss.max() or 1)),
        integrality=np.ones(size),
        bounds=Bounds(0, 1),
        constraints=[
            LinearConstraint(one_each, 1, 1),
            LinearConstraint(_ROW_SCALE * table.hazard[:, years].T, ub=_ROW_SCALE * limit),
        ],
        options={"mip_rel_gap": 0, "time_limit": _SECONDS},
    )
    if found.x is None:
        return None
    return table.best(-found.x), 0.0 if found.status == 0 else float(found.mip_gap)


def cheapest(losses: Sequence[Array], hazards: Sequence[Array], limit: float) -> Optimum | None:
    """`hazards` have a row for each option and a column for each year. None if nothing fits."""
    table = _Table(
        np.repeat(np.arange(len(losses)), [len(each) for each in losses]),
        np.concatenate([np.arange(len(each)) for each in losses]),
        np.concatenate(losses),
        np.concatenate(hazards) / limit,
    )
    table = table.where(table.hazard.max(1) <= 1)
    if len(np.unique(table.section)) < len(losses):
        return None
    if table.fits(rows := table.best(table.loss)):
        return Optimum(table.option[rows].tolist(), 0.0)
    table, known = _narrowed(table)
    years, room = [int(table.hazard[table.best(table.loss)].sum(0).argmax())], 1.0
    while (solved := _solved(table, years, room)) is not None:
        rows, gap = solved
        if table.fits(rows):  # checked here, since the solver allows itself a tolerance
            if known is not None and table.loss[known].sum() < table.loss[rows].sum():
                rows = known
            return Optimum(table.option[rows].tolist(), gap)
        if (year := int(table.hazard[rows].sum(0).argmax())) in years:
            room *= 1 - 1e-5
        else:
            years.append(year)
    return None if known is None else Optimum(table.option[known].tolist(), 1.0)
