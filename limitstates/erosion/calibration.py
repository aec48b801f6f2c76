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
    """What `fit_porosity` returns: Hc = slope × (the form's term in the porosity) + intercept.

    Attributes:
        form: "tractive-stress" or "critical-velocity".
        slope: In m.
        intercept: In m.
        r_squared: The share of the heads' variance that the line explains.
        warnings: Reasons to doubt the form.

    Examples:
        >>> from limitstates.erosion import fit_porosity
        >>> fit = fit_porosity(
        ...     "critical-velocity", porosity=[0.32, 0.34, 0.37], critical_head=[0.78, 0.66, 0.44]
        ... )
        >>> print(f"{fit.critical_head(porosity=0.35):.2f}")
        0.56
    """

    form: str
    slope: float
    intercept: float
    r_squared: float
    warnings: tuple[str, ...]

    @formula()
    def critical_head(self, *, porosity: Value) -> Value:
        """Returns the fitted critical head at this porosity, in m."""
        return self.slope * _TERMS[self.form](porosity) + self.intercept


@formula()
def fit_porosity(form: str, *, porosity: Value, critical_head: Value) -> PorosityFit:
    """Fit the critical head to the porosity by least squares, for one sand in one set-up.

    Args:
        form: "tractive-stress" or "critical-velocity", after Ojha, Singh and Adrian 2003.
        porosity: That of each test, as a fraction; three or more different ones.
        critical_head: The head measured in each, in m.

    Returns:
        The line, with its R².

    Examples:
        >>> from limitstates.erosion import fit_porosity
        >>> fit = fit_porosity(
        ...     "critical-velocity", porosity=[0.32, 0.34, 0.37], critical_head=[0.78, 0.66, 0.44]
        ... )
        >>> print(f"{fit.r_squared:.3f}")
        0.978
    """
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
