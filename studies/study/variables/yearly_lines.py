"""Exceedance lines for several years, and those between and beyond them."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from distributions import ExceedanceLine
from distributions.parameters import Array

from ...errors import InputError


class YearlyLines:
    """The exceedance line of any year, from those of a few.

    At equal probability the level is linear in time, also before and after the years given.
    """

    def __init__(self, lines: Mapping[int, ExceedanceLine]) -> None:
        self.years = np.array(sorted(lines), dtype=float)
        knots = np.unique(np.concatenate([line.betas for line in lines.values()]))
        # Knots that differ only by rounding would leave segments without a slope.
        self.betas = knots[np.diff(knots, prepend=-np.inf) > 1e-6]
        self._levels = np.array([lines[year].from_standard(self.betas) for year in sorted(lines)])

    def levels(self, years: ArrayLike) -> Array:
        """The water levels, with the axes (year, each of `betas`)."""
        when = np.atleast_1d(years)
        before = self.years[1:-1].searchsorted(when)
        part = (when - self.years[before]) / np.diff(self.years)[before]
        return self._levels[before] + part[:, None] * np.diff(self._levels, axis=0)[before]

    def at(self, year: float) -> ExceedanceLine:
        return ExceedanceLine(levels=self.levels(year)[0], beta=self.betas)

    def to_standard(self, years: Array, levels: Array) -> Array:
        """The standard normal value of each level in its year. Both have the axes (year, level)."""
        lines = self.levels(years)
        segment = (lines[:, None, 1:-1] < levels[:, :, None]).sum(-1)
        low = np.take_along_axis(lines, segment, 1)
        slopes = np.take_along_axis(np.diff(self.betas) / np.diff(lines), segment, 1)
        return self.betas[segment] + slopes * (levels - low)

    def check_rising(self, first: int, last: int) -> None:
        """Refuse lines that cross when they are extended to any of these years."""
        years = np.arange(first, last + 1)
        falls = (np.diff(self.levels(years)) <= 0).any(1)
        if falls.any():
            given = ", ".join(f"{year:.0f}" for year in self.years)
            raise InputError(
                f"the lines of {given} cross when they are extended to {years[falls][0]}: a rarer "
                "level would be the lower one; add a line for that year, or shorten [years]"
            )
