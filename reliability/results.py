"""What an engine returns."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from distributions.parameters import Value, require

from .display.tables import as_html

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Result:
    """A failure probability and how far it can be trusted. For a batch the numbers are arrays.

    Attributes:
        method: The engine that gave it.
        pf: The probability that g < 0.
        beta: The reliability index, −Φ⁻¹(pf).
        converged: False when a search failed (pf is then NaN) or sampling missed its target.
        evaluations: The number of points at which g was computed.
        warnings: Why it did not converge, and other reasons to doubt it.
        cov: The coefficient of variation of a sampled pf.
        interval: The 95% interval of a sampled pf.
        alpha: The influence of each variable: above 0 for a strength, below 0 for a load. Empty
            where no design point is known.
        design_point: The likeliest values that fail, in their own units, or empty.
        history: (evaluations, pf, cov) as sampling went on.
        attempts: What each method gave on the way.
        options: The options that were used.

    Examples:
        >>> from distributions import Joint, Normal
        >>> from reliability import form
        >>> inputs = Joint({"r": Normal(mean=7, sd=0.8), "s": Normal(mean=3, sd=0.6)})
        >>> result = form(lambda r, s: r - s, inputs)
        >>> print(f"{result.pf:.3g} {result.alpha['s']:.1f}", result.converged, result.warnings)
        3.17e-05 -0.6 True ()
    """

    method: str
    pf: Value
    beta: Value
    converged: Value
    evaluations: int
    warnings: tuple[str, ...] = ()
    cov: float | None = None
    interval: tuple[float, float] | None = None
    alpha: Mapping[str, Value] = field(default_factory=dict)
    design_point: Mapping[str, Value] = field(default_factory=dict)
    history: tuple[tuple[int, float, float], ...] = ()
    attempts: tuple[Result, ...] = ()
    options: Mapping[str, Any] = field(default_factory=dict)
    _proposal: Any = None  # lets the failure indices reuse the work of finding the failures
    _constants: frozenset[str] = frozenset()  # names that a plot leaves out

    def _point(self) -> dict[str, Any]:
        """The fields that describe its design point, for another result to take over."""
        return {name: getattr(self, name) for name in ("alpha", "design_point", "_constants")}

    def _columns(self) -> dict[str, Value]:
        columns = {"pf": self.pf, "beta": self.beta, "converged": self.converged}
        if self.interval is not None:
            columns |= {"cov": self.cov, "pf_lower": self.interval[0], "pf_upper": self.interval[1]}
        return columns

    def to_frame(self) -> pd.DataFrame:
        """Returns a row for each problem, with its numbers, alphas and design point."""
        import pandas as pd

        columns = self._columns()
        columns |= {f"alpha.{name}": value for name, value in self.alpha.items()}
        columns |= {f"design_point.{name}": value for name, value in self.design_point.items()}
        numbers = {name: np.ravel(value) for name, value in columns.items()}
        return pd.DataFrame({"method": self.method, **numbers, "warnings": " ".join(self.warnings)})

    def plot(self, axes: Axes | None = None) -> Figure:
        """Returns a figure of the alphas without the constants: a new one, or that of `axes`."""
        from .display.figures import draw_alphas

        require(not np.ndim(self.pf), "a batch has no plot; use to_frame, or solve one problem")
        require(
            bool(self.alpha) and np.isfinite(list(self.alpha.values())).all(),
            f"this {self.method} result has no design point, so no alphas to plot; use "
            "failure_indices, or a result of form or analyze that converged",
        )
        title = f"{self.method}: pf = {self.pf:.3g}, β = {self.beta:.2f}"
        alpha = {name: each for name, each in self.alpha.items() if name not in self._constants}
        return draw_alphas(alpha, title, self.warnings, axes)

    def _repr_html_(self) -> str:
        import pandas as pd

        frames = [pd.DataFrame({name: np.ravel(value) for name, value in self._columns().items()})]
        if np.ndim(self.pf):
            frames = [frames[0].rename_axis("problem")]
        elif self.alpha:
            point = pd.DataFrame({"alpha": self.alpha, "design_point": self.design_point})
            frames.append(point.rename_axis("variable"))
        return as_html(f"{self.method}, {self.evaluations:,} evaluations", frames, self.warnings)

    def __repr__(self) -> str:
        if np.ndim(self.pf):
            numbers = f"{np.sum(self.converged)} of {np.size(self.pf)} problems converged"
        else:
            numbers = f"pf={self.pf:.4g}, beta={self.beta:.4f}"
            if self.interval is not None:
                low, high = self.interval
                numbers += f", cov={self.cov:.2g}, interval=({low:.4g}, {high:.4g})"
            numbers += "" if self.converged else ", not converged"
        notes = "".join(f"\n  warning: {warning}" for warning in self.warnings)
        return f"<{self.method}: {numbers}, {self.evaluations} evaluations{notes}>"
