"""Measured critical heads fitted against porosity, by equations (37) and (39)."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Value, formula, require

_TERMS = {
    "tractive-stress": lambda n: n**6 / (1 - n) ** 4,
    "critical-velocity": lambda n: (1 - n) ** 2 / n**3,
}


@dataclass(frozen=True)
class PorosityFit:
    """Hc = slope × (the form's porosity term) + intercept, in metres."""

    form: str
    slope: float
    intercept: float
    r_squared: float
    warnings: tuple[str, ...]

    @formula()
    def critical_head(self, *, porosity: Value) -> Value:
        return self.slope * _TERMS[self.form](porosity) + self.intercept


@formula()
def fit_porosity(form: str, *, porosity: Value, critical_head: Value) -> PorosityFit:
    """Least squares for one sand in one set-up: "tractive-stress" or "critical-velocity"."""
    require(form in _TERMS, f"form must be one of {', '.join(_TERMS)}")
    paired = porosity.ndim == 1 and porosity.shape == critical_head.shape
    require(paired and np.isfinite(porosity + critical_head).all(), "give a head for each porosity")
    require(len(np.unique(porosity)) >= 3, "a fit needs three or more different porosities")
    term = _TERMS[form](porosity)
    slope, intercept = np.polyfit(term, critical_head, 1)
    warning = (
        "The slope is negative where the theory needs it positive: the fit describes these data "
        "but does not support the model."
    )
    r_squared = float(np.corrcoef(term, critical_head)[0, 1] ** 2)
    return PorosityFit(
        form, float(slope), float(intercept), r_squared, (warning,) if slope < 0 else ()
    )
