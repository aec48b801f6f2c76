"""Everything the solver can tell about one case, in physical units."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Array, Value, require
from ..constants import KINEMATIC_VISCOSITY
from ..derivation import call
from .critical import LARGEST_GRID_ERROR, critical_heads, grids, heads_at
from .equilibrium import Fields, edges_of, evaluate
from .groups import describe
from .limits import DOUBTS, FLUIDISED, LAMINAR_LIMIT, TURBULENT, reynolds_number

if TYPE_CHECKING:
    import pandas as pd


class PipingSolution:
    """What `solve_piping` returns. Without convergence the numbers are NaN.

    Attributes:
        critical_head: The largest head difference with an equilibrium, in m.
        critical_erosion_length: The length of the slit at that head, in m.
        converged: Whether a solution was found.
        has_boil: Whether the boil was included.
        grid_error: The relative error of the panels, before extrapolation.
        residual: The largest residual of the dimensionless equations.
        reynolds_number: kQ/ν in the slit.
        warnings: Why it did not converge, and other reasons to doubt it.

    Examples:
        >>> from limitstates import solve_piping
        >>> sand = dict(seepage_length=0.8, grain_size=2e-4, permeability_ratio=5e-4)
        >>> sand.update(bedding_angle=54, drag_factor=4, surface_factor=0.4, weight_ratio=1.65)
        >>> solution = solve_piping(**sand)
        >>> print(f"{solution.stable_erosion_length(0.8 * solution.critical_head):.1f}")
        0.1
    """

    def __init__(self, values: Mapping[str, Value], *, boil: bool | None, panels: int) -> None:
        self._values = dict(values)
        self._length = float(values["seepage_length"])
        self._groups, scheme, unit = describe(values, boil, panels)
        self._unit = float(unit)
        attempts = grids(scheme) + (grids(scheme._replace(boil=False)) if scheme.boil else [])
        for attempt in attempts:
            found = critical_heads(self._groups, attempt)
            if np.isfinite(found.head[0]):
                break
        self._scheme, self._critical = attempt, found
        notes = [] if attempt.boil == scheme.boil else ["no-boil"]
        self.has_boil = self._scheme.boil
        self.critical_head = float(found.head[0]) * self._unit
        self.converged = bool(np.isfinite(self.critical_head))
        self.grid_error = float(found.grid_error[0])
        self.critical_erosion_length = self.residual = self.reynolds_number = float("nan")
        if self.converged:
            self.critical_erosion_length = float(found.fraction[0]) * self._length
            fields = self._fields(None)[0]
            self.residual = float(abs(fields.residual).max())
            discharge = fields.discharge.max() * self._unit * found.fraction[0]
            viscosity = values.get("kinematic_viscosity", KINEMATIC_VISCOSITY)
            self.reynolds_number = float(
                reynolds_number(discharge, values["intrinsic_permeability"], viscosity)
            )
        self._doubts = (*notes, *self._doubts_of_the_head())
        self.warnings = tuple(DOUBTS[k].format(grid_error=self.grid_error) for k in self._doubts)

    def _doubts_of_the_head(self) -> list[str]:
        if self.grid_error >= LARGEST_GRID_ERROR:
            return ["coarse-grid"]
        if not self.converged:
            return ["no-equilibrium"]
        found = []
        if self.has_boil and call(FLUIDISED.outside, self._values):
            found.append(FLUIDISED.key)
        if self.reynolds_number > LAMINAR_LIMIT:
            found.append(TURBULENT.key)
        return found

    def _fractions(self, erosion_length: ArrayLike) -> Array:
        fraction = np.ravel(erosion_length) / self._length
        require((fraction > 0) & (fraction < 1), "an erosion length must lie between 0 and L")
        return fraction

    def _fields(self, erosion_length: float | None) -> tuple[Fields, Array]:
        found = self._critical
        if erosion_length is not None:
            found = heads_at(self._groups, self._scheme, self._fractions(erosion_length))
            problem = f"no equilibrium was found at ℓ = {erosion_length:g} m"
            require(np.isfinite(found.unknowns), problem)
        fields = evaluate(found.unknowns, self._groups, self._scheme, found.fraction)[0]
        return Fields(*(field[0] for field in fields)), edges_of(found.unknowns, self._scheme)[0]

    def head(self, erosion_length: ArrayLike) -> Value:
        """Returns the head in equilibrium with this erosion length, both in m; else NaN."""
        fraction = self._fractions(erosion_length)
        heads = np.full(len(fraction), np.nan)
        for grid in grids(self._scheme):
            if (failed := np.flatnonzero(np.isnan(heads))).size:
                groups = self._groups.take(np.zeros_like(failed))
                heads[failed] = heads_at(groups, grid, fraction[failed]).head
        return (self._unit * heads).reshape(np.shape(erosion_length))[()]

    def stable_erosion_length(self, head: float) -> float:
        """Returns the length at which erosion stops under this head, both in m."""
        from scipy.optimize import brentq

        require(self.converged, "the solver did not converge")
        require(
            0 <= head <= self.critical_head,
            f"erosion stops only for heads from 0 to the critical {self.critical_head:.4g} m",
        )
        if head == 0:
            return 0.0
        long = self.critical_erosion_length
        if head >= self.head(long):
            return long
        while (reached := self.head(long / 2)) > head:
            long /= 2
        require(np.isfinite(reached), f"no slit is in equilibrium with a head of only {head:g} m")
        return float(brentq(lambda at: self.head(at) - head, long / 2, long, xtol=1e-9 * long))

    def curve(self, *, points: int = 49) -> pd.DataFrame:
        """Returns `erosion_length` and `head` in m, evenly spaced along the structure."""
        import pandas as pd

        lengths = self._length * np.linspace(0, 1, points + 2)[1:-1]
        return pd.DataFrame({"erosion_length": lengths, "head": self.head(lengths)})

    def profile(self, erosion_length: float | None = None) -> pd.DataFrame:
        """Returns a row for each panel, at this erosion length in m or else at the critical one.

        The columns are the place `x`, the horizontal and vertical gradients `p` and `q`, their
        integrals `P` and `Q`, `slit_depth` and `boil_height`. All but the gradients are in m.
        """
        import pandas as pd

        require(self.converged or erosion_length is not None, "the solver did not converge")
        length = self.critical_erosion_length if erosion_length is None else erosion_length
        fields, edges = self._fields(erosion_length)
        width, gradient = -np.diff(edges) * length, self._unit / self._length
        p, q = fields.p * gradient, fields.q * gradient
        potential = np.cumsum(p * width) - p * width / 2
        first = self._scheme.boil_panels
        discharge = np.cumsum((q * width)[::-1])[::-1] - q * width / 2
        discharge[first:] = fields.discharge * gradient * length
        depth = 4 / 3 * fields.depth * self._values["grain_size"] / self._values["drag_factor"]
        return pd.DataFrame(
            {
                "x": (1 - edges[:-1]) * length + width / 2,
                "p": p,
                "q": q,
                "P": potential,
                "Q": discharge,
                "slit_depth": np.pad(depth, (first, 0)),
                "boil_height": np.pad(potential[:first] / q[:first], (0, len(depth))),
            }
        )

    def to_frame(self) -> pd.DataFrame:
        """Returns the attributes as one row."""
        import pandas as pd

        return pd.DataFrame([{k: v for k, v in vars(self).items() if not k.startswith("_")}])

    def __repr__(self) -> str:
        return (
            f"PipingSolution(critical_head={self.critical_head:.4g}, critical_erosion_length="
            f"{self.critical_erosion_length:.4g}, warnings={self.warnings})"
        )


def doubts_of(solution: PipingSolution) -> tuple[str, ...]:
    """The solution's warnings, as keys of `DOUBTS`."""
    return solution._doubts
