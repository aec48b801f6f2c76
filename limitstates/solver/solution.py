"""Everything the solver can tell about one case, in physical units."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Array, Value, require
from ..constants import GRAVITY, KINEMATIC_VISCOSITY
from ..derivation import call
from .critical import LARGEST_GRID_ERROR, critical_heads, heads_at
from .equilibrium import Fields, edges_of, evaluate
from .groups import describe
from .heads import LIMITS, NO_BOIL

if TYPE_CHECKING:
    import pandas as pd

_LAMINAR_LIMIT = 600


class PipingSolution:
    """The result of `solve_piping`. Lengths and heads are in metres.

    Attributes: `critical_head`, `critical_erosion_length`, `converged`, `has_boil`, `grid_error`
    (relative, before extrapolation), `residual` (the largest of the dimensionless equations),
    `reynolds_number` (kQ/ν in the slit) and `warnings`. Without convergence the numbers are NaN
    and `warnings` gives the reason.
    """

    def __init__(self, values: Mapping[str, Value], *, boil: bool | None, panels: int) -> None:
        self._values = dict(values)
        self._length = float(values["seepage_length"])
        self._groups, self._scheme, unit = describe(values, boil, panels)
        self._unit = float(unit)
        notes = []
        found = critical_heads(self._groups, self._scheme)
        if self._scheme.boil and np.isnan(found.head[0]):
            self._scheme = self._scheme._replace(boil=False)
            found = critical_heads(self._groups, self._scheme)
            notes.append(NO_BOIL)
        self.has_boil = self._scheme.boil
        self.critical_head = float(found.head[0]) * self._unit
        self.converged = bool(np.isfinite(self.critical_head))
        self.grid_error = float(found.grid_error[0])
        self.critical_erosion_length = self.residual = self.reynolds_number = float("nan")
        if self.converged:
            self.critical_erosion_length = float(found.fraction[0]) * self._length
            fields = self._fields(self.critical_erosion_length)[0]
            self.residual = float(abs(fields.residual).max())
            discharge = fields.discharge.max() * self._unit * found.fraction[0]
            self.reynolds_number = float(
                values["intrinsic_permeability"] * GRAVITY * discharge / KINEMATIC_VISCOSITY**2
            )
        self.warnings = (*notes, *self._doubts())

    def _doubts(self) -> list[str]:
        if self.grid_error >= LARGEST_GRID_ERROR:
            return [f"the head changes by {self.grid_error:.0%} with the grid; use more panels"]
        if not self.converged:
            return ["Newton's method found no equilibrium in the slit; more panels may help"]
        found = [e.message for e in LIMITS if self.has_boil and call(e.outside, self._values)]
        if self.reynolds_number > _LAMINAR_LIMIT:
            found.append(
                f"the slit's Reynolds number is {self.reynolds_number:.0f}, above "
                f"{_LAMINAR_LIMIT}: the model assumes laminar flow"
            )
        return found

    def _fractions(self, erosion_length: ArrayLike) -> Array:
        fraction = np.ravel(erosion_length) / self._length
        require((fraction > 0) & (fraction < 1), "an erosion length must lie between 0 and L")
        return fraction

    def _fields(self, erosion_length: float) -> tuple[Fields, Array]:
        fraction = self._fractions(erosion_length)
        unknowns = heads_at(self._groups, self._scheme, fraction)[1].unknowns
        require(np.isfinite(unknowns), f"no equilibrium was found at ℓ = {erosion_length:g} m")
        fields = evaluate(unknowns, self._groups, self._scheme, fraction)[0]
        return Fields(*(field[0] for field in fields)), edges_of(unknowns, self._scheme)[0]

    def head(self, erosion_length: ArrayLike) -> Value:
        """H(ℓ), the head in equilibrium with this erosion length; NaN where there is none."""
        fraction = self._fractions(erosion_length)
        groups = self._groups.take(np.zeros(len(fraction), dtype=int))
        heads = heads_at(groups, self._scheme, fraction)[0].head
        return (self._unit * heads).reshape(np.shape(erosion_length))[()]

    def stable_erosion_length(self, head: float) -> float:
        """The length at which erosion stops under this head."""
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
        """`erosion_length` and `head`, evenly spaced along the structure."""
        import pandas as pd

        lengths = self._length * np.linspace(0, 1, points + 2)[1:-1]
        return pd.DataFrame({"erosion_length": lengths, "head": self.head(lengths)})

    def profile(self, erosion_length: float | None = None) -> pd.DataFrame:
        """x, p, q, P, Q, `slit_depth` and `boil_height` at each panel; by default at the peak."""
        import pandas as pd

        require(self.converged or erosion_length is not None, "the solver did not converge")
        length = self.critical_erosion_length if erosion_length is None else erosion_length
        fields, edges = self._fields(length)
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
        import pandas as pd

        return pd.DataFrame([{k: v for k, v in vars(self).items() if not k.startswith("_")}])

    def __repr__(self) -> str:
        return (
            f"PipingSolution(critical_head={self.critical_head:.4g}, critical_erosion_length="
            f"{self.critical_erosion_length:.4g}, warnings={self.warnings})"
        )
